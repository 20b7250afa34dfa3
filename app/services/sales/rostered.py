"""A week of a real roster, on which to judge trainings."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Literal

from app import limits, words
from app.forecast.periods import DAY_MINUTES, Period, interval_periods
from app.problems.demand import Demand
from app.services import answers, attendance, runs
from app.services.access import Access
from app.services.attendance import StaffedShift
from app.services.demand.planning import TeamDemand
from app.services.roster import published

Source = Literal["published", "planned", "usual"]
_DAY = timedelta(1)
_FEWEST_SCENARIOS, _MOST_SCENARIOS, _MOST_FIGURES = 20, 400, 400_000


@dataclass(frozen=True)
class Rostered:
    periods: list[Period]
    names: list[str]
    demand: dict[str, list[Demand]]
    at_work: dict[str, set[int]]
    """By name, the periods."""
    scenarios: list[dict[str, list[float]]] = field(default_factory=list)
    """Drawn as Roster's are. `demand` cannot state a holiday's wide spread, nor that queues are
    busy together."""


@dataclass(frozen=True)
class RosterWeek:
    first: date
    shifts: list[StaffedShift]
    """Of seven days, and of the eve where that is known."""

    def stated(self, demand: TeamDemand, *, drawn: bool = False) -> Rostered:
        own = [staffed for staffed in self.shifts if staffed.day >= self.first]
        at_work: dict[str, set[int]] = {}
        if not (interval := demand.interval):
            for period, staffed in enumerate(own):
                for name in staffed.people:
                    at_work.setdefault(name, set()).add(period)
            periods = [staffed.period for staffed in own]
            names = [f"{words.short_day(s.day)}, {s.shift.name}" for s in own]
            return Rostered(periods, names, demand.outlook(periods).distributions, at_work)

        midnight = datetime.combine(self.first, time())
        for staffed in self.shifts:
            for name, breaks in staffed.people.items():
                there = attendance.intervals_at_work(staffed.period, breaks, midnight, interval)
                at_work.setdefault(name, set()).update(there)
        daily = list(dict.fromkeys(staffed.shift for staffed in own))
        outlook, begins = demand.by_interval(self.first, 7, interval, daily), 0
        if len(own) == len(self.shifts):
            # As on Roster: the first small hours belong to a night that has no roster.
            begins = min(-(-min(s.minutes[0] for s in daily) // interval), DAY_MINUTES // interval)
        series = {t: [*[0.0] * begins, *row[begins:]] for t, row in outlook.distributions.items()}
        periods = interval_periods(interval, self.first, 7)
        names = [f"{words.short_day(period.day)} {period.start:%H:%M}" for period in periods]
        if not drawn:
            return Rostered(periods, names, series, at_work)
        count = _MOST_FIGURES // (len(periods) * len(series))
        loads = outlook.draw(min(max(count, _FEWEST_SCENARIOS), _MOST_SCENARIOS), seed=0)
        loads[:, :, :begins] = 0
        loads = loads.round(3).clip(max=limits.NUMBER)
        scenarios = [dict(zip(series, one, strict=True)) for one in loads.tolist()]
        return Rostered(periods, names, series, at_work, scenarios)


def weeks(access: Access, start: date | None = None) -> dict[Source, RosterWeek]:
    """Of the published roster and of the latest plan, the seven days nearest to `start` or today.

    One that is past, or shorter than a week, is left out.
    """
    start, found = start or access.team.today, dict[Source, RosterWeek]()
    days = set(published.in_force(access, start - 6 * _DAY))
    if first := _nearest_week(days, start):
        shifts = attendance.as_published(access, first - _DAY, first + 6 * _DAY)
        found["published"] = RosterWeek(first, shifts)
    if plan := answers.solved(access.team, runs.latest(access, "roster", answered=True)):
        shifts = attendance.as_planned(plan.problem, plan.result)
        if first := _nearest_week({staffed.day for staffed in shifts}, start):
            eve = [s for s in shifts if s.day == first - _DAY]
            eve = eve or attendance.as_published(access, first - _DAY, first - _DAY)
            own = [s for s in shifts if first <= s.day <= first + 6 * _DAY]
            found["planned"] = RosterWeek(first, eve + own)
    return found


def _nearest_week(days: set[date], start: date) -> date | None:
    whole = (
        first
        for first in sorted(days)
        if first + 6 * _DAY >= start and all(first + n * _DAY in days for n in range(7))
    )
    return min(whole, key=lambda first: abs(first - start), default=None)
