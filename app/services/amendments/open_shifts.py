"""Open shifts: those that someone came off and nobody has filled, and those a manager opened."""

import datetime as dt

from sqlalchemy import exists
from sqlalchemy.orm import aliased

from app.db.models.amendments import AmendedShift
from app.services.access import Access
from app.services.amendments.terms import OpenShift
from app.services.roster import published
from app.services.today.duty import wall_clock

OPENING = ("off", "away", "open")


def rows(access: Access, first: dt.date, last: dt.date) -> list[AmendedShift]:
    """Oldest first. Those of a roster that has been replaced on their day are gone with it."""
    other = aliased(AmendedShift)
    query = access.rows(AmendedShift).where(
        AmendedShift.date.between(first, last),
        AmendedShift.kind.in_(OPENING),
        AmendedShift.undone_at.is_(None),
        ~exists().where(other.fills_id == AmendedShift.id, other.undone_at.is_(None)),
    )
    found = list(access.db.scalars(query.order_by(AmendedShift.id)))
    rosters = published.in_force(access, first, last) if found else {}
    return [row for row in found if row.date in rosters and rosters[row.date].id == row.roster_id]


def listing(
    access: Access, first: dt.date | None = None, last: dt.date = dt.date.max
) -> list[OpenShift]:
    """In order of time; by default those that are not over. They name nobody and no reason."""
    clock = wall_clock(access.team)
    found = rows(access, first or clock.date() - dt.timedelta(1), last)
    shifts = sorted(map(_described, found), key=lambda one: (one.start, one.id))
    return [one for one in shifts if first or one.end > clock]


def _described(row: AmendedShift) -> OpenShift:
    assert row.roster
    shift = published.shifts_of(row.roster)[row.roster.shift_names.index(row.shift)]
    return OpenShift(id=row.id, date=row.date, shift=row.shift, **vars(shift.on(row.date)))
