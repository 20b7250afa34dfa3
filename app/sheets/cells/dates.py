"""Dates and times of day as they are typed, and the order of day and month in a whole file."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from app.sheets.cells import words
from app.sheets.cells.grid import Cell, bad_cell, text_of
from app.sheets.choices import Choices, DateOrder
from app.sheets.layout import Layout, question, quoted

MONTHS = words.numbered("months")
WEEKDAYS = words.numbered("weekdays")
ORDERS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}

_CLOCK = (
    r"(?P<hour>\d\d?)(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|uhr|h)?"
)
_TRAILING_TIME = re.compile(rf"[ T]{_CLOCK} ?(?P<zone>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$", re.I)
_TIME = re.compile(_CLOCK, re.I)
_PIECE = re.compile(r"\d+|[^\W\d_]+")
_BETWEEN = frozenset(words.key("st nd rd th er of de del o 年 月 日 년 월 일 г r feira").split())
_SPELLING_HINTS: dict[DateOrder, re.Pattern[str]] = {
    "dmy": re.compile(r"\b(dd?|tt|jj|gg)\W(mm?)\W[yja]{2}", re.I),
    "mdy": re.compile(r"\bmm?\Wdd?\Wyy", re.I),
    "ymd": re.compile(r"\b(yy|yyyy)\Wmm?\Wdd?", re.I),
}
_SERIAL_DAYS = range(20_000, 80_000)
"""A spreadsheet's day numbers from 1954 to 2119."""


class Written(NamedTuple):
    """A date as it is written: the day that it is in each order that gives one."""

    days: dict[DateOrder, dt.date]
    time: dt.time | None = None
    needs_order: bool = False
    has_zone: bool = False


def time_of_day(cell: Cell) -> dt.time | None:
    """8, 0830, 8:30, 8.30, 8:30 pm, a fraction of a day, or the start of 8:00-9:00."""
    if isinstance(cell, float) and 0 < cell < 1:
        return dt.time(*divmod(round(cell * 1440) % 1440, 60))
    text, *ends = map(str.strip, re.split("[-–]| to ", text_of(cell)[:40]))
    if not all(re.match(r"\d|noon|midnight|$", end, re.I) for end in ends):
        return None
    if plain := re.fullmatch(r"(\d\d?)(?:\.?(\d\d))?(?: ?h| uhr)?", text, re.I):
        text = f"{plain[1]}:{plain[2] or '00'}"
    found = _TIME.fullmatch(text)
    return _clock_time(found) if found else None


def _clock_time(found: re.Match[str]) -> dt.time | None:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"].lower() == "p")
    return dt.time(hour, minute, second) if hour < 24 and max(minute, second) < 60 else None


def written(cell: Cell, *, serial: bool = False) -> Written | None:
    """`serial` also takes a spreadsheet's day number, for a column known to hold dates."""
    text = text_of(cell)
    if serial and re.fullmatch(r"\d{5}([.,]\d+)?", text) and int(text[:5]) in _SERIAL_DAYS:
        minutes = round(float(text.replace(",", ".")) * 1440)
        moment = dt.datetime(1899, 12, 30) + dt.timedelta(minutes=minutes)
        return Written(dict.fromkeys(ORDERS, moment.date()), moment.time())
    if not 6 <= len(text) <= 60:
        return None
    clock = _TRAILING_TIME.search(text)
    day = _written_day(text[: clock.start()] if clock else text)
    if day is None or clock is None:
        return day
    time = _clock_time(clock)
    return None if time is None else Written(day.days, time, day.needs_order, bool(clock["zone"]))


@lru_cache(maxsize=20_000)
def _written_day(text: str) -> Written | None:
    pieces = _PIECE.findall(words.key(text))
    digits = [piece for piece in pieces if piece.isdecimal()]
    names = [piece for piece in pieces if not piece.isdecimal() and piece not in _BETWEEN]
    if len(digits) == 1 and len(digits[0]) == 8 and text.isdecimal():
        digits = [text[:4], text[4:6], text[6:]]
    month = next((name for name in reversed(names) if name in MONTHS), None)
    needs_order = False
    if len(digits) == 2 and month:
        names.remove(month)
        day, year = reversed(digits) if len(digits[0]) == 4 else digits
        spellings = dict.fromkeys(ORDERS, (year, str(MONTHS[month]), day))
    elif len(digits) == 3 and not ("," in text and "." in text and not names):
        a, b, c = digits
        needs_order = len(a) != 4
        spellings = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}
        spellings = spellings if needs_order else dict.fromkeys(ORDERS, (a, b, c))
    else:
        return None
    if any(name not in WEEKDAYS for name in names):
        return None
    days = {order: date for order, parts in spellings.items() if (date := _date(*parts))}
    fitting = {
        o: date for o, date in days.items() if names and date.weekday() == WEEKDAYS[names[0]]
    }
    return Written(fitting or days, None, needs_order) if days else None


def _date(year: str, month: str, day: str) -> dt.date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    number = int(year) if len(year) == 4 else int(year) + (1900 if int(year) >= 70 else 2000)
    try:
        return dt.date(number, int(month), int(day)) if 1900 <= number <= 2200 else None
    except ValueError:
        return None


def read_dates(
    cells: Iterable[tuple[Cell, int, int]],
    choices: Choices,
    layout: Layout,
    *,
    heading: str = "",
    weekdays: Mapping[Cell, Cell] | None = None,
) -> dict[Cell, tuple[dt.date, dt.time | None]]:
    """The meaning of each cell, given with its row and column, under one order for them all."""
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
        layout.date_order = order = _order(unsure, possible, heading, weekdays or {})
        layout.note(f"Dates were read with the {ORDERS[order]}.")
    if any(date.has_zone for date in found.values()):
        layout.note("Times were taken as written; their time zone was not applied.")
    return {cell: (date.days[order], date.time) for cell, date in found.items()}


def _order(
    unsure: dict[Cell, dict[DateOrder, dt.date]],
    possible: list[DateOrder],
    heading: str,
    weekdays: Mapping[Cell, Cell],
) -> DateOrder:
    def span(order: DateOrder) -> int:
        days = [days[order] for days in unsure.values()]
        return (max(days) - min(days)).days

    def fits_weekdays(order: DateOrder) -> bool:
        named = ((days, words.key(weekdays.get(cell, ""))) for cell, days in unsure.items())
        return all(WEEKDAYS.get(name) == days[order].weekday() for days, name in named)

    possible = [order for order in possible if _SPELLING_HINTS[order].search(heading)] or possible
    possible = [order for order in possible if fits_weekdays(order)] or possible
    # Year first is rare with two digits: it stays a rival only if it draws the dates together.
    if "ymd" in possible[1:] and span("ymd") >= min(map(span, possible[:-1])):
        possible = possible[:-1]
    # Hardly anyone puts the month first between points.
    if "dmy" in possible and all(text_of(cell).count(".") >= 2 for cell in unsure):
        possible = [order for order in possible if order != "mdy"]
    for cell, days in unsure.items():
        if len({days[order] for order in possible}) > 1:
            labels = {str(o): f"{days[o].day} {days[o]:%B %Y} ({ORDERS[o]})" for o in possible}
            raise question(
                f"The date {quoted(text_of(cell))} could be {' or '.join(labels.values())}, and no "
                "other date settles it. Choose the date order.",
                "date_order",
                labels,
            )
    return possible[0]
