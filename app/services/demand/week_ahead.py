"""Seven days of demand, as the Demand page shows them."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np
from pydantic import Field

from app.forecast import reasons
from app.forecast.history import Floats
from app.forecast.periods import Shift, shift_periods
from app.problems.roster.curves import clock
from app.services.demand import intervals
from app.services.demand.planning import TeamDemand
from app.services.demand.typed import Source

_DAYS = 7


@dataclass(frozen=True)
class TaskWeek:
    task_id: int
    task: str
    source: Source | None
    people: list[list[float]]
    """Fully productive people expected to be needed, per day and shift."""
    hours: list[float]
    """Of work, per day."""


@dataclass(frozen=True)
class Curves:
    interval: int
    tasks: dict[str, list[list[float]]]
    """People needed per day and interval, from midnight."""
    people: list[list[float]]
    """For all tasks together."""
    peak_day: dt.date
    peak_time: str
    peak_people: float


@dataclass(frozen=True)
class WeekAhead:
    days: list[dt.date]
    shifts: list[str]
    tasks: list[TaskWeek]
    people: list[list[float]]
    """For all tasks together, per day and shift."""
    daily_hours: list[float]
    hours: float
    busiest_day: dt.date
    busiest_shift: str
    busiest_people: float
    special_days: list[dt.date]
    notes: list[str]
    curves: Annotated[Curves | None, Field(exclude_if=lambda curves: curves is None)] = None
    """Only for a team that counts in intervals. A shift's `people` is then its hours' mean."""
    holidays: dict[dt.date, str] = field(default_factory=dict)
    why: list[str] = field(default_factory=list)
    """Each day in words, for the tasks that go by a history with holidays or events."""


@dataclass(frozen=True)
class MarkedDay:
    date: dt.date
    name: str
    effect: str


def week_ahead(demand: TeamDemand, first: dt.date) -> WeekAhead:
    shifts = demand.sources.shifts
    days = [first + dt.timedelta(days=day) for day in range(_DAYS)]
    curves = None
    if (interval := demand.interval) and demand.tasks:
        outlook = demand.by_interval(first, _DAYS + 1, interval)
        need = np.reshape(list(outlook.means.values()), (len(demand.tasks), _DAYS + 1, -1))
        people = np.stack([_during(need, shift, interval) for shift in shifts], axis=2)
        hours = need[:, :_DAYS].sum(axis=2) * interval / 60
        curves = _curves(outlook.tasks, need[:, :_DAYS], first, interval)
    else:
        outlook = demand.outlook(shift_periods(shifts, first, _DAYS))
        people = np.reshape(list(outlook.means.values()), (len(demand.tasks), _DAYS, len(shifts)))
        hours = people @ np.array([shift.hours for shift in shifts])
    together, calendar, tasks = people.sum(axis=0), demand.forecast.calendar, _weighted(demand)
    day, shift = divmod(int(together.argmax()), len(shifts))
    return WeekAhead(
        days=days,
        shifts=[shift.name for shift in shifts],
        tasks=[
            TaskWeek(task.id, task.name, demand.source(task), need.tolist(), work.tolist())
            for task, need, work in zip(demand.tasks, people, hours, strict=True)
        ],
        people=together.tolist(),
        daily_hours=hours.sum(axis=0).tolist(),
        hours=float(hours.sum()),
        busiest_day=days[day],
        busiest_shift=shifts[shift].name,
        busiest_people=float(together.max()),
        special_days=sorted({key.day for key in demand.sources.overrides} & set(days)),
        notes=outlook.notes,
        curves=curves,
        holidays=calendar.holidays(first, _DAYS),
        why=[
            f"{reasons.describe(day, calendar, tasks)}. {_effect(demand, day, tasks)}"
            for day in days
            if tasks and calendar.marks_days
        ],
    )


def calls_expected(demand: TeamDemand, week: WeekAhead) -> dict[str, list[list[float]]]:
    """By queue, per day and interval."""
    if not (curves := week.curves):
        return {}
    return {
        task.name: (
            np.array(curves.tasks[task.name]) * 60 * curves.interval / queue.handle_seconds
        ).tolist()
        for task in demand.tasks
        if (queue := intervals.queue_of(task))
    }


def marked_ahead(demand: TeamDemand) -> list[MarkedDay]:
    """The holidays of the coming year, and the next start of each of the team's events."""
    calendar, tasks = demand.forecast.calendar, _weighted(demand)
    names = {day: [name] for day, name in calendar.holidays(demand.today, 365).items()}
    starts: dict[str, dt.date] = {}
    for day in (demand.today + dt.timedelta(n) for n in reversed(range(365))):
        starts |= {event.name: day for event in calendar.events if event.starts_on(day)}
    for name, day in starts.items():
        names.setdefault(day, []).append(name)
    return [
        MarkedDay(day, " and ".join(own), _effect(demand, day, tasks))
        for day, own in sorted(names.items())
    ]


def _weighted(demand: TeamDemand) -> reasons.Weighted:
    sources = demand.sources
    return [(task, sources.handling_minutes[name]) for name, task in sources.learned.items()]


def _effect(demand: TeamDemand, day: dt.date, tasks: reasons.Weighted) -> str:
    if day in demand.sources.special_days:
        return "What you entered under Special dates counts."
    if not tasks:
        return "The usual demand: no task goes by its history."
    return reasons.effect(day, demand.forecast.calendar, tasks)


def _during(need: Floats, shift: Shift, interval: int) -> Floats:
    """Task × day. `need` has a day more than the week, for the last night."""
    start, end = shift.minutes
    within = np.arange(-(-start // interval), end // interval)
    taken = need.reshape(len(need), -1)
    places = np.arange(_DAYS)[:, None] * need.shape[2] + within
    return np.asarray(taken[:, places].sum(axis=2) / max(len(within), 1))


def _curves(tasks: list[str], need: Floats, first: dt.date, interval: int) -> Curves:
    together = need.sum(axis=0)
    minutes = interval * int(together.argmax())
    by_task = dict(zip(tasks, need.tolist(), strict=True))
    peak = first + dt.timedelta(minutes=minutes), clock(minutes)
    return Curves(interval, by_task, together.tolist(), *peak, float(together.max()))
