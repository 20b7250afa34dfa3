"""Accounts, and their administration."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field
from sqlalchemy import delete, exists, func, select
from sqlalchemy.orm import Session

from app.db.models.accounts import Credential, User
from app.db.models.members import Membership
from app.db.models.teams import Team
from app.errors import Conflict, Forbidden, Invalid, NotFound
from app.problems.base import Document
from app.services import credentials, editing, passwords
from app.services.paging import Paged, Window, page_of

_ACCOUNTS_LOCK = 0x536B_4163


def _address(text: str) -> str:
    email = text.strip().lower()
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", email) or not email.isprintable():
        raise Invalid("Enter an e-mail address, such as name@example.org.")
    return email


Email = Annotated[str, Field(max_length=320), AfterValidator(_address)]


class AccountFields(Document):
    email: Email
    is_admin: bool = Field(default=False, strict=True)


class AccountChange(Document):
    is_admin: bool = Field(default_factory=bool, strict=True)
    is_active: bool = Field(default_factory=bool, strict=True)


def take_turn(db: Session) -> None:
    """Changes to the set of accounts go one at a time, until the transaction ends."""
    db.execute(select(func.pg_advisory_xact_lock(_ACCOUNTS_LOCK)))


def any_exist(db: Session) -> bool:
    return bool(db.scalar(select(exists().select_from(User))))


def find(db: Session, email: str) -> User | None:
    return db.scalar(select(User).filter_by(email=email.strip().lower()))


def named(db: Session, email: str) -> User:
    user = find(db, email)
    if user is None:
        raise Invalid(f"There is no account for {email}.", "email")
    return user


def create(db: Session, fields: AccountFields, password: str | None) -> User:
    take_turn(db)
    if find(db, fields.email):
        raise Invalid(f"There is already an account for {fields.email}.", "email")
    user = User(**fields.model_dump(), password_hash=password and passwords.hashed(password))
    db.add(user)
    db.flush()
    adopt_samples(db, user)
    return user


def adopt_samples(db: Session, user: User) -> None:
    """Sample teams that were made before any account go to the first one."""
    ownerless = select(Team).where(Team.is_sample, ~exists().where(Membership.team_id == Team.id))
    db.add_all(
        Membership(team_id=t.id, user=user, role="owner") for t in db.scalars(ownerless).all()
    )


def require_admin(user: User) -> None:
    if not user.is_admin:
        raise Forbidden("Only an administrator can manage accounts.")


def require_full(user: User, place: str) -> None:
    if user.home_team_id is not None:
        raise Invalid(
            f"{user.email} is a staff account of one team. An administrator makes it a full "
            "account with a new link, under All accounts.",
            place,
        )


def make_full(db: Session, user: User) -> None:
    """On an administrator's word. Whatever the team's owners could have set stops working."""
    take_turn(db)
    if user.home_team_id is not None:
        user.home_team_id = user.password_hash = user.oidc_subject = None
        db.execute(delete(Credential).filter_by(user_id=user.id))


def listing(db: Session, admin: User, window: Window) -> Paged[User]:
    require_admin(admin)
    return page_of(db, select(User).order_by(User.email), window)


def get(db: Session, admin: User, user_id: int) -> User:
    require_admin(admin)
    user = db.get(User, user_id)
    if user is None:
        raise NotFound("There is no such account.")
    return user


def change(db: Session, admin: User, user_id: int, fields: AccountChange) -> User:
    take_turn(db)
    user = get(db, admin, user_id)
    if fields.is_admin:
        require_full(user, "is_admin")
    editing.assign(user, fields)
    if not db.scalar(select(exists().where(User.is_admin, User.is_active))):
        raise Conflict("This is the last administrator. Make someone else one first.")
    if not user.is_active:
        credentials.end_sessions(db, user)
    return user
