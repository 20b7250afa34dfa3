"""The columns that describe a person, in a matrix or a list of people."""

import re
from math import inf

from app import limits
from app.sheets.cells import words
from app.sheets.cells.grid import Cell, bad_cell, place, text_of
from app.sheets.cells.names import listed, unguarded
from app.sheets.cells.numbers import Numbers, any_number, is_nothing
from app.sheets.choices import Role
from app.sheets.layout import quoted
from app.sheets.people.crews import assign_crew, crews_by_row
from app.sheets.records import Person
from app.sheets.tables.table import Column, Table, headed, is_any_of

PERSON_WORDS = ("name", "person", "people", "last_name", "first_name", "id")
_HOURS: tuple[Role, ...] = ("hours", "contract_hours", "fte")
_LONGEST_WEEK = 60
"""Larger figures under “Contract hours” are for a longer period."""
_MOST_FTE = 1.5
_CLOCK_HOURS = re.compile(r"(\d{1,4}):([0-5]\d)(?::00)?")
_HOURS_SIGN = re.compile(r" ?(h|hrs?|hours|std)\.?$", re.I)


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
