"""A dated roster by person and day, as pages and reports lay it out."""

from dataclasses import dataclass

from app.problems.roster.result import OnDuty, Outlook
from app.problems.roster.setting import Setting


@dataclass(frozen=True)
class Entry:
    """One person's day."""

    shift: int | None
    on_leave: bool
    pinned: bool
    unavailable: bool
    """For every shift of the day."""


@dataclass(frozen=True)
class Shortage:
    """Expected for one task on one day, in hours."""

    short: float
    needed: float

    @property
    def share(self) -> float:
        return self.short / self.needed if self.needed else 0


class Timetable:
    def __init__(self, setting: Setting, on_duty: OnDuty, outlook: Outlook) -> None:
        self.on_duty, self._outlook, self._horizon = on_duty, outlook, setting.horizon
        self.shifts = setting.horizon.calendar.shifts
        self.days = [setting.horizon.date_of(day) for day in range(setting.horizon.days)]
        self._workers = {worker.name: worker for worker in setting.problem.workers}
        self._periods = [setting.horizon.periods(day) for day in range(len(self.days))]

    def entries(self, name: str) -> list[Entry]:
        worked = dict(divmod(period, len(self.shifts)) for period in self.on_duty[name])
        worker = self._workers.get(name)
        if worker is None:  # archived since the roster was published
            return [Entry(worked.get(day), False, False, False) for day in range(len(self.days))]
        pinned, unavailable = set(worker.pinned), set(worker.unavailable)
        return [
            Entry(
                worked.get(number),
                any(leave.first <= day <= leave.last for leave in worker.leave),
                not pinned.isdisjoint(periods),
                unavailable.issuperset(periods),
            )
            for number, (day, periods) in enumerate(zip(self.days, self._periods, strict=True))
        ]

    def hours(self, name: str) -> float:
        return sum(self._horizon.hours[period] for period in self.on_duty[name])

    def head_counts(self) -> dict[str, list[int]]:
        """Per shift and day."""
        counts = [0] * len(self._horizon.hours)
        for periods in self.on_duty.values():
            for period in periods:
                counts[period] += 1
        return {shift.name: counts[n :: len(self.shifts)] for n, shift in enumerate(self.shifts)}

    def shortages(self) -> dict[str, list[Shortage]]:
        """Per task and day."""
        return {
            task: list(map(Shortage, self._daily(short), self._daily(self._outlook.demand[task])))
            for task, short in self._outlook.short.items()
        }

    def _daily(self, people: list[float]) -> list[float]:
        hours = self._horizon.hours
        return [sum(people[p] * hours[p] for p in periods) for periods in self._periods]
