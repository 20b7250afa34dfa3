"""The pages of leave, requests and calendar links, and the calendar feed itself."""

from fastapi import APIRouter, Response

from app.db.models.matrix import Worker
from app.http.dependencies import Db, Id, Paging, absolute_url
from app.http.downloads import send
from app.problems.dates import WEEKDAYS
from app.services import workers
from app.services.amendments import record
from app.services.demand.shifts import list_shifts
from app.services.paging import Window, slice_of
from app.services.roster import feeds, leave, published, requests
from app.services.roster.leave import LeaveFields
from app.services.roster.requests import RequestFields
from app.web.forms import Form, Posted
from app.web.page import InTeam, TeamPage

router = APIRouter()
_ROSTER = "/teams/{team_id}/roster"


@router.get(f"{_ROSTER}/leave")
def show_leave(page: InTeam, window: Paging, past: bool = False) -> Response:
    return _leave(page, Form(), window, past)


@router.post(f"{_ROSTER}/leave")
def add_leave(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        last = form.value("last") or form.value("first")
        spell = leave.add(page.access, form.parse(LeaveFields, last=last))
        duties = published.duties(page.access, spell.first, spell.last, spell.worker_id)
        worked = (duty for duty in duties if duty.worker_ids)
        if clash := next((d for d in worked if leave.overlaps(spell, d.shift.on(d.day))), None):
            notice = (
                f"Added. {spell.worker.name} is on this roster then: take them off, or re-plan it."
            )
            return page.redirect(f"roster/saved/{clash.roster.id}", notice)
        return page.redirect("roster/leave", f"Added leave for {spell.worker.name}.")
    return _leave(page, form, Window(), past=False)


@router.post(f"{_ROSTER}/leave/{{leave_id}}/delete")
def delete_leave(page: InTeam, leave_id: Id) -> Response:
    leave.delete(page.access, leave_id)
    return page.redirect("roster/leave", "Deleted.")


@router.get(f"{_ROSTER}/requests")
def show_requests(page: InTeam, window: Paging) -> Response:
    return _requests(page, Form(), window)


@router.post(f"{_ROSTER}/requests")
def add_request(page: InTeam, form: Posted) -> Response:
    with form.attempt():
        request = requests.add(page.access, form.parse(RequestFields))
        return page.redirect("roster/requests", f"Added for {request.worker.name}.")
    return _requests(page, form, Window())


@router.post(f"{_ROSTER}/requests/{{request_id}}/delete")
def delete_request(page: InTeam, request_id: Id) -> Response:
    requests.delete(page.access, request_id)
    return page.redirect("roster/requests", "Deleted.")


@router.get(f"{_ROSTER}/calendars")
def show_links(page: InTeam) -> Response:
    return _links(page)


@router.post(f"{_ROSTER}/calendars/{{worker_id}}")
def make_link(page: InTeam, worker_id: Id) -> Response:
    link = absolute_url(page.request, feeds.issue(page.access, worker_id))
    return _links(page, link=link, holder=page.access.get(Worker, worker_id))


@router.post(f"{_ROSTER}/calendars/{{worker_id}}/revoke")
def revoke_link(page: InTeam, worker_id: Id) -> Response:
    feeds.revoke(page.access, worker_id)
    return page.redirect("roster/calendars", "That link no longer works.")


@router.get("/calendar/{secret}.ics")
def calendar(db: Db, secret: str) -> Response:
    return send(feeds.read(db, secret))


def _names(page: TeamPage) -> list[str]:
    return [worker.name for worker in workers.listing(page.access)]


def _leave(page: TeamPage, form: Form, window: Window, past: bool) -> Response:
    spells = leave.listing(page.access) if past else leave.listing(page.access, page.team.today)
    paged = slice_of(spells, window)
    return page.render(
        "roster/leave.html",
        form=form,
        paged=paged,
        past=past,
        names=_names(page),
        amendments=record.of_leave(page.access, paged.items),
    )


def _requests(page: TeamPage, form: Form, window: Window) -> Response:
    return page.render(
        "roster/requests.html",
        form=form,
        paged=slice_of(requests.listing(page.access, page.team.today), window),
        names=_names(page),
        shifts=[shift.name for shift in list_shifts(page.access)],
        kinds=requests.KINDS,
        weekdays=list(enumerate(WEEKDAYS)),
    )


def _links(page: TeamPage, link: str | None = None, holder: Worker | None = None) -> Response:
    people, issued = workers.listing(page.access), feeds.listing(page.access)
    return page.render(
        "roster/calendars.html", people=people, feeds=issued, link=link, holder=holder
    )
