"""Telling amounts of work from the other numbers in a report: rates, scores, prices and codes."""

import re

from app.sheets.cells import words
from app.sheets.cells.dates import MONTHS, is_weekday, written
from app.sheets.cells.grid import Cell, text_of
from app.sheets.cells.names import is_error
from app.sheets.cells.numbers import any_number, is_nothing, without_currency
from app.sheets.tables.table import Column, Table
from app.sheets.tables.values import (
    holds_serials,
    is_money,
    is_percent,
    is_running_number,
)

_CALENDAR = ("calendar", "year", "month", "day", "date", "time", "id", "note")


def is_amount(cell: Cell) -> bool:
    return any_number(without_currency(cell)) is not None or is_nothing(cell) or is_error(cell)


def is_figure(label: Cell) -> bool:
    """What reports keep beside the demand: `Abandoned`, `SL %`, `Avg wait`, `aht_seconds`."""
    text = text_of(label)
    timed = words.mentions(text, "duration", "seconds", "minutes") and words.mentions(
        text, "handled", "handling", "talk", "after_talk", "wait", "seconds"
    )
    return (
        timed
        or words.is_word(text, "not_amount", "handling", "talk", "after_talk", "wait", "length")
        or words.has_word(text, "measure", "mean", "abandoned")
        or bool(re.search(r"%|[ _](rate|pct|percent)$", text, re.I))
    )


def is_all(label: Cell) -> bool:
    """`All`, `All queues`."""
    return words.made_of(label, "all", "tasks", "amount")


def is_calendar(table: Table, column: Column) -> bool:
    return (
        (column.index == 0 and is_running_number(table, column))
        or any(words.made_of(column.heading, group, "name", "id") for group in _CALENDAR)
        or table.share(column, lambda cell: words.key(cell) in MONTHS or is_weekday(cell)) > 0.9
    )


def heading_weight(heading: str) -> float:
    """How surely a heading names the work that came in. What was offered beats what was done."""
    if words.has_word(heading, "handled"):
        return 3 if words.made_of(heading, "handled", "amount", "total", "id", "offered") else 1.5
    if words.made_of(heading, "offered", "amount", "total", "id"):
        return 5
    if words.made_of(heading, "amount", "total", "id"):
        return 4
    if words.mentions(heading, "amount", "offered"):
        return 2 + words.has_word(heading, "offered")
    return 2 * words.is_word(heading, "total")


def is_code(table: Table, column: Column) -> bool:
    """The number of a receipt, a call or an agent."""
    heading, cells = column.heading, table.sample(column)
    if len(table.counts(column)) == len(cells) > 2 and table.share(column, _is_coded) > 0.9:
        return True
    *before, last = words.key(heading).split() or [""]
    if before and words.is_word(last, "id") and not words.made_of(heading, "amount", "id"):
        return True
    return words.made_of(heading, "person", "id") or (
        not heading_weight(heading) and holds_serials(table, column)
    )


def event_numbers(table: Table) -> list[Column]:
    """The codes that are not those of people."""
    return [c for c in table.free if is_code(table, c) and not words.has_word(c.heading, "person")]


def _is_coded(cell: Cell) -> bool:
    """`T-1041`, `a3f9c27e`."""
    text = text_of(cell)
    mixed = sum(map(str.isdecimal, text)) > 2 and any(map(str.isalpha, text))
    return mixed and " " not in text and not (written(cell) or is_amount(cell))


def is_other_unit(table: Table, column: Column) -> bool:
    """Money or people: the demand only in a table that has nothing better."""
    return (
        table.share(column, is_money) > 0.5
        or bool(re.search("[$€£]", column.heading))
        or words.has_word(column.heading, "money", "people", "staffing")
    )


def numeric_columns(table: Table) -> list[Column]:
    """The columns that could hold amounts, and those whose numbers would be refused as such."""
    return [
        column
        for column in table.free
        if column.heading
        and (
            table.share(column, lambda cell: is_amount(cell) or is_percent(cell)) > 0.2
            or words.is_word(column.heading, "amount")
            or not table.rows
        )
        and not is_calendar(table, column)
    ]
