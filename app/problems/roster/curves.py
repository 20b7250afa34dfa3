"""A day in intervals, as charts and reports lay it out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from app import words
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Outlook

T = TypeVar("T")
Shares = list[float | None]
"""None without calls."""


def clock(minutes: int) -> str:
    """So many minutes after a midnight, as the wall clock shows it."""
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"


def day_labels(interval: int) -> list[str]:
    return [clock(minute) for minute in range(0, 1440, interval)]


def busy_part(days: Iterable[Sequence[float]]) -> slice:
    """From the first interval in which any of the days has something, to the last."""
    busy = [index for day in days for index, value in enumerate(day) if value > 0]
    return slice(min(busy), max(busy) + 1) if busy else slice(None)


@dataclass(frozen=True)
class Curve:
    """One task, or all, over the whole roster. Each series has an entry per interval."""

    need: list[float]
    people: list[float]
    """At work, on average: after breaks and absence."""
    in_time: Shares | None = None
    abandoned: Shares | None = None


@dataclass(frozen=True)
class Gap:
    """The interval in which the people fall furthest behind the work."""

    at: datetime
    need: float
    short: float

    @property
    def text(self) -> str:
        return (
            f"On {words.short_day(self.at)} at {self.at:%H:%M} there is work for "
            f"{words.people(self.need)}, and it is {words.number(self.short)} short."
        )


def widest_gap(
    first: date, interval: int, need: Sequence[float], short: Sequence[float]
) -> Gap | None:
    """Only one that a good total must not hide: a person or more, and a quarter of the work."""
    wide = [n for n, lack in enumerate(short) if lack >= max(1, need[n] / 4) - 1e-6]
    if not wide:
        return None
    worst = max(wide, key=short.__getitem__)
    at = datetime.combine(first, time()) + timedelta(minutes=worst * interval)
    return Gap(at, need[worst], short[worst])


class Curves:
    """The outlook of a published roster is frozen, so its tasks may not be the problem's."""

    def __init__(self, problem: RosterProblem, outlook: Outlook) -> None:
        assert problem.interval
        self.interval, self.outlook = problem.interval, outlook
        self.days = [problem.horizon.date_of(day) for day in range(problem.horizon.days)]
        self.queues = {
            t.name: t.queue for t in problem.tasks if t.queue and t.name in outlook.service
        }
        self._per_day, self._none = 1440 // self.interval, [0.0] * problem.intervals

    def by_day(self, series: Sequence[T]) -> list[Sequence[T]]:
        return [series[at : at + self._per_day] for at in range(0, len(series), self._per_day)]

    @cached_property
    def tasks(self) -> dict[str, Curve]:
        """Those with any work."""
        outlook, curves = self.outlook, {}
        for task, need in outlook.demand.items():
            own = outlook.service.get(task)
            shares = (own.in_time_by_interval, own.abandoned_by_interval) if own else ()
            if any(need):
                curves[task] = Curve(need, outlook.people.get(task, self._none), *shares)
        return curves

    @cached_property
    def together(self) -> Curve:
        """Shares are of all the queues' calls."""
        need, people = self._sum(self.outlook.demand), self._sum(self.outlook.people)
        if not self.queues:
            return Curve(need, people)
        levels = [self.outlook.service[task] for task in self.queues]
        in_time = self._pooled([one.in_time_by_interval for one in levels])
        return Curve(need, people, in_time, self._pooled([s.abandoned_by_interval for s in levels]))

    @cached_property
    def open_part(self) -> slice:
        """Of a day: the intervals in which any day has work or people."""
        return busy_part([*self.by_day(self.together.need), *self.by_day(self.together.people)])

    @property
    def gap(self) -> Gap | None:
        short = self._sum(self.outlook.short)
        return widest_gap(self.days[0], self.interval, self.together.need, short)

    @cached_property
    def missed(self) -> dict[str, list[int]]:
        """Per queue, the numbers of the days on which it is below its target."""
        return {
            task: [
                day
                for day, share in enumerate(self.outlook.service[task].in_time_by_day)
                if share is not None and share < queue.target
            ]
            for task, queue in self.queues.items()
        }

    @cached_property
    def abandoned(self) -> float:
        if not self.together.abandoned:
            return 0
        return _mean(self.together.abandoned, self._calls.sum(axis=0).tolist())

    @property
    def occupancy(self) -> float:
        return _mean(self.outlook.occupancy, self.together.people)

    @cached_property
    def _calls(self) -> NDArray[np.float64]:
        """[queue, interval], a second."""
        demand = self.outlook.demand
        return np.array([np.divide(demand[t], q.handle_seconds) for t, q in self.queues.items()])

    def _sum(self, table: Mapping[str, list[float]]) -> list[float]:
        return list(map(sum, zip(self._none, *table.values(), strict=True)))

    def _pooled(self, shares: list[Shares]) -> Shares:
        return [
            _mean(own, calls) if any(calls) and own.count(None) < len(own) else None
            for own, calls in zip(zip(*shares, strict=True), self._calls.T.tolist(), strict=True)
        ]


def _mean(shares: Sequence[float | None], weights: Sequence[float]) -> float:
    known = [(s, weight) for s, weight in zip(shares, weights, strict=False) if s is not None]
    return sum(s * weight for s, weight in known) / (sum(weight for _, weight in known) or 1)
