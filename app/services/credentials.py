"""Sessions and API tokens: random secrets of which only a hash is kept."""

import hashlib
import secrets
from datetime import timedelta
from typing import Literal

from pydantic import Field
from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Session

from app.db import audit
from app.db.base import now
from app.db.models.accounts import Credential, User
from app.errors import NotFound, NotSignedIn
from app.problems.base import Document
from app.services.editing import TrimmedName
from app.services.paging import Paged, Window, page_of

Purpose = Literal["session", "token"]
_USE_NOTED_EVERY = timedelta(minutes=5)
_BY_SECRET = select(Credential).filter_by(
    purpose=bindparam("purpose"), secret_hash=bindparam("digest")
)


class TokenFields(Document):
    name: TrimmedName
    days: int | None = Field(
        default=None, strict=True, ge=1, le=3650, description="Until it expires; null for never."
    )


def digest(secret: str) -> str:
    """A fast hash is enough for secrets, which are too long to guess."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def issue(
    db: Session, user: User, purpose: Purpose, name: str, days: float | None
) -> tuple[Credential, str]:
    """The secret is returned this once."""
    if purpose == "session":
        db.execute(
            delete(Credential).filter_by(purpose=purpose).where(Credential.expires_at < now())
        )
    secret = f"smx_{new_secret()}"
    credential = Credential(
        user=user,
        purpose=purpose,
        name=name,
        secret_hash=digest(secret),
        expires_at=now() + timedelta(days=days) if days else None,
    )
    db.add(credential)
    db.flush()
    return credential, secret


def authenticate(db: Session, purpose: Purpose, secret: str | None) -> Credential:
    """Changes made through `db` from here on are put down to the credential's user."""
    found = None
    if secret:
        found = db.scalar(_BY_SECRET, {"purpose": purpose, "digest": digest(secret)})
    if not found or not found.user.is_active or (found.expires_at and found.expires_at < now()):
        raise NotSignedIn(
            "You are signed out."
            if purpose == "session"
            else "Send a valid API token as “Authorization: Bearer TOKEN”."
        )
    if found.last_used_at is None or now() - found.last_used_at > _USE_NOTED_EVERY:
        found.last_used_at = now()
        db.commit()  # so that the row is not locked for the rest of the request
    db.info[audit.AUTHOR] = found.user.email
    return found


def listing(db: Session, user: User, purpose: Purpose, window: Window) -> Paged[Credential]:
    mine = select(Credential).filter_by(user_id=user.id, purpose=purpose)
    return page_of(db, mine.order_by(Credential.id.desc()), window)


def revoke(db: Session, user: User, purpose: Purpose, credential_id: int) -> None:
    found = db.get(Credential, credential_id)
    if found is None or (found.user_id, found.purpose) != (user.id, purpose):
        raise NotFound(f"You have no such {purpose}.")
    db.delete(found)


def end_sessions(db: Session, user: User, *, keep: Credential | None = None) -> None:
    sessions = delete(Credential).filter_by(user_id=user.id, purpose="session")
    db.execute(sessions.where(Credential.id != (keep.id if keep else 0)))
