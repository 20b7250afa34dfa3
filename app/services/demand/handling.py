"""Handling times: the minutes of work in one unit of a task's history."""

from pydantic import Field

from app import limits
from app.errors import Invalid
from app.problems.base import Document, Positive
from app.services import tasks, workers
from app.services.access import Access
from app.services.demand import intervals, planning

_BUSY_HOURS = 32
"""A week on tasks, for one full-timer: four fifths of 40 hours."""


class HandlingTimes(Document):
    minutes: dict[str, Positive | None] = Field(description="By task. Others keep theirs.")


class WeeklyHours(Document):
    """For a manager who knows the hours that the work takes, but not the time per item."""

    weekly_hours: Positive = Field(description="Spent on these tasks together in a usual week.")
    tasks: list[str] = Field(default=[], description="By default, all that wait for one.")


def save(access: Access, times: HandlingTimes) -> None:
    access.begin_change()
    known = tasks.by_name(access)
    for name, minutes in times.minutes.items():
        task = tasks.find(known, name, "minutes")
        task.handling_minutes = minutes
        intervals.require_whole_queue(task, "minutes", name)
    access.db.flush()


def estimate(access: Access, given: WeeklyHours) -> dict[str, float]:
    """Store one handling time for the tasks, at which their usual volume takes those hours."""
    access.begin_change()
    demand = planning.load(access)
    names = set(given.tasks) or {task.name for task in demand.without_handling_time}
    if unknown := sorted(names - demand.forecast.tasks.keys()):
        raise Invalid(f"There is no history of a task named “{unknown[0]}”.", "tasks")
    volume = sum(demand.forecast.tasks[name].weekly for name in names)
    if not 0 < given.weekly_hours * 60 < volume * limits.NUMBER:
        raise Invalid("There is no recent history to work a handling time out from.")
    minutes = dict.fromkeys(sorted(names), float(f"{given.weekly_hours * 60 / volume:.3g}"))
    save(access, HandlingTimes.model_validate({"minutes": minutes}))
    return minutes


def likely_weekly_hours(access: Access, demand: planning.TeamDemand) -> int:
    """A first guess for `WeeklyHours`: the waiting tasks' part of a full-time team's week."""
    share = len(demand.without_handling_time) / max(len(demand.tasks), 1)
    return max(1, round(len(workers.listing(access)) * _BUSY_HOURS * share))
