"""A team's home page."""

from fastapi import APIRouter, Response

from app.services import standing
from app.services.matrix import EXPIRY_WARNING
from app.web.page import InTeam

router = APIRouter(prefix="/teams/{team_id}")


@router.get("")
def show(page: InTeam) -> Response:
    return page.render(
        "teams/home.html", standing=standing.of(page.access), warning_days=EXPIRY_WARNING.days
    )
