"""A dated roster by person and day, as pages and reports lay it out."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import cycle

from app.problems.roster.calendar import DailyShift, name_by_hours
from app.problems.roster.curves import clock
from app.problems.roster.document import RosterProblem
from app.problems.roster.horizon import is_night
from app.problems.roster.result import OnDuty, Outlook, PlacedBreak
from app.problems.roster.terms import DateRange

_MOST_DAYS_IN_FULL = 14
_FEW_SHIFTS = 6
_BY_START = (0, 5, 1, 3, 4)
"""The light ones of the page's colours."""
_LIGHT, _DARK = (0, 1, 3, 4, 5), 2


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
    breaks: tuple[tuple[int, int], ...] = ()
    """Start and end after the day's midnight, in the order in which the shift lists them."""

    @property
    def break_starts(self) -> list[str]:
        return [clock(start) for start, _ in self.breaks]

    @property
    def break_times(self) -> list[str]:
        return [f"{clock(start)}–{clock(end)}" for start, end in sorted(self.breaks)]


@dataclass(frozen=True)
class Shortage:
    """Expected for one task on one day, in hours."""

    short: float
    needed: float

    @property
    def share(self) -> float:
        return self.short / self.needed if self.needed else 0


class Timetable:
    def __init__(
        self,
        problem: RosterProblem,
        on_duty: OnDuty,
        outlook: Outlook,
        breaks: Iterable[PlacedBreak] = (),
    ) -> None:
        self.on_duty, self._outlook, self._horizon = on_duty, outlook, problem.horizon
        self.shifts = self._horizon.calendar.shifts
        self.days = [self._horizon.date_of(day) for day in range(self._horizon.days)]
        self._workers = {worker.name: worker for worker in problem.workers}
        self._periods = [self._horizon.periods(day) for day in range(len(self.days))]
        self.is_long = len(self.days) > _MOST_DAYS_IN_FULL
        self.has_many_shifts = len(self.shifts) > _FEW_SHIFTS
        self.has_breaks = any(shift.breaks for shift in self.shifts)
        self.queues = {t.name for t in problem.tasks if t.queue and t.name in outlook.service}
        self._posts = problem.posts
        self._interval, self._hours = problem.interval, problem.interval_hours
        self._breaks: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
        for pause in breaks:
            day, shift = divmod(pause.period, len(self.shifts))
            start = self.shifts[shift].begins + pause.after
            self._breaks[pause.worker, day].append((start, start + pause.minutes))

    @cached_property
    def colours(self) -> list[int]:
        """Per shift. Only nights are dark. Of many, those with a like start look alike."""
        if not self.has_many_shifts:
            light, spans = cycle(_LIGHT), self._horizon.times[: len(self.shifts)]
            return [_DARK if is_night(*span) else next(light) for span in spans]
        starts = sorted({shift.begins for shift in self.shifts})
        ranks = (starts.index(shift.begins) for shift in self.shifts)
        return [_BY_START[rank * len(_BY_START) // len(starts)] for rank in ranks]

    @cached_property
    def post(self) -> str | None:
        """The task, such as being in charge, if all posts are for one that only some can do."""
        tasks = {post.task for post in self._posts}
        is_special = not all(tasks <= set(worker.holds) for worker in self._workers.values())
        return tasks.pop() if len(tasks) == 1 and is_special else None

    def can_fill_post(self, name: str) -> bool:
        return name in self._workers and self.post in self._workers[name].holds

    @property
    def explained(self) -> list[int]:
        """The shifts that a legend lists: those whose name does not tell their hours."""
        return [number for number, shift in enumerate(self.shifts) if not _named_by_hours(shift)]

    def break_choices(self, shift: DailyShift) -> list[dict[str, object]]:
        """Per break, its length and the times at which it can start."""
        step = self._interval or 5
        return [
            {
                "minutes": pause.minutes,
                "starts": [
                    clock(shift.begins + after)
                    for after in range(pause.earliest, pause.latest + 1)
                    if (shift.begins + after) % step == 0
                ],
            }
            for pause in shift.breaks
        ]

    @cached_property
    def codes(self) -> list[str]:
        """Per shift, what stands in a cell. A long roster has room for a letter or two."""
        short = [re.sub(r"\b0(?=\d:)|:00", "", shift.name) for shift in self.shifts]
        return [
            hours if _named_by_hours(shift) and len(self.days) > 7 else code
            for shift, hours, code in zip(self.shifts, short, self._abbreviated(), strict=True)
        ]

    def _abbreviated(self) -> list[str]:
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

    @cached_property
    def holidays(self) -> dict[date, str]:
        named = self._horizon.calendar.holidays
        return {day: named[day] for day in self.days if day in named}

    def starts_week(self, day: date) -> bool:
        return (self._horizon.day_number(day) - self._horizon.weeks[0].start) % 7 == 0

    def entries(self, name: str) -> list[Entry]:
        worked = dict(divmod(period, len(self.shifts)) for period in self.on_duty[name])
        worker = self._workers.get(name)
        if worker is None:  # archived since the roster was published
            return [
                Entry(worked.get(day), False, False, False, "", tuple(self._breaks[name, day]))
                for day in range(len(self.days))
            ]
        pinned, unavailable = set(worker.pinned), set(worker.unavailable)
        return [
            Entry(
                worked.get(number),
                any(_hours_on(day, leave) == "" for leave in worker.leave),
                not pinned.isdisjoint(periods),
                unavailable.issuperset(periods),
                ", ".join(filter(None, (_hours_on(day, leave) for leave in worker.leave))),
                tuple(self._breaks[name, number]),
            )
            for number, (day, periods) in enumerate(zip(self.days, self._periods, strict=True))
        ]

    def hours(self, name: str) -> float:
        """Paid ones."""
        return sum(self.shifts[p % len(self.shifts)].paid_minutes for p in self.on_duty[name]) / 60

    def head_counts(self) -> dict[str, list[int]]:
        """Per shift and day. Many shifts are counted together, as “duty”."""
        counts = [0] * len(self._horizon.hours)
        for periods in self.on_duty.values():
            for period in periods:
                counts[period] += 1
        if self.has_many_shifts:
            return {"duty": [sum(counts[period] for period in day) for day in self._periods]}
        return {shift.name: counts[n :: len(self.shifts)] for n, shift in enumerate(self.shifts)}

    def shortages(self) -> dict[str, list[Shortage]]:
        """Per task and day. Empty for a roster without demand. Queues are told by their service."""
        if not any(map(any, self._outlook.demand.values())):
            return {}
        return {
            task: list(map(Shortage, self._daily(short), self._daily(self._outlook.demand[task])))
            for task, short in self._outlook.short.items()
            if task not in self.queues
        }

    def _daily(self, people: list[float]) -> list[float]:
        hours = [count * length for count, length in zip(people, self._hours, strict=True)]
        each = len(hours) // len(self.days)
        return [sum(hours[first : first + each]) for first in range(0, len(hours), each)]


def _named_by_hours(shift: DailyShift) -> bool:
    return shift.name == name_by_hours(shift.start, shift.end)


def _hours_on(day: date, leave: DateRange) -> str | None:
    """In words. Empty for the whole day, and None for none of it."""
    if not leave.first <= day <= leave.last:
        return None
    (start, end), midnight = leave.span, datetime.combine(day, time())
    since = f"from {start:%H:%M}" if start > midnight else ""
    return f"{since} until {end:%H:%M}".strip() if end < midnight + timedelta(1) else since
