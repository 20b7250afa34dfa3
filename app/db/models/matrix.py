"""People, crews, tasks, products and who can do what."""

import secrets
from collections.abc import Set
from datetime import date
from typing import Any

from sqlalchemy import CheckConstraint, UniqueConstraint
from sqlalchemy.orm import Mapped, attribute_keyed_dict, declared_attr, mapped_column, relationship

from app.db.base import Audited, Base, InTeam, Topic, Versioned, belongs_to, refers_to


class Task(InTeam, Audited, Versioned, Base):
    __tablename__ = "tasks"
    __table_args__ = (UniqueConstraint("team_id", "name"),)
    noun = "task"
    topic = "matrix"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    training_cost: Mapped[float] = mapped_column(default=1)
    max_share: Mapped[float | None]
    weight: Mapped[float] = mapped_column(default=1)
    revenue: Mapped[float | None]
    handling_minutes: Mapped[float | None]
    service_target: Mapped[float | None]
    """With one, the task is a queue."""
    answer_seconds: Mapped[float | None]
    patience_seconds: Mapped[float | None]
    min_holders: Mapped[int | None]
    """In each crew, in place of the team's number."""
    posts: Mapped[int | None]
    """People of each crew on it at one time, for a team that is to be ready for that."""

    def topic_of_change(self, columns: Set[str]) -> Topic:
        """These play no part in Cover and Training, whose answers so stay up to date."""
        queue = {"service_target", "answer_seconds", "patience_seconds"}
        return (
            "demand" if columns <= {"weight", "revenue", "handling_minutes", *queue} else "matrix"
        )


class Crew(InTeam, Audited, Versioned, Base):
    """People who work together, and cannot stand in for another crew."""

    __tablename__ = "crews"
    __table_args__ = (UniqueConstraint("team_id", "name"),)
    noun = "crew"
    topic = "matrix"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    share: Mapped[float | None]
    absences: Mapped[int | None]


class CoverAim(InTeam, Audited, Versioned, Base):
    """A team has none until it departs from the defaults."""

    __tablename__ = "cover_aims"
    __table_args__ = (UniqueConstraint("team_id"),)
    noun = "aim for cover"
    topic = "matrix"

    id: Mapped[int] = mapped_column(primary_key=True)
    ready_for: Mapped[str | None]
    history_share: Mapped[float]
    growth: Mapped[float]
    days_a_week: Mapped[float | None]
    min_holders: Mapped[int]
    renewal_share: Mapped[float]


class Worker(InTeam, Audited, Versioned, Base):
    __tablename__ = "workers"
    __table_args__ = (UniqueConstraint("team_id", "name"),)
    noun = "person"
    plural = "people"
    topic = "matrix"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    hours: Mapped[float]
    """In a planning period. With a contract, they follow from it."""
    contract_hours: Mapped[float | None]
    max_skills: Mapped[int | None]
    primary_task_id: Mapped[int | None] = refers_to("tasks")
    archived: Mapped[bool] = mapped_column(default=False)
    crew_id: Mapped[int | None] = refers_to("crews")

    primary_task: Mapped[Task | None] = relationship()
    crew: Mapped[Crew | None] = relationship()
    exclusions: Mapped[dict[int, "Exclusion"]] = relationship(
        collection_class=attribute_keyed_dict("task_id"),
        cascade="all, delete-orphan",
        passive_deletes=True,
        back_populates="worker",
    )

    def topic_of_change(self, columns: Set[str]) -> Topic:
        return "rules" if columns == {"contract_hours"} else "matrix"


class _PersonAndTask(InTeam, Audited):
    topic = "matrix"

    worker_id: Mapped[int] = belongs_to("workers", primary_key=True, index=False)
    task_id: Mapped[int] = belongs_to("tasks", primary_key=True)


class Exclusion(_PersonAndTask, Base):
    """A task that a person cannot learn."""

    __tablename__ = "exclusions"
    noun = "“cannot learn” mark"

    worker: Mapped[Worker] = relationship(back_populates="exclusions")
    task: Mapped[Task] = relationship()

    @property
    def label(self) -> str:
        return f"{self.worker.name}: {self.task.name}"


class Skill(_PersonAndTask, Versioned, Base):
    """A cell of the matrix. Level 0 has no row."""

    __tablename__ = "skills"
    __table_args__ = (CheckConstraint("level BETWEEN 1 AND 4", name="level"),)
    noun = "skill"

    level: Mapped[int]
    productivity: Mapped[float | None]
    expires_on: Mapped[date | None]

    worker: Mapped[Worker] = relationship()
    task: Mapped[Task] = relationship()

    @declared_attr.directive
    def __mapper_args__(cls) -> dict[str, Any]:
        # A cell that was cleared and filled again must not come back with the version it had.
        return {
            "version_id_col": cls.version,
            "version_id_generator": lambda version: (version or secrets.randbelow(10**9)) + 1,
        }

    @property
    def label(self) -> str:
        return f"{self.worker.name}: {self.task.name}"


class Product(InTeam, Audited, Versioned, Base):
    __tablename__ = "products"
    __table_args__ = (UniqueConstraint("team_id", "name"),)
    noun = "product"
    topic = "products"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    max_share: Mapped[float]

    steps: Mapped[dict[int, "ProductStep"]] = relationship(
        collection_class=attribute_keyed_dict("task_id"),
        cascade="all, delete-orphan",
        passive_deletes=True,
        back_populates="product",
        order_by="ProductStep.task_id",
    )


class ProductStep(InTeam, Audited, Base):
    """The hours of one task that one unit of a product takes."""

    __tablename__ = "product_steps"
    noun = "product time"
    topic = "products"

    product_id: Mapped[int] = belongs_to("products", primary_key=True, index=False)
    task_id: Mapped[int] = belongs_to("tasks", primary_key=True)
    hours: Mapped[float]

    product: Mapped[Product] = relationship(back_populates="steps")
    task: Mapped[Task] = relationship()

    @property
    def label(self) -> str:
        return f"{self.product.name}: {self.task.name}"
