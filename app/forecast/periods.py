"""Shifts, and the dated periods that they give. All times are on the team's wall clock."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from app.problems.dates import ClockTime
from app.problems.roster.calendar import Break, DailyShift

DAY_MINUTES = 24 * 60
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

    def minutes_from(self, day: date) -> tuple[int, int]:
        """Start and end, counted from the midnight that begins `day`."""
        midnight, minute = datetime.combine(day, time()), timedelta(minutes=1)
        return (self.start - midnight) // minute, (self.end - midnight) // minute


@dataclass(frozen=True)
class Shift:
    """A shift belongs to the date on which it starts. Equal start and end mean 24 hours."""

    name: str
    start: ClockTime
    end: ClockTime
    breaks: Sequence[Break] = field(default=(), compare=False)

    @classmethod
    def of(cls, shift: DailyShift) -> "Shift":
        return cls(shift.name, shift.start, shift.end, tuple(shift.breaks))

    @property
    def stated(self) -> DailyShift:
        """As a problem document has it."""
        return DailyShift(name=self.name, start=self.start, end=self.end, breaks=list(self.breaks))

    @property
    def crosses_midnight(self) -> bool:
        return self.end <= self.start

    @property
    def hours(self) -> float:
        return self.on(A_MONDAY).hours

    @property
    def minutes(self) -> tuple[int, int]:
        """Start and end after the midnight before it; a night ends beyond DAY_MINUTES."""
        return self.on(A_MONDAY).minutes_from(A_MONDAY)

    def on(self, day: date) -> Period:
        last_day = day + timedelta(days=self.crosses_midnight)
        return Period(datetime.combine(day, self.start), datetime.combine(last_day, self.end))


DEFAULT_SHIFTS = (Shift("Day", time(9), time(17)),)


def shift_periods(shifts: Sequence[Shift], first: date, days: int) -> list[Period]:
    """Every shift of the first day, then every shift of the next, and so on."""
    return [shift.on(first + timedelta(days=day)) for day in range(days) for shift in shifts]


def interval_periods(minutes: int, first: date, days: int) -> list[Period]:
    """From the midnight that begins the first day."""
    midnight, step = datetime.combine(first, time()), timedelta(minutes=minutes)
    count = days * DAY_MINUTES // minutes
    return [Period(midnight + n * step, midnight + (n + 1) * step) for n in range(count)]


def open_hours(shifts: Sequence[Shift]) -> float:
    """The hours of a day in which any shift is under way."""
    return len({m % DAY_MINUTES for shift in shifts for m in range(*shift.minutes)}) / 60


def working_day(shifts: Sequence[Shift]) -> tuple[int, int]:
    """The 24 hours that count as one date, in minutes: they begin when the night shift ends."""
    starts, ends = zip(*(shift.minutes for shift in shifts), strict=True)
    begins = min(*starts, max(0, max(ends) - DAY_MINUTES))
    return begins, begins + DAY_MINUTES
