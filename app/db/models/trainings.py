"""How tasks are learned, and the trainings that are planned, under way or signed off."""

from datetime import date
from typing import Literal

from sqlalchemy import Index, Text, text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.db.base import Audited, Base, InTeam, Versioned, belongs_to
from app.db.models.matrix import Task, Worker

TaughtBy = Literal["colleague", "either", "course"]
State = Literal["planned", "under way", "signed off"]


class Learning(InTeam, Audited, Versioned, Base):
    """A task without a row is learned in the usual way."""

    __tablename__ = "learning"
    noun = "way of learning"
    plural = "ways of learning"
    topic = "training"

    task_id: Mapped[int] = belongs_to("tasks", primary_key=True, index=False)
    hours_to_learn: Mapped[float | None]
    months_valid: Mapped[int | None]
    taught_by: Mapped[TaughtBy] = mapped_column(Text)
    course_fee: Mapped[float]
    course_wait_weeks: Mapped[int]

    task: Mapped[Task] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return self.task.name


class Prerequisite(InTeam, Audited, Base):
    __tablename__ = "prerequisites"
    noun = "prerequisite"
    topic = "matrix"
    unaudited = ("earlier_id",)

    task_id: Mapped[int] = belongs_to("tasks", primary_key=True, index=False)
    earlier_id: Mapped[int] = belongs_to("tasks", primary_key=True)

    task: Mapped[Task] = relationship(foreign_keys="Prerequisite.task_id", lazy="joined")
    earlier: Mapped[Task] = relationship(foreign_keys="Prerequisite.earlier_id", lazy="joined")

    @property
    def label(self) -> str:
        return f"{self.earlier.name} before {self.task.name}"


class TrainingRecord(InTeam, Audited, Base):
    """Teachers and signers are kept by name, so that the evidence outlasts their leaving."""

    __tablename__ = "training_records"
    __table_args__ = (
        Index(
            None, "worker_id", "task_id", unique=True, postgresql_where=text("signed_on IS NULL")
        ),
    )
    noun = "training"
    topic = "training"
    unaudited = ("scheduled", "entered_on", "entered_by")

    id: Mapped[int] = mapped_column(primary_key=True)
    worker_id: Mapped[int] = belongs_to("workers")
    task_id: Mapped[int] = belongs_to("tasks")
    teacher: Mapped[str | None]
    outside_course: Mapped[bool] = mapped_column(default=False)
    planned_start: Mapped[date | None]
    planned_end: Mapped[date | None]
    scheduled: Mapped[bool] = mapped_column(default=False)
    """It came from a schedule, so the next one replaces it unless it has begun."""
    started_on: Mapped[date | None]
    signed_on: Mapped[date | None]
    signed_by: Mapped[str | None]
    level: Mapped[int | None]
    expires_on: Mapped[date | None]
    note: Mapped[str | None]
    entered_on: Mapped[date | None]
    entered_by: Mapped[str | None]
    """The account that entered the sign-off."""

    worker: Mapped[Worker] = relationship(lazy="joined")
    task: Mapped[Task] = relationship(lazy="joined")

    @property
    def state(self) -> State:
        return "signed off" if self.signed_on else "under way" if self.started_on else "planned"

    @property
    def taught_by(self) -> str | None:
        return "Outside course" if self.outside_course else self.teacher

    @property
    def label(self) -> str:
        return f"{self.worker.name}: {self.task.name}"
