"""The trainings that are planned or under way, and each person's record of those signed off."""

import dataclasses
from collections.abc import Iterable
from datetime import date

from pydantic import Field
from sqlalchemy import Select, case

from app import words
from app.db.models.matrix import Task, Worker
from app.db.models.trainings import State, TrainingRecord
from app.errors import Conflict, Invalid
from app.problems.base import Document, Name, Training, require_known
from app.problems.dates import Day
from app.reports.model import Report
from app.reports.training_record import HeldSkill, OpenTraining, SignOff, record_report
from app.services import editing, history, matrix, tasks, workers
from app.services.access import Access
from app.services.paging import Paged, Window, page_of

MOST_RECORDS = 100_000
Pair = tuple[str, str]
"""A person's name and a task's."""


class Arrangement(Document):
    """As a change: fields that are left out keep their value."""

    teacher: Name | None = None
    outside_course: bool = Field(default=False, strict=True)
    planned_start: Day | None = None
    planned_end: Day | None = None
    started_on: Day | None = Field(default=None, description="With it, it is under way.")


class NewTraining(Arrangement, Training):
    pass


def _query(access: Access) -> Select[TrainingRecord]:
    """Open ones first, the earliest first; then those signed off, the latest first."""
    return access.rows(TrainingRecord).order_by(
        TrainingRecord.signed_on.desc().nulls_first(),
        case((TrainingRecord.signed_on.is_not(None), TrainingRecord.id)).desc(),
        TrainingRecord.planned_start,
        TrainingRecord.id,
    )


def paged(
    access: Access, window: Window, state: State | None = None, worker_id: int | None = None
) -> Paged[TrainingRecord]:
    query = _query(access)
    if state:
        query = query.where(TrainingRecord.signed_on.is_not(None) == (state == "signed off"))
    if state in ("planned", "under way"):
        query = query.where(TrainingRecord.started_on.is_(None) == (state == "planned"))
    if worker_id is not None:
        query = query.filter_by(worker_id=access.get(Worker, worker_id).id)
    return page_of(access.db, query, window)


def listing(access: Access, **alike: object) -> list[TrainingRecord]:
    return list(access.db.scalars(_query(access).filter_by(**alike)))


def open_ones(access: Access) -> dict[Pair, TrainingRecord]:
    """Planned or under way, for people who are not archived."""
    rows = listing(access, signed_on=None)
    return {(row.worker.name, row.task.name): row for row in rows if not row.worker.archived}


def add(access: Access, fields: NewTraining) -> TrainingRecord:
    access.begin_change()
    editing.require_room(access, TrainingRecord, MOST_RECORDS)
    people = {worker.name: worker for worker in workers.listing(access)}
    require_known([fields.worker], people, "person", "worker")
    task = tasks.find(tasks.by_name(access), fields.task, "task")
    if present := open_ones(access).get((fields.worker, fields.task)):
        raise Invalid(f"{fields.task} is already {present.state} for {fields.worker}.", "task")
    return _arrange(access, new(people[fields.worker], task), fields)


def new(worker: Worker, task: Task, **fields: object) -> TrainingRecord:
    return TrainingRecord(team_id=worker.team_id, worker=worker, task=task, **fields)


def change(access: Access, training_id: int, fields: Arrangement) -> TrainingRecord:
    return _arrange(access, _open_one(access, training_id), fields)


def start(access: Access, training_id: int) -> None:
    """From today, unless it is under way already."""
    row = _open_one(access, training_id)
    row.started_on = row.started_on or access.team.today
    access.db.flush()


def drop(access: Access, training_id: int) -> None:
    """A sign-off is evidence, so only an owner can strike one. The matrix stays as it is."""
    access.begin_change()
    row = access.get(TrainingRecord, training_id)
    if row.signed_on:
        access.require("owner")
    access.db.delete(row)
    access.db.flush()


def replace_scheduled(access: Access, trainings: Iterable[NewTraining]) -> int:
    """Plan these, in place of what an earlier schedule planned. Says how many."""
    access.begin_change()
    people = {worker.name: worker for worker in workers.listing(access)}
    known, before, count = tasks.by_name(access), open_ones(access), 0
    with history.muted(access):
        for training in trainings:
            if training.worker not in people or training.task not in known:
                continue
            row = before.pop((training.worker, training.task), None)
            row = row or new(people[training.worker], known[training.task], scheduled=True)
            editing.assign(row, training, skip=("worker", "task"))
            access.db.add(row)
            count += 1
        for row in before.values():
            if row.scheduled and row.state == "planned":
                access.db.delete(row)
    editing.require_room(access, TrainingRecord, MOST_RECORDS, adding=0)
    history.record(access, "adopted", "training schedule", words.counted(count, "training"))
    return count


def as_sign_off(row: TrainingRecord) -> SignOff:
    own = {field.name for field in dataclasses.fields(SignOff)} - {"person", "task"}
    return SignOff(row.worker.name, row.task.name, **{name: getattr(row, name) for name in own})


def as_open(row: TrainingRecord) -> OpenTraining:
    dates = row.started_on or row.planned_start, row.planned_end
    return OpenTraining(row.worker.name, row.task.name, row.state, row.taught_by, *dates)


def report(access: Access, worker_id: int) -> Report:
    worker = access.get(Worker, worker_id)
    rows = listing(access, worker_id=worker.id)
    signed = [as_sign_off(row) for row in rows if row.signed_on]
    ahead = [as_open(row) for row in rows if not row.signed_on]
    team, held = access.team, skills_of(access, worker)
    return record_report(team.name, team.today, worker.name, signed, ahead, held)


def skills_of(access: Access, worker: Worker) -> list[HeldSkill]:
    """Signed off or not: most skills were typed or imported."""
    team = matrix.load(access)
    cells = ((task, team.cell(worker, task)) for task in team.tasks)
    return [
        HeldSkill(task.name, cell.level, cell.expires_on, cell.has_expired(team.on))
        for task, cell in cells
        if cell.level
    ]


def require_not_ahead(day: date | None, today: date, *place: str | int) -> None:
    if day and day > today:
        raise Invalid("Choose today or an earlier day.", *place)


def _open_one(access: Access, training_id: int) -> TrainingRecord:
    access.begin_change()
    row = access.get(TrainingRecord, training_id)
    if row.signed_on:
        raise Conflict("This training has been signed off, so it can no longer be changed.")
    return row


def _arrange(access: Access, row: TrainingRecord, fields: Arrangement) -> TrainingRecord:
    if fields.teacher not in (None, row.teacher):
        names = {worker.name for worker in workers.listing(access)}
        require_known([fields.teacher or ""], names, "person", "teacher")
    taught_by = row.taught_by
    editing.assign(row, fields, skip=("worker", "task"))
    if row.taught_by != taught_by:
        row.scheduled = False  # so that the next schedule keeps the manager's choice
    if row.teacher == row.worker.name:
        raise Invalid("Nobody can be their own teacher.", "teacher")
    if row.teacher and row.outside_course:
        raise Invalid("Choose a teacher or an outside course, not both.", "teacher")
    if row.planned_start and row.planned_end and row.planned_end < row.planned_start:
        raise Invalid("It cannot end before it starts.", "planned_end")
    require_not_ahead(row.started_on, access.team.today, "started_on")
    access.db.add(row)
    access.db.flush()
    return row
