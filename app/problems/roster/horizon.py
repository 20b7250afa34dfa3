"""The periods of a roster as days, weeks and times."""

from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from app import words
from app.problems.roster.calendar import Calendar

_DEAD_OF_NIGHT = time(2)


def is_night(start: datetime, end: datetime) -> bool:
    """Whether a shift of less than a whole day is at work at two in the morning."""
    moment = datetime.combine(start.date(), _DEAD_OF_NIGHT)
    covered = start <= moment < end or (moment + timedelta(days=1) < end and start > moment)
    return covered and end - start < timedelta(days=1)


class Horizon:
    """Days count from 0, the roster's first; those of the roster before are negative."""

    def __init__(self, calendar: Calendar, periods: int) -> None:
        self.calendar = calendar
        self.shifts = len(calendar.shifts)
        self.days = periods // self.shifts
        weekday = calendar.start.weekday()
        first = -((weekday - calendar.week_start) % 7) if calendar.week_start is not None else 0
        self.weeks = [range(day, day + 7) for day in range(first, self.days, 7)]
        """The first and the last may reach beyond the roster."""
        self.weekends = [
            days
            for day in range((calendar.weekend_start - weekday) % 7 - 7, self.days, 7)
            if (days := [d for d in range(day, day + 7) if self.is_weekend(d) and self.has(d)])
        ]
        """The days of each, as far as they lie in the roster."""
        self.holidays = sorted(filter(self.has, map(self.day_number, calendar.holidays)))
        self.times: list[tuple[datetime, datetime]] = []
        """Start and end of each period, on the wall clock."""
        self.labels: list[str] = []
        for day in map(self.date_of, range(self.days)):
            for shift in calendar.shifts:
                last = day + timedelta(days=shift.end <= shift.start)
                self.times.append(
                    (datetime.combine(day, shift.start), datetime.combine(last, shift.end))
                )
                self.labels.append(f"{shift.name} on {words.short_day(day)}")
        self.hours = [(end - start) / timedelta(hours=1) for start, end in self.times]
        self.elapsed = [self.elapsed_hours(*span) for span in self.times]

    @staticmethod
    def of(calendar: Calendar, periods: int) -> "Horizon":
        return _cached(calendar.model_dump_json(), periods)

    def has(self, day: int) -> bool:
        return 0 <= day < self.days

    def is_weekend(self, day: int) -> bool:
        return self.date_of(day).weekday() in self.calendar.weekend

    def date_of(self, day: int) -> date:
        return self.calendar.start + timedelta(days=day)

    def day_number(self, day: date) -> int:
        return (day - self.calendar.start).days

    def label(self, day: int) -> str:
        return words.short_day(self.date_of(day))

    def periods(self, first_day: int, days: int = 1) -> tuple[int, ...]:
        """The periods of these days, as far as they lie in the roster."""
        first, end = max(first_day, 0), min(first_day + days, self.days)
        return tuple(range(first * self.shifts, end * self.shifts))

    def intervals(self, period: int) -> range:
        """The roster's intervals that lie wholly within the shift."""
        return self.intervals_between(*self.times[period])

    def intervals_between(self, start: datetime, end: datetime) -> range:
        assert self.calendar.interval
        step = timedelta(minutes=self.calendar.interval)
        midnight = datetime.combine(self.calendar.start, time())
        first, last = -((midnight - start) // step), (end - midnight) // step
        return range(max(first, 0), min(last, self.days * (timedelta(days=1) // step)))

    def elapsed_hours(self, start: datetime, end: datetime) -> tuple[float, float]:
        """Two wall-clock times as hours on a clock that daylight saving does not move."""
        zone = ZoneInfo(self.calendar.timezone)
        return (
            start.replace(tzinfo=zone).timestamp() / 3600,
            end.replace(tzinfo=zone).timestamp() / 3600,
        )


@lru_cache(maxsize=16)
def _cached(calendar: str, periods: int) -> Horizon:
    return Horizon(Calendar.model_validate_json(calendar), periods)
