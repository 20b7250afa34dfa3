"""Tours, work rules, leave, requests, and the rosters made from them."""

import datetime as dt
from typing import Literal

from sqlalchemy import ARRAY, Double, Index, Integer, Text, Time, UniqueConstraint
from sqlalchemy.orm import Mapped, attribute_keyed_dict, mapped_column, relationship

from app import words
from app.db.base import Audited, Base, InTeam, Json, Versioned, belongs_to, now, refers_to
from app.db.models.demand import TeamShift
from app.db.models.matrix import Task, Worker
from app.problems.roster.document import Goal

RequestKind = Literal["unavailable", "pinned", "wish-off", "wish-work"]


class _Rule(InTeam, Audited):
    topic = "rules"


class TeamTour(_Rule, Versioned, Base):
    __tablename__ = "tours"
    __table_args__ = (UniqueConstraint("team_id", "name"),)
    noun = "weekly pattern"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    cost: Mapped[float | None]

    days: Mapped[dict[int, "TourDay"]] = relationship(
        collection_class=attribute_keyed_dict("weekday"),
        cascade="all, delete-orphan",
        passive_deletes=True,
        back_populates="tour",
        lazy="selectin",
    )


class TourDay(_Rule, Base):
    __tablename__ = "tour_days"
    noun = "day of a weekly pattern"
    plural = "days of weekly patterns"
    unaudited = ("tour_id", "shift_id")

    tour_id: Mapped[int] = belongs_to("tours", primary_key=True, index=False)
    weekday: Mapped[int] = mapped_column(primary_key=True)
    shift_id: Mapped[int] = belongs_to("shifts", primary_key=True)

    tour: Mapped[TeamTour] = relationship(back_populates="days")
    shift: Mapped[TeamShift] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return f"{self.tour.name}: {self.shift.name}"


class StoredRules(_Rule, Versioned, Base):
    """The team's work rules, or one person's exceptions to them."""

    __tablename__ = "work_rules"
    __table_args__ = (UniqueConstraint("team_id", "worker_id", postgresql_nulls_not_distinct=True),)
    noun = "set of work rules"
    plural = "sets of work rules"

    id: Mapped[int] = mapped_column(primary_key=True)
    worker_id: Mapped[int | None] = belongs_to("workers")
    min_days: Mapped[int | None]
    max_days: Mapped[int | None]
    min_hours: Mapped[float | None]
    max_hours: Mapped[float | None]
    consecutive_days_off: Mapped[int | None]
    longest_run: Mapped[int | None]
    rest_hours: Mapped[float | None]
    fair_weekends: Mapped[bool | None]
    fair_nights: Mapped[bool | None]
    fair_holidays: Mapped[bool | None]
    use_tours: Mapped[bool | None]
    overtime_hours: Mapped[float | None]

    worker: Mapped[Worker | None] = relationship()

    @property
    def label(self) -> str:
        return self.worker.name if self.worker else "The team"


class OwnTour(_Rule, Base):
    """A person who has any of these works only these tours."""

    __tablename__ = "own_tours"
    noun = "personal weekly pattern"
    unaudited = ("tour_id",)

    worker_id: Mapped[int] = belongs_to("workers", primary_key=True, index=False)
    tour_id: Mapped[int] = belongs_to("tours", primary_key=True)
    cost: Mapped[float | None]

    worker: Mapped[Worker] = relationship()
    tour: Mapped[TeamTour] = relationship()

    @property
    def label(self) -> str:
        return f"{self.worker.name}: {self.tour.name}"


class ShiftMinimum(_Rule, Base):
    __tablename__ = "shift_minimums"
    noun = "minimum of qualified people"
    plural = "minimums of qualified people"
    topic = "matrix"  # Cover and Training count them too
    unaudited = ("shift_id",)

    task_id: Mapped[int] = belongs_to("tasks", primary_key=True, index=False)
    shift_id: Mapped[int] = belongs_to("shifts", primary_key=True)
    people: Mapped[int]

    task: Mapped[Task] = relationship(lazy="joined")
    shift: Mapped[TeamShift] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return f"{self.task.name}: {self.shift.name}"


class _OfPerson(InTeam, Audited):
    worker_id: Mapped[int] = belongs_to("workers")


class Leave(_OfPerson, Base):
    __tablename__ = "leave"
    noun = "spell of leave"
    plural = "spells of leave"
    topic = "rules"

    id: Mapped[int] = mapped_column(primary_key=True)
    first: Mapped[dt.date]
    last: Mapped[dt.date]
    start: Mapped[dt.time | None]
    end: Mapped[dt.time | None]
    note: Mapped[str]

    worker: Mapped[Worker] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return self.worker.name


class ShiftRequest(_OfPerson, Base):
    """About one date or about a weekday of every week; about one shift or about all."""

    __tablename__ = "shift_requests"
    noun = "request"
    topic = "rules"
    unaudited = ("shift_id",)

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[RequestKind] = mapped_column(Text)
    date: Mapped[dt.date | None]
    weekday: Mapped[int | None]
    shift_id: Mapped[int | None] = belongs_to("shifts")

    worker: Mapped[Worker] = relationship(lazy="joined")
    shift: Mapped[TeamShift | None] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return f"{self.worker.name}: {self.shift.name}" if self.shift else self.worker.name


class CalendarFeed(_OfPerson, Base):
    __tablename__ = "calendar_feeds"
    noun = "calendar link"
    unaudited = ("secret_hash", "created_at")

    id: Mapped[int] = mapped_column(primary_key=True)
    secret_hash: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[dt.datetime] = mapped_column(default=now)

    worker: Mapped[Worker] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return self.worker.name


class Roster(InTeam, Versioned, Base):
    """A draft until it is published, and never changed after."""

    __tablename__ = "rosters"
    __table_args__ = (Index(None, "team_id", "last"),)
    noun = "roster"

    id: Mapped[int] = mapped_column(primary_key=True)
    first: Mapped[dt.date]
    last: Mapped[dt.date]
    shift_names: Mapped[list[str]] = mapped_column(ARRAY(Text))
    shift_starts: Mapped[list[dt.time]] = mapped_column(ARRAY(Time))
    shift_ends: Mapped[list[dt.time]] = mapped_column(ARRAY(Time))
    shift_breaks: Mapped[Json] = mapped_column(default=dict)
    """By name, for the shifts that have any."""
    interval: Mapped[int | None]
    goal: Mapped[Goal] = mapped_column(Text)
    seed: Mapped[int]
    run_id: Mapped[int | None] = refers_to("runs")
    published_at: Mapped[dt.datetime | None]
    edition: Mapped[int | None]
    """Counts the published rosters that start on the same day."""
    outlook: Mapped[Json | None] = mapped_column(deferred=True)
    outlook_key: Mapped[str | None]
    """A digest of the people and the demand that the outlook was judged with."""

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def weeks(self) -> int:
        """A part of a week counts as one."""
        return -(-self.days // 7)

    @property
    def dates(self) -> str:
        return f"{words.short_day(self.first)} to {words.day(self.last)}"


class RosterLine(InTeam, Base):
    __tablename__ = "roster_lines"
    noun = "line of a roster"
    plural = "lines of rosters"

    roster_id: Mapped[int] = belongs_to("rosters", primary_key=True, index=False)
    worker_id: Mapped[int] = belongs_to("workers", primary_key=True)
    periods: Mapped[list[int]] = mapped_column(ARRAY(Integer))
    """Day × number of shifts + shift."""
    breaks: Mapped[Json] = mapped_column(default=dict)
    """By period: the minutes after the shift's start at which each of its breaks begins."""
    beyond_contract: Mapped[list[float] | None] = mapped_column(ARRAY(Double))
    """Per day, hours worked less hours due, as they were on publishing."""
