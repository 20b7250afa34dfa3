"""Files that wait between their upload and the confirmation of their import."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from app.db.base import Base, InTeam, belongs_to, now


class Upload(InTeam, Base):
    """In the database, because the next request may reach another web server."""

    __tablename__ = "uploads"
    noun = "upload"

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = belongs_to("users")
    name: Mapped[str]
    content: Mapped[bytes] = mapped_column(deferred=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
