"""What a person asks for: leave, wishes, swaps and open shifts."""

from dataclasses import replace
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from app.db.models.matrix import Worker
from app.db.models.rosters import ShiftRequest
from app.db.models.staff import OPEN, StaffRequest
from app.errors import Conflict, Invalid, NotFound, TooMany
from app.problems.base import Document, Name
from app.problems.dates import Day, Weekday
from app.problems.roster.terms import DateRange
from app.services import notices
from app.services.access import Own
from app.services.roster import requests as shift_requests
from app.services.roster.requests import RequestFields
from app.services.staff import requests
from app.services.staff.requests import Note
from app.services.staff.rota import Rota

MOST_OPEN = 50
"""For each person."""
_WHAT = ("kind", "date", "last", "start", "end", "weekday", "shift")


class LeaveAsked(DateRange):
    note: Note | None = None


class Wish(Document):
    kind: Literal["wish-off", "wish-work"]
    date: Day | None = None
    weekday: Weekday | None = Field(default=None, description="With no date either: every day.")
    shift: Name | None = Field(default=None, description="Default: any shift of the day.")
    note: Note | None = None


class ShiftTaken(Document):
    date: Day
    shift: Name


class SwapOffer(ShiftTaken):
    colleague: Name | None = Field(default=None, description="Default: anyone who is free.")
    return_date: Day | None = Field(default=None, description="For an exchange.")
    return_shift: Name | None = None
    note: Note | None = Field(default=None, description="Colleagues read it too.")

    @model_validator(mode="after")
    def _names_a_whole_shift(self) -> Self:
        if (self.return_date is None) != (self.return_shift is None):
            missing = "return_shift" if self.return_date else "return_date"
            raise Invalid("For an exchange, give both the day and the shift.", missing)
        if (self.return_date, self.return_shift) == (self.date, self.shift):
            raise Invalid("That is the shift that you give.", "return_shift")
        return self


def ask_leave(own: Own, fields: LeaveAsked) -> StaffRequest:
    rota = _begin(own)
    given = fields.model_dump(exclude={"first"})
    return _file(own, rota, kind="leave", date=fields.first, **given)


def give_wish(own: Own, fields: Wish) -> StaffRequest:
    RequestFields(worker=own.worker.name, **fields.model_dump(exclude={"note"}))  # says when
    return _file(own, _begin(own), **fields.model_dump())


def take_open_shift(own: Own, fields: ShiftTaken) -> StaffRequest:
    """The first to ask holds the place until the manager answers."""
    rota = _begin(own)
    if not rota.unclaimed[fields.date, fields.shift]:
        raise Conflict("That shift is not open any more, or someone else was first.")
    return _file(own, rota, kind="open-shift", **fields.model_dump())


def offer_swap(own: Own, fields: SwapOffer) -> StaffRequest:
    rota, colleague = _begin(own), None
    if fields.colleague is not None:
        named = own.access.rows(Worker).filter_by(name=fields.colleague)
        if (colleague := own.access.db.scalar(named)) not in rota.reachable(own.worker):
            raise Invalid("Choose a colleague who has an account.", "colleague")
    given = fields.model_dump() | {"colleague": colleague, "to_anyone": colleague is None}
    row = _file(own, rota, kind="swap", **given)
    if colleague:
        _tell(own, row, colleague, f"{own.worker.name} offers you a swap")
    return row


def accept(own: Own, request_id: int) -> StaffRequest:
    """Agree to a colleague's swap, which then goes to the manager. The first to do so has it."""
    rota, row = _begin(own), own.access.get(StaffRequest, request_id)
    if row.worker is own.worker or not (row.to_anyone or row.colleague is own.worker):
        raise _no_such_request()
    if row.colleague not in (None, own.worker):
        raise Conflict("Someone else was first to take that shift.")
    requests.require_state(row, "offered")
    if obstacle := rota.obstacle(row, own.worker):
        raise Conflict(obstacle)
    row.colleague = own.worker
    requests.step(own.access, row, "waiting", "agreed to", own.worker)
    _tell(own, row, row.worker, f"{own.worker.name} agrees to your swap; the manager decides")
    return row


def refuse(own: Own, request_id: int) -> StaffRequest:
    """Say no to a swap, also after agreeing. One that was for anyone is then on offer again."""
    _begin(own)
    row = own.access.get(StaffRequest, request_id)
    if row.colleague is not own.worker:
        raise _no_such_request()
    requests.require_state(row, *OPEN)
    _tell(own, row, row.worker, f"{own.worker.name} says no to your swap")
    if row.to_anyone:
        row.colleague = None
    requests.step(own.access, row, "offered" if row.to_anyone else "refused", "refused", own.worker)
    return row


def withdraw(own: Own, request_id: int) -> StaffRequest:
    """A wish can be withdrawn even after it was granted."""
    _begin(own)
    row = own.access.get(StaffRequest, request_id)
    if row.worker is not own.worker:
        raise _no_such_request()
    if is_standing_wish(row):
        _drop_wish(own, row)
    else:
        requests.require_state(row, *OPEN)
    requests.step(own.access, row, "withdrawn", "withdrew", own.worker)
    if row.colleague:
        _tell(own, row, row.colleague, f"{own.worker.name} has withdrawn a swap")
    return row


def is_standing_wish(row: StaffRequest) -> bool:
    return row.state == "granted" and row.kind in ("wish-off", "wish-work")


def _drop_wish(own: Own, row: StaffRequest) -> None:
    same = {"worker": own.worker, "kind": row.kind, "date": row.date, "weekday": row.weekday}
    for wish in own.access.db.scalars(own.access.rows(ShiftRequest).filter_by(**same)).all():
        if shift_requests.fields_of(wish).shift == row.shift:
            shift_requests.delete(replace(own.access, role="planner"), wish.id)


def _begin(own: Own) -> Rota:
    own.access.begin_change("staff")
    return Rota(own.access)


def _file(own: Own, rota: Rota, **columns: Any) -> StaffRequest:
    access = own.access
    row = StaffRequest(team_id=access.team.id, worker=own.worker, **columns)
    if obstacle := rota.obstacle(row):
        raise Invalid(obstacle, "first") if row.kind == "leave" else Invalid(obstacle)
    query = access.rows(StaffRequest).filter_by(worker_id=own.worker.id)
    earlier = access.db.scalars(query.where(StaffRequest.state.in_(OPEN)))
    live = [other for other in earlier if not rota.obstacle(other)]
    if any(all(getattr(other, name) == getattr(row, name) for name in _WHAT) for other in live):
        raise Conflict("You have asked for this already. Withdraw that request to change it.")
    if len(live) >= MOST_OPEN:
        raise TooMany(f"You have {len(live)} open requests. Withdraw some, or wait for answers.")
    requests.step(access, row, "offered" if row.kind == "swap" else "waiting", "made", own.worker)
    return row


def _tell(own: Own, row: StaffRequest, reader: Worker, subject: str) -> None:
    notices.tell_person(own.access, reader.id, subject, f"{requests.summary(row, reader)}.")


def _no_such_request() -> NotFound:
    return NotFound(f"This team has no such {StaffRequest.noun}.")
