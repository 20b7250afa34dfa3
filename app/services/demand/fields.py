"""Field types that the demand services share."""

import datetime as dt
from typing import Annotated

from pydantic import AfterValidator, Field

from app.errors import Invalid

_YEARS = range(1900, 2200)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def plausible(day: dt.date) -> dt.date:
    if day.year not in _YEARS:
        raise Invalid(f"Enter a date from {_YEARS[0]} to {_YEARS[-1]}, not {day}.")
    return day


def _on_the_clock(time: dt.time) -> dt.time:
    if time.tzinfo or time.second or time.microsecond:
        raise Invalid("Enter hours and minutes only, such as 06:30.")
    return time


Day = Annotated[dt.date, AfterValidator(plausible)]
ClockTime = Annotated[dt.time, AfterValidator(_on_the_clock)]
Weekday = Annotated[int, Field(strict=True, ge=0, le=6, description="0 is Monday.")]
