"""Solves: what was asked, how far it has got, and the answer."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ARRAY, BigInteger, Index, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.db.base import Base, Json, belongs_to, now, refers_to

RunState = Literal["queued", "running", "done", "failed", "cancelled"]
ACTIVE: tuple[RunState, ...] = ("queued", "running")


class Run(Base):
    __tablename__ = "runs"
    __table_args__ = (Index(None, "team_id", "kind", "id"),)
    noun = "run"

    id: Mapped[int] = mapped_column(primary_key=True)
    team_id: Mapped[int | None] = belongs_to("teams", index=False)
    """None for a document posted on its own, which only its author sees."""
    user_id: Mapped[int | None] = refers_to("users")
    kind: Mapped[str]
    options: Mapped[Json | None] = mapped_column(deferred=True)
    problem: Mapped[Json] = mapped_column(deferred=True)
    topics: Mapped[list[str]] = mapped_column(ARRAY(Text), default=list)
    last_change_id: Mapped[int] = mapped_column(BigInteger, default=0)
    """The newest line of the team's history when the problem was written."""

    state: Mapped[RunState] = mapped_column(Text, default="queued", index=True)
    job_id: Mapped[int | None] = mapped_column(BigInteger)
    attempt: Mapped[int] = mapped_column(default=0)
    """Counts the times that a worker took the run. Only the latest may write to it."""
    stop_requested: Mapped[bool] = mapped_column(default=False)
    progress: Mapped[Json | None]
    result: Mapped[Json | None] = mapped_column(deferred=True)
    error: Mapped[str | None]
    created_at: Mapped[datetime] = mapped_column(default=now)
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE
