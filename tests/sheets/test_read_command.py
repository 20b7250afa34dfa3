import json

import pytest
import typer
from typer.testing import CliRunner

from app.commands.read import read
from app.errors import Invalid
from tests.sheets.sheet_files import EXPECTED, IMPORTS

command = typer.Typer()
command.command()(read)


def printed(kind, file, *flags, given=None):
    arguments = [kind, str(file), *flags]
    return json.loads(CliRunner().invoke(command, arguments, given, catch_exceptions=False).stdout)


def test_a_matrix_is_printed_with_tasks_workers_and_notes():
    matrix = printed("matrix", IMPORTS / "matrix-plain.csv")
    assert list(matrix) == ["tasks", "workers", "notes"]
    levels = EXPECTED["matrix-plain.csv"]["levels"]
    assert matrix["workers"] == [{"name": name, "levels": levels[name]} for name in levels]


def test_a_product_without_a_share_has_null():
    assert printed("products", "-", given="Product,A\nP,2")["products"] == [
        {"name": "P", "hours": {"A": 2}, "max_share": None}
    ]


def test_a_question_names_the_flags_that_answer_it():
    file = IMPORTS / "demand-day-or-month.csv"
    with pytest.raises(Invalid, match="--date-order mdy"):
        printed("demand", file)
    first = printed("demand", file, "--date-order", "mdy")["rows"][0]
    assert first == {"date": "2026-03-04", "task": "Billing", "amount": 5}


def test_marks_and_columns_are_given_as_pairs():
    flags = ["--mark", "x=4", "--mark", "o=1", "--column", "D=ignore"]
    (jo,) = printed("matrix", "-", *flags, given="Name,A,B,C\nJo,x,o,x")["workers"]
    assert jo["levels"] == {"A": 4, "B": 1}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nowhere.csv"], "cannot be read"),
        (["-", "--mark", "x=9"], "marks.x"),
        (["-", "--mark", "x"], "="),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(Invalid, match=cause):
        printed("matrix", *arguments)
