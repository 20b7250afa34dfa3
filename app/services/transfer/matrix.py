"""Tasks, people, crews, skills and products, in a team's document."""

from typing import Self

from pydantic import Field, model_validator
from sqlalchemy import insert

from app import limits
from app.db.models.matrix import Crew, Exclusion, Product, ProductStep, Skill, Task, Worker
from app.problems.base import Amount, Document, Fraction, require_known, require_unique
from app.problems.dates import Day
from app.services import contracts, crews, matrix, products, workers
from app.services.access import Access
from app.services.crews import CrewFields
from app.services.demand import intervals
from app.services.editing import TrimmedName
from app.services.tasks import TaskFields
from app.services.training import aim
from app.services.transfer.places import below
from app.services.workers import WorkerFields


class SkillData(Document):
    level: int = Field(strict=True, ge=1, le=4)
    productivity: Fraction | None = None
    expires_on: Day | None = None


class WorkerData(WorkerFields):
    skills: dict[str, SkillData] = {}


class ProductData(Document):
    """Its hours can be empty, once all of its tasks have been deleted."""

    name: TrimmedName
    hours: dict[str, Amount]
    max_share: Fraction = 1


class MatrixData(Document):
    tasks: list[TaskFields] = Field(default=[], max_length=limits.TASKS)
    workers: list[WorkerData] = Field(default=[], max_length=limits.WORKERS)
    products: list[ProductData] = Field(default=[], max_length=limits.PRODUCTS)
    crews: list[CrewFields] = Field(default=[], max_length=crews.MOST)
    cover_aim: aim.Aim = Field(default_factory=aim.Aim)

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        for field in ("tasks", "workers", "products", "crews"):
            require_unique(getattr(self, field), field)
        known = {task.name for task in self.tasks}
        crew_names = {crew.name for crew in self.crews}
        for index, worker in enumerate(self.workers):
            named = [*worker.skills, *worker.cannot_learn]
            named += [] if worker.primary is None else [worker.primary]
            require_known(named, known, "task", "workers", index)
            if worker.crew is not None:
                require_known([worker.crew], crew_names, "crew", "workers", index, "crew")
        for index, product in enumerate(self.products):
            require_known(product.hours, known, "task", "products", index, "hours")
        return self


def dump(access: Access) -> MatrixData:
    whole = matrix.load(access)
    names = {task.id: task.name for task in whole.tasks}

    def skills_of(worker: Worker) -> dict[str, SkillData]:
        row = whole.cells[worker.id].items()
        return {names[t]: SkillData.model_validate(cell, from_attributes=True) for t, cell in row}

    return MatrixData(
        tasks=[TaskFields.model_validate(task, from_attributes=True) for task in whole.tasks],
        workers=[
            WorkerData(**dict(workers.fields_of(worker)), skills=skills_of(worker))
            for worker in workers.listing(access, archived=None, for_fields=True)
        ],
        products=[
            ProductData(name=row.name, hours=products.hours_of(row), max_share=row.max_share)
            for row in products.listing(access)
        ],
        crews=[CrewFields.model_validate(crew, from_attributes=True) for crew in whole.crews],
        cover_aim=aim.read(access),
    )


def load(access: Access, data: MatrixData) -> None:
    db, team = access.db, {"team_id": access.team.id}
    tasks = {task.name: Task(**team, **task.model_dump()) for task in data.tasks}
    for index, task in enumerate(tasks.values()):
        with below("tasks", index):
            intervals.require_whole_queue(task)
    intervals.admit(access, tasks.values())
    db.add_all(tasks.values())
    crew_of = {crew.name: Crew(**team, **crew.model_dump()) for crew in data.crews}
    db.add_all(crew_of.values())
    aim.change(access, data.cover_aim)
    own = {"name", "hours", "contract_hours", "max_skills", "archived"}
    people = [
        Worker(
            **team,
            **one.model_dump(include=own),
            primary_task=tasks.get(one.primary or ""),
            crew=crew_of.get(one.crew or ""),
        )
        for one in data.workers
    ]
    made = [Product(**team, name=one.name, max_share=one.max_share) for one in data.products]
    db.add_all([*people, *made])
    db.flush()
    has_period = access.team.period_weeks is not None
    for row, one in zip(people, data.workers, strict=True):
        if one.contract_hours is not None and not (has_period and "hours" in one.model_fields_set):
            contracts.set_contract(access, row, one.contract_hours)
    db.flush()

    skills, exclusions, steps = [], [], []
    for row, one in zip(people, data.workers, strict=True):
        cell = team | {"worker_id": row.id}
        exclusions += [cell | {"task_id": tasks[name].id} for name in set(one.cannot_learn)]
        skills += [
            cell | {"task_id": tasks[name].id, "version": 1} | dict(skill)
            for name, skill in one.skills.items()
        ]
    for product, recipe in zip(made, data.products, strict=True):
        steps += [
            team | {"product_id": product.id, "task_id": tasks[name].id, "hours": hours}
            for name, hours in recipe.hours.items()
            if hours
        ]
    for model, rows in ((Skill, skills), (Exclusion, exclusions), (ProductStep, steps)):
        if rows:
            db.connection().execute(insert(model), rows)
    db.expire_all()
