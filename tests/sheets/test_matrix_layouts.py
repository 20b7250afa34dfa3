import datetime as dt

import pytest

from app.sheets.reader import read
from tests.sheets.sheet_files import levels, reading, refusal

TEAM = {"Ann Lee": {"Cutting": 4, "Sewing": 2}, "Ben Roy": {"Sewing": 3}}
ABLE = {"Ann Lee": {"Cutting": 3, "Sewing": 3}, "Ben Roy": {"Sewing": 3}}
BODY = "¶Ann Lee,4,2¶Ben Roy,,3"
PLAIN = "Name,Cutting,Sewing" + BODY

LAYOUTS = {
    "empty corner": ",Cutting,Sewing" + BODY,
    "empty corner, turned": ",Ann Lee,Ben Roy¶Cutting,4,¶Sewing,2,3",
    "corner naming both": "Employee / Skill,Cutting,Sewing" + BODY,
    "corner naming both, turned": "Task \\ Name,Ann Lee,Ben Roy¶Cutting,4,¶Sewing,2,3",
    "unknown language": "Nimi ja sukunimi,Cutting,Sewing" + BODY,
    "headings with colons": "Name:,Cutting,Sewing" + BODY,
    "numbers that are no levels": "No.,Staff ID,Employee name,Shift,Years,Cutting,Sewing,Total,%¶"
    "1,1001,Ann Lee,1,3,4,2,6,75%¶2,1002,Ben Roy,2,1,,3,3,38%",
    "words that are no tasks": "Dept,Name,Job title,E-mail,Hired,Cutting,Sewing,Comments¶"
    "Make,Ann Lee,Operator,a@example.org,2020-01-05,4,2,¶Make,Ben Roy,Operator,,2021-02-01,,3,ok",
    "described at length": "Name,Clock no.,Years in role,Shift pattern,Cutting,Sewing,Skill level¶"
    "Ann Lee,1,2,1,4,2,3¶Ben Roy,2,1,2,,3,2",
    "corner in two rows": "Skill,Cutting,Sewing¶Name" + BODY,
    "closing words": PLAIN + "¶¶Thanks everyone",
    "home station": "Name,Station,Cutting,Sewing¶Ann Lee,Cutting,4,2¶Ben Roy,Sewing,,3",
    "first and last name": "Last name,First name,Cutting,Sewing¶Lee,Ann,4,2¶Roy,Ben,,3",
    "German names": "Pers.-Nr.;Name;Vorname;Cutting;Sewing¶7;Lee;Ann;4;2¶8;Roy;Ben;;3¶;Summe;;4;5",
    "Spanish names": "Nombre;Apellidos;Cutting;Sewing¶Ann;Lee;4;2¶Ben;Roy;;3",
    "name in the upper header row": "Name,Make,¶,Cutting,Sewing" + BODY,
    "group repeated": ",Make,Make¶" + PLAIN,
    "actual and target": "Name,Cutting,,Sewing,¶,Actual,Target,Actual,Target¶"
    "Ann Lee,4,4,2,3¶Ben Roy,,2,3,3",
    "actual and target, name below": ",Cutting,,Sewing,¶Name,Ist,Soll,Ist,Soll¶"
    "Ann Lee,4,4,2,3¶Ben Roy,,2,3,3",
    "target beside": "Name,Cutting,Cutting target,Sewing¶Ann Lee,4,4,2¶Ben Roy,,2,3",
    "needs at the top": "Name,Cutting,Sewing¶Required,2,2" + BODY,
    "needs above the header": "Required,2,2¶" + PLAIN,
    "counts at the foot": PLAIN + "¶Trained operators,1,1¶Needed,2,2¶Gap,-1,-1¶Coverage %,50%,50%",
    "count with a long label": PLAIN + "¶¶No. of people at level 3 or above,1,1",
    "unlabelled totals": PLAIN + "¶,4,5",
    "sections and subtotals": "Name,Cutting,Sewing¶Early shift¶Ann Lee,4,2¶Subtotal,4,2¶¶"
    "Late shift¶Ben Roy,,3¶Total late shift,0,3",
    "areas as sections": "Name,Cutting,Sewing¶Assembly¶Ann Lee,4,2¶Warehouse¶Ben Roy,,3",
    "legend below": PLAIN + "¶¶Key¶1,Learning¶2,With help¶3,Independent¶4,Can teach",
    "legend without a title": PLAIN + "¶¶1,Learning¶2,With help¶3,Independent",
    "legend in lines": PLAIN + "¶¶1 = learning¶2 = with help¶* agency staff",
    "legend above": "Legend,1,Learning,2,With help,3,Independent,4,Can teach¶¶" + PLAIN,
    "legend beside": "Name,Cutting,Sewing,,Legend,¶Ann Lee,4,2,,1,Learning¶Ben Roy,,3,,2,With help"
    "¶,,,,3,Independent",
    "signed off": PLAIN + "¶¶Approved by,J. Smith¶Last updated:,2026-03-02¶Page 1 of 1",
    "title fields": "Team:,Line 2,Manager:,Jo Fox,Date:,2026-03-02¶¶" + PLAIN,
    "short words beside the marks": "Name,Lead,Terms,Cutting,Sewing,Next review,Skill %¶"
    "Ann Lee,Joe,FT,4,2,Q1,75%¶Ben Roy,Sue,PT,,3,Q2,38%",
    "summary at the foot": PLAIN + "¶Required,2,2¶Actual,1,2¶Backup needed?,Yes,No¶Risk,High,Low",
    "summary spelt out": PLAIN + "¶People at level 3+,1,1¶% of team,50%,50%",
    "rows that are nobody": "Name,Cutting,Sewing¶Criticality,3,1¶SOP no.,W1,W2" + BODY + "¶Vacant",
    "totals of teams": "Team,Name,Cutting,Sewing¶Red,Ann Lee,4,2¶Red total,,1,1¶Blue,Ben Roy,,3",
    "three header rows": "Name,Skills,¶,Make,¶,Cutting,Sewing" + BODY,
    "legend in the firm's words": PLAIN + "¶¶1,Knows theory¶2,Works with a buddy",
    "legend of circles": PLAIN + "¶¶◔ learning,◑ with help,◕ alone,● trainer",
    "long legend beside": "Name,Cutting,Sewing,,Legend,¶Ann Lee,4,2,,1,Learning¶"
    "Ben Roy,,3,,2,With help¶,,,,3,Independent¶,,,,4,Can teach",
    "turned with jobs": "Skill,Ann Lee,Ben Roy¶,Setter,Operator¶Cutting,4,¶Sewing,2,3",
    "turned with priorities": "Skill,Criticality,Ann Lee,Ben Roy¶Cutting,3,4,¶Sewing,1,2,3",
    "turned with extras": "Category,Skill,Ann Lee,Ben Roy,Total,Required¶,Shift,1,2,,¶"
    "Make,Cutting,4,,1,2¶,Sewing,2,3,2,2¶,Total,6,3,,",
    "long": "Skill,Employee,Rating,Assessed¶Cutting,Ann Lee,4,2026-01-02¶Sewing,ann  lee,2,¶"
    "sewing,Ben Roy,3,",
    "long with merged names": "Name,Task,Level¶Ann Lee,Cutting,4¶,Sewing,2¶Ben Roy,Sewing,3",
    "long with a target": "ID,Name,Skill,Required level,Current level¶1,Ann Lee,Cutting,4,4¶"
    "1,Ann Lee,Sewing,3,2¶2,Ben Roy,Sewing,4,3",
    "long in German": "Mitarbeiter;Maschine;Qualifikation¶Ann Lee;Cutting;4¶Ann Lee;Sewing;2¶"
    "Ben Roy;Sewing;3",
    "long in an unknown language": "Ki,Mit,Hogyan¶Ann Lee,Cutting,4¶Ann Lee,Sewing,2¶"
    "Ben Roy,Sewing,3",
    "lists with levels": 'Name,Skills¶Ann Lee,"Cutting (4), Sewing: 2"¶Ben Roy,Sewing - competent',
    "drawn with bars": "| Name | Cutting | Sewing |¶|---|---|---|¶| Ann Lee | 4 | 2 |¶"
    "| Ben Roy | | 3 |",
    "declared separator": "sep=;¶Name;Cutting;Sewing¶Ann Lee;4,0;2,0¶Ben Roy;;3,0",
}
LISTS = {
    "commas": 'Name,Pay rate,Skills,Seniority¶Ann Lee,25,"Cutting, Sewing",1¶Ben Roy,20,Sewing,4',
    "semicolons": "Name,Skills¶Ann Lee,Cutting;Sewing¶Ben Roy,Sewing;",
    "slashes": "Name,Skills¶Ann Lee,Cutting/Sewing¶Ben Roy,Sewing",
    "status of the person": "Name,Status,Skill¶Ann Lee,Agency,Cutting¶Ann Lee,Agency,Sewing¶"
    "Ben Roy,Permanent,Sewing",
    "lines": 'Name;Skills¶Ann Lee;"Cutting¶Sewing"¶Ben Roy;Sewing',
    "numbered columns": "Name,Skill 1,Skill 2¶Ann Lee,Cutting,Sewing¶Ben Roy,Sewing,",
    "primary and others": "Name,Primary skill,Other skills¶Ann Lee,Cutting,Sewing¶Ben Roy,Sewing,",
    "pairs": "nurse,skill¶Ann Lee,Cutting¶Ann Lee,Sewing¶Ben Roy,Sewing",
    "people per task": 'Task,People¶Cutting,Ann Lee¶Sewing,"Ann Lee, Ben Roy"',
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_same_team(name):
    assert levels(LAYOUTS[name]) == TEAM
    assert reading("matrix", LAYOUTS[name]).records.tasks == ["Cutting", "Sewing"]


@pytest.mark.parametrize("name", LISTS)
def test_listed_skills_are_level_3(name):
    assert levels(LISTS[name]) == ABLE


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Agent,Email,Phone¶Jo,x,¶Al,,x", {"Jo": {"Email": 3}, "Al": {"Phone": 3}}),
        (
            "Task,Worker A,Worker D¶Task A,3,¶Task E,,2",
            {"Worker A": {"Task A": 3}, "Worker D": {"Task E": 2}},
        ),
        (
            ",Nurse,Manager¶Ann Lee,x,¶Ben Roy,,x",
            {"Ann Lee": {"Nurse": 3}, "Ben Roy": {"Manager": 3}},
        ),
        ("Name,A¶Ward 3,¶Jo Ward,¶Al,2", {"Jo Ward": {}, "Al": {"A": 2}}),
        ("Name,10,20¶007,3,¶008,,4", {"007": {"10": 3}, "008": {"20": 4}}),
        ("ID,Cutting,Sewing¶1,3,¶2,,4", {"1": {"Cutting": 3}, "2": {"Sewing": 4}}),
        ("Name;A;B¶Lee, Ann;3;¶Roy, Ben;;4", {"Lee, Ann": {"A": 3}, "Roy, Ben": {"B": 4}}),
        ("Name,A¶Jo,2¶Min,3¶Min Lee,4", {"Jo": {"A": 2}, "Min": {"A": 3}, "Min Lee": {"A": 4}}),
        ("Name,Total Productive Maintenance¶Jo,2", {"Jo": {"Total Productive Maintenance": 2}}),
        ('Name,"Round  Q.C.","Final¶check"¶Jo,2,3', {"Jo": {"Round  Q.C.": 2, "Final check": 3}}),
        ("Name,A¶'=1+1,2¶#x,3¶<b>,4", {"=1+1": {"A": 2}, "#x": {"A": 3}, "<b>": {"A": 4}}),
        (",Line 1,Line 2¶Name,Pack,Pack¶Jo,2,3", {"Jo": {"Line 1 Pack": 2, "Line 2 Pack": 3}}),
        ('Name,Skill¶Jo,"Cut, trim"¶Jo,Sew', {"Jo": {"Cut, trim": 3, "Sew": 3}}),
        ("Task,Ann Lee¶Cycle count,3¶Total,3", {"Ann Lee": {"Cycle count": 3}}),
        ("Name,Skills¶Jo,Pick & Pack¶Al,Pack", {"Jo": {"Pick & Pack": 3}, "Al": {"Pack": 3}}),
        ("Task,Ann Lee¶Weld,1¶¶Cycle count,3", {"Ann Lee": {"Weld": 1, "Cycle count": 3}}),
        ("Name,A¶Jo,2¶¶Min Lee,4", {"Jo": {"A": 2}, "Min Lee": {"A": 4}}),
        ("Name,Skills,Trainer,Mentor¶Jo,A,Al,Al", {"Jo": {"A": 3}}),
        ('Name,Skills¶Jo,"Weld (MIG,¶TIG)"', {"Jo": {"Weld (MIG, TIG)": 3}}),
        ("氏名,溶接,組立¶田中,4,2", {"田中": {"溶接": 4, "組立": 2}}),
    ],
)
def test_names_that_look_like_something_else_stay_names(text, expected):
    assert levels(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("Name,Cutting,Sewing", "nothing to import"),
        (BODY, "No header"),
        ("Name,Cutting,cutting" + BODY, "B1 and C1"),
        (PLAIN + "¶ANN LEE,4,2", "A2 and A4"),
        ("Name,Cutting," + BODY, "Cell C2"),
        ("Name,Cutting,Sewing¶Lee, Ann,4,2¶Ben Roy,,3", "Cell D2"),
        ("Name,Cutting,Sewing¶Ann Lee,4,2¶,1,1¶Ben Roy,,3", "Cell A3"),
        ('Name,Cutting,Sewing¶"Ann Lee,4,2¶Ben Roy,,3', "Line 2"),
        ('Name,Cutting,Sewing¶"Ann Lee,4,2¶"Ben Roy,,3', "Line 2"),
        (PLAIN + "¶#REF!,1,1", "Cell A4"),
        (PLAIN + "¶¶Name,Packing,Pressing,Ironing¶Cy Tan,1,1,2", "second table"),
        ("Name,Skill,Level¶Jo,Cutting,4¶Jo,Cutting,2", "C2 and 2 in cell C3"),
        ("Name,Email,Team¶Jo,jo@example.org,Red", "No tasks"),
        ("Name,Skill 1,Skill 2¶Jo,30,90¶Al,90,", "Cell B2"),
        (PLAIN + "¶Ideal number,2,1", "Row 4"),
        (PLAIN + "¶Can do it,1,1¶Still to learn,1,0", "Row 4"),
        ("Name,A,B¶Jo,x,IP¶Al,x,IP", "Cell C2"),
        ("Name,A,B,C¶Jo,x,x,¶Al,,x,¶Cy,2,3,4", "Row 4"),
        ("Name,A,B¶Jo,3,T¶Al,2,T", "Cell C2"),
        ("Name,A¶Jo,2¶¶1 = in training; 2 = qualified; 3 = trainer", "the legend gives “2”"),
        ("Name,Task,Status¶Jo,A,Completed¶Jo,B,Not started", "Cell C2"),
        ("Name,Skills¶Jo,A¶Al,A (expired)", "Cell B3"),
        ("Name,Skills¶Jo,A¶Al,All", "Cell B3"),
        ("<html><table></table></html>", "web page"),
        ("Name," + ",".join(f"T{n}" for n in range(201)) + "¶Jo,3", "200 tasks"),
        ("Name,A" + "".join(f"¶P{n},3" for n in range(2001)), "2,000 people"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_table_is_refused_with_its_place(text, cause):
    assert cause in str(refusal("matrix", text))


def test_an_unclear_orientation_is_asked_for_unless_the_team_knows_the_tasks():
    text = ",Xa,Xb¶Ya,1,2¶Yb,3,4"
    assert [answer.value for answer in refusal("matrix", text).answers] == ["rows", "columns"]
    assert levels(text, orientation="columns")["Xa"] == {"Ya": 1, "Yb": 3}
    assert read("matrix", text.replace("¶", "\n").encode(), None, ["ya", "yb"]).records.tasks == [
        "Ya",
        "Yb",
    ]


def test_a_row_that_adds_up_the_others_is_asked_about():
    text = "Name,A,B,C,D¶Jo,4,3,,1¶Al,,3,3,¶Cy,2,,4,3¶Osaajia,1,2,2,1"
    assert {answer.option for answer in refusal("matrix", text).answers} == {
        "skip_rows",
        "keep_rows",
    }
    assert "Osaajia" not in levels(text, skip_rows=[5])
    assert "Osaajia" in levels(text, keep_rows=[5])


def test_columns_and_the_header_row_can_be_corrected():
    text = "Name,Alias,Shift,Cutting¶Jo,Joey,2,3"
    assert levels(text) == {"Jo": {"Cutting": 3}}
    corrected = levels(text, columns={"B": "person", "shift": "values", "D": "ignore"})
    assert corrected == {"Joey": {"Shift": 2}}
    assert levels(PLAIN + "¶¶Name,Packing¶Cy,2", header_row=1) == TEAM
    assert levels(PLAIN + "¶¶Name,Packing¶Cy,2", header_row=5) == {"Cy": {"Packing": 2}}


def test_what_was_left_out_is_named_in_the_notes():
    notes = " ".join(reading("matrix", "Line 2¶Name,Shift,A¶Jo,1,2¶Total,,2").layout.notes)
    assert all(part in notes for part in ("row 1 “Line 2”", "row 4 “Total”", "“Shift”"))


@pytest.mark.parametrize(
    "text",
    [
        "Name,Hours,Primary task,A,A (productivity),A expiry date¶Jo,37.5,A,3,90%,31.01.2027",
        "Name,Weekly hours,Primary,Task,Level,Productivity,Valid until¶"
        "Jo,37:30,A,A,3,0.9,2027-01-31",
    ],
)
def test_details_of_people_and_skills_are_read(text):
    (person,) = reading("matrix", text).records.workers
    assert (person.hours, person.primary, person.levels) == (37.5, "A", {"A": 3})
    assert (person.productivity, person.expires) == ({"A": 0.9}, {"A": dt.date(2027, 1, 31)})


def test_lists_are_read_under_a_heading_for_each_level():
    text = "Name,Can do,With help,Can teach¶Ann Lee,,Sewing,Cutting¶Ben Roy,Sewing,,¶Cy,Cutting"
    assert levels(text) == TEAM | {"Cy": {"Cutting": 3}}


def test_skills_joined_by_and_are_parted_if_each_also_stands_alone():
    text = "Name,Skills¶Ann Lee,Cutting and Sewing¶Ben Roy,Sewing¶Cy,Cutting"
    assert levels(text) == ABLE | {"Cy": {"Cutting": 3}}


def test_figures_around_a_grid_of_ticks_are_no_levels():
    text = "Name,Lapset,A,B,C¶Jo,2,x,x,¶Al,0,x,,¶Cy,1,,,x"
    expected = {"Jo": {"A": 3, "B": 3}, "Al": {"A": 3}, "Cy": {"C": 3}}
    assert levels(text) == expected
    assert levels("Name,A,B,C¶Jo,x,x,¶Al,x,,¶Cy,,,x¶Osaajia,2,1,1") == expected


def test_a_column_that_counts_the_skills_is_no_task():
    text = "Name,A,B,Flex¶Jo,4,3,2¶Al,,3,1¶Cy,2,,1¶Di,1,1,2¶Ed,,,0¶Flo,3,4,2"
    assert reading("matrix", text).records.tasks == ["A", "B"]
    assert reading("matrix", text, columns={"D": "values"}).records.tasks == ["A", "B", "Flex"]


@pytest.mark.parametrize(("heading", "things"), [("Date", "dates"), ("Product", "products")])
def test_demand_and_routings_are_not_taken_for_lists_of_skills(heading, things):
    text = f"{heading},Task,Amount¶P1,Cutting,15¶P1,Sewing,90¶P2,Cutting,12¶P2,Sewing,45"
    assert f"seems to hold {things}" in str(refusal("matrix", text))
