"""One-time links, by hand or by mail: the first account, an invitation, a password reset."""

from datetime import timedelta

from sqlalchemy import delete, exists, select
from sqlalchemy.orm import Session

from app.db.base import now
from app.db.models.accounts import Link, User
from app.errors import NotFound
from app.services import accounts, credentials, mail, passwords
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


def offer(db: Session, sender: User | None, user: User) -> str:
    """As `for_password`, and by mail too where that is set up."""
    who = sender.email if sender else "Your manager"
    if user.password_hash or user.oidc_subject:
        subject, body = "A new password for Skillmix", f"{who} has made you a link to set one."
    else:
        subject, body = "You are invited to Skillmix", f"{who} has invited you to Skillmix."
    body += f" The link below works once, within {VALID_DAYS} days."
    mail.with_one_time_link(db, user, subject, body)
    return for_password(db, user)


def invite(db: Session, admin: User, fields: AccountFields) -> tuple[User, str]:
    accounts.require_admin(admin)
    user = accounts.create(db, fields, None)
    return user, offer(db, admin, user)


def reset(db: Session, admin: User, user_id: int) -> tuple[User, str]:
    user = accounts.get(db, admin, user_id)
    accounts.make_full(db, user)
    return user, offer(db, admin, user)


def another(db: Session, user: User) -> str | None:
    """The path of one more link, for a user whose first is still unused."""
    unused = exists().where(Link.user_id == user.id, Link.expires_at > now())
    return _issue(db, user) if db.scalar(select(unused)) else None


def use_up(db: Session, secret: str) -> User | None:
    """Returns whose it was, or None for the first account's. Their other links end with it."""
    accounts.take_turn(db)
    user = find(db, secret).user
    db.execute(delete(Link).filter_by(user_id=user and user.id))
    return user


def find(db: Session, secret: str) -> Link:
    live = select(Link).where(Link.expires_at > now())
    link = db.scalar(live.filter_by(secret_hash=credentials.digest(secret)))
    if link is None or (not link.user.is_active if link.user else accounts.any_exist(db)):
        raise NotFound("This link has been used or has expired. Ask an administrator for another.")
    return link


def redeem(db: Session, secret: str, fields: NewPassword) -> User:
    user = use_up(db, secret)
    if user is None:
        assert isinstance(fields, FirstAccount)
        return accounts.create(
            db, AccountFields(email=fields.email, is_admin=True), fields.password
        )
    user.password_hash = passwords.hashed(fields.password)
    passwords.forget_failures(db, user.email)
    credentials.end_sessions(db, user)
    return user


def _issue(db: Session, user: User | None) -> str:
    secret = credentials.new_secret()
    expires_at = now() + timedelta(days=VALID_DAYS)
    db.add(Link(user=user, secret_hash=credentials.digest(secret), expires_at=expires_at))
    return f"/welcome/{secret}"
