"""A roster as each person's dated shifts."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

from app.problems.roster import stakes
from app.problems.roster.document import RosterProblem
from app.problems.roster.horizon import Horizon, is_night
from app.problems.roster.result import RuleNote
from app.problems.roster.shares import BURDENS, Burden, Share, fair_shares
from app.problems.roster.terms import OtherShift, RosterWorker
from app.problems.tours import Tour, list_tours

Worked = Mapping[str, Collection[int]]
"""By name, the periods on duty."""


class Duty(NamedTuple):
    """One shift on one date, in this roster or beside it."""

    day: int
    shift: str | None
    """None for a shift of another roster that matches none of this one's."""
    paid_minutes: int
    start: datetime
    night: bool
    elapsed: tuple[float, float]
    """Start and end, in hours on a clock that daylight saving does not move."""


@dataclass(frozen=True)
class Miss:
    """A rule that is not kept."""

    rule: str
    text: str
    """For a personal rule, worded to follow the person's name. Empty if it only costs."""
    periods: Iterable[int] = ()
    cost: float | None = None
    """In the unit of the objective. None where the rule must hold."""
    by: float = 1
    """How far a rule that must hold is missed, in any unit that is the same for the rule."""
    about: str | None = None
    """Which rule it is, where the text also changes with how far it is missed."""


class Team:
    """What is the same for everyone, worked out once."""

    def __init__(self, problem: RosterProblem) -> None:
        self.problem = problem
        self.unit = problem.unit
        self._other_duties: dict[tuple[datetime, datetime], Duty] = {}

    @cached_property
    def horizon(self) -> Horizon:
        return self.problem.horizon

    def label(self, period: int) -> str:
        return self.horizon.labels[period] if self.problem.calendar else f"period {period}"

    def note(self, miss: Miss, worker: str | None = None) -> RuleNote:
        periods = sorted(miss.periods)
        dated = self.problem.calendar and periods
        return RuleNote(
            rule=miss.rule,
            message=f"{worker} {miss.text}." if worker else f"{miss.text}.",
            worker=worker,
            date=self.horizon.times[periods[0]][0].date() if dated else None,
            periods=periods,
        )

    @cached_property
    def duties(self) -> list[Duty]:
        """Per period."""
        horizon, duties = self.horizon, []
        for period, (start, end) in enumerate(horizon.times):
            day, number = divmod(period, horizon.shifts)
            shift, night = horizon.calendar.shifts[number], is_night(start, end)
            duties.append(
                Duty(day, shift.name, shift.paid_minutes, start, night, horizon.elapsed[period])
            )
        return duties

    def duty_of(self, other: OtherShift) -> Duty:
        span = other.start, other.end
        if span not in self._other_duties:
            self._other_duties[span] = self._matched(other)
        return self._other_duties[span]

    def _matched(self, other: OtherShift) -> Duty:
        horizon = self.horizon
        same_start = [s for s in horizon.calendar.shifts if s.start == other.start.time()]
        same_end = [s for s in same_start if s.end == other.end.time()]
        shift = next(iter(same_end + same_start), None)
        return Duty(
            horizon.day_number(other.start.date()),
            shift.name if shift else None,
            shift.paid_minutes if shift else (other.end - other.start) // timedelta(minutes=1),
            other.start,
            is_night(other.start, other.end),
            horizon.elapsed_hours(other.start, other.end),
        )

    @cached_property
    def paid_minutes(self) -> list[int]:
        """Per shift of the day."""
        return [shift.paid_minutes for shift in self.horizon.calendar.shifts]

    @cached_property
    def closed_days(self) -> set[int]:
        """The days of the roster on which nobody is needed."""
        daily = stakes.need(self.problem).reshape(self.horizon.days, -1).sum(axis=1)
        return {day for day, need in enumerate(daily) if need <= 0}

    @cached_property
    def closed_holidays(self) -> set[int]:
        """The holidays on which nobody is needed, though someone would be on an ordinary day."""
        horizon, found = self.horizon, set()
        dates = {day: horizon.date_of(day) for day in range(horizon.days)}
        holidays = {day for day, on in dates.items() if on in horizon.calendar.holidays}
        for day in holidays & self.closed_days if len(self.closed_days) < horizon.days else ():
            weekday = dates[day].weekday()
            ordinary = {other for other, on in dates.items() if on.weekday() == weekday} - holidays
            if ordinary - self.closed_days or not (ordinary or horizon.is_weekend(day)):
                found.add(day)
        return found

    @cached_property
    def fair_shares(self) -> dict[Burden, dict[str, Share]]:
        return {burden: fair_shares(self.problem, burden) for burden in BURDENS}

    @cached_property
    def change_costs(self) -> tuple[float, float]:
        return stakes.change_costs(self.problem)

    @cached_property
    def tours(self) -> dict[frozenset[int], list[Tour]]:
        """By their periods."""
        assert self.problem.tours is not None
        tours: dict[frozenset[int], list[Tour]] = {}
        for tour in list_tours(self.problem.tours, self.problem.tour_length):
            tours.setdefault(frozenset(tour.periods), []).append(tour)
        return tours


class Person:
    def __init__(self, team: Team, worker: RosterWorker, periods: Collection[int]) -> None:
        self.team, self.worker, self.periods = team, worker, set(periods)
        self.rules = team.problem.rules.overridden_by(worker.rules)

    @cached_property
    def duties(self) -> list[Duty]:
        """In this roster."""
        return [self.team.duties[period] for period in sorted(self.periods)]

    @cached_property
    def other_duties(self) -> list[Duty]:
        return sorted(map(self.team.duty_of, self.worker.other_shifts), key=lambda d: d.start)

    @cached_property
    def earlier(self) -> list[Duty]:
        return [duty for duty in self.other_duties if duty.day < 0]

    @property
    def first_known_day(self) -> int:
        """Where their history begins."""
        return self.earlier[0].day if self.earlier else 0

    def days_on(self, shifts: Collection[str] | None = None) -> set[int]:
        """The days, earlier ones included, on one of the shifts. By default on any."""
        return {d.day for d in self.earlier + self.duties if shifts is None or d.shift in shifts}

    @cached_property
    def on_leave(self) -> set[int]:
        """The periods that overlap leave."""
        return {
            period
            for first, last in (leave.span for leave in self.worker.leave)
            for period, (start, end) in enumerate(self.team.horizon.times)
            if start < last and end > first
        }

    def leave_hours(self, day: int) -> list[float]:
        """For each leave, its hours on that date."""
        return [
            max(0, min(end - 24 * day, 24) - max(start - 24 * day, 0)) for start, end in self._leave
        ]

    def is_away_all_day(self, day: int) -> bool:
        return 24 in self.leave_hours(day)

    @cached_property
    def _leave(self) -> list[list[float]]:
        """Start and end of each, in hours on the wall clock from the roster's first midnight."""
        midnight, hour = datetime.combine(self.team.horizon.date_of(0), time()), timedelta(hours=1)
        return [[(end - midnight) / hour for end in leave.span] for leave in self.worker.leave]

    @cached_property
    def planned(self) -> set[int] | None:
        """When re-planning: the periods that they had and can still work."""
        replan = self.team.problem.replan
        if replan is None or self.worker.name not in replan.on_duty:
            return None
        return set(replan.on_duty[self.worker.name]) - self.on_leave - set(self.worker.unavailable)

    @cached_property
    def promised(self) -> set[int]:
        """Pinned and planned periods, which leave on other days does not take away."""
        return (self.planned or set()) | set(self.worker.pinned)

    def periods_on(self, days: Iterable[int]) -> list[int]:
        """What to blame on these days of the roster: the shift worked, or else the whole day."""
        return [
            period
            for whole in map(self.team.horizon.periods, days)
            for period in self.periods.intersection(whole) or whole
        ]


def runs(days: Iterable[int]) -> list[range]:
    """The stretches of consecutive days."""
    found: list[range] = []
    for day in sorted(days):
        first = found.pop().start if found and found[-1].stop == day else day
        found.append(range(first, day + 1))
    return found
