"""One-time links, passed on by hand: the first account, an invitation, a password reset."""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.db.base import now
from app.db.models.accounts import Link, User
from app.errors import NotFound
from app.services import accounts, credentials, passwords
from app.services.accounts import AccountFields, Email
from app.services.passwords import NewPassword

VALID_DAYS = 3


class FirstAccount(NewPassword):
    email: Email


def for_first_account(db: Session) -> str | None:
    """The link's path, or None once there is an account."""
    return None if accounts.any_exist(db) else _issue(db, None)


def for_password(db: Session, user: User) -> str:
    """The link's path. The user's earlier links stop working."""
    db.execute(delete(Link).filter_by(user_id=user.id))
    return _issue(db, user)


def invite(db: Session, admin: User, fields: AccountFields) -> tuple[User, str]:
    accounts.require_admin(admin)
    user = accounts.create(db, fields, None)
    return user, for_password(db, user)


def reset(db: Session, admin: User, user_id: int) -> tuple[User, str]:
    user = accounts.get(db, admin, user_id)
    return user, for_password(db, user)


def find(db: Session, secret: str) -> Link:
    live = select(Link).where(Link.expires_at > now())
    link = db.scalar(live.filter_by(secret_hash=credentials.digest(secret)))
    if link is None or (not link.user.is_active if link.user else accounts.any_exist(db)):
        raise NotFound("This link has been used or has expired. Ask an administrator for another.")
    return link


def redeem(db: Session, secret: str, fields: NewPassword) -> User:
    accounts.take_turn(db)
    link = find(db, secret)
    db.delete(link)
    if link.user is None:
        assert isinstance(fields, FirstAccount)
        return accounts.create(
            db, AccountFields(email=fields.email, is_admin=True), fields.password
        )
    link.user.password_hash = passwords.hashed(fields.password)
    passwords.forget_failures(db, link.user.email)
    credentials.end_sessions(db, link.user)
    return link.user


def _issue(db: Session, user: User | None) -> str:
    secret = credentials.new_secret()
    expires_at = now() + timedelta(days=VALID_DAYS)
    db.add(Link(user=user, secret_hash=credentials.digest(secret), expires_at=expires_at))
    return f"/welcome/{secret}"
