"""What a team has settled about its files, so that it is not asked again."""

from sqlalchemy import JSON, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.db.base import Base, InTeam, Json, belongs_to
from app.db.models.demand import TeamShift


class ImportLayout(InTeam, Base):
    __tablename__ = "import_layouts"
    noun = "remembered layout"

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]
    headings: Mapped[list[str]] = mapped_column(JSON)
    """As written, so that erasing a person finds a name among them."""
    choices: Mapped[Json]


class RosterCode(InTeam, Base):
    __tablename__ = "roster_codes"
    __table_args__ = (UniqueConstraint("team_id", "code"),)
    noun = "roster code"

    id: Mapped[int] = mapped_column(primary_key=True)
    code: Mapped[str]
    kind: Mapped[str]
    """`shift`, `leave` or `off`."""
    shift_id: Mapped[int | None] = belongs_to("shifts")

    shift: Mapped[TeamShift | None] = relationship(lazy="joined")

    @property
    def meaning(self) -> str:
        return self.shift.name if self.shift else self.kind
