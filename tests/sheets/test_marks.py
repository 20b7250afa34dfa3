import pytest

from tests.sheets.sheet_files import levels, refusal


def sheet(marks, legend=""):
    return "Name;Cutting" + "".join(f"¶P{n};{m}" for n, m in enumerate(marks.split(","))) + legend


def read_as(marks, /, **choices):
    return "".join(str(row.get("Cutting", 0)) for row in levels(sheet(marks), **choices).values())


@pytest.mark.parametrize(
    ("marks", "expected"),
    [
        ("0,1,2,3,4,-,n/a,3.0", "01234003"),
        ("i,L,u,O,", "12340"),
        ("○,◔,◑,◕,●", "01234"),
        ("None,Beginner,with help,INDEPENDENT,Can teach", "01234"),
        ("Anfänger,mit Hilfe,selbstständig,Ausbilder", "1234"),
        ("Level 1,L2,3 - independent,4 (expert)", "1234"),
        ("x,X,,✓,✔️,yes", "330333"),
        ("✓,✗", "30"),
        ("Yes,No,Y,N,ja,nein,TRUE,FALSE", "30303030"),
        ("1,0,,1", "3003"),
        ("1,2,0", "120"),
    ],
)
def test_usual_marks_need_no_help(marks, expected):
    assert read_as(marks) == expected


@pytest.mark.parametrize(
    ("marks", "mapping", "expected"),
    [
        ("x,o,", {"X": 3, "o": 1}, "310"),
        ("0,30,90", {"30": 2, "90": 4}, "024"),
        ("1,3,5", {"1": 0, "3": 2, "5": 4}, "024"),
        ("A,B,C", {"a": 4, "b": 3, "c": 1}, "431"),
        ("25%,100%", {"25%": 1, "100%": 4}, "14"),
        ("O,,O", {"o": 3}, "303"),
        ("○,,○", {"○": 3}, "303"),
        ("◎,○,△,×", {"◎": 4, "○": 3, "△": 1, "×": 0}, "4310"),
        ("◎,○,△", {"◎": 4, "○": 3, "△": 1}, "431"),
        ("✓,x", {"x": 0}, "30"),
        ("x,1,", {"1": 1}, "310"),
        ("x,(x)", {"(x)": 2}, "32"),
        ("3,2.5", {"2,5": 2}, "32"),
        ("L,M,H", {"l": 1, "m": 2, "h": 3}, "123"),
        ("2026-01-05,,2025-11-30", {"any date": 3}, "303"),
        ("Gold,Silver,Gold,Gold", {"gold": 4, "silver": 3}, "4344"),
    ],
)
def test_other_marks_are_mapped_by_the_user(marks, mapping, expected):
    asked = refusal("matrix", sheet(marks))
    assert asked.option == "marks"
    assert "Cell B" in str(asked)
    assert None in asked.layout.marks.values()
    assert read_as(marks, marks=mapping) == expected


@pytest.mark.parametrize(
    ("marks", "legend"),
    [
        ("1,4", "Legend: 1 = expert, 2 = independent, 3 = with help, 4 = beginner"),
        ("1,4", "1 = poor, 2 = fair, 3 = good, 4 = very good, 5 = excellent"),
        ("1,2", "Key¶1;No experience¶2;Beginner"),
        ("1,0", "Legend: 1 = learning"),
        ("x,3", "x = not applicable"),
    ],
)
def test_a_legend_that_contradicts_the_usual_reading_is_not_overruled(marks, legend):
    assert "legend" in str(refusal("matrix", sheet(marks, f"¶¶{legend}")))
