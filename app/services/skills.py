"""Editing the cells of the skill matrix."""

from typing import Annotated

from pydantic import Field
from sqlalchemy import select

from app.db.models.matrix import Skill, Task, Worker
from app.problems.base import Document, Fraction
from app.problems.dates import Day
from app.services import editing
from app.services.access import Access
from app.services.editing import Version
from app.services.matrix import EMPTY, Cell

LEVEL_NAMES = ("None", "Learning", "With help", "Independent", "Can teach")
CAN_TEACH = len(LEVEL_NAMES) - 1
Level = Annotated[int, Field(strict=True, ge=0, le=4)]


class SkillChange(Document):
    """Fields that are left out keep their value. Level 0 clears the cell."""

    level: Level
    productivity: Fraction | None = Field(default=None, description="In place of the level's.")
    expires_on: Day | None = Field(default=None, description="The last day on which it counts.")
    primary: bool | None = Field(default=None, strict=True, description="Is it their usual task?")
    version: Version


def _find(access: Access, worker_id: int, task_id: int) -> tuple[Worker, Task, Skill | None]:
    worker, task = access.get(Worker, worker_id), access.get(Task, task_id)
    return worker, task, access.db.get(Skill, {"worker_id": worker.id, "task_id": task.id})


def cell(access: Access, worker_id: int, task_id: int) -> tuple[Worker, Task, Cell]:
    worker, task, skill = _find(access, worker_id, task_id)
    if skill is None:
        return worker, task, EMPTY
    return worker, task, Cell(skill.level, skill.productivity, skill.expires_on, skill.version)


def count_holders(access: Access, task: Task, among: Worker | None = None) -> int:
    """The same as `Matrix.holders`, for one task and without loading the rest.

    With `among`, only in that person's crew.
    """
    column = select(Skill.level, Skill.expires_on).join(Worker)
    if among is not None:
        column = column.where(Worker.crew_id.is_not_distinct_from(among.crew_id))
    rows = access.db.execute(column.where(Skill.task_id == task.id, ~Worker.archived))
    today = access.team.today
    return sum(Cell(level, None, expiry).covers(access.team, today) for level, expiry in rows)


def change(access: Access, worker_id: int, task_id: int, fields: SkillChange) -> Skill | None:
    access.begin_change()
    worker, task, skill = _find(access, worker_id, task_id)
    editing.require_version(skill, fields.version)
    if fields.level == 0:
        if skill is not None:
            access.db.delete(skill)
        skill = None
    else:
        skill = skill or Skill(team_id=access.team.id, worker=worker, task=task)
        editing.assign(skill, fields, skip=("primary",))
        access.db.add(skill)
    if fields.primary and skill is not None:
        worker.primary_task = task
    elif worker.primary_task_id == task.id and (fields.primary is False or skill is None):
        worker.primary_task = None
    access.db.flush()
    return skill
