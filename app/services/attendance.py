"""Who is at work when, by a roster, and whether they divide their time."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from app.forecast.periods import Period, Shift
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import RosterResult
from app.services import workers
from app.services.access import Access
from app.services.demand import intervals
from app.services.roster import published


@dataclass(frozen=True)
class StaffedShift:
    day: date
    shift: Shift
    people: dict[str, list[Period]]
    """By name, with their breaks."""

    @property
    def period(self) -> Period:
        return self.shift.on(self.day)


def shares_time(access: Access, *, undecided: bool) -> bool:
    """`undecided` is what the page does for a team that has not chosen."""
    if intervals.queues(access):
        return True
    return undecided if access.team.sharing is None else access.team.sharing


def as_published(access: Access, first: date, last: date) -> list[StaffedShift]:
    """Every shift that starts on these days, without those who have since been archived."""
    names = {person.id: person.name for person in workers.listing(access)}
    return [
        StaffedShift(
            duty.day,
            duty.shift,
            {names[key]: duty.breaks.get(key, []) for key in duty.worker_ids if key in names},
        )
        for duty in published.duties(access, first, last)
    ]


def as_planned(problem: RosterProblem, result: RosterResult) -> list[StaffedShift]:
    horizon = problem.horizon
    shifts = [
        StaffedShift(horizon.date_of(day), Shift.of(shift), {})
        for day in range(horizon.days)
        for shift in horizon.calendar.shifts
    ]
    for name, periods in result.on_duty.items():
        for period in periods:
            shifts[period].people[name] = []
    for pause in result.breaks:
        staffed = shifts[pause.period]
        staffed.people[pause.worker].append(part_of(staffed.period, pause.after, pause.minutes))
    return shifts


def part_of(period: Period, after: int, minutes: int) -> Period:
    start = period.start + timedelta(minutes=after)
    return Period(start, start + timedelta(minutes=minutes))


def intervals_at_work(
    period: Period, breaks: Iterable[Period], origin: datetime, interval: int
) -> set[int]:
    """As a roster counts them: wholly within the period, and untouched by a break."""
    step = timedelta(minutes=interval)
    within = set(range(-((origin - period.start) // step), (period.end - origin) // step))
    for pause in breaks:
        within -= set(range((pause.start - origin) // step, -((origin - pause.end) // step)))
    return within
