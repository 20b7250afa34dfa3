"""Leave: whole days on which a person is away."""

from datetime import date

from pydantic import Field

from app.db.models.rosters import Leave
from app.problems.base import Name
from app.problems.roster.terms import DateRange
from app.services import editing
from app.services.access import Access
from app.services.roster import people

MOST_SPELLS = 50_000


class LeaveFields(DateRange):
    worker: Name
    note: Name | None = Field(default=None, description="Every member of the team can read it.")


def listing(access: Access, first: date = date.min, last: date = date.max) -> list[Leave]:
    """The spells that touch these days, earliest first."""
    query = access.rows(Leave).where(Leave.last >= first, Leave.first <= last)
    return list(access.db.scalars(query.order_by(Leave.first, Leave.id)))


def fields_of(row: Leave) -> LeaveFields:
    return LeaveFields(
        worker=row.worker.name, first=row.first, last=row.last, note=row.note or None
    )


def add(access: Access, fields: LeaveFields) -> Leave:
    """Giving the same person and dates again only changes the note."""
    access.begin_change()
    worker = people.named(access, fields.worker)
    same = {"worker_id": worker.id, "first": fields.first, "last": fields.last}
    row = access.db.scalar(access.rows(Leave).filter_by(**same))
    if row is None:
        editing.require_room(access, Leave, MOST_SPELLS)
        row = Leave(team_id=access.team.id, worker=worker, **same)
    row.note = fields.note or ""
    access.db.add(row)
    access.db.flush()
    return row


def delete(access: Access, leave_id: int) -> None:
    access.begin_change()
    access.db.delete(access.get(Leave, leave_id))
    access.db.flush()
