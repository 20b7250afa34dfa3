"""What people cost, and groups of people that a team does not have yet."""

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, attribute_keyed_dict, mapped_column, relationship

from app.db.base import Audited, Base, InTeam, Versioned, belongs_to
from app.db.models.matrix import Task


class Pay(InTeam, Audited, Versioned, Base):
    __tablename__ = "pay"
    __table_args__ = (UniqueConstraint("team_id"),)
    noun = "wage"
    topic = "pay"

    id: Mapped[int] = mapped_column(primary_key=True)
    wage: Mapped[float | None]
    premium: Mapped[float]


class AddedGroup(InTeam, Audited, Versioned, Base):
    __tablename__ = "added_groups"
    __table_args__ = (UniqueConstraint("team_id", "name"),)
    noun = "group"
    topic = "pay"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    wage: Mapped[float | None]

    skills: Mapped[dict[int, "GroupSkill"]] = relationship(
        collection_class=attribute_keyed_dict("task_id"),
        cascade="all, delete-orphan",
        passive_deletes=True,
        back_populates="group",
        order_by="GroupSkill.task_id",
    )


class GroupSkill(InTeam, Audited, Base):
    __tablename__ = "group_skills"
    noun = "skill of a group"
    plural = "skills of groups"
    topic = "pay"

    group_id: Mapped[int] = belongs_to("added_groups", primary_key=True, index=False)
    task_id: Mapped[int] = belongs_to("tasks", primary_key=True)
    productivity: Mapped[float]

    group: Mapped[AddedGroup] = relationship(back_populates="skills")
    task: Mapped[Task] = relationship()

    @property
    def label(self) -> str:
        return f"{self.group.name}: {self.task.name}"
