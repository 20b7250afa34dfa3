"""/teams/{team_id}/staffing: the wage, the groups, and what the sales questions still need."""

from fastapi import APIRouter
from pydantic import Field

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.staffing import AddedGroup
from app.http.dependencies import Id, Paging
from app.problems.sales.staffing import StaffingGoal
from app.services.paging import slice_of
from app.services.sales import added_groups, basis, pay
from app.services.sales.added_groups import GroupChange, GroupFields
from app.services.sales.groups import TeamGroup
from app.services.sales.pay import PayChange

router = APIRouter(prefix="/teams/{team_id}/staffing", tags=["staffing"])


class StaffingOut(Out):
    periods: list[str] = Field(
        description="The names of the week's shifts, or intervals with work."
    )
    tours: list[str]
    has_demand: bool
    without_revenue: list[str] = Field(description="Tasks with demand that still need a revenue.")
    notes: list[str]
    usual_goal: StaffingGoal = Field(description="What the page starts from.")
    usual_min_served: float | None = Field(description="What the page starts from.")


class AddedGroupOut(Out):
    id: int
    name: str
    skills: dict[str, float]
    wage: float | None
    version: int


def _show(group: AddedGroup) -> AddedGroupOut:
    skills = added_groups.skills_of(group)
    return AddedGroupOut(
        id=group.id, name=group.name, skills=skills, wage=group.wage, version=group.version
    )


@router.get("")
def read_staffing(access: TeamAccess) -> StaffingOut:
    team = basis.load(access)
    return StaffingOut(
        periods=team.open_periods,
        tours=[tour.name for tour in team.week.tours],
        has_demand=bool(team.busy_tasks),
        without_revenue=team.without_revenue,
        notes=team.outlook.notes,
        usual_goal=team.usual_goal,
        usual_min_served=team.usual_min_served,
    )


@router.get("/pay")
def read_pay(access: TeamAccess) -> PayChange:
    return pay.read(access)


@router.patch("/pay")
def change_pay(access: TeamAccess, fields: PayChange) -> PayChange:
    return pay.change(access, fields)


@router.get("/groups")
def list_staff_groups(access: TeamAccess, window: Paging) -> Listing[TeamGroup]:
    """Those of the matrix, specialists for each task with demand, and the added ones."""
    return listing(slice_of(basis.load(access).groups, window), lambda group: group)


@router.get("/added-groups")
def list_added_groups(access: TeamAccess, window: Paging) -> Listing[AddedGroupOut]:
    return listing(slice_of(added_groups.listing(access), window), _show)


@router.post("/added-groups", status_code=201)
def create_added_group(access: TeamAccess, fields: GroupFields) -> AddedGroupOut:
    return _show(added_groups.create(access, fields))


@router.get("/added-groups/{group_id}")
def read_added_group(access: TeamAccess, group_id: Id) -> AddedGroupOut:
    return _show(access.get(AddedGroup, group_id))


@router.patch("/added-groups/{group_id}")
def change_added_group(access: TeamAccess, group_id: Id, fields: GroupChange) -> AddedGroupOut:
    return _show(added_groups.change(access, group_id, fields))


@router.delete("/added-groups/{group_id}", status_code=204)
def delete_added_group(access: TeamAccess, group_id: Id) -> None:
    added_groups.delete(access, group_id)
