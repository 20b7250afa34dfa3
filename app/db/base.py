"""What tables share: column types, naming, and the marks that make a row audited or versioned."""

from collections.abc import Set
from datetime import UTC, datetime
from typing import Any, ClassVar, Literal

from sqlalchemy import JSON, DateTime, Double, ForeignKey, MetaData, Text
from sqlalchemy.orm import DeclarativeBase, Mapped, declared_attr, mapped_column

Json = dict[str, Any]
Topic = Literal["matrix", "products", "demand", "rules", "pay", "training", "other"]
"""What a change bears on. A run is out of date once a topic that it read has changed."""


def now() -> datetime:
    return datetime.now(UTC)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
        }
    )
    type_annotation_map = {
        str: Text,
        float: Double,
        datetime: DateTime(timezone=True),
        Json: JSON(none_as_null=True),  # not JSONB, which reorders a document's keys
    }

    noun: ClassVar[str] = "record"
    """What a user calls one row."""
    plural: ClassVar[str | None] = None
    """Where adding an s to the noun is wrong."""


def belongs_to(table: str, **options: Any) -> Mapped[Any]:
    """A reference to the row without which this one is deleted."""
    options.setdefault("index", True)
    return mapped_column(ForeignKey(f"{table}.id", ondelete="CASCADE"), **options)


def refers_to(table: str) -> Mapped[Any]:
    """A reference that is cleared when its row is deleted."""
    return mapped_column(ForeignKey(f"{table}.id", ondelete="SET NULL"), index=True)


class InTeam:
    team_id: Mapped[int] = belongs_to("teams", sort_order=-1)


class Audited:
    """Each insert, update and delete through the ORM is written to the team's history."""

    topic: ClassVar[Topic] = "other"
    unaudited: ClassVar[tuple[str, ...]] = ()
    """Columns that history leaves out: secrets and bulky documents."""

    def topic_of_change(self, columns: Set[str]) -> Topic:
        return self.topic

    @property
    def label(self) -> str:
        """Which one it is, for the history."""
        return str(getattr(self, "name", ""))


class Versioned:
    """An update of a row that someone else changed meanwhile fails, rather than overwriting."""

    version: Mapped[int] = mapped_column(sort_order=1)

    @declared_attr.directive
    def __mapper_args__(cls) -> dict[str, Any]:
        return {"version_id_col": cls.version}

    def touch(self) -> None:
        """Count a change to a part of this row that lives in another table."""
        if self.version is not None:
            self.version += 1
