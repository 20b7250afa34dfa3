"""The share of shifts that the team really misses, by its sick calls."""

import datetime as dt

from pydantic import Field
from sqlalchemy import select

from app.db.models.amendments import AmendedShift, Amendment
from app.db.models.rosters import Leave, Roster
from app.problems.base import Record
from app.services.access import Access
from app.services.roster import published

FEWEST_SHIFTS = 100
"""With fewer, one missed shift moves the rate by more than a point."""
_LOOKING_BACK = dt.timedelta(365)


class Recorded(Record):
    rate: float = Field(description="Missed shifts over all shifts, to a tenth of a percent.")
    missed: int
    shifts: int = Field(description="Worked or missed, by the published rosters.")
    first: dt.date
    last: dt.date
    is_enough: bool = Field(description=f"It rests on at least {FEWEST_SHIFTS} shifts.")


def recorded(access: Access) -> Recorded | None:
    """Up to yesterday, for at most a year. Rosters from before the first call do not count, as
    their absences were not recorded."""
    last = access.team.today - dt.timedelta(1)
    query = select(AmendedShift.worker_id, AmendedShift.date, Roster.first).select_from(
        AmendedShift
    )
    query = query.join(Roster).join(Amendment).join(Leave, Leave.id == Amendment.leave_id)
    rows = access.db.execute(
        query.where(
            Amendment.team_id == access.team.id,
            Amendment.reason == "sick",
            AmendedShift.kind == "away",
            AmendedShift.undone_at.is_(None),
            AmendedShift.date <= Leave.last,
            AmendedShift.date <= last,
        )
    ).all()
    if not rows:
        return None
    first = max(min(row.first for row in rows), access.team.today - _LOOKING_BACK)
    missed = {(row.worker_id, row.date) for row in rows if row.date >= first}
    duties = published.duties(access, first, last)
    shifts = len(missed | {(key, duty.day) for duty in duties for key in duty.worker_ids})
    return Recorded(
        rate=round(len(missed) / (shifts or 1), 3),
        missed=len(missed),
        shifts=shifts,
        first=first,
        last=last,
        is_enough=shifts >= FEWEST_SHIFTS,
    )
