"""Work rules as typed rows, the groups that they are for, and corrections of hours balances."""

import datetime as dt

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, attribute_keyed_dict, mapped_column, relationship

from app.db.base import Audited, Base, InTeam, Json, Versioned, belongs_to
from app.db.models.matrix import Task, Worker


class WorkerGroup(InTeam, Audited, Versioned, Base):
    __tablename__ = "worker_groups"
    __table_args__ = (UniqueConstraint("team_id", "name"),)
    noun = "group"
    topic = "rules"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]

    members: Mapped[dict[int, "GroupMember"]] = relationship(
        collection_class=attribute_keyed_dict("worker_id"),
        cascade="all, delete-orphan",
        passive_deletes=True,
        back_populates="group",
        order_by="GroupMember.worker_id",
    )


class GroupMember(InTeam, Audited, Base):
    __tablename__ = "group_members"
    noun = "place in a group"
    plural = "places in groups"
    topic = "rules"
    unaudited = ("group_id",)

    group_id: Mapped[int] = belongs_to("worker_groups", primary_key=True, index=False)
    worker_id: Mapped[int] = belongs_to("workers", primary_key=True)

    group: Mapped[WorkerGroup] = relationship(back_populates="members")
    worker: Mapped[Worker] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return f"{self.worker.name}: {self.group.name}"


class RosterRule(InTeam, Versioned, Base):
    """For one person, for a group, or else for the team."""

    __tablename__ = "roster_rules"
    noun = "work rule"

    id: Mapped[int] = mapped_column(primary_key=True)
    type: Mapped[str]
    worker_id: Mapped[int | None] = belongs_to("workers")
    group_id: Mapped[int | None] = belongs_to("worker_groups")
    task_id: Mapped[int | None] = belongs_to("tasks")
    penalty: Mapped[float | None]
    terms: Mapped[Json]
    """The fields that depend on the type. Shifts are given by id, so that they can be renamed."""
    usual: Mapped[bool]
    """One of the preferences that a new team starts with, as yet unchanged."""

    worker: Mapped[Worker | None] = relationship(lazy="joined")
    group: Mapped[WorkerGroup | None] = relationship(lazy="joined")
    task: Mapped[Task | None] = relationship(lazy="joined")
    places: Mapped[dict[int, "RotationPlace"]] = relationship(
        collection_class=attribute_keyed_dict("worker_id"),
        cascade="all, delete-orphan",
        passive_deletes=True,
        back_populates="rule",
        order_by="RotationPlace.worker_id",
    )


class RotationPlace(InTeam, Audited, Base):
    """The week of a rotation, from 1, that a person works in the week of its start date."""

    __tablename__ = "rotation_places"
    noun = "place on a rotation"
    plural = "places on rotations"
    topic = "rules"
    unaudited = ("rule_id",)

    worker_id: Mapped[int] = belongs_to("workers", primary_key=True, index=False)
    rule_id: Mapped[int] = belongs_to("roster_rules")
    week: Mapped[int]

    rule: Mapped[RosterRule] = relationship(back_populates="places")
    worker: Mapped[Worker] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return self.worker.name


class BalanceCorrection(InTeam, Audited, Base):
    """A person's hours beyond their contract on the morning of a date, whatever came before."""

    __tablename__ = "balance_corrections"
    noun = "correction of an hours balance"
    plural = "corrections of hours balances"
    topic = "rules"

    worker_id: Mapped[int] = belongs_to("workers", primary_key=True, index=False)
    date: Mapped[dt.date] = mapped_column(primary_key=True)
    hours: Mapped[float]

    worker: Mapped[Worker] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return self.worker.name
