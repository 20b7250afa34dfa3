"""A team's people."""

from typing import Self

from pydantic import Field, model_validator
from sqlalchemy import Select, select
from sqlalchemy.orm import joinedload, subqueryload

from app import limits
from app.db.models.matrix import Exclusion, Worker
from app.errors import Invalid
from app.problems.base import Amount, Document
from app.services import contracts, crews, editing, members, tasks
from app.services.access import Access
from app.services.contracts import USUAL_HOURS as USUAL_HOURS
from app.services.contracts import WeeklyHours
from app.services.editing import KeptName, TrimmedName, Version
from app.services.paging import Paged, Window, page_of


class WorkerFields(Document):
    name: TrimmedName
    hours: Amount = Field(default=USUAL_HOURS, description="In a planning period, say a month.")
    contract_hours: WeeklyHours | None = Field(
        default=None,
        description="A week, met on average over a roster. `hours` and this follow each other.",
    )
    max_skills: int | None = Field(default=None, strict=True, ge=0, le=limits.TASKS)
    primary: str | None = Field(default=None, description="The name of their usual task.")
    cannot_learn: list[str] = Field(default=[], max_length=limits.TASKS)
    archived: bool = Field(default=False, strict=True, description="Kept, but in no plan.")
    crew: TrimmedName | None = Field(default=None, description="A new name makes the crew.")


class WorkerChange(WorkerFields):
    name: KeptName
    version: Version


class HoursForAll(Document):
    hours: Amount | None = None
    contract_hours: WeeklyHours | None = None

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        if (self.hours is None) == (self.contract_hours is None):
            raise Invalid("Give the hours, or the contract hours a week.", "hours")
        return self


def listing(
    access: Access, *, archived: bool | None = False, for_fields: bool = False
) -> list[Worker]:
    """In the order they were added. `archived=None` gives everyone.

    `for_fields` also loads what `fields_of` reads, which takes several times as long.
    """
    query = _query(access, archived).order_by(Worker.id)
    return list(access.db.scalars(_with_fields(query) if for_fields else query))


def paged(access: Access, window: Window, *, archived: bool | None) -> Paged[Worker]:
    """Those who are archived come last."""
    query = _query(access, archived).order_by(Worker.archived, Worker.id)
    return page_of(access.db, _with_fields(query), window)


def _query(access: Access, archived: bool | None) -> Select[Worker]:
    query = access.rows(Worker)
    return query if archived is None else query.filter_by(archived=archived)


def _with_fields(query: Select[Worker]) -> Select[Worker]:
    barred = subqueryload(Worker.exclusions).joinedload(Exclusion.task)
    return query.options(joinedload(Worker.primary_task), joinedload(Worker.crew), barred)


def hours(access: Access) -> list[float]:
    """Of everyone who is not archived, the longest first."""
    query = select(Worker.hours).filter_by(team_id=access.team.id, archived=False)
    return list(access.db.scalars(query.order_by(Worker.hours.desc())))


def fields_of(worker: Worker) -> WorkerFields:
    return WorkerFields(
        name=worker.name,
        hours=worker.hours,
        contract_hours=worker.contract_hours,
        max_skills=worker.max_skills,
        primary=worker.primary_task.name if worker.primary_task else None,
        cannot_learn=[row.task.name for _, row in sorted(worker.exclusions.items())],
        archived=worker.archived,
        crew=worker.crew.name if worker.crew else None,
    )


def create(access: Access, fields: WorkerFields) -> Worker:
    access.begin_change()
    editing.require_room(access, Worker, limits.WORKERS)
    worker = Worker(team_id=access.team.id, hours=contracts.usual_hours(access.team))
    return _save(access, worker, fields)


def change(access: Access, worker_id: int, fields: WorkerChange) -> Worker:
    access.begin_change()
    worker = access.get(Worker, worker_id)
    editing.require_version(worker, fields.version)
    return _save(access, worker, fields)


def set_hours_for_all(access: Access, fields: HoursForAll) -> None:
    access.begin_change()
    for worker in listing(access):
        if fields.hours is None:
            contracts.set_contract(access, worker, fields.contract_hours)
        else:
            contracts.set_hours(access, worker, fields.hours)
    access.db.flush()


def delete(access: Access, worker_id: int) -> None:
    """Their name stays in past runs and in the history; `erasure.erase` removes that too."""
    access.begin_change()
    worker = access.get(Worker, worker_id)
    members.release(access, worker)
    access.db.delete(worker)
    access.db.flush()


def _save(access: Access, worker: Worker, fields: WorkerFields) -> Worker:
    if fields.name:
        editing.require_free_name(access, Worker, fields.name, worker.id)
    known = tasks.by_name(access)
    primary = None if fields.primary is None else tasks.find(known, fields.primary, "primary")
    barred = [tasks.find(known, name, "cannot_learn") for name in fields.cannot_learn]
    present = dict(worker.exclusions)
    if "crew" in fields.model_fields_set:
        worker.crew = crews.named(access, fields.crew) if fields.crew else None

    with access.db.no_autoflush:
        apart = ("primary", "crew", "cannot_learn", "hours", "contract_hours")
        editing.assign(worker, fields, skip=apart)
        _set_hours(access, worker, fields)
    if "primary" in fields.model_fields_set:
        worker.primary_task = primary
    if "cannot_learn" in fields.model_fields_set and {t.id for t in barred} != set(present):
        for task in known.values():
            if task in barred and task.id not in present:
                worker.exclusions[task.id] = Exclusion(
                    team_id=access.team.id, task_id=task.id, task=task
                )
            elif task not in barred and task.id in present:
                access.db.delete(present[task.id])
        worker.touch()
    access.db.add(worker)
    access.db.flush()
    access.db.expire(worker, ["exclusions"])
    return worker


def _set_hours(access: Access, worker: Worker, fields: WorkerFields) -> None:
    """Where both figures are sent, the one that changed counts; if both did, the contract."""
    given = fields.model_fields_set
    if "contract_hours" in given and fields.contract_hours != worker.contract_hours:
        contracts.set_contract(access, worker, fields.contract_hours)
        if fields.contract_hours is not None:
            return
        if "hours" not in given:  # the one figure is taken away
            worker.hours = contracts.usual_hours(access.team)
    if "hours" in given and fields.hours != worker.hours:
        contracts.set_hours(access, worker, fields.hours)
