"""Shifts, and the dated periods that they give. All times are on the team's wall clock."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

A_MONDAY = date(2024, 1, 1)
"""For dating the periods of a week that stands for any week."""


@dataclass(frozen=True)
class Period:
    start: datetime
    end: datetime

    @property
    def day(self) -> date:
        return self.start.date()

    @property
    def hours(self) -> float:
        return (self.end - self.start) / timedelta(hours=1)


@dataclass(frozen=True)
class Shift:
    """A shift belongs to the date on which it starts. Equal start and end mean 24 hours."""

    name: str
    start: time
    end: time

    @property
    def crosses_midnight(self) -> bool:
        return self.end <= self.start

    @property
    def hours(self) -> float:
        return self.on(A_MONDAY).hours

    def on(self, day: date) -> Period:
        last_day = day + timedelta(days=self.crosses_midnight)
        return Period(datetime.combine(day, self.start), datetime.combine(last_day, self.end))


DEFAULT_SHIFTS = (Shift("Day", time(9), time(17)),)


def shift_periods(shifts: Sequence[Shift], first: date, days: int) -> list[Period]:
    """Every shift of the first day, then every shift of the next, and so on."""
    return [shift.on(first + timedelta(days=day)) for day in range(days) for shift in shifts]
