"""Dates and times of day as they are typed."""

import datetime as dt
import re
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from app.sheets.cells import words
from app.sheets.cells.grid import Cell, text_of
from app.sheets.choices import DateOrder

MONTHS = words.numbered("months")
WEEKDAYS = words.numbered("weekdays")
ORDERS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}

_CLOCK = (
    r"(?P<hour>\d\d?)(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|uhr|h)?"
)
_ZONE_HOURS = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "wet": 0,
    "bst": 1,
    "cet": 1,
    "mez": 1,
    "cest": 2,
    "mesz": 2,
    "eet": 2,
    "eest": 3,
    "jst": 9,
    "aest": 10,
    "aedt": 11,
    "est": -5,
    "edt": -4,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
}
"""Not CST and IST, which each stand for several."""
_OFFSET = r"(?P<sign>[+-])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?"
_ZONE = rf"(?P<zone>(?:utc|gmt)? ?{_OFFSET}|{'|'.join(_ZONE_HOURS)})(?: ?[\[(][\w/ ]+[\])])?"
_TRAILING_TIME = re.compile(rf"[ T]{_CLOCK} ?(?:{_ZONE}|cst|ist)?$", re.I)
_DAY_ZERO = re.compile(r"(?:1899-12-3[01]|30[./]12[./]1899|12/30/1899)[ T]")
"""What databases and spreadsheets put before a time without a date."""
_UNTIL = re.compile(r"(.*?\d:\d\d[^-–/]{0,12}?) ?(?:[-–/]| to | bis ) ?(\d.*:\d\d.*)")
_TIME = re.compile(_CLOCK, re.I)
_DOTTED = re.compile(r"(.+\d) (\d\d?)\.(\d\d)(?:\.(\d\d)(?:\.\d+)?)?( ?[ap]m|)", re.I)
_COMPACT = re.compile(r"(20\d{6})T?(\d\d)(\d\d)(\d\d)?(Z?)")
_PIECE = re.compile(r"\d+|[^\W\d_]+")
_BETWEEN = frozenset(
    words.key("at um kl klo st nd rd th er of de del o 年 月 日 년 월 일 г r feira").split()
)
_SERIAL_DAYS = range(20_000, 80_000)
"""A spreadsheet's day numbers from 1954 to 2119."""


class Written(NamedTuple):
    """A date as it is written: the day that it is in each order that gives one."""

    days: dict[DateOrder, dt.date]
    time: dt.time | None = None
    needs_order: bool = False
    zone: dt.tzinfo | None = None


def time_of_day(cell: Cell) -> dt.time | None:
    """8, 0830, 8:30, 8.30, 8:30 pm, a fraction of a day, or the start of 8:00-9:00."""
    if isinstance(cell, float) and 0 < cell < 1:
        return dt.time(*divmod(round(cell * 1440) % 1440, 60))
    if stamp := written(cell):
        return stamp.time
    text, *ends = map(str.strip, re.split("[-–]| to ", _DAY_ZERO.sub("", text_of(cell))[:40]))
    if len(ends) > 1 or not all(re.match(r"\d|noon|midnight|$", end, re.I) for end in ends):
        return None
    if plain := re.fullmatch(r"(\d\d?)(?:\.?(\d\d))?(?: ?h| uhr)?", text, re.I):
        text = f"{plain[1]}:{plain[2] or '00'}"
    found = _TIME.fullmatch(text)
    time = _clock_time(found) if found else None
    end = _TIME.fullmatch(ends[0]) if ends else None
    if found and time and end and end["half"] and not found["half"] and time.hour < 12:
        # 1:00 - 1:30 PM
        afternoon = time.replace(hour=time.hour + 12)
        return afternoon if afternoon < (_clock_time(end) or time) else time
    return time


def _clock_time(found: re.Match[str]) -> dt.time | None:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"].lower() == "p")
    return dt.time(hour, minute, second) if hour < 24 and max(minute, second) < 60 else None


def written(cell: Cell, *, serial: bool = False) -> Written | None:
    """`serial` also takes a spreadsheet's day number or Unix time, for a column of dates."""
    text = text_of(cell)
    if serial and re.fullmatch(r"\d{5}([.,]\d+)?", text) and int(text[:5]) in _SERIAL_DAYS:
        minutes = round(float(text.replace(",", ".")) * 1440)
        moment = dt.datetime(1899, 12, 30) + dt.timedelta(minutes=minutes)
        return Written(dict.fromkeys(ORDERS, moment.date()), moment.time())
    if serial and re.fullmatch(r"1\d{9}(\d{3})?", text):
        moment = dt.datetime.fromtimestamp(int(text[:10]), dt.UTC)
        return Written(dict.fromkeys(ORDERS, moment.date()), moment.time(), zone=dt.UTC)
    if not 6 <= len(text) <= 70:
        return None
    if stamp := _stamp(text):
        return stamp
    if ":" in text:
        return _start_or_placed(text)
    found = _DOTTED.fullmatch(text) or (_COMPACT.fullmatch(text) if serial else None)
    return found and _stamp("{} {}:{}:{}".format(*found.groups("00")[:4]) + found[5])


def _start_or_placed(text: str) -> Written | None:
    """The start of `1 June 2026 9:00 - 9:30`, or a stamp that ends in `Europe/Rome`."""
    stamp, _, place = text.rpartition(" ")
    if (zone := named_zone(place.strip("[]()"))) and (found := _stamp(stamp)):
        return found._replace(zone=found.zone or zone)
    span = _UNTIL.fullmatch(text)
    return _stamp(span[1]) if span and (_TIME.fullmatch(span[2]) or _stamp(span[2])) else None


def named_zone(text: str) -> dt.tzinfo | None:
    """Not `GMT`, by which many mean London's clock in summer too."""
    if text.upper() == "UTC":
        return dt.UTC
    return ZoneInfo(text) if "/" in text and text[0].isalpha() and text in _places() else None


_places = cache(available_timezones)


def _stamp(text: str) -> Written | None:
    clock = _TRAILING_TIME.search(text)
    day = _written_day(text[: clock.start()] if clock else text)
    if day is None or clock is None:
        return day
    time = _clock_time(clock)
    zone = zone_of(clock["zone"]) if clock["zone"] else None
    return None if time is None else Written(day.days, time, day.needs_order, zone)


@lru_cache(maxsize=100)
def zone_of(text: str) -> dt.tzinfo:
    hours: float = _ZONE_HOURS.get(text.lower(), 0)
    if offset := re.search(_OFFSET, text):
        hours = int(offset["sign"] + "1") * (
            int(offset["hours"]) + int(offset["minutes"] or 0) / 60
        )
    return dt.timezone(dt.timedelta(hours=hours))


def pieces_of(text: str) -> tuple[list[str], list[str]]:
    """The numbers and the words of a date, without those such as `of` and `th`."""
    pieces = _PIECE.findall(words.key(text))
    names = [piece for piece in pieces if not piece.isdecimal() and piece not in _BETWEEN]
    return [piece for piece in pieces if piece.isdecimal()], names


@lru_cache(maxsize=20_000)
def _written_day(text: str) -> Written | None:
    if ":" in text:
        return None
    digits, names = pieces_of(text)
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


def is_weekday(cell: Cell) -> bool:
    return words.key(cell) in WEEKDAYS


def spelt(day: dt.date) -> str:
    """So that nobody can take the day for the month."""
    return f"{day.day} {day:%B %Y}"
