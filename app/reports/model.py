"""What a report says, whatever its format."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from app import words

Format = Literal["csv", "xlsx", "pdf"]
Paper = Literal["a4", "a3", "letter"]


class Level(int):
    """A skill level from 0 to 4: drawn as a quarter circle, stored as a number."""


Value = str | float | dt.date | None


@dataclass(frozen=True)
class Cell:
    """A value that stands out. CSV keeps only the value, so say the same in a table too."""

    value: Value
    mark: str = ""
    """A sign or two after the value, explained in the legend."""
    strong: bool = False
    shaded: bool = False
    printed: str | None = None
    """A short form, which stands for the value on paper."""


Row = Sequence[Value | Cell]


@dataclass(frozen=True)
class Column:
    title: str
    decimals: int | None = None
    """As shown; CSV and XLSX keep the full number. By default up to two, as needed."""
    percent: bool = False
    """The values are fractions: 0.6 shows as 60%."""
    printed: str | None = None
    """A short title for paper."""


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column | str]
    rows: Sequence[Row]
    totals: Sequence[Row] = ()
    row_headers: int = 1
    """Leading columns that name a row. They are frozen, and repeated on every page."""
    grid: bool = False
    """Many narrow columns: cells are centred and long titles stand upright."""
    legend: Sequence[tuple[Value | Cell, str]] = ()
    notes: Sequence[str] = ()
    if_empty: str = "None."
    printed_columns: int | None = None
    """Columns past this many are data for programs, and stay off paper."""
    starts_page: bool = False

    @property
    def heads(self) -> list[Column]:
        return [Column(column) if isinstance(column, str) else column for column in self.columns]

    def in_grid(self, index: int) -> bool:
        return self.grid and index >= self.row_headers

    def cells(self, row: Row) -> list[Cell]:
        """The row at full length."""
        return [*map(as_cell, row), *[Cell(None)] * (len(self.columns) - len(row))]


@dataclass(frozen=True)
class Report:
    title: str
    team: str
    date: dt.date
    lead: str
    """The answer in a sentence or two."""
    tables: Sequence[Table]
    notes: Sequence[str] = ()
    whole_csv: bool = False
    """CSV holds the first table alone unless this is set; then all the rest follows below it."""

    @property
    def byline(self) -> str:
        return " · ".join(filter(None, [self.team, shown(self.date)]))


def as_cell(entry: Value | Cell) -> Cell:
    return entry if isinstance(entry, Cell) else Cell(entry)


def shown(value: Value, column: Column | None = None) -> str:
    """A value as a reader sees it."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, dt.date):
        clock = f" {value:%H:%M}" if isinstance(value, dt.datetime) else ""
        return words.full_date(value) + clock
    column = column or Column("")
    number = f"{value * 100 if column.percent else value:z,.{decimals(value, column)}f}"
    return number + "%" * column.percent


def decimals(value: float, column: Column) -> int:
    if column.decimals is not None:
        return column.decimals
    return len(f"{value * 100 if column.percent else value:.2f}".partition(".")[2].rstrip("0"))
