"""Requests: when a person cannot work, must work, or would rather work or not."""

import datetime as dt
from typing import Self

from pydantic import Field, model_validator
from sqlalchemy import or_

from app.db.models.rosters import RequestKind, ShiftRequest
from app.errors import Invalid
from app.problems.base import Document, Name
from app.problems.dates import Day, Weekday
from app.services import editing
from app.services.access import Access
from app.services.demand import shifts
from app.services.roster import people

MOST_REQUESTS = 50_000
KINDS: dict[RequestKind, str] = {
    "unavailable": "Cannot work",
    "pinned": "Must work (pinned)",
    "wish-off": "Wishes to be off",
    "wish-work": "Wishes to work",
}


class RequestFields(Document):
    worker: Name
    kind: RequestKind
    date: Day | None = None
    weekday: Weekday | None = Field(default=None, description="With no date either: every day.")
    shift: Name | None = Field(default=None, description="Default: any shift of the day.")

    @model_validator(mode="after")
    def _says_when(self) -> Self:
        if self.date and self.weekday is not None:
            raise Invalid("Give a date or a weekday, not both.", "weekday")
        if self.date is None and self.weekday is None and (self.kind == "pinned" or not self.shift):
            raise Invalid("Give a date or a weekday.", "date")
        return self


def listing(access: Access, first: dt.date = dt.date.min) -> list[ShiftRequest]:
    """The standing ones, then those from this day on."""
    query = access.rows(ShiftRequest).where(
        or_(ShiftRequest.date.is_(None), ShiftRequest.date >= first)
    )
    order = ShiftRequest.date.nulls_first(), ShiftRequest.worker_id, ShiftRequest.id
    return list(access.db.scalars(query.order_by(*order)))


def fields_of(row: ShiftRequest) -> RequestFields:
    shift = row.shift.name if row.shift else None
    return RequestFields(
        worker=row.worker.name, kind=row.kind, date=row.date, weekday=row.weekday, shift=shift
    )


def add(access: Access, fields: RequestFields) -> ShiftRequest:
    access.begin_change()
    worker, known = people.named(access, fields.worker), shifts.stored(access)
    shift = shifts.find(known, fields.shift, "shift") if fields.shift else None
    if fields.kind == "pinned" and shift is None:
        if len(known) > 1:
            raise Invalid("Choose the shift to pin.", "shift")
        (shift,) = known.values()
    same = fields.model_dump(include={"kind", "date", "weekday"})
    same |= {"worker": worker, "shift": shift}
    row = access.db.scalar(access.rows(ShiftRequest).filter_by(**same))
    if row is None:
        editing.require_room(access, ShiftRequest, MOST_REQUESTS)
        row = ShiftRequest(team_id=access.team.id, **same)
        access.db.add(row)
        access.db.flush()
    return row


def delete(access: Access, request_id: int) -> None:
    access.begin_change()
    access.db.delete(access.get(ShiftRequest, request_id))
    access.db.flush()


def pin_day(access: Access, worker: str, day: dt.date, shift: str | None, pinned: bool) -> None:
    """Replace what is pinned on a date. Pinning no shift keeps the day free."""
    own = access.rows(ShiftRequest).filter_by(worker=people.named(access, worker), date=day)
    for row in access.db.scalars(own).all():
        if _is_pin(row):
            delete(access, row.id)
    if pinned:
        kind: RequestKind = "pinned" if shift else "unavailable"
        add(access, RequestFields(worker=worker, kind=kind, date=day, shift=shift))


def pins(access: Access, first: dt.date) -> set[tuple[int, dt.date | None]]:
    """The worker ids and dates that are settled, from this day on."""
    return {(row.worker_id, row.date) for row in listing(access, first) if _is_pin(row)}


def _is_pin(row: ShiftRequest) -> bool:
    """Whether it settles one date: to a shift, or to a day off."""
    whole_day_off = row.kind == "unavailable" and row.shift_id is None
    return row.date is not None and (row.kind == "pinned" or whole_day_off)
