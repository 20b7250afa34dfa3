"""Who may see a team, and in which role."""

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.db.base import Audited, Base, InTeam, belongs_to
from app.db.models.accounts import User
from app.db.models.matrix import Worker


class Membership(InTeam, Audited, Base):
    __tablename__ = "memberships"
    __table_args__ = (UniqueConstraint("team_id", "user_id"),)
    noun = "member"
    unaudited = ("user_id",)

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = belongs_to("users")
    role: Mapped[str]
    worker_id: Mapped[int | None] = mapped_column(
        ForeignKey("workers.id", ondelete="SET NULL"), unique=True
    )
    """Which of the team's people this is: always for staff, and for a manager who works shifts."""

    user: Mapped[User] = relationship()
    worker: Mapped[Worker | None] = relationship()

    @property
    def is_invited(self) -> bool:
        """Is it an account of the team's own, whose invitation has not been used?"""
        user = self.user
        return user.home_team_id is not None and not (user.password_hash or user.oidc_subject)

    @property
    def label(self) -> str:
        return f"{self.user.email} ({self.worker.name})" if self.worker else self.user.email


SEES_TEAM = Membership.role != "staff"
"""For every query that reaches a team's data through its members."""
