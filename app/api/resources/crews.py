"""/teams/{team_id}/crews"""

from fastapi import APIRouter

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.matrix import Crew
from app.http.dependencies import Id, Paging
from app.services import crew_shifts, crews, matrix
from app.services.crews import CrewChange, CrewFields
from app.services.paging import slice_of

router = APIRouter(prefix="/teams/{team_id}/crews", tags=["crews"])


class CrewOut(Out, CrewFields):
    id: int
    version: int


@router.get("")
def list_crews(access: TeamAccess, window: Paging) -> Listing[CrewOut]:
    return listing(slice_of(crews.listing(access), window), CrewOut.model_validate)


@router.post("", status_code=201)
def create_crew(access: TeamAccess, fields: CrewFields) -> CrewOut:
    return CrewOut.model_validate(crews.create(access, fields))


@router.get("/offered")
def read_offered_crews(access: TeamAccess) -> list[crew_shifts.OfferedCrew]:
    """For a team without crews, those that its tours, availability and work rules suggest."""
    return crew_shifts.offer(access, matrix.load(access))


@router.post("/offered", status_code=201)
def make_offered_crews(access: TeamAccess) -> list[CrewOut]:
    return [CrewOut.model_validate(crew) for crew in crew_shifts.accept(access)]


@router.get("/{crew_id}")
def read_crew(access: TeamAccess, crew_id: Id) -> CrewOut:
    return CrewOut.model_validate(access.get(Crew, crew_id))


@router.patch("/{crew_id}")
def change_crew(access: TeamAccess, crew_id: Id, fields: CrewChange) -> CrewOut:
    return CrewOut.model_validate(crews.change(access, crew_id, fields))


@router.delete("/{crew_id}", status_code=204)
def delete_crew(access: TeamAccess, crew_id: Id) -> None:
    """Its people stay in the team, without a crew."""
    crews.delete(access, crew_id)
