"""What the team's people ask for themselves."""

import datetime as dt
from typing import Literal

from sqlalchemy import Index, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.db.base import Audited, Base, InTeam, Versioned, belongs_to, now, refers_to
from app.db.models.amendments import Amendment
from app.db.models.matrix import Task, Worker

Kind = Literal["leave", "wish-off", "wish-work", "swap", "open-shift"]
State = Literal[
    "offered", "waiting", "granted", "undone", "declined", "refused", "withdrawn", "overtaken"
]
"""A swap is `offered` until a colleague agrees or has `refused`. `waiting` is for the manager."""
OPEN: tuple[State, ...] = ("offered", "waiting")


class StaffRequest(InTeam, Versioned, Base):
    """Shifts are kept by name, as a published roster keeps them."""

    __tablename__ = "staff_requests"
    __table_args__ = (Index(None, "team_id", "state"),)
    noun = "staff request"

    id: Mapped[int] = mapped_column(primary_key=True)
    worker_id: Mapped[int] = belongs_to("workers")
    kind: Mapped[Kind] = mapped_column(Text)
    state: Mapped[State] = mapped_column(Text)
    date: Mapped[dt.date | None]
    """Of the shift or the wish, or the first day of leave."""
    last: Mapped[dt.date | None]
    start: Mapped[dt.time | None]
    end: Mapped[dt.time | None]
    weekday: Mapped[int | None]
    shift: Mapped[str | None]
    return_date: Mapped[dt.date | None]
    return_shift: Mapped[str | None]
    to_anyone: Mapped[bool] = mapped_column(default=False)
    colleague_id: Mapped[int | None] = belongs_to("workers")
    """Whom a swap is offered to, or who has agreed to it."""
    note: Mapped[str | None]
    answer: Mapped[str | None]
    asked_at: Mapped[dt.datetime] = mapped_column(default=now)
    closed_at: Mapped[dt.datetime | None]
    amendment_id: Mapped[int | None] = refers_to("amendments")

    amendment: Mapped[Amendment | None] = relationship(lazy="joined")
    worker: Mapped[Worker] = relationship(foreign_keys="StaffRequest.worker_id", lazy="joined")
    colleague: Mapped[Worker | None] = relationship(
        foreign_keys="StaffRequest.colleague_id", lazy="joined"
    )

    @property
    def standing(self) -> State:
        """The state, unless the change that granting made has been undone since."""
        return "undone" if self.amendment and self.amendment.undone_at else self.state


class LearningWish(InTeam, Audited, Base):
    __tablename__ = "learning_wishes"
    noun = "wish to learn"
    plural = "wishes to learn"
    topic = "training"

    worker_id: Mapped[int] = belongs_to("workers", primary_key=True, index=False)
    task_id: Mapped[int] = belongs_to("tasks", primary_key=True)

    worker: Mapped[Worker] = relationship()
    task: Mapped[Task] = relationship()

    @property
    def label(self) -> str:
        return f"{self.worker.name}: {self.task.name}"
