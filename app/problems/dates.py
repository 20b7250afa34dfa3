"""Dates, times of day and time zones, as documents and requests give them."""

import datetime as dt
from functools import cache
from typing import Annotated
from zoneinfo import available_timezones

from pydantic import AfterValidator, Field, NaiveDatetime, WithJsonSchema

from app.errors import Invalid

_YEARS = range(1900, 3000)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
# JSON Schema's own format for a time demands an offset, which a wall clock does not have.
_CLOCK_SCHEMA = {"type": "string", "pattern": r"^([01][0-9]|2[0-3]):[0-5][0-9](:00)?$"}


def plausible(day: dt.date) -> dt.date:
    if day.year not in _YEARS:
        raise Invalid(f"Enter a date from {_YEARS[0]} to {_YEARS[-1]}, not {day}.")
    return day


def _on_the_clock(time: dt.time) -> dt.time:
    if time.tzinfo or time.second or time.microsecond:
        raise Invalid("Enter hours and minutes on the team's own clock, such as 06:30.")
    return time


@cache
def timezones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def _known_zone(name: str) -> str:
    if name not in timezones():
        raise Invalid("Give a time zone such as Europe/Berlin.")
    return name


Day = Annotated[dt.date, AfterValidator(plausible)]
Moment = Annotated[NaiveDatetime, AfterValidator(plausible)]
ClockTime = Annotated[dt.time, AfterValidator(_on_the_clock), WithJsonSchema(_CLOCK_SCHEMA)]
WallClock = Annotated[dt.datetime, WithJsonSchema({"type": "string"})]
"""A moment in an answer, on the team's own clock."""
TimeZone = Annotated[str, AfterValidator(_known_zone)]
Weekday = Annotated[int, Field(strict=True, ge=0, le=6, description="0 is Monday.")]
