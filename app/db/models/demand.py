"""Shifts, and what is known of demand: typed in, recorded, or set for one date."""

import datetime as dt

from sqlalchemy import ARRAY, JSON, CheckConstraint, Double, SmallInteger, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app import words
from app.db.base import Audited, Base, InTeam, Json, Versioned, belongs_to
from app.db.models.matrix import Task


class TeamShift(InTeam, Audited, Base):
    __tablename__ = "shifts"
    __table_args__ = (UniqueConstraint("team_id", "name", deferrable=True, initially="DEFERRED"),)
    noun = "shift"
    topic = "demand"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    start: Mapped[dt.time]
    end: Mapped[dt.time]
    breaks: Mapped[list[Json]] = mapped_column(JSON, default=list)


class DemandSource(InTeam, Audited, Versioned, Base):
    """Which demand counts for a task. Its version also stands for the task's typed-in week."""

    __tablename__ = "demand_sources"
    noun = "source of demand"
    plural = "sources of demand"
    topic = "demand"

    task_id: Mapped[int] = belongs_to("tasks", primary_key=True, index=False)
    source: Mapped[str]

    task: Mapped[Task] = relationship()

    @property
    def label(self) -> str:
        return self.task.name


class TypedDemand(InTeam, Base):
    __tablename__ = "typed_demand"
    __table_args__ = (CheckConstraint("weekday BETWEEN 0 AND 6", name="weekday"),)
    noun = "typed-in demand figure"

    task_id: Mapped[int] = belongs_to("tasks", primary_key=True, index=False)
    shift_id: Mapped[int] = belongs_to("shifts", primary_key=True)
    weekday: Mapped[int] = mapped_column(primary_key=True)
    type: Mapped[str]
    mean: Mapped[float]
    sd: Mapped[float | None]


class RecordedDay(InTeam, Base):
    """One task's history on one date. A row per day keeps a million quarter hours light."""

    __tablename__ = "demand_history"
    noun = "day of demand history"
    plural = "days of demand history"

    task_id: Mapped[int] = belongs_to("tasks", primary_key=True, index=False)
    day: Mapped[dt.date] = mapped_column(primary_key=True)
    minutes: Mapped[list[int]] = mapped_column(ARRAY(SmallInteger))
    """After midnight, rising; -1 for an amount without a time."""
    amounts: Mapped[list[float]] = mapped_column(ARRAY(Double))


class TimedDay(InTeam, Base):
    """One task's totals of handling and waiting on one date, as in `forecast.timings.Timing`."""

    __tablename__ = "demand_timings"
    noun = "day of handling times"
    plural = "days of handling times"

    task_id: Mapped[int] = belongs_to("tasks", primary_key=True, index=False)
    day: Mapped[dt.date] = mapped_column(primary_key=True)
    handled: Mapped[float]
    handle_seconds: Mapped[float]
    offered: Mapped[float]
    abandoned: Mapped[float]
    wait_seconds: Mapped[float]


class DemandOverride(InTeam, Audited, Base):
    __tablename__ = "demand_overrides"
    __table_args__ = (
        UniqueConstraint(
            "team_id", "date", "task_id", "shift_id", postgresql_nulls_not_distinct=True
        ),
    )
    noun = "special date"
    topic = "demand"
    unaudited = ("shift_id",)

    id: Mapped[int] = mapped_column(primary_key=True)
    date: Mapped[dt.date]
    task_id: Mapped[int | None] = belongs_to("tasks")
    shift_id: Mapped[int | None] = belongs_to("shifts")
    unit: Mapped[str]
    amount: Mapped[float]
    note: Mapped[str]

    task: Mapped[Task | None] = relationship(lazy="joined")
    shift: Mapped[TeamShift | None] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return ", ".join([str(self.date), *(part.name for part in (self.task, self.shift) if part)])


class TeamEvent(InTeam, Audited, Base):
    __tablename__ = "demand_events"
    noun = "event"
    topic = "demand"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    date: Mapped[dt.date]
    days: Mapped[int]
    repeat: Mapped[str]

    @property
    def label(self) -> str:
        return f"{self.name}, {words.day(self.date)}"


class OddSpell(InTeam, Audited, Base):
    """Days of the history that the forecast does not learn from."""

    __tablename__ = "odd_spells"
    noun = "odd spell"
    topic = "demand"

    id: Mapped[int] = mapped_column(primary_key=True)
    first: Mapped[dt.date]
    last: Mapped[dt.date]
    task_id: Mapped[int | None] = belongs_to("tasks")
    note: Mapped[str]

    task: Mapped[Task | None] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        days = f"{words.day(self.first)} to {words.day(self.last)}"
        return f"{self.task.name}, {days}" if self.task else days
