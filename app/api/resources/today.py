"""/teams/{team_id}/today. The allocation itself is a run of the kind `allocation`."""

from typing import Annotated

from fastapi import APIRouter, Query

from app.api.common import TeamAccess
from app.services.today.duty import Duty, duty
from app.services.today.options import Occasion

router = APIRouter(prefix="/teams/{team_id}/today", tags=["today"])


@router.get("")
def read_duty(access: TeamAccess, occasion: Annotated[Occasion, Query()]) -> Duty:
    """What an allocation starts from: who is due at work in a shift, and the work expected."""
    return duty(access, occasion)
