"""What the headings of a table of products say: shares, times and their unit."""

from app.sheets.cells import words
from app.sheets.cells.grid import Cell, bad_cell
from app.sheets.cells.names import is_error
from app.sheets.cells.numbers import any_number
from app.sheets.choices import Unit
from app.sheets.layout import Unreadable, quoted
from app.sheets.records import Product
from app.sheets.tables.durations import (
    is_duration,
    other_measure,
    unit_in,
    unit_in_title,
    unit_word,
)
from app.sheets.tables.table import Table

ShareCell = tuple[Product, int, int]
UNITS = ("hours", "minutes", "seconds")


def is_share(heading: str) -> bool:
    bare = words.key(heading) in ("max", "maximum", "mix", "max percent", "max pct")
    return (
        (bare or words.has_word(heading, "share"))
        and not words.has_word(heading, "minutes")
        and "minim" not in words.key(heading)
    )


def is_time(cell: Cell) -> bool:
    return any_number(cell) is not None or is_duration(cell) or is_error(cell)


def is_no_task(heading: str) -> bool:
    return (
        words.is_word(heading, "about_product", "note", "name", "unit", "task")
        or words.made_of(heading, "about_product", "contract", "day", "id", "total")
        or words.has_word(heading, "share")
        or words.made_of(heading, "id", "product", "task")
        or any(sign in heading for sign in "€$£%")
    )


def stated_unit(table: Table, *headings: str) -> Unit | None:
    """The unit that the user chose, or that the nearest text names."""
    texts = (*headings, *table.titles, table.grid.name)
    for text in () if table.choices.unit else texts:
        if measure := other_measure(text):
            raise Unreadable(
                f"{quoted(text)} speaks of {measure}, but the hours, minutes or seconds for one "
                "unit are needed. Convert the numbers, or choose the unit if they are such times.",
                option="unit",
            )
    named = (*map(unit_in, headings), *map(unit_in_title, texts[len(headings) :]))
    return table.choices.unit or next(filter(None, named), None)


def row_unit(table: Table, row: int) -> Unit | None:
    for column in table.having("unit"):
        if text := table.grid.text(row, column.index):
            if unit := unit_word(text) or unit_in(text):
                return table.choices.unit or unit
            raise bad_cell(row, column.index, f"{quoted(text)} is not hours, minutes or seconds.")
    return None
