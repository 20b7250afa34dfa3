"""Rows and columns in a grid of marks that are neither a person nor a task."""

from collections.abc import Collection, Sequence
from itertools import takewhile

from app.sheets.cells import words
from app.sheets.cells.grid import Cell
from app.sheets.cells.marks import ABLE, is_mark, mark_of, usual_level
from app.sheets.cells.numbers import any_number, is_nothing
from app.sheets.matrix.task_facts import drop_task_facts
from app.sheets.people.details import PERSON_WORDS
from app.sheets.tables.body import is_lone
from app.sheets.tables.named_rows import total_or_not
from app.sheets.tables.table import Column, Table
from app.sheets.tables.wide import task_likeness

Line = Sequence[Cell]
"""The marks of one row or column."""


def drop_extras(table: Table, side: Column, known_tasks: Collection[str]) -> None:
    if side.role == "task":
        _drop_beside_task_rows(table, side)
    else:
        _drop_beside_person_rows(table, side, known_tasks)
    _drop_counting_row(table, side)
    _ignore_figure_columns(table)
    drop_task_facts(table, side)
    if side.role == "person":
        _doubt_phrase_at_foot(table, side)


def _is_no_person(label: Cell) -> bool:
    return words.is_word(label, "nobody") or words.made_of(
        label, "about_task", "id", "task", "level"
    )


def _drop_beside_task_rows(table: Table, side: Column) -> None:
    def describes_people(row: int) -> bool:
        label = table.grid.text(row, side.index)
        return (
            words.is_word(label, "about_person", "note", "hours", "working_hours", "id", "primary")
            or words.made_of(label, "id", *PERSON_WORDS)
            or (words.is_word(label, "contact") and not any(map(is_mark, table.grid.rows[row])))
        )

    table.skip_if(describes_people, "as no task")
    for column in table.having("values"):
        if not column.chosen and _is_no_person(column.heading):
            column.role = "ignore"


def _drop_beside_person_rows(table: Table, side: Column, known_tasks: Collection[str]) -> None:
    """Rows that describe the tasks, and areas of work that head groups of people."""
    table.skip(table.rows_where(side, _is_no_person), "as no person")
    labels = {row: table.grid.text(row, side.index) for row in table.rows}
    if task_likeness([labels[r] for r in table.rows if not is_lone(table, r)], known_tasks) < 0:
        table.skip_if(
            lambda row: (
                is_lone(table, row)
                and " " not in labels[row]
                and row != table.rows[-1]
                and task_likeness([labels[row]], known_tasks) > 0
            ),
            "as a heading or remark",
        )


def _drop_counting_row(table: Table, side: Column) -> None:
    lines = list(zip(*map(table.values, table.having("values")), strict=True))
    if len(lines) < 3 or table.rows[-1] in table.kept:
        return
    *others, last = lines
    if _is_figures_among_ticks(last, others):
        if not _counts(last, others):
            raise total_or_not(table, table.rows[-1], side, "has numbers below the ticks")
        table.skip(table.rows[-1:], "as totals")


def _ignore_figure_columns(table: Table) -> None:
    lines = {column: table.values(column) for column in table.having("values")}
    if len(lines) < 3:
        return
    first, *_, last = lines
    for column in (first, last):
        others = [line for other, line in lines.items() if other is not column]
        if column.chosen:
            continue
        line = lines[column]
        stands_out = _is_figures_among_ticks(line, others)
        # A few equal levels may match the counts by chance.
        is_telling = len(line) > 5 and len(set(map(any_number, line)) - {0}) > 1
        if (stands_out or is_telling) and _counts(line, others):
            column.role = "ignore"
            table.layout.note(f"{column.label} counts the marks in the other columns.")
        elif stands_out and column is first and task_likeness([column.heading], ()) == 0:
            column.role = "ignore"


def _is_figures_among_ticks(line: Line, others: Sequence[Line]) -> bool:
    """Numbers all along, some above 1, where everything else is a tick or nothing."""
    numbers = [any_number(cell) for cell in line]
    if len(line) < 3 or None in numbers or not any(number and number > 1 for number in numbers):
        return False
    marks = {mark_of(cell) for other in others for cell in set(other) if not is_nothing(cell)}
    return bool(marks) and all(usual_level(m) in (0, ABLE) and not m.isdecimal() for m in marks)


def _counts(line: Line, others: Sequence[Line]) -> bool:
    """Whether each number counts the levels beside it."""
    return any(
        all(
            any_number(count) == sum((usual_level(mark_of(cell)) or 0) >= least for cell in beside)
            for count, *beside in zip(line, *others, strict=True)
        )
        for least in (1, 2, 3)
    )


def _doubt_phrase_at_foot(table: Table, side: Column) -> None:
    """`Still to train` is no name where all others end in a capitalised word."""
    labels = {row: table.grid.text(row, side.index).split() for row in table.rows}
    foot = list(takewhile(lambda row: _is_phrase(labels[row]), reversed(table.rows)))
    names = [label for row, label in labels.items() if label and row not in foot]
    if len(names) > 1 and all(name[-1][0].isupper() for name in names):
        for row in sorted(set(foot) - table.kept):
            raise total_or_not(table, row, side, "sounds like a total")


def _is_phrase(label: list[str]) -> bool:
    return len(label) > 2 and all(word.isalpha() and word.islower() for word in label[1:])
