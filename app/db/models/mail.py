"""Mail that waits to be sent, and the lapsing certificates that mail has warned of."""

from datetime import date, datetime

from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.db.base import Base, InTeam, belongs_to, now
from app.db.models.accounts import User


class Mail(Base):
    """Deleted once sent, or with the membership or the person that it was for."""

    __tablename__ = "mails"
    noun = "unsent mail"

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = belongs_to("users")
    team_id: Mapped[int | None] = belongs_to("teams")
    member_id: Mapped[int | None] = belongs_to("memberships")
    worker_id: Mapped[int | None] = belongs_to("workers")
    subject: Mapped[str]
    body: Mapped[str]
    path: Mapped[str | None]
    """The page that it ends with. None for a one-time link, whose secret is never stored."""
    created_at: Mapped[datetime] = mapped_column(default=now)
    due_at: Mapped[datetime] = mapped_column(default=now, index=True)

    user: Mapped[User] = relationship()


class LapseWarning(InTeam, Base):
    __tablename__ = "lapse_warnings"
    noun = "warning of a lapsing certificate"
    plural = "warnings of lapsing certificates"

    worker_id: Mapped[int] = belongs_to("workers", primary_key=True, index=False)
    task_id: Mapped[int] = belongs_to("tasks", primary_key=True)
    expires_on: Mapped[date] = mapped_column(primary_key=True)
    is_last: Mapped[bool] = mapped_column(primary_key=True)
