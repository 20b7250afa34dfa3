"""Argon2 passwords, and the limit on wrong guesses."""

import secrets
import threading
from datetime import timedelta
from functools import cache
from typing import Annotated

from pwdlib import PasswordHash
from pwdlib.hashers.argon2 import Argon2Hasher
from pydantic import AfterValidator, Field
from sqlalchemy import ColumnElement, delete, func, select
from sqlalchemy.orm import Session

from app import limits
from app.db.base import now
from app.db.models.accounts import Credential, FailedSignIn, User
from app.errors import Invalid, TooMany
from app.problems.base import Document
from app.services import credentials

SHORTEST = 8
_WINDOW = timedelta(minutes=limits.SIGN_IN_WINDOW_MINUTES)
# OWASP's Argon2id setting of 19 MiB, and two hashes at a time, keep a burst of sign-ins small.
_hasher = PasswordHash([Argon2Hasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)])
_hashing = threading.Semaphore(2)


def _long_enough(password: str) -> str:
    if len(password) < SHORTEST:
        raise Invalid(f"Use at least {SHORTEST} characters.")
    return password


Password = Annotated[str, Field(max_length=1000), AfterValidator(_long_enough)]


class NewPassword(Document):
    password: Password


class PasswordChange(NewPassword):
    current_password: str = Field(max_length=1000)


def hashed(password: str) -> str:
    with _hashing:
        return _hasher.hash(password)


def sign_in(db: Session, email: str, password: str, address: str) -> User:
    user = verify(db, email.strip().lower()[:320], password, address)
    if user is None:
        raise Invalid("That e-mail address and password do not match.")
    return user


def change(db: Session, credential: Credential, fields: PasswordChange, address: str) -> None:
    """Signs the user out everywhere else."""
    user = verify(db, credential.user.email, fields.current_password, address)
    if user is None:
        raise Invalid("That is not your present password.", "current_password")
    user.password_hash = hashed(fields.password)
    credentials.end_sessions(db, user, keep=credential)


def verify(db: Session, email: str, password: str, address: str) -> User | None:
    """A failure is committed at once, so that it counts although the request is then refused."""
    db.execute(select(func.pg_advisory_xact_lock(func.hashtext(email))))
    if (
        _failures(db, FailedSignIn.email == email) >= limits.FAILED_SIGN_INS_PER_ACCOUNT
        or _failures(db, FailedSignIn.address == address) >= limits.FAILED_SIGN_INS_PER_ADDRESS
    ):
        raise TooMany(
            f"Too many wrong passwords. Wait {limits.SIGN_IN_WINDOW_MINUTES} minutes, "
            "or ask an administrator for a reset link."
        )
    user = db.scalar(select(User).filter_by(email=email, is_active=True))
    stored = (user and user.password_hash) or _decoy()
    with _hashing:
        matches = _hasher.verify(password, stored)
    if matches:
        forget_failures(db, email)
        return user
    db.execute(delete(FailedSignIn).where(FailedSignIn.at < now() - _WINDOW))
    db.add(FailedSignIn(email=email, address=address))
    db.commit()
    return None


def forget_failures(db: Session, email: str) -> None:
    db.execute(delete(FailedSignIn).filter_by(email=email))


def _failures(db: Session, of: ColumnElement[bool]) -> int:
    return db.scalar(select(func.count()).where(of, FailedSignIn.at > now() - _WINDOW)) or 0


@cache
def _decoy() -> str:
    """Checked for an unknown address, so that the delay does not tell which accounts exist."""
    return hashed(secrets.token_hex())
