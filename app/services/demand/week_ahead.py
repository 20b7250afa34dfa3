"""Seven days of demand, as the Demand page shows them."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from app.forecast.periods import shift_periods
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


def week_ahead(demand: TeamDemand, first: dt.date) -> WeekAhead:
    shifts = demand.sources.shifts
    days = [first + dt.timedelta(days=day) for day in range(_DAYS)]
    outlook = demand.outlook(shift_periods(shifts, first, _DAYS))
    people = np.reshape(list(outlook.means.values()), (len(demand.tasks), _DAYS, len(shifts)))
    hours = people @ np.array([shift.hours for shift in shifts])
    together = people.sum(axis=0)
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
    )
