"""How tasks are learned, and the record of trainings, in a whole team's export."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.errors import Invalid
from app.problems.base import Document, Name, require_known
from app.problems.dates import Day
from app.services import tasks, workers
from app.services.access import Access
from app.services.training import learning, records
from app.services.training.learning import LearningChange, LearningFields
from app.services.training.records import NewTraining
from app.services.transfer.places import below

_Text = Annotated[str, Field(max_length=20_000, pattern=r"^[^\x00]*$")]
"""Erasing a person can make it longer than could be typed."""


class RecordData(NewTraining):
    scheduled: bool = Field(default=False, strict=True)
    signed_on: Day | None = None
    signed_by: _Text | None = None
    level: int | None = Field(default=None, strict=True, ge=1, le=4)
    expires_on: Day | None = None
    note: _Text | None = None
    entered_on: Day | None = None
    entered_by: _Text | None = None


class TrainingData(Document):
    learning: dict[Name, LearningFields] = {}
    records: list[RecordData] = Field(default=[], max_length=records.MOST_RECORDS)

    @model_validator(mode="after")
    def _is_open_once(self) -> Self:
        seen = set()
        for index, one in enumerate(self.records):
            if not one.signed_on:
                if (one.worker, one.task) in seen:
                    raise Invalid("This training is planned twice.", "records", index)
                seen.add((one.worker, one.task))
        return self


_COLUMNS = set(RecordData.model_fields) - {"worker", "task"}


def dump(access: Access) -> TrainingData:
    return TrainingData(
        learning={
            task: LearningFields(**way.model_dump(include=set(LearningFields.model_fields)))
            for task, way in learning.by_task(access).items()
            if way.version
        },
        records=[
            RecordData(
                worker=row.worker.name,
                task=row.task.name,
                **{name: getattr(row, name) for name in _COLUMNS},
            )
            for row in sorted(records.listing(access), key=lambda row: row.id)
        ],
    )


def load(access: Access, data: TrainingData) -> None:
    known = tasks.by_name(access)
    people = {worker.name: worker for worker in workers.listing(access, archived=None)}
    for name, fields in data.learning.items():
        with below("learning", name):
            change = LearningChange(**dict(fields), version=None)
            learning.change(access, tasks.find(known, name).id, change)
    for index, one in enumerate(data.records):
        require_known([one.worker], people, "person", "records", index, "worker")
        task = tasks.find(known, one.task, "records", index, "task")
        access.db.add(records.new(people[one.worker], task, **one.model_dump(include=_COLUMNS)))
