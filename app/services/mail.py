"""The outbox. Mail is queued in the transaction of its change, and a worker sends it later."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.db.base import now
from app.db.models.accounts import User
from app.db.models.mail import Mail
from app.db.models.members import Membership

IS_ON = "mail is on"
"""The key in a session's `info` without which nothing is queued."""
GIVE_UP_AFTER = timedelta(days=3)
_LEASE = timedelta(minutes=5)


@dataclass(frozen=True)
class Letter:
    to: str
    subject: str
    body: str


def is_on(db: Session) -> bool:
    return bool(db.info.get(IS_ON))


def to_member(db: Session, member: Membership, subject: str, body: str, path: str) -> None:
    whose = {"team_id": member.team_id, "member_id": member.id, "worker_id": member.worker_id}
    db.add(Mail(user_id=member.user_id, subject=subject, body=body, path=path, **whose))


def with_one_time_link(db: Session, user: User, subject: str, body: str) -> None:
    if is_on(db):
        db.execute(delete(Mail).filter_by(user_id=user.id, path=None))
        db.add(Mail(user=user, subject=subject, body=body))


def take(db: Session) -> Mail | None:
    """The oldest that is due. It falls due again if the sender is not heard of."""
    due = select(Mail).where(Mail.due_at <= now()).order_by(Mail.id).limit(1)
    if found := db.scalar(due.with_for_update(skip_locked=True)):
        found.due_at = now() + _LEASE
    return found


def put_off(db: Session, mail_id: int, delay: timedelta) -> None:
    db.execute(update(Mail).filter_by(id=mail_id).values(due_at=now() + delay))


def remove(db: Session, mail_id: int) -> None:
    db.execute(delete(Mail).filter_by(id=mail_id))


def give_up_old(db: Session) -> int:
    old = delete(Mail).where(Mail.created_at < now() - GIVE_UP_AFTER)
    return len(db.scalars(old.returning(Mail.id)).all())
