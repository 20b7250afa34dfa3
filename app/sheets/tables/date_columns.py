"""The dates of a whole table: the order of day and month, and the time zone."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping
from itertools import pairwise
from zoneinfo import ZoneInfo

from app.sheets.cells.dates import ORDERS, Written, named_zone, spelt, written, zone_of
from app.sheets.cells.grid import Cell, bad_cell, text_of
from app.sheets.choices import Choices, DateOrder
from app.sheets.layout import Layout, question, quoted
from app.sheets.tables.table import Table

Moment = tuple[dt.date, dt.time | None]

_SPELLING_HINTS: dict[DateOrder, re.Pattern[str]] = {
    "dmy": re.compile(r"\b(dd?|tt|jj|gg)\W(mm?)\W[yja]{2}", re.I),
    "mdy": re.compile(r"\bmm?\Wdd?\Wyy", re.I),
    "ymd": re.compile(r"\b(yy|yyyy)\Wmm?\Wdd?", re.I),
}
_UNIVERSAL = re.compile(r"(?<![a-z])(?:utc|gmt)(?: ?[+-]\d\d?(?::?\d\d)?)?(?![a-z])", re.I)
_MINUS = re.compile(r" (\d\d?):(\d\d) ?-(\d\d?):(\d\d)$")
_LONGEST_INTERVAL = 120
"""Minutes."""


def read_dates(
    cells: Iterable[tuple[Cell, int, int]],
    choices: Choices,
    layout: Layout,
    *,
    heading: str = "",
    weekdays: Mapping[Cell, int | None] | None = None,
    in_a_run: bool = False,
    zone: dt.tzinfo | None = None,
) -> dict[Cell, Moment]:
    """The meaning of each cell, given with its row and column, under one order for them all.

    `in_a_run` is for a roster, whose days follow each other. `zone` is for stamps without one.
    """
    found: dict[Cell, Written] = {}
    possible: list[DateOrder] = [choices.date_order] if choices.date_order else list(ORDERS)
    for cell, row, column in cells:
        if cell in found:
            continue
        date = written(cell, serial=True)
        if date is None:
            cause = "is not a date with a day, month and year" if cell != "" else "is no date"
            raise bad_cell(row, column, f"{quoted(text_of(cell))} {cause}. Write it as 2026-03-31.")
        found[cell] = date
        if date.needs_order:
            left = [order for order in possible if order in date.days]
            if not left:
                cause = f"is not a date with the {ORDERS[possible[0]]}, as the others are read."
                raise bad_cell(row, column, f"{quoted(text_of(cell))} {cause}")
            possible = left
    unsure = {cell: date.days for cell, date in found.items() if date.needs_order}
    order = possible[0]
    if unsure:
        layout.date_order = order = _order(unsure, possible, heading, weekdays or {}, in_a_run)
        layout.note(f"Dates were read with the {ORDERS[order]}.")
    days = {cell: date.days[order] for cell, date in found.items()}
    days |= _turned_back(days, unsure.keys(), choices, layout)
    moments = {cell: (days[cell], date.time) for cell, date in found.items()}
    # Midnight on every date is how some systems write a plain date.
    if any(date.time not in (None, dt.time()) for date in found.values()):
        zone = zone_in(heading) or zone
        are_spans = all(_ends_soon(cell) for cell, date in found.items() if date.zone)
        for cell, date in found.items():
            if own := zone if are_spans else date.zone or zone:
                moments[cell] = in_zone(moments[cell], own, choices, layout)
    return moments


def _ends_soon(cell: Cell) -> bool:
    """`09:00-09:30` is an interval, and `09:00-05:00` a time in New York."""
    if not (found := _MINUS.search(text_of(cell))):
        return False
    hour, minute, last_hour, last_minute = map(int, found.groups())
    length = (60 * (last_hour - hour) + last_minute - minute) % 1440
    return 0 < length <= _LONGEST_INTERVAL or last_hour > 12


def stated_zone(table: Table) -> dt.tzinfo | None:
    """In a title such as `Time zone: UTC`, or all the way down a column."""
    texts = [text_of(cell) for row in table.grid.rows[: table.header.first] for cell in row[:20]]
    texts += [text_of(table.sample(c)[0]) for c in table.free if len(table.counts(c)) == 1]
    # A text with a number in it is rather the time of the export.
    parts = (
        p for text in texts if not re.search(r"\d", text) for p in re.findall(r"[\w/-]+", text)
    )
    return next(filter(None, map(named_zone, parts)), None)


def zone_in(heading: str) -> dt.tzinfo | None:
    found = _UNIVERSAL.search(heading)
    return zone_of(found[0]) if found else None


def in_zone(moment: Moment, zone: dt.tzinfo, choices: Choices, layout: Layout) -> Moment:
    """On the team's wall clock. The second of an hour that autumn repeats has `fold` set."""
    date, time = moment
    if time is None:
        return moment
    if choices.timezone is None:
        layout.note("Times were taken as written; their time zone was not applied.")
        return moment
    layout.note(f"Times were converted to the time zone {choices.timezone}.")
    local = dt.datetime.combine(date, time, zone).astimezone(ZoneInfo(choices.timezone))
    return local.date(), local.time()


def _turned_back(
    days: dict[Cell, dt.date], typed: Iterable[Cell], choices: Choices, layout: Layout
) -> dict[Cell, dt.date]:
    """A spreadsheet set to another country turns 10/03 into 3 October, and leaves 13/03 as text.

    The sign is that the dates follow each other better with those turned back.
    """
    texts = set(typed)
    stored = {cell: day for cell, day in days.items() if cell not in texts}
    if any(day.day > 12 for day in stored.values()) or any(days[c].day <= 12 for c in texts):
        return {}
    turned = {cell: day.replace(month=day.day, day=day.month) for cell, day in stored.items()}
    changed = [cell for cell in stored if turned[cell] != stored[cell]]
    if not changed or choices.swapped_dates == "keep":
        return {}
    if choices.swapped_dates:
        layout.note("Day and month were turned back in the dates that a spreadsheet had swapped.")
        return turned
    before, after = (
        sum(abs((later - day).days) for day, later in pairwise(way.values()))
        for way in (days, days | turned)
    )
    distinct = set(stored.values())
    in_a_run = after < len(distinct) > 3 and min(distinct).day > 1
    if after < before if texts else in_a_run:
        cell = changed[0]
        labels = {"mend": spelt(turned[cell]), "keep": spelt(stored[cell])}
        raise question(
            f"A spreadsheet seems to have swapped day and month in the dates up to the 12th: is "
            f"the date {quoted(text_of(cell))} really {labels['mend']}? Choose whether to mend "
            "such dates.",
            "swapped_dates",
            {"mend": f"Yes, {labels['mend']}: mend them", "keep": f"No, {labels['keep']} is right"},
        )
    return {}


def _order(
    unsure: dict[Cell, dict[DateOrder, dt.date]],
    possible: list[DateOrder],
    heading: str,
    weekdays: Mapping[Cell, int | None],
    in_a_run: bool,
) -> DateOrder:
    def span(order: DateOrder) -> int:
        days = [days[order] for days in unsure.values()]
        return (max(days) - min(days)).days

    def fits_weekdays(order: DateOrder) -> bool:
        return all(weekdays.get(cell) == days[order].weekday() for cell, days in unsure.items())

    possible = [order for order in possible if _SPELLING_HINTS[order].search(heading)] or possible
    possible = [order for order in possible if fits_weekdays(order)] or possible
    if in_a_run:
        possible = [order for order in possible if span(order) <= 7 * len(unsure)] or possible
    # Year first is rare with two digits: it stays a rival only if it draws the dates together.
    if "ymd" in possible[1:] and span("ymd") >= min(map(span, possible[:-1])):
        possible = possible[:-1]
    # Hardly anyone puts the month first between points.
    if "dmy" in possible and all(text_of(cell).count(".") >= 2 for cell in unsure):
        possible = [order for order in possible if order != "mdy"]
    for cell, days in unsure.items():
        if len({days[order] for order in possible}) > 1:
            labels = {str(o): f"{spelt(days[o])} ({ORDERS[o]})" for o in possible}
            raise question(
                f"The date {quoted(text_of(cell))} could be {' or '.join(labels.values())}, and no "
                "other date settles it. Choose the date order.",
                "date_order",
                labels,
            )
    return possible[0]
