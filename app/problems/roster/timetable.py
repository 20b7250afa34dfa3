"""A dated roster by person and day, as pages and reports lay it out."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property

from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty, Outlook
from app.problems.roster.terms import DateRange

_MOST_DAYS_IN_FULL = 14


@dataclass(frozen=True)
class Entry:
    """One person's day."""

    shift: int | None
    on_leave: bool
    pinned: bool
    unavailable: bool
    """For every shift of the day."""
    part_leave: str = ""
    """The hours of leave that is for less than the day, such as “from 12:00”."""


@dataclass(frozen=True)
class Shortage:
    """Expected for one task on one day, in hours."""

    short: float
    needed: float

    @property
    def share(self) -> float:
        return self.short / self.needed if self.needed else 0


class Timetable:
    def __init__(self, problem: RosterProblem, on_duty: OnDuty, outlook: Outlook) -> None:
        self.on_duty, self._outlook, self._horizon = on_duty, outlook, problem.horizon
        self.shifts = self._horizon.calendar.shifts
        self.days = [self._horizon.date_of(day) for day in range(self._horizon.days)]
        self._workers = {worker.name: worker for worker in problem.workers}
        self._periods = [self._horizon.periods(day) for day in range(len(self.days))]
        self.is_long = len(self.days) > _MOST_DAYS_IN_FULL

    @cached_property
    def codes(self) -> list[str]:
        """Per shift, what stands in a cell. A long roster has room for a letter or two."""
        names = [shift.name for shift in self.shifts]
        if not self.is_long:
            return names
        initials = ["".join(word[0] for word in name.split()[:2]).upper() for name in names]
        for codes in (initials, [name[:2] for name in names]):
            if len(set(codes)) == len(codes):
                return codes
        return [f"{name[0].upper()}{number}" for number, name in enumerate(names, 1)]

    @property
    def has_part_leave(self) -> bool:
        spells = [leave for worker in self._workers.values() for leave in worker.leave]
        return any(_hours_on(day, leave) for leave in spells for day in (leave.first, leave.last))

    def is_weekend(self, day: date) -> bool:
        return day.weekday() in self._horizon.calendar.weekend

    def starts_week(self, day: date) -> bool:
        return (self._horizon.day_number(day) - self._horizon.weeks[0].start) % 7 == 0

    def entries(self, name: str) -> list[Entry]:
        worked = dict(divmod(period, len(self.shifts)) for period in self.on_duty[name])
        worker = self._workers.get(name)
        if worker is None:  # archived since the roster was published
            return [Entry(worked.get(day), False, False, False) for day in range(len(self.days))]
        pinned, unavailable = set(worker.pinned), set(worker.unavailable)
        return [
            Entry(
                worked.get(number),
                any(_hours_on(day, leave) == "" for leave in worker.leave),
                not pinned.isdisjoint(periods),
                unavailable.issuperset(periods),
                ", ".join(filter(None, (_hours_on(day, leave) for leave in worker.leave))),
            )
            for number, (day, periods) in enumerate(zip(self.days, self._periods, strict=True))
        ]

    def hours(self, name: str) -> float:
        """Paid ones."""
        return sum(self.shifts[p % len(self.shifts)].paid_minutes for p in self.on_duty[name]) / 60

    def head_counts(self) -> dict[str, list[int]]:
        """Per shift and day."""
        counts = [0] * len(self._horizon.hours)
        for periods in self.on_duty.values():
            for period in periods:
                counts[period] += 1
        return {shift.name: counts[n :: len(self.shifts)] for n, shift in enumerate(self.shifts)}

    def shortages(self) -> dict[str, list[Shortage]]:
        """Per task and day. Empty for a roster without demand."""
        if not any(map(any, self._outlook.demand.values())):
            return {}
        return {
            task: list(map(Shortage, self._daily(short), self._daily(self._outlook.demand[task])))
            for task, short in self._outlook.short.items()
        }

    def _daily(self, people: list[float]) -> list[float]:
        hours = self._horizon.hours
        return [sum(people[p] * hours[p] for p in periods) for periods in self._periods]


def _hours_on(day: date, leave: DateRange) -> str | None:
    """In words. Empty for the whole day, and None for none of it."""
    if not leave.first <= day <= leave.last:
        return None
    (start, end), midnight = leave.span, datetime.combine(day, time())
    since = f"from {start:%H:%M}" if start > midnight else ""
    return f"{since} until {end:%H:%M}".strip() if end < midnight + timedelta(1) else since
