"""/teams/{team_id}/work-rules and /tours, and a person's own rules."""

from fastapi import APIRouter

from app.api.common import Listing, TeamAccess, listing
from app.db.models.rosters import TeamTour
from app.http.dependencies import Id, Paging
from app.services.paging import slice_of
from app.services.roster import rules, tours
from app.services.roster.rules import OwnRules, TeamRules
from app.services.roster.tours import TourChange, TourFields

router = APIRouter(prefix="/teams/{team_id}", tags=["work rules"])


class TourOut(TourFields):
    id: int
    version: int


def _tour(tour: TeamTour) -> TourOut:
    return TourOut(**tours.fields_of(tour).model_dump(), id=tour.id, version=tour.version)


@router.get("/work-rules")
def read_work_rules(access: TeamAccess) -> TeamRules:
    return rules.of_team(access)


@router.put("/work-rules")
def replace_work_rules(access: TeamAccess, fields: TeamRules) -> TeamRules:
    """A rule that is left out no longer applies."""
    return rules.save_team(access, fields)


@router.get("/workers/{worker_id}/work-rules")
def read_own_work_rules(access: TeamAccess, worker_id: Id) -> OwnRules:
    return rules.of_person(access, worker_id)


@router.put("/workers/{worker_id}/work-rules")
def replace_own_work_rules(access: TeamAccess, worker_id: Id, fields: OwnRules) -> OwnRules:
    rules.save_person(access, worker_id, fields)
    return rules.of_person(access, worker_id)


@router.get("/tours")
def list_tours(access: TeamAccess, window: Paging) -> Listing[TourOut]:
    return listing(slice_of(tours.listing(access), window), _tour)


@router.post("/tours", status_code=201)
def create_tour(access: TeamAccess, fields: TourFields) -> TourOut:
    return _tour(tours.create(access, fields))


@router.get("/tours/{tour_id}")
def read_tour(access: TeamAccess, tour_id: Id) -> TourOut:
    return _tour(access.get(TeamTour, tour_id))


@router.put("/tours/{tour_id}")
def replace_tour(access: TeamAccess, tour_id: Id, fields: TourChange) -> TourOut:
    return _tour(tours.change(access, tour_id, fields))


@router.delete("/tours/{tour_id}", status_code=204)
def delete_tour(access: TeamAccess, tour_id: Id) -> None:
    tours.delete(access, tour_id)
