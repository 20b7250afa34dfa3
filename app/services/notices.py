"""What people are told by mail, where it is set up: their shifts, answers, lapsing certificates."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from itertools import groupby

from sqlalchemy import delete, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session, joinedload

from app import words
from app.db.base import now
from app.db.models.mail import LapseWarning
from app.db.models.matrix import Skill, Worker
from app.db.models.members import Membership
from app.db.models.teams import Team
from app.services import mail
from app.services.access import Access
from app.services.matrix import EXPIRY_WARNING
from app.services.roster import published

_OWN_PAGE = "/teams/{}/me"
_LAST_WARNING = timedelta(days=14)


def tell_person(access: Access, worker_id: int, subject: str, body: str) -> None:
    """Nothing is sent to someone without an account."""
    if mail.is_on(access.db):
        for member in access.db.scalars(access.rows(Membership).filter_by(worker_id=worker_id)):
            _tell(access, member, subject, body, _OWN_PAGE)


@contextmanager
def of_shifts(access: Access, first: date, last: date) -> Iterator[None]:
    """Tell each person what the block changes of their published shifts, from today on."""
    tied = access.rows(Membership).where(Membership.worker_id.is_not(None))
    members = access.db.scalars(tied).all() if mail.is_on(access.db) else ()
    if not members:
        yield
        return
    first = max(first, access.team.today)
    before, rostered = _shifts(access, first, last), published.in_force(access, first, last)
    yield
    access.db.flush()
    after = _shifts(access, first, last)
    for member in members:
        old, new = before[member.worker_id], after[member.worker_id]
        days = sorted(day for day in old.keys() | new.keys() if old.get(day) != new.get(day))
        lines = [
            f"{words.day(day)}: {new.get(day, 'off')}"
            + (f" (was {old.get(day, 'off')})" if day in rostered else "")
            for day in days
        ]
        if lines:
            is_change = not rostered.keys().isdisjoint(days)
            subject = "Your shifts have changed" if is_change else "Your shifts are published"
            _tell(access, member, subject, "\n".join(lines), _OWN_PAGE)


def of_lapsing_certificates(db: Session) -> None:
    """Warn twice of each: when the matrix begins to mark it, and again shortly before."""
    yesterday = now().date() - timedelta(days=1)  # it is no earlier in any time zone
    db.execute(delete(LapseWarning).where(LapseWarning.expires_on < yesterday))
    soon = select(Skill).join(Worker).join(Team, Team.id == Skill.team_id)
    soon = soon.where(~Team.is_sample, ~Worker.archived)
    soon = soon.where(Skill.expires_on.between(yesterday, yesterday + 2 * EXPIRY_WARNING))
    soon = soon.options(joinedload(Skill.worker), joinedload(Skill.task))
    ordered = db.scalars(soon.order_by(Skill.team_id, Skill.expires_on, Worker.name)).all()
    for team_id, skills in groupby(ordered, lambda skill: skill.team_id):
        access = Access(db, None, db.get_one(Team, team_id), "owner")
        if news := [skill for skill in skills if _note_warning(access, skill)]:
            with words.dates_as_in(access.team.country):
                _warn(access, news)


def _note_warning(access: Access, skill: Skill) -> bool:
    """True if one is due, and no worker has noted it before."""
    left = (skill.expires_on or date.max) - access.team.today
    if not timedelta() <= left <= EXPIRY_WARNING:
        return False
    cell = {name: getattr(skill, name) for name in ("team_id", "worker_id", "task_id")}
    row = insert(LapseWarning).values(
        **cell, expires_on=skill.expires_on, is_last=left <= _LAST_WARNING
    )
    return bool(access.db.scalar(row.on_conflict_do_nothing().returning(LapseWarning.task_id)))


def _warn(access: Access, skills: list[Skill]) -> None:
    for member in access.db.scalars(access.rows(Membership)).all():
        manages = member.role in ("planner", "owner")
        lines = [
            f"{skill.label} counts until {words.day(skill.expires_on)}."
            for skill in skills
            if skill.expires_on and (manages or skill.worker_id == member.worker_id)
        ]
        if lines:
            subject = f"{words.counted(len(lines), 'certificate')} about to lapse"
            page = "/teams/{}/skills?only=expiring" if manages else _OWN_PAGE
            _tell(access, member, subject, "\n".join(lines), page)


def _tell(access: Access, member: Membership, subject: str, body: str, page: str) -> None:
    team = access.team
    mail.to_member(access.db, member, f"{team.name}: {subject}", body, page.format(team.id))


def _shifts(access: Access, first: date, last: date) -> dict[int | None, dict[date, str]]:
    """In words, by worker id and day."""
    shifts: dict[int | None, dict[date, str]] = defaultdict(dict)
    for duty in published.duties(access, first, last):
        hours = f"{duty.shift.start:%H:%M} to {duty.shift.end:%H:%M}"
        for worker_id in duty.worker_ids:
            shifts[worker_id][duty.day] = f"{duty.shift.name}, {hours}"
    return shifts
