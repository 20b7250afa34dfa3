"""The dates of days that do not say their month or year, from the titles around them."""

import datetime as dt
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from app.sheets.cells import words
from app.sheets.cells.dates import MONTHS, spelt, written
from app.sheets.cells.grid import Cell, bad_cell, text_of
from app.sheets.layout import Answer, Unreadable, quoted
from app.sheets.schedules.day_labels import ANY_WEEKDAY, LONGEST_GAP, Label
from app.sheets.tables.date_columns import read_dates
from app.sheets.tables.table import Table

_YEAR = re.compile(r"(?<![\d:])(?:199|20\d)\d(?![\d:])")
_HOURS = re.compile(
    r"\b[0-2]\d[0-5]\d ?[-–] ?(?!20[2-9]\d\b)[0-2]\d[0-5]\d\b|\b0\d{3} ?[-–] ?\d{4}\b"
)
_MONTH_NUMBER = re.compile(r"\b(\d\d?)[./-]20\d\d\b|\b20\d\d ?[./年-] ?(\d\d?)(?!\d)")
_DATE = re.compile(
    r"\d{1,4}[./-]\d\d?[./-]\d{2,4}|\d\d?\w{0,2}\.?[ -](?:de )?[^\W\d]+\.?,?[ -](?:de )?\d{4}"
    r"|[^\W\d]+\.? \d\d?\w{0,2},? \d{4}"
)
_WEEK = re.compile(r"\b(?:week|wk|cw|kw|woche|semaine|semana|settimana|vecka|uke) ?(\d\d?)\b")
_Walk = list[dt.date]


@dataclass
class Slot:
    label: Label
    cell: Cell
    row: int
    column: int
    is_empty: bool = False
    """Nobody has anything on that day."""


@dataclass
class Period:
    """What titles say of the time that a roster covers."""

    years: set[int] = field(default_factory=set)
    months: set[int] = field(default_factory=set)
    dates: set[dt.date] = field(default_factory=set)
    """Each way in which they can be read."""
    weeks: set[int] = field(default_factory=set)


def period_in(texts: Iterable[str]) -> Period:
    period = Period()
    for text in texts:
        if words.starts_with(text, "remark"):
            continue
        text = _HOURS.sub(" ", text[:300])
        years = {int(year) for year in _YEAR.findall(text)}
        parts = words.key(text).split()
        for word, following in zip(parts, [*parts[1:], ""], strict=False):
            # `Jan` and `May` are also names, and `set` and `out` are words.
            if word in MONTHS and (
                len(word) > 3 or years or following.isdecimal() or not parts[1:]
            ):
                period.months.add(MONTHS[word])
                short = re.fullmatch(r"[^\W\d]+[ '’-]+([2-9]\d)", text)
                years |= {2000 + int(short[1])} if short else set()
        dates = {
            d for found in _DATE.findall(text) if (w := written(found)) for d in w.days.values()
        }
        if not dates:
            period.months |= {int(a or b) for a, b in _MONTH_NUMBER.findall(text)}
        period.dates |= dates
        period.years |= years or {date.year for date in dates}
        period.weeks |= {int(week) for week in _WEEK.findall(words.key(text))}
    return period


def with_months(slots: Sequence[Slot], texts: Sequence[str]) -> list[str]:
    """Give each slot the month that stands by it. A single one is returned, as a title."""
    periods = [period_in([text]) for text in texts]
    said = [_month(period) for period in periods]
    if len(set(filter(None, said))) < 2:
        return [text for text in texts if text]
    for slot, month, period in zip(slots, said, periods, strict=True):
        if month:
            slot.label = slot.label._replace(month=month, year=min(period.years, default=None))
    return []


def _month(period: Period) -> int | None:
    months = period.months or {date.month for date in period.dates}
    return min(months) if len(months) == 1 else None


def dates_of(
    table: Table, slots: Sequence[Slot], titles: Iterable[str], after: dt.date | None = None
) -> list[dt.date]:
    """`after` is the last day of the block above. The empty 30th of a February gets no date."""
    if slots[0].label.shape == "date":
        cells = [(slot.cell, slot.row, slot.column) for slot in slots]
        named = {s.cell: min(s.label.weekdays) for s in slots if len(s.label.weekdays) == 1}
        found = read_dates(cells, table.choices, table.layout, weekdays=named, in_a_run=True)
        return [found[slot.cell][0] for slot in slots]
    chosen = None if after else table.choices.first_day
    walk = _from_choice(slots, chosen) if chosen else _likeliest(table, slots, titles, after)
    table.layout.note(f"The days were read as {spelt(walk[0])} to {spelt(walk[-1])}.")
    return walk


def _from_choice(slots: Sequence[Slot], first: dt.date) -> _Walk:
    labels = [slot.label for slot in slots]
    if labels[0].shape != "weekday":
        labels = [Label(label.shape, label.numbers) for label in labels]
    for walk in _walks(slots, labels, [first]):
        return walk
    cause = f"the days from {quoted(text_of(slots[0].cell))} on cannot start on {spelt(first)}."
    raise Unreadable(str(bad_cell(slots[0].row, slots[0].column, cause)), option="first_day")


def _walks(
    slots: Sequence[Slot], labels: Sequence[Label], starts: Sequence[dt.date]
) -> list[_Walk]:
    """Each way to date the labels in order, from one of the starts."""
    orders = (False, True) if labels[0].shape == "pair" else (False,)
    walks = []
    for month_first in orders:
        for start in (day for day in starts if labels[0].fits(day, month_first=month_first)):
            walk = [start]
            for label in labels[1:]:
                ahead = (walk[-1] + dt.timedelta(days) for days in range(LONGEST_GAP + 1))
                if (
                    day := next((d for d in ahead if label.fits(d, month_first=month_first)), None)
                ) is None:
                    break
                walk.append(day)
            rest = slots[len(walk) :]
            month_is_over = (walk[-1] + dt.timedelta(1)).day == 1
            if all(s.is_empty and month_is_over and s.label.numbers[:1] > (28,) for s in rest):
                walks.append(walk)
    return walks


def _likeliest(
    table: Table, slots: Sequence[Slot], titles: Iterable[str], after: dt.date | None
) -> _Walk:
    period, today = period_in(titles), after or dt.date.today()
    labels = [slot.label for slot in slots]
    own_years = {label.year for label in labels if label.year}
    years = own_years or period.years
    first, last = min(years or [today.year - 1]) - 1, max(years or [today.year + 1]) + 1
    origin = dt.date(first, 1, 1)
    starts = [origin + dt.timedelta(days) for days in range(366 * min(last - first + 1, 6))]
    every = sorted(_walks(slots, labels, starts), key=lambda walk: abs(walk[0] - today))
    has_months = any(label.month or label.shape == "pair" for label in labels)
    walks = [
        walk
        for walk in every
        if (not years or any(day.year in years for day in walk))
        and (has_months or _is_in(walk, period))
    ]

    def prefer(test: Callable[[_Walk], object]) -> None:
        walks[:] = list(filter(test, walks)) or walks

    has_days = labels[0].shape != "weekday" or bool(period.dates or period.weeks)
    is_placed = has_days and (has_months or bool(period.months or period.dates or period.weeks))
    near = [walk for walk in walks if after and 0 <= (walk[0] - after).days <= LONGEST_GAP]
    if near and not (is_placed and years):
        return min(near, key=lambda walk: walk[0] == after)
    prefer(lambda walk: walk[0] in period.dates)
    prefer(lambda walk: walk[-1] in period.dates)
    prefer(lambda walk: walk[0].isocalendar().week in period.weeks)
    prefer(lambda walk: period.months <= {day.month for day in walk})
    prefer(lambda walk: years <= {day.year for day in walk})
    prefer(lambda walk: all((b - a).days < 2 for a, b in pairwise(walk)))
    prefer(lambda w: len(w) > 13 and 4 * sum(d.month in period.months for d in w) >= 3 * len(w))
    prefer(lambda walk: 2 * sum(day.year in years for day in walk) > len(walk))
    # The same date falls on the same weekday only every five years or more.
    by_weekday = any(label.weekdays != ANY_WEEKDAY for label in labels) and labels[0].numbers
    if is_placed and len(walks) == 1 and (years or by_weekday or after):
        if not years:
            table.layout.note(f"No year is given. The weekdays are those of {walks[0][0].year}.")
        return walks[0]
    raise _ask_first_day(slots[0], walks, every)


def _is_in(walk: _Walk, period: Period) -> bool:
    if any(
        walk[0] - dt.timedelta(2) <= date <= walk[-1] + dt.timedelta(2) for date in period.dates
    ):
        return True
    if period.weeks and not period.months and not period.dates:
        return any(day.isocalendar().week in period.weeks for day in walk)
    months = period.months or {date.month for date in period.dates}
    return not months or any(day.month in months for day in walk)


def _ask_first_day(slot: Slot, walks: list[_Walk], every: list[_Walk]) -> Unreadable:
    cause = (
        "the sheet does not say which date that is, with its month and year"
        if walks
        else "they do not fit the weekdays, or the month and year of the title"
    )
    days = sorted(walk[0] for walk in (walks or every)[:4])
    message = f"the days start at {quoted(text_of(slot.cell))}, but {cause}. Choose the first day."
    return Unreadable(
        str(bad_cell(slot.row, slot.column, message)),
        option="first_day",
        answers=[Answer("first_day", str(day), f"{day:%A} {spelt(day)}") for day in days],
    )
