import csv
import io

import pytest

from app.sheets.printed import as_json
from tests.sheets.sheet_files import (
    EXPECTED,
    IMPORTS,
    amounts,
    codes,
    hours,
    levels,
    reading,
    refusal,
)


def rows(data):
    printed = as_json(reading("demand", data).records)["rows"]
    return sorted([row["task"], row["date"], row.get("time"), row["amount"]] for row in printed)


READERS = {"levels": levels, "hours": hours, "amounts": amounts, "rows": rows, "days": codes}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_given_file_reads_as_expected(name):
    data = (IMPORTS / name).read_bytes()
    ((what, expected),) = EXPECTED[name].items()
    if what == "refused":
        assert expected in str(refusal(name.split("-")[0], data))
    else:
        assert READERS[what](data) == (sorted(expected) if what == "rows" else expected)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac-roman"])
@pytest.mark.parametrize(
    "name",
    [
        "matrix-plain.csv",
        "matrix-long.csv",
        "matrix-transposed.csv",
        "products-plain.csv",
        "demand-plain.csv",
        "roster-times-in-cells.csv",
    ],
)
def test_a_file_saved_another_way_reads_the_same(name, encoding):
    rows = list(csv.reader((IMPORTS / name).read_text(encoding="utf-8").splitlines()))
    ((what, expected),) = EXPECTED[name].items()
    forms = [
        [["Line 2, spring"], ["Updated", "2026-03-02"], [], *rows],
        [[], *(["", "", *row, ""] for row in rows), [], []],
        [[f" {cell} " for cell in row] for row in rows],
        [spaced for row in rows for spaced in (row, [])],
        [*rows[:2], rows[0], *rows[2:], [], ["Printed on 2 March 2026"]],
    ]
    for form in forms:
        for separator, line_end in [(",", "\r\n"), (";", "\n"), ("\t", "\r"), ("|", "\n")]:
            text = io.StringIO()
            csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(form)
            assert READERS[what](text.getvalue().encode(encoding)) == expected, text.getvalue()
