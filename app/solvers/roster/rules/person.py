"""What the work rules need to know about the team and about one person."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from functools import cached_property
from math import inf

import numpy as np
from numpy.typing import NDArray

from app.problems.roster import shares, stakes
from app.problems.roster.constraints import Constraint
from app.problems.roster.document import RosterProblem
from app.problems.roster.horizon import Horizon
from app.problems.roster.terms import OtherShift, RosterWorker
from app.problems.roster.wording import sentence
from app.solvers.roster.rules.limit import OFF, Limit, Pattern


class Team:
    def __init__(self, problem: RosterProblem) -> None:
        self.problem, self.unit = problem, problem.unit
        self.shifts = len(problem.calendar.shifts) if problem.calendar else 1
        self.days = problem.periods // self.shifts
        self.any = (1 << self.shifts + 2) - 1
        """Every option, and one more for an earlier shift that is none of this roster's."""
        self.work = self.any & ~OFF
        self.people = [Person(self, worker) for worker in problem.workers]

    @cached_property
    def horizon(self) -> Horizon:
        return self.problem.horizon

    @cached_property
    def paid(self) -> list[int]:
        """Minutes per shift."""
        return [shift.paid_minutes for shift in self.horizon.calendar.shifts]

    @cached_property
    def open_days(self) -> NDArray[np.bool_]:
        return np.asarray(stakes.need(self.problem).reshape(self.days, -1).any(axis=1))

    @cached_property
    def closed_holidays(self) -> list[int]:
        """Holidays without work, on weekdays that have it otherwise.

        Where the roster does not show that of a weekday, any but the weekend's is taken to.
        """
        holidays, is_open = self.horizon.holidays, self.open_days

        def would_be_open(day: int) -> bool:
            same = [other for other in range(day % 7, self.days, 7) if other not in holidays]
            return bool(is_open[same].any()) if same else not self.horizon.is_weekend(day)

        return [
            day for day in holidays if is_open.any() and not is_open[day] and would_be_open(day)
        ]

    def closed_share(self, week: range) -> float:
        """The part of the week's working days that are closed holidays."""
        if not (closed := sum(day in week for day in self.closed_holidays)):
            return 0.0
        return closed / (closed + sum(not 0 <= d < self.days or self.open_days[d] for d in week))

    @cached_property
    def fair_shares(self) -> dict[shares.Burden, dict[str, shares.Share]]:
        return {kind: shares.fair_shares(self.problem, kind) for kind in shares.BURDENS}

    @cached_property
    def change_costs(self) -> tuple[float, float]:
        return stakes.change_costs(self.problem)

    def label(self, period: int) -> str:
        return self.horizon.labels[period] if self.problem.calendar else f"period {period}"

    def named(self, shifts: Sequence[str] | None) -> int:
        """The options of these shifts; by default of all."""
        if shifts is None:
            return self.work
        listed = enumerate(self.horizon.calendar.shifts)
        return sum(2 << number for number, shift in listed if shift.name in shifts)

    def by_day(self, periods: Iterable[int]) -> dict[int, int]:
        """The periods as each day's options."""
        options: dict[int, int] = {}
        for period in sorted(periods):
            day, shift = divmod(period, self.shifts)
            options[day] = options.get(day, 0) | 2 << shift
        return options

    def spanning(self, options: dict[int, int]) -> Pattern:
        """These days' options, and anything on the days between them."""
        days = range(min(options), max(options) + 1)
        return Pattern(days.start, tuple(options.get(day, self.any) for day in days))

    def each_day(self, days: Iterable[int], options: int) -> tuple[Pattern, ...]:
        return tuple(Pattern(day, (options,)) for day in days if 0 <= day < self.days)

    def minutes(self, days: range, options: int) -> tuple[tuple[Pattern, ...], tuple[int, ...]]:
        """Patterns and sizes that add up to the paid minutes on these days."""
        lengths: dict[int, int] = {}
        for shift, length in enumerate(self.paid):
            if options & 2 << shift and length:
                lengths[length] = lengths.get(length, 0) | 2 << shift
        terms = [(p, size) for size, same in lengths.items() for p in self.each_day(days, same)]
        return tuple(pattern for pattern, _ in terms), tuple(size for _, size in terms)

    def weekends(self, weekends: Iterable[Sequence[int]], options: int) -> tuple[Pattern, ...]:
        """One of these occurs for each weekend worked: the one that ends on its first such day."""
        return tuple(
            self.spanning(dict.fromkeys(days[:index], self.any & ~options) | {day: options})
            for days in weekends
            for index, day in enumerate(days)
        )


class Person:
    def __init__(self, team: Team, worker: RosterWorker) -> None:
        self.team, self.worker = team, worker
        self.rules = team.problem.rules.overridden_by(worker.rules)

    @cached_property
    def on_leave(self) -> frozenset[int]:
        """The periods that touch leave, such as the night that runs into its first day."""
        return frozenset(
            period
            for first, last in (leave.span for leave in self.worker.leave)
            for period, (start, end) in enumerate(self.team.horizon.times)
            if start < last and end > first
        )

    @cached_property
    def away(self) -> frozenset[int]:
        return self.on_leave.union(self.worker.unavailable)

    @cached_property
    def planned(self) -> frozenset[int] | None:
        """When re-planning: the periods that they had and can still work."""
        replan = self.team.problem.replan
        if replan is None or self.worker.name not in replan.on_duty:
            return None
        return frozenset(replan.on_duty[self.worker.name]) - self.away

    @cached_property
    def promised(self) -> frozenset[int]:
        """Pinned and planned periods, which leave on other days does not take away."""
        return (self.planned or frozenset()).union(self.worker.pinned)

    def leave_hours(self, day: int) -> list[float]:
        """How much of the day each spell of leave takes."""
        start = datetime.combine(self.team.horizon.date_of(day), time())
        spans = (leave.span for leave in self.worker.leave)
        overlaps = (min(last, start + timedelta(1)) - max(first, start) for first, last in spans)
        return [overlap / timedelta(hours=1) for overlap in overlaps if overlap > timedelta(0)]

    def leave_share(self, week: range) -> float:
        """The part of the week's open days that they spend wholly on leave."""
        if not self.worker.leave:
            return 0.0
        team = self.team
        days = [day for day in week if not 0 <= day < team.days or team.open_days[day]] or week
        return sum(24 in self.leave_hours(day) for day in days) / len(days)

    @cached_property
    def elsewhere(self) -> dict[int, list[OtherShift]]:
        """Their shifts in the rosters before and after, by day."""
        days: dict[int, list[OtherShift]] = {}
        for shift in sorted(self.worker.other_shifts, key=lambda shift: shift.start):
            day = self.team.horizon.day_number(shift.start.date())
            if not 0 <= day < self.team.days:
                days.setdefault(day, []).append(shift)
        return days

    @cached_property
    def history(self) -> dict[int, int]:
        """Each day's option, as a set, from their earliest shift to the roster's eve."""
        days = range(min([*self.elsewhere, 0]), 0)
        return {
            day: 2 << self._number_of(self.elsewhere[day][-1]) if day in self.elsewhere else OFF
            for day in days
        }

    def _number_of(self, other: OtherShift) -> int:
        shifts = self.team.horizon.calendar.shifts
        same = [number for number, shift in enumerate(shifts) if shift.start == other.start.time()]
        exact = [number for number in same if shifts[number].end == other.end.time()]
        return (exact + same + [len(shifts)])[0]

    def paid_minutes(self, other: OtherShift) -> int:
        number = self._number_of(other)
        known = number < self.team.shifts
        return (
            self.team.paid[number] if known else (other.end - other.start) // timedelta(minutes=1)
        )

    def anywhere(self, *options: int) -> Iterator[Pattern]:
        """The sequence, ending on each day of the roster, where their history lets it."""
        for first in range(1 - len(options), self.team.days + 1 - len(options)):
            if first >= 0:
                yield Pattern(first, options)
            elif self.history and all(
                mask & self.history.get(day, OFF)
                for day, mask in enumerate(options[:-first], first)
            ):
                yield Pattern(0, options[-first:])

    def penalty(self, rule: Constraint) -> float:
        return inf if rule.penalty is None else rule.penalty * self.team.unit

    def ban(self, rule: Constraint, patterns: Iterable[Pattern], units: int = 1) -> Limit:
        penalty = units * self.penalty(rule)
        return Limit(rule.type, self.must_keep(rule), tuple(patterns), penalty=penalty)

    @staticmethod
    def must_keep(rule: Constraint) -> str:
        return f"must keep the rule “{sentence(rule)}”"
