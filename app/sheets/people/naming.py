"""The column that names the people, in any kind of table."""

import re

from app.sheets.cells import words
from app.sheets.cells.dates import written
from app.sheets.cells.grid import Cell, text_of
from app.sheets.cells.marks import is_mark
from app.sheets.layout import NoTable, Unreadable, quoted
from app.sheets.tables.evidence import DOUBT, SURE, answer, choose, strongest
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.values import is_coarser, is_prose, is_text
from app.sheets.tables.wide import corner_says, task_likeness

_WHAT = "the names of the people"
_OTHER_THINGS = (
    "task",
    "tasks",
    "maybe_task",
    "product",
    "section",
    "about_person",
    "note",
    "away",
)


def person_column(table: Table) -> Column | None:
    """If a heading points to one. A column of first names is joined to it."""
    if table.exact:
        return table.assign("person", lambda column: column.index == 0)
    surname = any(map(is_any_of("last_name"), table.free))
    if not any(column.chosen for column in table.having("person")):
        if surname or any(map(headed("name", "person"), table.free)):
            table.assign("first_name", is_any_of("first_name"))
        if surname:
            table.assign("first_name", lambda c: words.key(c.heading) in ("nombre", "nome"))
            table.assign("first_name", lambda column: _completes_surname(table, column))
    weights = {c: weight for c in table.free if (weight := _heading_weight(table, c))}
    if not weights:
        return choose(table, "person", {}, _WHAT)
    named = [c for c in table.free[:30] if holds_names(table, c) and not _names_others(c)]
    if len(named) < 2:
        return choose(table, "person", strongest(weights), _WHAT)
    return choose(
        table, "person", _less_leaders(table, dict.fromkeys(named, SURE) | weights), _WHAT
    )


def _completes_surname(table: Table, column: Column) -> bool:
    """It stands beside the surnames, and holds first names."""
    beside = table.columns[max(column.index - 1, 0) : column.index + 2]
    if is_any_of("last_name")(column) or not any(map(is_any_of("last_name"), beside)):
        return False
    given = table.share(column, lambda cell: words.is_word(cell, "given_name"))
    said = words.is_word(words.key(column.heading).removesuffix("s"), "first_name")
    return said or (given > 0.25 and not _names_others(column))


def _heading_weight(table: Table, column: Column) -> float:
    heading = column.heading
    if table.having("first_name") and is_any_of("last_name")(column):
        return 7
    if words.has_word(heading, "leader") or not heading:
        return 0
    if headed("name", "person", "people")(column):
        return 4.5 + words.has_word(heading, "person", "people")
    if words.is_word(re.split(r"[/\\]", heading)[0], "name"):
        return 4.5
    if not words.mentions(heading, "name", "person", "people", "last_name", "first_name"):
        return 0
    written_out = table.share(column, is_text) > 0.5
    if corner_says(heading, ["person", "people"]):
        # A task can be headed `Operator` too, but then its cells are marks.
        ticked = table.share(column, is_mark) > 0.5 or (table.rows and not table.sample(column))
        if ticked and any(c.heading or table.sample(c) for c in table.columns[: column.index]):
            return 0
        return 3.5 if written_out and not words.has_word(heading, "id") else SURE
    if is_any_of("last_name", "first_name")(column) or headed("name", "id")(column):
        return 3 + written_out / 4
    is_ours = written_out and not _names_others(column) and not words.has_word(heading, "contact")
    return 2.5 * (is_ours and (words.mentions(heading, "name") or holds_names(table, column)))


def _names_others(column: Column) -> bool:
    return words.has_word(column.heading, "leader", *_OTHER_THINGS) and not words.is_word(
        column.heading, "person"
    )


def _less_leaders(table: Table, weights: dict[Column, float]) -> dict[Column, float]:
    """One name beside several others is that of their leader, whatever the heading."""
    named = [column for column in weights if holds_names(table, column)]
    return {
        column: weight - 3 * any(is_coarser(table, column, c) for c in named if c is not column)
        for column, weight in weights.items()
    }


def holds_names(table: Table, column: Column) -> bool:
    cells = list(table.counts(column))[:200]
    texts = table.share(column, is_text) > 0.6 and 2 * len(table.sample(column)) > min(
        len(table.rows), 1_500
    )
    return texts and task_likeness([text_of(cell) for cell in cells], ()) <= -0.3


def _could_be_name(cell: Cell) -> bool:
    return is_text(cell) and not (is_prose(cell) or written(cell) or "@" in text_of(cell))


def unheaded_names(
    table: Table, *, beside: Column | None = None, among: list[Column] | None = None
) -> Column | None:
    """By the values. A column that only groups the tasks `beside` it may be a list of topics."""
    texts = [
        c
        for c in (table.free if among is None else among)[:30]
        if table.share(c, _could_be_name) > 0.6
    ]
    named = [column for column in texts if holds_names(table, column)]
    texts = [c for c in texts if not _names_others(c)] or [
        c for c in named if words.has_word(c.heading, "leader")
    ]
    if named := [column for column in named if column in texts]:
        return choose(table, "person", _less_leaders(table, dict.fromkeys(named, SURE + 1)), _WHAT)
    groups = beside and any(is_coarser(table, column, beside) for column in texts)
    return choose(table, "person", dict.fromkeys(texts, DOUBT if groups else SURE), _WHAT)


def no_names() -> NoTable:
    return NoTable("No column of names was found. Head it “Name”, or choose it.", option="columns")


def person_name(table: Table, row: int, column: Column) -> str:
    parts = [table.grid.text(row, part.index) for part in (*table.having("first_name"), column)]
    return table.as_name(" ".join(filter(None, parts)), row, column)


def refuse_namesakes(table: Table, people: Column) -> None:
    """Where a person has several rows, two people of one name would become one."""
    for column in table.free:
        if not (headed("person", "id")(column) and words.has_word(column.heading, "id")):
            continue
        first: dict[str, tuple[Cell, int]] = {}
        for cell, row, _ in table.cells(column):
            if cell == "" or table.grid.cell(row, people.index) == "":
                continue
            name = person_name(table, row, people)
            number, earlier = first.setdefault(name, (cell, row))
            if text_of(number).lstrip("0") != text_of(cell).lstrip("0"):
                raise Unreadable(
                    f"{quoted(name)} has another {column.label} in row {row + 1} than in row "
                    f"{earlier + 1}. If these are two people, give them different names.",
                    answers=[answer([column], "ignore", "It is one person")],
                )
