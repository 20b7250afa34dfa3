"""The record of amendments, as planners read it. It gives reasons, so nobody else does."""

import datetime as dt

from pydantic import Field
from sqlalchemy import Select, exists
from sqlalchemy.orm import selectinload

from app import words
from app.db.models.amendments import AmendedShift, Amendment, Kind, Reason
from app.db.models.rosters import Leave, Roster
from app.problems.base import Record
from app.problems.roster.result import OnDuty
from app.services.access import Access
from app.services.amendments import undoing
from app.services.amendments.terms import shift_label
from app.services.paging import Paged, Window, page_of
from app.services.roster import leave, published
from app.services.roster.leave import LeaveFields

_VERBS: dict[Kind, str] = {
    "on": "{} takes {}",
    "off": "{} comes off {}",
    "away": "{} is away for {}",
    "open": "{1} is opened",
    "close": "{1} needs nobody",
}


class ChangedShift(Record):
    id: int = Field(description="Also that of the open shift that it leaves.")
    kind: Kind
    worker: str | None
    date: dt.date
    shift: str
    undone: bool


class Made(Record):
    id: int
    reason: Reason
    made_at: dt.datetime
    undone_at: dt.datetime | None
    leave: LeaveFields | None
    shifts: list[ChangedShift]
    sentence: str


def query(access: Access) -> Select[Amendment]:
    return access.rows(Amendment).options(
        selectinload(Amendment.shifts), selectinload(Amendment.leave)
    )


def listing(access: Access, window: Window) -> Paged[Amendment]:
    """Newest first, without those of which nothing is left."""
    access.require("planner")
    is_left = Amendment.leave_id.is_not(None) | exists().where(
        AmendedShift.amendment_id == Amendment.id
    )
    return page_of(access.db, query(access).where(is_left).order_by(Amendment.id.desc()), window)


def get(access: Access, amendment_id: int) -> Amendment:
    access.require("planner")
    return access.get(Amendment, amendment_id)


def of_leave(access: Access, spells: list[Leave]) -> dict[int | None, int]:
    """By the id of a spell: that of the amendment that added it."""
    added = access.rows(Amendment).where(Amendment.leave_id.in_(spell.id for spell in spells))
    return {row.leave_id: row.id for row in access.db.scalars(added)}


def told(row: AmendedShift) -> str:
    return _VERBS[row.kind].format(row.worker and row.worker.name, shift_label(row.shift, row.date))


def sentence(one: Amendment) -> str:
    away = next((row.worker for row in one.shifts if row.kind == "away"), None)
    state = "off sick" if one.reason == "sick" else "on leave"
    parts = [told(row) for row in one.shifts if row.kind != "away"]
    if spell := one.leave:
        first, last = words.short_day(spell.first), words.short_day(spell.last)
        when = f"on {first}" if spell.first == spell.last else f"from {first} to {last}"
        parts.insert(0, f"{spell.worker.name} is {state} {when}")
    elif away:
        missed = (shift_label(row.shift, row.date) for row in one.shifts if row.kind == "away")
        parts.insert(0, f"{away.name} is {state} for {words.listed(missed, 2)}")
    return f"{words.listed(parts, 4) or 'Nothing is left of this change'}."


def shown(one: Amendment) -> Made:
    return Made(
        id=one.id,
        reason=one.reason,
        made_at=one.made_at,
        undone_at=one.undone_at,
        leave=leave.fields_of(one.leave) if one.leave else None,
        shifts=[
            ChangedShift(
                id=row.id,
                kind=row.kind,
                worker=row.worker.name if row.worker else None,
                date=row.date,
                shift=row.shift,
                undone=row.undone_at is not None,
            )
            for row in one.shifts
        ],
        sentence=sentence(one),
    )


def lost_by(access: Access, draft: Roster, on_duty: OnDuty) -> list[str]:
    """The changes to shifts from today on that publishing it would reverse."""
    rows = access.rows(AmendedShift).where(
        AmendedShift.date.between(max(draft.first, access.team.today), draft.last),
        AmendedShift.shift.in_(draft.shift_names),
    )
    standing = undoing.in_force(access, access.db.scalars(rows.order_by(AmendedShift.id)).all())
    latest = {(row.worker.name, row.date, row.shift): row for row in standing if row.worker}
    return [
        f"{name} {'was put on' if row.kind == 'on' else 'was taken off'} {shift_label(shift, day)}"
        for (name, day, shift), row in latest.items()
        if (published.period_of(draft, day, shift) in on_duty.get(name, ())) != (row.kind == "on")
    ]
