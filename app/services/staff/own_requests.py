"""A person's requests, and the shifts that they could take."""

import datetime as dt
from dataclasses import dataclass, replace

from sqlalchemy import or_

from app.db.models.staff import OPEN, StaffRequest
from app.problems.dates import WallClock
from app.services.access import Own
from app.services.amendments.judging import Judge
from app.services.amendments.terms import Proposal, Turn
from app.services.paging import Paged, Window, page_of
from app.services.roster.published import Duty
from app.services.staff import requests
from app.services.staff.requests import Asked
from app.services.staff.rota import Rota


@dataclass(frozen=True)
class FreePlace:
    date: dt.date
    shift: str
    start: WallClock
    end: WallClock


def listing(own: Own, rota: Rota, window: Window) -> Paged[Asked]:
    """Theirs, and the swaps that name them: the open ones first, then the latest."""
    me = own.worker.id
    query = own.access.rows(StaffRequest).where(
        or_(StaffRequest.worker_id == me, StaffRequest.colleague_id == me)
    )
    order = StaffRequest.closed_at.desc().nulls_first(), StaffRequest.id.desc()
    rows = page_of(own.access.db, query.order_by(*order), window)
    items = [requests.shown(row, rota, own.worker) for row in rows.items]
    return Paged(items, rows.total, rows.limit, rows.offset)


def offers(own: Own, rota: Rota) -> list[Asked]:
    """The swaps, for them or for anyone, that they could agree to."""
    query = own.access.rows(StaffRequest).filter_by(state="offered")
    query = query.where(
        StaffRequest.worker_id != own.worker.id,
        StaffRequest.date >= rota.clock.date(),
        or_(StaffRequest.to_anyone, StaffRequest.colleague_id == own.worker.id),
    )
    return [
        requests.shown(row, rota, own.worker)
        for row in own.access.db.scalars(query.order_by(StaffRequest.date, StaffRequest.id))
        if not rota.obstacle(row, own.worker)
    ]


def exchanges(own: Own, rota: Rota, given: Duty) -> list[tuple[Duty, list[str]]]:
    """The shifts that they could take for this one, each with the colleagues who could agree."""
    colleagues, found = rota.reachable(own.worker), []
    for other in rota.duties.values():
        if other is given or rota.has_begun(other) or not rota.is_free(own.worker, other, given):
            continue
        holders = (one for one in colleagues if one.id in other.worker_ids)
        if names := [one.name for one in holders if rota.is_free(one, given, other)]:
            found.append((other, names))
    return found


def broken_by(own: Own, swap: StaffRequest) -> list[str]:
    """The rules of their own that their side of a swap would break. A colleague's stay private."""
    name = own.worker.name
    slots = (swap.date, swap.shift), (swap.return_date, swap.return_shift)
    off, on = (
        [Turn(worker=name, date=day, shift=shift)] if day and shift else []
        for day, shift in (slots if swap.worker is own.worker else reversed(slots))
    )
    judge = Judge(replace(own.access, role="viewer"))
    steps = judge.steps(Proposal(reason="swap", off=off, on=on))
    return [note.message for note in judge.own_rules(steps, [name]).broken if note.worker == name]


def open_shifts(own: Own, rota: Rota) -> list[FreePlace]:
    """Those for which they are free, and that nobody holds."""
    places = {
        FreePlace(one.date, one.shift, one.start, one.end): (one.date, one.shift)
        for one in rota.open_shifts
    }
    moving = in_question(own) if places else set()
    return [
        place
        for place, slot in places.items()
        if rota.unclaimed[slot] and slot not in moving
        if rota.is_free(own.worker, rota.duties[slot])
    ]


def in_question(own: Own) -> set[tuple[dt.date | None, str | None]]:
    """The dates and shifts that they have offered or asked to take."""
    query = own.access.rows(StaffRequest).filter_by(worker_id=own.worker.id)
    moves = StaffRequest.state.in_(OPEN), StaffRequest.kind.in_(("swap", "open-shift"))
    return {(row.date, row.shift) for row in own.access.db.scalars(query.where(*moves))}
