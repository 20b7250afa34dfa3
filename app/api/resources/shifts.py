"""/teams/{team_id}/shifts"""

from fastapi import APIRouter

from app.api.common import Out, TeamAccess
from app.forecast.periods import Shift
from app.services.demand import shift_plans, shifts
from app.services.demand.shift_plans import BreakChange, ShiftRange
from app.services.demand.shifts import ShiftFields, Shifts

router = APIRouter(prefix="/teams/{team_id}/shifts", tags=["demand"])


class ShiftOut(Out, ShiftFields):
    pass


class ShiftsOut(Out):
    shifts: list[ShiftOut]
    version: int


def _show(worked: list[Shift]) -> ShiftsOut:
    return ShiftsOut.model_validate({"shifts": worked, "version": shifts.version_of(worked)})


@router.get("")
def read_shifts(access: TeamAccess) -> ShiftsOut:
    """A team that has set up none has one day shift."""
    return _show(shifts.list_shifts(access))


@router.put("")
def replace_shifts(access: TeamAccess, wanted: Shifts) -> ShiftsOut:
    """A shift that is left out goes, with its typed-in demand, overrides, minimums and requests."""
    return _show(shifts.replace(access, wanted))


@router.post("/range")
def generate_shifts(access: TeamAccess, wanted: ShiftRange) -> ShiftsOut:
    """A shift for each start and length. A team that counts per shift then counts in intervals."""
    return _show(shift_plans.generate(access, wanted))


@router.put("/breaks")
def set_breaks(access: TeamAccess, wanted: BreakChange) -> ShiftsOut:
    """Give several shifts the same breaks, in place of those that they have."""
    return _show(shift_plans.set_breaks(access, wanted))
