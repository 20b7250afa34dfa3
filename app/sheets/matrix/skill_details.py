"""The productivity and the expiry date of single skills."""

from collections.abc import Iterable
from typing import NamedTuple

from app.sheets.cells.numbers import is_nothing
from app.sheets.records import Person
from app.sheets.tables.date_columns import read_dates
from app.sheets.tables.shares import read_shares
from app.sheets.tables.table import Column, Table


class DetailCell(NamedTuple):
    person: Person
    task: str
    row: int
    column: Column


def fill_skill_details(table: Table, details: Iterable[DetailCell]) -> None:
    cells = [(table.grid.cell(detail.row, detail.column.index), detail) for detail in details]
    filled = [(cell, detail) for cell, detail in cells if not is_nothing(cell)]
    dates = read_dates(
        ((cell, d.row, d.column.index) for cell, d in filled if d.column.role == "expires"),
        table.choices,
        table.layout,
    )
    shares = read_shares(
        table,
        [(cell, d.row, d.column.index) for cell, d in filled if d.column.role == "productivity"],
    )
    for cell, (person, task, _, column) in cells:
        if column.role == "expires":
            person.expires[task] = dates[cell][0] if cell in dates else None
        else:
            person.productivity[task] = shares.get(cell) or None
