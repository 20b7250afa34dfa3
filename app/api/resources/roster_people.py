"""/teams/{team_id}/leave, /shift-requests and /calendar-links."""

from datetime import datetime

from fastapi import APIRouter, Request

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.rosters import CalendarFeed, Leave, ShiftRequest
from app.http.dependencies import Id, Paging, absolute_url
from app.services.paging import slice_of
from app.services.roster import feeds, leave, requests
from app.services.roster.leave import LeaveFields
from app.services.roster.requests import RequestFields

router = APIRouter(prefix="/teams/{team_id}", tags=["leave, requests and calendars"])


class LeaveOut(LeaveFields):
    id: int


class RequestOut(RequestFields):
    id: int


class CalendarLink(Out):
    worker: str
    created_at: datetime


class NewCalendarLink(Out):
    url: str


def _leave(row: Leave) -> LeaveOut:
    return LeaveOut(**leave.fields_of(row).model_dump(), id=row.id)


def _request(row: ShiftRequest) -> RequestOut:
    return RequestOut(**requests.fields_of(row).model_dump(), id=row.id)


def _link(feed: CalendarFeed) -> CalendarLink:
    return CalendarLink(worker=feed.worker.name, created_at=feed.created_at)


@router.get("/leave")
def list_leave(access: TeamAccess, window: Paging) -> Listing[LeaveOut]:
    return listing(slice_of(leave.listing(access), window), _leave)


@router.post("/leave", status_code=201)
def add_leave(access: TeamAccess, fields: LeaveFields) -> LeaveOut:
    return _leave(leave.add(access, fields))


@router.delete("/leave/{leave_id}", status_code=204)
def delete_leave(access: TeamAccess, leave_id: Id) -> None:
    leave.delete(access, leave_id)


@router.get("/shift-requests")
def list_shift_requests(access: TeamAccess, window: Paging) -> Listing[RequestOut]:
    return listing(slice_of(requests.listing(access), window), _request)


@router.post("/shift-requests", status_code=201)
def add_shift_request(access: TeamAccess, fields: RequestFields) -> RequestOut:
    return _request(requests.add(access, fields))


@router.delete("/shift-requests/{request_id}", status_code=204)
def delete_shift_request(access: TeamAccess, request_id: Id) -> None:
    requests.delete(access, request_id)


@router.get("/calendar-links")
def list_calendar_links(access: TeamAccess, window: Paging) -> Listing[CalendarLink]:
    return listing(slice_of(list(feeds.listing(access).values()), window), _link)


@router.post("/workers/{worker_id}/calendar-link", status_code=201)
def create_calendar_link(request: Request, access: TeamAccess, worker_id: Id) -> NewCalendarLink:
    """The address is given this once. The person's earlier link stops working."""
    return NewCalendarLink(url=absolute_url(request, feeds.issue(access, worker_id)))


@router.delete("/workers/{worker_id}/calendar-link", status_code=204)
def revoke_calendar_link(access: TeamAccess, worker_id: Id) -> None:
    feeds.revoke(access, worker_id)
