"""/teams/{team_id}/standing"""

from fastapi import APIRouter

from app.api.common import TeamAccess
from app.services import standing

router = APIRouter(tags=["teams"])


@router.get("/teams/{team_id}/standing")
def read_standing(access: TeamAccess) -> standing.Standing:
    """What the team's home page says."""
    return standing.of(access)
