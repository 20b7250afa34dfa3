"""How each task is learned: hours, prerequisites, the life of its certificate, a course."""

from collections import defaultdict

from pydantic import Field

from app import limits
from app.db.models.matrix import Task
from app.db.models.trainings import Learning, Prerequisite, TaughtBy
from app.problems.base import Amount, Document
from app.problems.prerequisites import check_prerequisites
from app.services import editing, tasks
from app.services.access import Access
from app.services.editing import Version


class LearningFields(Document):
    hours_to_learn: float | None = Field(
        default=None, strict=True, ge=0.25, le=10_000, description="From level 0 to cover."
    )
    prerequisites: list[str] = Field(default=[], max_length=limits.TASKS)
    months_valid: int | None = Field(
        default=None, strict=True, ge=1, le=600, description="How long a certificate lasts."
    )
    taught_by: TaughtBy = Field(
        default="colleague", description="A colleague, an outside course, or either."
    )
    course_fee: Amount = Field(default=0, description="Per person, beyond the training's cost.")
    course_wait_weeks: int = Field(
        default=0, strict=True, ge=0, le=104, description="Until a place can be had."
    )


class LearningChange(LearningFields):
    """Fields that are left out keep their value."""

    version: Version


class TaskLearning(LearningFields):
    task_id: int
    task: str
    version: int


_COLUMNS = set(LearningFields.model_fields) - {"prerequisites"}


def prerequisites(access: Access) -> dict[str, list[str]]:
    """By task, for those that have any."""
    found = defaultdict(list)
    query = access.rows(Prerequisite).order_by(Prerequisite.task_id, Prerequisite.earlier_id)
    for row in access.db.scalars(query):
        found[row.task.name].append(row.earlier.name)
    return dict(found)


def by_task(access: Access) -> dict[str, TaskLearning]:
    """Of every task, in their order."""
    first = prerequisites(access)
    stored = {
        row.task_id: {name: getattr(row, name) for name in (*_COLUMNS, "version")}
        for row in access.db.scalars(access.rows(Learning))
    }
    return {
        task.name: TaskLearning(
            task_id=task.id,
            task=task.name,
            prerequisites=first.get(task.name, []),
            **stored.get(task.id, {"version": 0}),
        )
        for task in tasks.listing(access)
    }


def read(access: Access, task_id: int) -> TaskLearning:
    return by_task(access)[access.get(Task, task_id).name]


def change(access: Access, task_id: int, fields: LearningChange) -> None:
    access.begin_change()
    task, row = access.get(Task, task_id), access.db.get(Learning, task_id)
    editing.require_version(row, fields.version)
    usual = LearningFields().model_dump(include=_COLUMNS)
    row = row or Learning(team_id=access.team.id, task=task, **usual)
    if "prerequisites" in fields.model_fields_set:
        _set_prerequisites(access, task, fields.prerequisites)
    editing.assign(row, fields, skip=("prerequisites",))
    row.touch()
    access.db.add(row)
    access.db.flush()


def _set_prerequisites(access: Access, task: Task, names: list[str]) -> None:
    known = tasks.by_name(access)
    check_prerequisites(prerequisites(access) | {task.name: names}, known, "prerequisites")
    new = set(names)
    for row in access.db.scalars(access.rows(Prerequisite).filter_by(task_id=task.id)).all():
        if row.earlier.name not in new:
            access.db.delete(row)
        new.discard(row.earlier.name)
    access.db.add_all(
        Prerequisite(team_id=access.team.id, task=task, earlier=known[name]) for name in new
    )
