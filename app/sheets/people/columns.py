"""The columns that name and describe a person, in a matrix, a list of people or of leave."""

import re
from math import inf

from app import limits
from app.sheets.cells import words
from app.sheets.cells.grid import Cell, bad_cell, place, text_of
from app.sheets.cells.marks import is_mark
from app.sheets.cells.names import listed, unguarded
from app.sheets.cells.numbers import Numbers, any_number, is_nothing
from app.sheets.choices import Role
from app.sheets.layout import NoTable, quoted
from app.sheets.people.crews import assign_crew, crews_by_row
from app.sheets.records import Person
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.wide import corner_says, is_text

PERSON_WORDS = ("name", "person", "people", "last_name", "first_name", "id")
_HOURS: tuple[Role, ...] = ("hours", "contract_hours", "fte")
_LONGEST_WEEK = 60
"""Larger figures under “Contract hours” are for a longer period."""
_MOST_FTE = 1.5
_CLOCK_HOURS = re.compile(r"(\d{1,4}):([0-5]\d)(?::00)?")
_HOURS_SIGN = re.compile(r" ?(h|hrs?|hours|std)\.?$", re.I)


def person_column(table: Table) -> Column | None:
    """The column of names, by its heading. A column of first names is joined to it."""
    if table.exact:
        return table.assign("person", lambda column: column.index == 0)

    def names_people(column: Column) -> bool:
        """A task can be headed `Operator` too, but then its cells are marks."""
        ticked = table.share(column, is_mark) > 0.5 or (table.rows and not table.sample(column))
        return corner_says(column.heading, ["person", "people"]) and (column is first or not ticked)

    def is_written_out(column: Column) -> bool:
        return table.share(column, is_text) > 0.5 and not words.has_word(column.heading, "id")

    first = next(
        (column for column in table.columns if column.heading or table.sample(column)), None
    )
    surname = any(map(is_any_of("last_name"), table.free))
    if not any(column.chosen for column in table.having("person")):
        if surname or any(map(headed("name", "person"), table.free)):
            table.assign("first_name", is_any_of("first_name"))
        if surname:
            table.assign("first_name", lambda c: words.key(c.heading) in ("nombre", "nome"))
    return table.assign(
        "person",
        lambda column: table.having("first_name") and is_any_of("last_name")(column),
        headed("name", "person", "people"),
        lambda column: words.is_word(re.split(r"[/\\]", column.heading)[0], "name"),
        lambda column: names_people(column) and is_written_out(column),
        is_any_of("last_name", "first_name"),
        names_people,
    )


def no_names() -> NoTable:
    return NoTable("No column of names was found. Head it “Name”, or choose it.", option="columns")


def person_name(table: Table, row: int, column: Column) -> str:
    parts = [table.grid.text(row, part.index) for part in (*table.having("first_name"), column)]
    return table.as_name(" ".join(filter(None, parts)), row, column)


def assign_details(table: Table) -> None:
    def holds_at_most(column: Column, most: float) -> bool:
        cells = [cell for cell in table.sample(column) if not is_nothing(cell)]
        sizes = [_size(cell) for cell in cells]
        return all(size is not None and 0 <= size <= most for size in sizes)

    def is_contract(column: Column) -> bool:
        if not any(test(column) for test in hours):
            return False
        if words.has_word(column.heading, "weekly"):
            return holds_at_most(column, 168)
        by_contract = words.has_word(column.heading, "by_contract")
        longer = words.has_word(column.heading, "longer_period")
        return by_contract and not longer and holds_at_most(column, _LONGEST_WEEK)

    hours = headed("hours", "contract", "weekly"), is_any_of("working_hours")
    if not any(map(table.having, _HOURS)):
        if column := table.assign("contract_hours", is_contract):
            table.layout.note(f"{column.label} became each person's contract hours a week.")
        elif not table.assign("hours", *hours):
            table.assign("fte", lambda c: is_any_of("fte")(c) and holds_at_most(c, _MOST_FTE))
    table.assign("primary", is_any_of("primary"))
    assign_crew(table)


def _size(cell: Cell) -> float | None:
    """Roughly, to tell what a column holds."""
    if isinstance(cell, str) and cell.endswith("%"):
        percent = any_number(cell[:-1].strip())
        return percent and percent / 100
    return any_number(_HOURS_SIGN.sub("", cell).split(":")[0] if isinstance(cell, str) else cell)


class Details:
    """Reads a person's crew, hours, primary task, cap on skills and what they cannot learn."""

    def __init__(self, table: Table) -> None:
        self._table = table
        roles = (*_HOURS, "primary", "max_skills", "cannot_learn")
        self._columns = [column for column in table.columns if column.role in roles]
        hours = (cell for c in self._columns if c.role in _HOURS for cell in table.sample(c))
        self._numbers = Numbers(hours, table.choices, table.layout)
        self._crews = crews_by_row(table)

    def fill(self, person: Person, row: int) -> None:
        person.crew = self._crews.get(row, person.crew)
        for column in self._columns:
            cell = self._table.grid.cell(row, column.index)
            if column.role == "cannot_learn":
                person.cannot_learn = list(map(unguarded, listed(cell)))
            elif cell == "" or (is_nothing(cell) and not self._table.exact):
                continue
            elif column.role == "primary":
                person.primary = self._table.name_at(row, column)
            elif column.role == "hours":
                person.hours = self._number(cell, row, column)
            elif column.role == "contract_hours":
                person.hours = person.contract_hours = self._number(cell, row, column, 168)
            elif column.role == "fte" and isinstance(cell, str) and cell.endswith("%"):
                person.fte = self._number(cell[:-1].strip(), row, column, 100 * _MOST_FTE) / 100
            elif column.role == "fte":
                person.fte = self._number(cell, row, column, _MOST_FTE)
            elif (most := self._number(cell, row, column)).is_integer():
                person.max_skills = int(most)
            else:
                raise bad_cell(row, column.index, f"{most:g} is not a whole number of skills.")

    def _number(self, cell: Cell, row: int, column: Column, most: float = inf) -> float:
        number: float | None
        if clock := _CLOCK_HOURS.fullmatch(text_of(cell)):
            number = int(clock[1]) + int(clock[2]) / 60
        else:
            bare = _HOURS_SIGN.sub("", cell) if isinstance(cell, str) else cell
            number = self._numbers.read(bare, place(row, column.index))
        if number is None or not 0 <= number <= limits.NUMBER:
            cause = f"{quoted(text_of(cell))} under {column.label} is not a number of 0 or more."
            raise bad_cell(row, column.index, cause)
        if number > most:
            cause = f"{quoted(text_of(cell))} under {column.label} is more than {most:g}."
            raise bad_cell(row, column.index, cause)
        return number
