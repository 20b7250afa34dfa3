"""/me/shifts and /teams/{team_id}/me: what is a person's own. Staff can reach nothing else."""

from datetime import date

from fastapi import APIRouter, Request

from app.api.common import AnyCaller, Listing, Out, OwnAccess, listing
from app.db.models.staff import StaffRequest
from app.http.dependencies import Db, Id, Paging, absolute_url
from app.problems.dates import Day
from app.services.access import Own, all_own
from app.services.staff import asking, learning, own_requests, own_shifts, requests
from app.services.staff.requests import Asked
from app.services.staff.rota import Rota

router = APIRouter(tags=["staff"])
_ME = "/teams/{team_id}/me"


class OwnTeam(Out):
    id: int
    name: str
    role: str
    worker: str


class OwnCalendarLink(Out):
    url: str


@router.get("/me/teams")
def list_own_teams(db: Db, caller: AnyCaller) -> list[OwnTeam]:
    """The teams of which you are one of the people."""
    return [
        OwnTeam(id=team.id, name=team.name, role=own.access.role, worker=own.worker.name)
        for own in all_own(db, caller)
        for team in [own.access.team]
    ]


@router.get("/me/shifts")
def list_own_shifts(
    db: Db, caller: AnyCaller, first: Day | None = None, last: Day | None = None
) -> list[own_shifts.OwnShift]:
    """Your published shifts in all your teams, in order."""
    days = first or date.min, last or date.max
    shifts = (shift for own in all_own(db, caller) for shift in own_shifts.listing(own, *days))
    return sorted(shifts, key=lambda shift: shift.start)


@router.get(_ME)
def read_own_page(own: OwnAccess) -> own_shifts.Ahead:
    """Your coming shifts and who else is on, your leave, and the shifts that you could take."""
    return own_shifts.ahead(own)


@router.post(f"{_ME}/calendar-link", status_code=201)
def make_own_calendar_link(request: Request, own: OwnAccess) -> OwnCalendarLink:
    """It is shown this once, and your earlier link stops working."""
    return OwnCalendarLink(url=absolute_url(request, own_shifts.new_calendar_link(own)))


@router.delete(f"{_ME}/calendar-link", status_code=204)
def revoke_own_calendar_link(own: OwnAccess) -> None:
    own_shifts.revoke_calendar_link(own)


@router.get(f"{_ME}/skills")
def read_own_skills(own: OwnAccess) -> learning.Abilities:
    return learning.abilities(own)


@router.put(f"{_ME}/would-learn")
def wish_to_learn(own: OwnAccess, fields: learning.WouldLearn) -> learning.Abilities:
    learning.wish(own, fields)
    return learning.abilities(own)


@router.get(f"{_ME}/colleagues")
def list_colleagues(own: OwnAccess) -> list[str]:
    """Those to whom you can offer a swap."""
    return [worker.name for worker in Rota(own.access).reachable(own.worker)]


@router.get(f"{_ME}/requests")
def list_own_requests(own: OwnAccess, window: Paging) -> Listing[Asked]:
    return listing(own_requests.listing(own, Rota(own.access), window), lambda asked: asked)


def _show(own: Own, row: StaffRequest) -> Asked:
    return requests.shown(row, Rota(own.access), own.worker)


@router.post(f"{_ME}/leave", status_code=201)
def ask_for_leave(own: OwnAccess, fields: asking.LeaveAsked) -> Asked:
    return _show(own, asking.ask_leave(own, fields))


@router.post(f"{_ME}/wishes", status_code=201)
def give_wish(own: OwnAccess, fields: asking.Wish) -> Asked:
    return _show(own, asking.give_wish(own, fields))


@router.post(f"{_ME}/swaps", status_code=201)
def offer_swap(own: OwnAccess, fields: asking.SwapOffer) -> Asked:
    return _show(own, asking.offer_swap(own, fields))


@router.post(f"{_ME}/open-shifts", status_code=201)
def take_open_shift(own: OwnAccess, fields: asking.ShiftTaken) -> Asked:
    """The place is held for you until the manager answers. 409 if someone else was first."""
    return _show(own, asking.take_open_shift(own, fields))


@router.post(f"{_ME}/requests/{{staff_request_id}}/accept")
def accept_swap(own: OwnAccess, staff_request_id: Id) -> Asked:
    """409 if someone else was first."""
    return _show(own, asking.accept(own, staff_request_id))


@router.post(f"{_ME}/requests/{{staff_request_id}}/refuse")
def refuse_swap(own: OwnAccess, staff_request_id: Id) -> Asked:
    return _show(own, asking.refuse(own, staff_request_id))


@router.post(f"{_ME}/requests/{{staff_request_id}}/withdraw")
def withdraw_request(own: OwnAccess, staff_request_id: Id) -> Asked:
    return _show(own, asking.withdraw(own, staff_request_id))
