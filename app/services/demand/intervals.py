"""What must hold between a team's interval, its shifts' breaks and its queues."""

from collections.abc import Iterable
from typing import cast

from app.db.models.matrix import Task
from app.db.models.teams import Team
from app.errors import Invalid
from app.problems.base import Queue
from app.problems.roster.calendar import Interval
from app.services.access import Access
from app.services.demand import shifts

DAY_SECONDS = 86_400


def of(team: Team) -> Interval | None:
    """The minutes in which the team counts demand. None where it counts per shift."""
    return cast(Interval | None, team.interval)


def queue_of(task: Task) -> Queue | None:
    if task.service_target is None or task.answer_seconds is None or not task.handling_minutes:
        return None
    return Queue(
        handle_seconds=round(60 * task.handling_minutes, 6),
        answer_seconds=task.answer_seconds,
        target=task.service_target,
        patience_seconds=task.patience_seconds,
    )


def queues(access: Access) -> list[Task]:
    query = access.rows(Task).where(Task.service_target.is_not(None)).order_by(Task.id)
    return list(access.db.scalars(query))


def require_whole_queue(task: Task, *handling_place: str) -> None:
    if (task.service_target, task.answer_seconds, task.patience_seconds) == (None, None, None):
        return
    if task.service_target is None:
        raise Invalid("Enter the share to answer in time, or clear the queue.", "service_target")
    if task.answer_seconds is None:
        raise Invalid("Enter within how many seconds to answer.", "answer_seconds")
    if not 1 <= 60 * (task.handling_minutes or 0) <= DAY_SECONDS:
        place = handling_place or ("handling_minutes",)
        raise Invalid("A queue needs a handling time, from a second to a day.", *place)


def admit(access: Access, tasks: Iterable[Task]) -> None:
    """Callers wait within a shift, so a team's first queue has it count in intervals."""
    if access.team.interval is None and any(map(queue_of, tasks)):
        access.team.interval = shifts.fitting_interval(shifts.list_shifts(access))
        require_fit(access, "service_target")


def require_fit(access: Access, *place: str | int) -> None:
    """After the team's interval has changed."""
    interval = access.team.interval
    if interval is None and (waiting := queues(access)):
        raise Invalid(f"“{waiting[0].name}” is a queue, which needs intervals.", *place)
    for shift in shifts.list_shifts(access):
        try:
            shift.stated.placements(interval)
        except Invalid as error:
            raise Invalid(
                f"The breaks of “{shift.name}” cannot start on intervals of {interval} minutes. "
                "Give them more room first, under Shifts.",
                *place,
            ) from error
