"""A team's tasks: its stations, queues or departments."""

from pydantic import Field

from app import limits
from app.db.models.matrix import Task
from app.errors import Invalid
from app.problems.base import Amount, Document, Fraction, Positive
from app.services import editing
from app.services.access import Access
from app.services.demand import intervals
from app.services.editing import KeptName, TrimmedName, Version
from app.services.training.aim import Holders


class TaskFields(Document):
    name: TrimmedName
    training_cost: Amount = Field(default=1, description="Of training one person from level 0.")
    max_share: Fraction | None = Field(
        default=None, description="Its peak share of the work, for a team without products."
    )
    weight: Amount = Field(default=1, description="How much a shortage here hurts.")
    revenue: Amount | None = Field(
        default=None, description="Earned by one fully productive person in one hour."
    )
    handling_minutes: Positive | None = Field(
        default=None, description="The work in one unit of demand history."
    )
    service_target: float | None = Field(
        default=None,
        strict=True,
        gt=0,
        lt=1,
        description="Makes it a queue: the share of calls to answer within `answer_seconds`.",
    )
    answer_seconds: float | None = Field(default=None, strict=True, ge=0, le=86_400)
    patience_seconds: float | None = Field(
        default=None, strict=True, ge=1, le=86_400, description="Mean. Null: nobody hangs up."
    )
    min_holders: Holders | None = Field(
        default=None, description="The least number of holders in each crew. Null: the team's."
    )
    posts: Holders | None = Field(
        default=None,
        description="People of each crew on it at one time, when `ready_for` is `posts`. "
        "Null: 1, or none if `min_holders` is 0.",
    )


class TaskChange(TaskFields):
    name: KeptName
    version: Version


def listing(access: Access) -> list[Task]:
    return list(access.db.scalars(access.rows(Task).order_by(Task.id)))


def by_name(access: Access) -> dict[str, Task]:
    return {task.name: task for task in listing(access)}


def find(tasks: dict[str, Task], name: str, *place: str | int) -> Task:
    if name not in tasks:
        raise Invalid(f"There is no task named “{name}”.", *place)
    return tasks[name]


def create(access: Access, fields: TaskFields) -> Task:
    access.begin_change()
    editing.require_room(access, Task, limits.TASKS)
    editing.require_free_name(access, Task, fields.name, None)
    task = Task(team_id=access.team.id, **fields.model_dump())
    intervals.require_whole_queue(task)
    intervals.admit(access, [task])
    access.db.add(task)
    access.db.flush()
    return task


def change(access: Access, task_id: int, fields: TaskChange) -> Task:
    access.begin_change()
    task = access.get(Task, task_id)
    editing.require_version(task, fields.version)
    if fields.name:
        editing.require_free_name(access, Task, fields.name, task.id)
    editing.assign(task, fields)
    intervals.require_whole_queue(task)
    intervals.admit(access, [task])
    access.db.flush()
    return task


def share_target(access: Access, model: Task) -> list[Task]:
    """Gives its target to the tasks with a handling time that have none, and returns those."""
    others = [t for t in listing(access) if t.handling_minutes and t.service_target is None]
    target = TaskChange.model_validate(
        {"service_target": model.service_target, "answer_seconds": model.answer_seconds}
    )
    return [change(access, task.id, target) for task in others if model.service_target]


def delete(access: Access, task_id: int) -> None:
    access.begin_change()
    access.db.delete(access.get(Task, task_id))
    access.db.flush()
