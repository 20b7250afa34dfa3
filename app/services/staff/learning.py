"""A person's own skills and trainings, and the tasks that they would like to learn."""

from dataclasses import dataclass
from datetime import date

from pydantic import Field
from sqlalchemy import select

from app import limits
from app.db.models.matrix import Skill, Task, Worker
from app.db.models.staff import LearningWish
from app.db.models.trainings import State
from app.problems.base import Document, Name
from app.services import tasks
from app.services.access import Access, Own
from app.services.matrix import Cell
from app.services.training import records


class WouldLearn(Document):
    tasks: list[Name] = Field(max_length=limits.TASKS)


@dataclass(frozen=True)
class OwnSkill:
    task: str
    level: int
    expires_on: date | None


@dataclass(frozen=True)
class OwnTraining:
    task: str
    state: State
    taught_by: str | None
    start: date | None
    end: date | None
    """The planned end, or the day of signing off."""


@dataclass(frozen=True)
class Abilities:
    skills: list[OwnSkill]
    trainings: list[OwnTraining]
    could_learn: list[str]
    would_learn: list[str]


def abilities(own: Own) -> Abilities:
    access, today = own.access, own.access.team.today
    names = {task.id: name for name, task in tasks.by_name(access).items()}
    query = access.rows(Skill).filter_by(worker_id=own.worker.id)
    skills = access.db.scalars(query.order_by(Skill.level.desc(), Skill.task_id)).all()
    held = {
        s.task_id for s in skills if Cell(s.level, None, s.expires_on).covers(access.team, today)
    }
    wished = _wishes(own)
    return Abilities(
        skills=[OwnSkill(names[skill.task_id], skill.level, skill.expires_on) for skill in skills],
        trainings=[
            OwnTraining(
                row.task.name,
                row.state,
                row.taught_by,
                row.started_on or row.planned_start,
                row.signed_on or row.planned_end,
            )
            for row in records.listing(access, worker_id=own.worker.id)
        ],
        could_learn=[name for key, name in names.items() if key not in held],
        would_learn=[name for key, name in names.items() if key in wished and key not in held],
    )


def wish(own: Own, fields: WouldLearn) -> None:
    """In place of their earlier wishes."""
    access = own.access
    access.begin_change("staff")
    known, before = tasks.by_name(access), _wishes(own)
    for task in {tasks.find(known, name, "tasks") for name in fields.tasks}:
        if before.pop(task.id, None) is None:
            access.db.add(LearningWish(team_id=access.team.id, worker=own.worker, task=task))
    for row in before.values():
        access.db.delete(row)
    access.db.flush()


def would_learn(access: Access) -> dict[int, list[str]]:
    """Task names by worker id. They may have learned a task since, or be barred from it."""
    query = select(LearningWish.worker_id, Task.name).join(Task)
    wishes: dict[int, list[str]] = {}
    for worker_id, task in access.db.execute(
        query.where(LearningWish.team_id == access.team.id).order_by(Task.id)
    ):
        wishes.setdefault(worker_id, []).append(task)
    return wishes


def by_name(access: Access) -> dict[str, list[str]]:
    """The same by the person's name, in the team's order."""
    wishes = would_learn(access)
    people = access.rows(Worker).where(Worker.id.in_(wishes)).order_by(Worker.id)
    return {worker.name: wishes[worker.id] for worker in access.db.scalars(people)}


def _wishes(own: Own) -> dict[int, LearningWish]:
    query = own.access.rows(LearningWish).filter_by(worker_id=own.worker.id)
    return {row.task_id: row for row in own.access.db.scalars(query)}
