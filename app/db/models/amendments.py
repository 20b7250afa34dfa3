"""What has changed in published rosters. Their lines always hold them as they now stand."""

import datetime as dt
from typing import Literal

from sqlalchemy import ARRAY, Index, Integer, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.db.base import Base, InTeam, Json, belongs_to, now, refers_to
from app.db.models.matrix import Worker
from app.db.models.rosters import Leave, Roster

Reason = Literal["sick", "leave", "stand-in", "swap", "edit"]
Kind = Literal["on", "off", "away", "open", "close"]
"""Someone is put on a shift, taken off it, or taken off it for leave; or nobody is named, and a
place on the shift is opened or closed."""


class Amendment(InTeam, Base):
    """One action, which is undone as one."""

    __tablename__ = "amendments"
    noun = "change to a published roster"
    plural = "changes to published rosters"

    id: Mapped[int] = mapped_column(primary_key=True)
    reason: Mapped[Reason] = mapped_column(Text)
    made_at: Mapped[dt.datetime] = mapped_column(default=now)
    undone_at: Mapped[dt.datetime | None]
    leave_id: Mapped[int | None] = refers_to("leave")
    """The leave that it added."""

    leave: Mapped[Leave | None] = relationship()
    shifts: Mapped[list["AmendedShift"]] = relationship(
        back_populates="amendment", order_by="AmendedShift.id", passive_deletes="all"
    )


class AmendedShift(InTeam, Base):
    """One that is `off`, `away` or `open` is an open shift until another fills it."""

    __tablename__ = "amended_shifts"
    __table_args__ = (Index(None, "team_id", "date"),)
    noun = "changed shift"

    id: Mapped[int] = mapped_column(primary_key=True)
    amendment_id: Mapped[int] = belongs_to("amendments")
    roster_id: Mapped[int | None] = refers_to("rosters")
    """The row outlasts a withdrawal, as a calendar's count of revisions must not fall."""
    worker_id: Mapped[int | None] = belongs_to("workers")
    kind: Mapped[Kind] = mapped_column(Text)
    date: Mapped[dt.date]
    shift: Mapped[str]
    breaks: Mapped[list[int]] = mapped_column(ARRAY(Integer), default=list)
    """Minutes after the shift's start."""
    fills_id: Mapped[int | None] = refers_to("amended_shifts")
    undone_at: Mapped[dt.datetime | None]

    amendment: Mapped[Amendment] = relationship(back_populates="shifts")
    roster: Mapped[Roster | None] = relationship(lazy="joined")
    worker: Mapped[Worker | None] = relationship(lazy="joined")


class Promise(InTeam, Base):
    """A roster's outlook as it was published, kept from its first amendment on."""

    __tablename__ = "promises"
    noun = "outlook on publishing"
    plural = "outlooks on publishing"

    roster_id: Mapped[int] = belongs_to("rosters", primary_key=True, index=False)
    outlook: Mapped[Json]
