"""Whole teams in and out: export, import, copies and the samples."""

from fastapi import APIRouter

from app.api.common import Caller, TeamAccess
from app.api.resources.teams import TeamOut
from app.http.dependencies import Db
from app.services.samples import adding as samples
from app.services.transfer import whole
from app.services.transfer.whole import CopyFields, TeamDocument

router = APIRouter(tags=["teams"])


@router.get("/teams/{team_id}/export")
def export_team(access: TeamAccess) -> TeamDocument:
    return whole.export(access)


@router.post("/team-imports", status_code=201)
def import_team(db: Db, caller: Caller, document: TeamDocument) -> TeamOut:
    """Make a new team from an export."""
    return TeamOut.model_validate(whole.create(db, caller, document).team)


@router.post("/teams/{team_id}/copies", status_code=201)
def copy_team(access: TeamAccess, fields: CopyFields) -> TeamOut:
    """A new team with the same data, of which you are the only member."""
    return TeamOut.model_validate(whole.copy(access, fields).team)


@router.post("/sample-teams", status_code=201)
def add_sample_teams(db: Db, caller: Caller) -> list[TeamOut]:
    """Three made-up teams of your own."""
    return [TeamOut.model_validate(team) for team in samples.add(db, caller)]
