"""Leave: the days, or the part of a day, for which a person is away."""

from datetime import date, datetime

from pydantic import Field
from sqlalchemy import select

from app.db.models.rosters import Leave
from app.forecast.periods import Period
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


def spans(access: Access, first: date, last: date) -> list[tuple[int, datetime, datetime]]:
    """Worker id, start and end of the spells that touch these days. Quicker than their rows."""
    query = select(Leave.worker_id, Leave.first, Leave.last, Leave.start, Leave.end)
    query = query.where(Leave.team_id == access.team.id, Leave.last >= first, Leave.first <= last)
    return [
        (key, *DateRange(first=since, last=until, start=start, end=end).span)
        for key, since, until, start, end in access.db.execute(query)
    ]


def range_of(row: Leave) -> DateRange:
    return DateRange(first=row.first, last=row.last, start=row.start, end=row.end)


def fields_of(row: Leave) -> LeaveFields:
    return LeaveFields(**dict(range_of(row)), worker=row.worker.name, note=row.note or None)


def overlaps(row: Leave, period: Period) -> bool:
    start, end = range_of(row).span
    return start < period.end and period.start < end


def find(access: Access, fields: LeaveFields) -> Leave | None:
    """The spell of that person with just these dates and times."""
    worker = people.named(access, fields.worker)
    return access.db.scalar(access.rows(Leave).filter_by(worker=worker, **_when(fields)))


def _when(fields: LeaveFields) -> dict[str, object]:
    return fields.model_dump(include=set(DateRange.model_fields))


def add(access: Access, fields: LeaveFields) -> Leave:
    """Giving the same person, dates and times again only changes the note."""
    access.begin_change()
    row = find(access, fields)
    if row is None:
        editing.require_room(access, Leave, MOST_SPELLS)
        row = Leave(
            team_id=access.team.id, worker=people.named(access, fields.worker), **_when(fields)
        )
    row.note = fields.note or ""
    access.db.add(row)
    access.db.flush()
    return row


def delete(access: Access, leave_id: int) -> None:
    access.begin_change()
    access.db.delete(access.get(Leave, leave_id))
    access.db.flush()
