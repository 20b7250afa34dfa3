"""Signing trainings off: the matrix changes, and the record says who vouched for it, and when."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from app import limits, words
from app.db.models.matrix import Task, Worker
from app.db.models.trainings import TrainingRecord
from app.errors import Fault, Invalid
from app.problems.base import Document, Name, Training, require_known
from app.problems.dates import Day
from app.services import editing, matrix, skills
from app.services.access import Access
from app.services.matrix import Matrix
from app.services.skills import SkillChange
from app.services.training import learning, records

_ASSUMED_MONTHS = 12
_ASSUMED = "No expiry date was given, so a year was assumed."


def _storable(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


Note = Annotated[str, Field(max_length=1_000), AfterValidator(_storable)]


class Completion(Training):
    expires_on: Day | None = Field(
        default=None,
        description="The last day on which it counts. Default: from the task's `months_valid`.",
    )
    permanent: bool = Field(default=False, strict=True, description="It does not expire.")


class Signature(Document):
    signed_by: Name | None = Field(default=None, description="Default: your e-mail address.")
    signed_on: Day | None = Field(default=None, description="Default: today.")
    note: Note | None = None


class Completions(Signature):
    trainings: list[Completion] = Field(min_length=1, max_length=limits.WORKERS * 10)
    without_date: Literal["assume", "refuse"] = Field(
        default="assume",
        description="Where a skill had an expiry date, and a new one can be neither read nor "
        "worked out: assume a year, or refuse.",
    )


@dataclass(frozen=True)
class Certificates:
    """What is known of how long skills last."""

    team: Matrix
    months: dict[str, int | None]
    """By task."""

    @staticmethod
    def of(access: Access, team: Matrix) -> "Certificates":
        ways = learning.by_task(access)
        return Certificates(team, {task: way.months_valid for task, way in ways.items()})

    @cached_property
    def _dated(self) -> set[str]:
        return {task.name for _, task, cell in self.team.filled() if cell.expires_on}

    def needs_date(self, task: str) -> bool:
        """Someone's skill in it expires, and nothing says after how long."""
        return task in self._dated and not self.months.get(task)


def last_valid_day(signed_on: date, months: int) -> date:
    """The eve of the same day, so many months on; or the last day of a month too short for it."""
    year, month = divmod(signed_on.year * 12 + signed_on.month - 1 + months, 12)
    days = min(signed_on.day - 1, monthrange(year, month + 1)[1])
    return date(year, month + 1, 1) + timedelta(days - 1)


def complete(access: Access, done: Completions) -> None:
    """Raise each skill to the level that counts as cover, and record the sign-off."""
    access.begin_change()
    team = matrix.load(access)
    records.require_not_ahead(done.signed_on, team.on, "signed_on")
    account, begun = access.user.email if access.user else None, records.open_ones(access)
    for worker, task, expires_on, assumed in _dated(done, Certificates.of(access, team)):
        cell = team.cell(worker, task)
        level = max(cell.level, team.trained_level)
        change = SkillChange(level=level, expires_on=expires_on, version=cell.version)
        if cell.level < level:
            change.productivity = None  # it was the learner's
        skills.change(access, worker.id, task.id, change)
        row = begun.get((worker.name, task.name)) or records.new(worker, task)
        row.signed_on, row.signed_by = done.signed_on or team.on, done.signed_by or account
        if row.started_on and row.started_on > row.signed_on:
            began = f"{worker.name} began {task.name} only on {words.day(row.started_on)}."
            raise Invalid(began, "signed_on")
        row.level, row.expires_on = level, expires_on
        row.note = " ".join(filter(None, [done.note, _ASSUMED * assumed])) or None
        row.entered_on, row.entered_by = team.on, account
        access.db.add(row)
    access.db.flush()
    editing.require_room(access, TrainingRecord, records.MOST_RECORDS, adding=0)


def _dated(done: Completions, terms: Certificates) -> list[tuple[Worker, Task, date | None, bool]]:
    """Each training with its new expiry date, and whether that is only assumed."""
    team, found, faults = terms.team, {}, []
    workers = {worker.name: worker for worker in team.workers}
    tasks = {task.name: task for task in team.tasks}
    for index, training in enumerate(done.trainings):
        require_known([training.worker], workers, "person", "trainings", index, "worker")
        require_known([training.task], tasks, "task", "trainings", index, "task")
        worker, task = workers[training.worker], tasks[training.task]
        if (worker, task) in found:
            raise Invalid("This training is listed twice.", "trainings", index)
        try:
            expiry = _expiry(training, team.cell(worker, task).expires_on, done, terms)
            found[worker, task] = worker, task, *expiry
        except Invalid as refusal:
            faults.append(Fault(("trainings", index, "expires_on"), str(refusal)))
    if faults:
        raise Invalid(faults[0].message, *faults[0].place, others=faults[1:])
    return list(found.values())


def _expiry(
    training: Completion, old: date | None, done: Completions, terms: Certificates
) -> tuple[date | None, bool]:
    today, months = terms.team.on, terms.months[training.task]
    if training.expires_on and training.permanent:
        raise Invalid("Give a date or say that it does not expire, not both.")
    if training.expires_on and training.expires_on < today:
        raise Invalid("Choose today or a later day.")
    if training.expires_on or training.permanent:
        return training.expires_on, False
    if done.without_date == "refuse" and terms.needs_date(training.task):
        raise Invalid("Enter the day until which it is valid, or say that it does not expire.")
    if not months and not old:
        return None, False
    until = last_valid_day(done.signed_on or today, months or _ASSUMED_MONTHS)
    if until < today:
        raise Invalid(f"Signed off on that day, it expired on {words.day(until)}.")
    return (until, False) if months else (max(until, old or until), True)
