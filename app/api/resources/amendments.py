"""Changes to published rosters: sick calls, stand-ins, open shifts and the absence rate."""

from typing import Annotated

from fastapi import APIRouter, Query

from app.api.common import Listing, Out, PlannerAccess, TeamAccess, listing
from app.db.models.rosters import Roster
from app.http.dependencies import Id, Paging
from app.problems.roster.result import OnDuty, Outlook
from app.services.amendments import (
    absence_rate,
    applying,
    open_shifts,
    promised,
    record,
    sick_calls,
    stand_ins,
)
from app.services.amendments.absence_rate import Recorded
from app.services.amendments.judging import Judge
from app.services.amendments.record import Made
from app.services.amendments.sick_calls import SickCall, Until
from app.services.amendments.stand_ins import StandIns
from app.services.amendments.terms import Effect, OpenShift, Proposal, Slot
from app.services.paging import slice_of
from app.services.roster import sheet

router = APIRouter(prefix="/teams/{team_id}", tags=["roster changes"])


class AsPublished(Out):
    on_duty: OnDuty
    outlook: Outlook | None


class AbsenceRate(Out):
    used: float
    recorded: Recorded | None


@router.post("/sick-calls", status_code=201)
def record_sick_call(access: TeamAccess, call: SickCall) -> Made:
    """Adds the leave, and takes the person off their published shifts, which are then open."""
    return record.shown(sick_calls.record(access, call))


@router.patch("/sick-calls/{amendment_id}")
def move_end_of_sick_call(access: TeamAccess, amendment_id: Id, until: Until) -> Made:
    """A later end is recorded as a further call, which is returned."""
    return record.shown(sick_calls.move_end(access, amendment_id, until))


@router.get("/stand-ins")
def rank_stand_ins(access: PlannerAccess, slot: Annotated[Slot, Query()]) -> StandIns:
    return stand_ins.rank(Judge(access), slot)


@router.get("/open-shifts")
def list_open_shifts(access: TeamAccess, window: Paging) -> Listing[OpenShift]:
    """Those that are not over."""
    return listing(slice_of(open_shifts.listing(access), window), lambda shift: shift)


@router.get("/roster-changes")
def list_roster_changes(access: TeamAccess, window: Paging) -> Listing[Made]:
    return listing(record.listing(access, window), record.shown)


@router.post("/roster-changes", status_code=201)
def change_published_roster(access: TeamAccess, proposal: Proposal) -> Made:
    """409 if the shifts are no longer as given, and 422 if it breaks a rule without consent."""
    return record.shown(applying.apply(access, proposal))


@router.post("/roster-changes/effect")
def judge_roster_change(access: TeamAccess, proposal: Proposal) -> Effect:
    """Changes nothing."""
    return Judge(access).effect(proposal)


@router.get("/roster-changes/{amendment_id}")
def read_roster_change(access: TeamAccess, amendment_id: Id) -> Made:
    return record.shown(record.get(access, amendment_id))


@router.post("/roster-changes/{amendment_id}/undo")
def undo_roster_change(access: TeamAccess, amendment_id: Id) -> Effect:
    """Also takes back the stand-ins for the shifts that it opened."""
    return applying.undo(access, amendment_id)


@router.get("/rosters/{roster_id}/as-published")
def read_roster_as_published(access: TeamAccess, roster_id: Id) -> AsPublished:
    """Before any change. For a draft, as it stands."""
    roster = access.get(Roster, roster_id)
    on_duty = promised.on_duty(access, roster, sheet.worked(access, roster))
    return AsPublished(on_duty=on_duty, outlook=promised.outlook(access, roster))


@router.get("/absence-rate")
def read_absence_rate(access: TeamAccess) -> AbsenceRate:
    """To plan with the recorded one, set the team's `absence_rate` to it."""
    return AbsenceRate(used=access.team.absence_rate, recorded=absence_rate.recorded(access))
