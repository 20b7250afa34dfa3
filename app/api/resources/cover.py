"""/teams/{team_id}/cover/aim, and what stands beside a training plan."""

from fastapi import APIRouter

from app.api.common import Out, TeamAccess
from app.db.models.runs import Run
from app.http.dependencies import Id
from app.services import answers
from app.services.training import aim, difference, evidence, moves

router = APIRouter(prefix="/teams/{team_id}", tags=["training"])


class Difference(Out):
    why: str | None


class NewPlan(Out):
    run_id: int


@router.get("/cover/aim")
def read_aim_for_cover(access: TeamAccess) -> aim.Aim:
    return aim.read(access)


@router.patch("/cover/aim")
def change_aim_for_cover(access: TeamAccess, fields: aim.Aim) -> aim.Aim:
    return aim.change(access, fields)


@router.get("/runs/{run_id}/evidence")
def read_evidence(access: TeamAccess, run_id: Id) -> evidence.Evidence | None:
    """How a plan that was made on the earlier history fares on the later. Null for any other."""
    plan = answers.answered(access, run_id, "training")
    return evidence.of(plan.problem, plan.result)


@router.get("/runs/{run_id}/difference")
def read_difference(access: TeamAccess, run_id: Id) -> Difference:
    """Why a `training` or `next-training` run chooses otherwise than the latest of the other."""
    return Difference(why=difference.why(access, access.get(Run, run_id)))


@router.post("/runs/{run_id}/moves", status_code=202)
def make_moves(access: TeamAccess, run_id: Id) -> NewPlan:
    """Move people to the crews that a plan offers in `with_moves`, and plan again."""
    return NewPlan(run_id=moves.make(access, run_id).id)
