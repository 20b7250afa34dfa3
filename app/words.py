"""Numbers, dates and lists as a manager reads them. Pages have each of these as a filter."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date

_MONTH_FIRST = {"US", "CA", "PH", "PR", "GU", "VI", "AS", "MP", "UM", "FM", "MH", "PW"}
_YEAR_FIRST = {"CN", "JP", "KR", "KP", "TW", "MN", "HU", "LT"}
_country: ContextVar[str | None] = ContextVar("country", default=None)


def number(value: float, places: int = 1) -> str:
    """1,234.5; zeros at the end of the decimals are left off."""
    text = f"{round(value, places) + 0:,.{places}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def signed(value: float, places: int = 1) -> str:
    """+2.5, −8 or 0."""
    digits = number(abs(value), places)
    return digits if digits == "0" else f"{'+' if value > 0 else '−'}{digits}"


def percent(share: float, places: int = 0) -> str:
    """Nearly all is never rounded to all."""
    if share < 1 - 1e-9 and round(share * 100, places) == 100:
        return f"{number(min(share * 100, 99.9), 1)}%"
    return f"{number(share * 100, places)}%"


def counted(amount: float, noun: str, plural: str | None = None, places: int = 1) -> str:
    """1 person, 2 people, 2.5 hours."""
    shown = number(amount, places)
    return f"{shown} {noun if shown == '1' else plural or noun + 's'}"


def people(amount: float) -> str:
    return counted(amount, "person", "people")


def hours(amount: float) -> str:
    return counted(amount, "hour", places=0 if abs(amount) >= 100 else 1)


def money(amount: float, currency: str = "") -> str:
    whole = abs(amount) >= 100 or round(amount, 2) % 1 == 0
    digits = f"{abs(amount):,.{0 if whole else 2}f}"
    sign = "−" if round(amount, 2) < 0 else ""
    return f"{sign}{digits} {currency}" if currency.isalpha() else f"{sign}{currency}{digits}"


@contextmanager
def dates_as_in(country: str | None) -> Iterator[None]:
    """The order of day, month and year. The month is always a name, so none can be misread."""
    before = _country.set(country)
    try:
        yield
    finally:
        _country.reset(before)


def day_and_month(value: date) -> str:
    """21 Dec, or Dec 21"""
    month_first = _country.get() in _MONTH_FIRST | _YEAR_FIRST
    return f"{value:%b} {value.day}" if month_first else f"{value.day} {value:%b}"


def full_date(value: date) -> str:
    """21 Dec 2026; Dec 21, 2026; or 2026 Dec 21"""
    if _country.get() in _YEAR_FIRST:
        return f"{value.year} {day_and_month(value)}"
    return f"{day_and_month(value)}{',' * (_country.get() in _MONTH_FIRST)} {value.year}"


def day(value: date) -> str:
    """Mon 21 Dec 2026"""
    return f"{value:%a} {full_date(value)}"


def short_day(value: date) -> str:
    """Mon 21 Dec"""
    return f"{value:%a} {day_and_month(value)}"


def redated(text: str) -> str:
    """A solver knows no country, so its sentences come with the day before the month."""
    if _country.get() not in _MONTH_FIRST | _YEAR_FIRST:
        return text
    return re.sub(
        r"\b(Mon|Tue|Wed|Thu|Fri|Sat|Sun) (\d\d?) ([A-Z][a-z]{2})\b(?! \d{4})", r"\1 \3 \2", text
    )


def listed(names: Iterable[str], most: int = 6) -> str:
    """A, B and C; a long list ends in “and 12 more”."""
    items = list(names)
    if len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
