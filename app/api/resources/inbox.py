"""/teams/{team_id}/inbox: what staff have asked for."""

from fastapi import APIRouter

from app.api.common import Listing, TeamAccess, listing
from app.http.dependencies import Id, Paging
from app.services.staff import inbox, learning
from app.services.staff.requests import Asked

router = APIRouter(prefix="/teams/{team_id}/inbox", tags=["staff"])


@router.get("")
def list_waiting_requests(access: TeamAccess, window: Paging) -> Listing[inbox.Weighed]:
    return listing(inbox.waiting(access, window), lambda asked: asked)


@router.get("/answered")
def list_answered_requests(access: TeamAccess, window: Paging) -> Listing[Asked]:
    return listing(inbox.answered(access, window), lambda asked: asked)


@router.get("/would-learn")
def list_wishes_to_learn(access: TeamAccess) -> dict[str, list[str]]:
    """Task names by person."""
    access.require("planner")
    return learning.by_name(access)


@router.post("/{staff_request_id}/grant")
def grant_request(
    access: TeamAccess, staff_request_id: Id, fields: inbox.Grant | None = None
) -> Asked:
    """409 if it has been overtaken, and 422 if it breaks a rule and you have not allowed that."""
    return inbox.grant(access, staff_request_id, fields or inbox.Grant(version=None))


@router.post("/{staff_request_id}/decline")
def decline_request(
    access: TeamAccess, staff_request_id: Id, fields: inbox.Answer | None = None
) -> Asked:
    return inbox.decline(access, staff_request_id, fields or inbox.Answer(version=None))
