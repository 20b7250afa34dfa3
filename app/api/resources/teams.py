"""/teams"""

from fastapi import APIRouter, Response

from app.api.common import Caller, Listing, Out, OwnerAccess, TeamAccess, listing
from app.api.router import PREFIX
from app.http.dependencies import Db, Paging
from app.services import teams
from app.services.teams import TeamChange, TeamFields

router = APIRouter(prefix="/teams", tags=["teams"])


class TeamOut(Out, TeamFields):
    id: int
    is_sample: bool
    version: int


@router.get("")
def list_teams(db: Db, caller: Caller, window: Paging) -> Listing[TeamOut]:
    return listing(teams.listing(db, caller, window), TeamOut.model_validate)


@router.post("", status_code=201)
def create_team(db: Db, caller: Caller, fields: TeamFields, response: Response) -> TeamOut:
    team = teams.create(db, caller, fields).team
    response.headers["Location"] = f"{PREFIX}/teams/{team.id}"
    return TeamOut.model_validate(team)


@router.get("/{team_id}")
def read_team(access: TeamAccess) -> TeamOut:
    return TeamOut.model_validate(access.team)


@router.patch("/{team_id}")
def change_team(access: TeamAccess, fields: TeamChange) -> TeamOut:
    return TeamOut.model_validate(teams.change(access, fields))


@router.delete("/{team_id}", status_code=204)
def delete_team(access: OwnerAccess) -> None:
    teams.delete(access)
