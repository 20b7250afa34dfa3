"""/teams/{team_id}/today. The answer itself is a run of `allocation` or `day-plan`."""

from typing import Annotated

from fastapi import APIRouter, Query

from app.api.common import TeamAccess
from app.services.today.duty import Duty, duty
from app.services.today.options import DayOccasion, Occasion
from app.services.today.whole_day import WholeDay, whole_day

router = APIRouter(prefix="/teams/{team_id}/today", tags=["today"])


@router.get("")
def read_duty(access: TeamAccess, occasion: Annotated[Occasion, Query()]) -> Duty:
    """What an allocation starts from: who is due at work in a shift, and the work expected."""
    return duty(access, occasion)


@router.get("/day")
def read_whole_day(access: TeamAccess, occasion: Annotated[DayOccasion, Query()]) -> WholeDay:
    """What a day plan starts from: who is due at work in which intervals, and the work expected."""
    return whole_day(access, occasion)
