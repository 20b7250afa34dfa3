"""Who may see a team, and in which role."""

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.db.base import Audited, Base, InTeam, belongs_to
from app.db.models.accounts import User


class Membership(InTeam, Audited, Base):
    __tablename__ = "memberships"
    __table_args__ = (UniqueConstraint("team_id", "user_id"),)
    noun = "member"
    unaudited = ("user_id",)

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = belongs_to("users")
    role: Mapped[str]

    user: Mapped[User] = relationship()

    @property
    def label(self) -> str:
        return self.user.email
