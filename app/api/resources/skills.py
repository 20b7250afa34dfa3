"""/teams/{team_id}/skills"""

from datetime import date

from fastapi import APIRouter

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.matrix import Task, Worker
from app.http.dependencies import Id, Paging
from app.services import matrix, skills
from app.services.matrix import Cell
from app.services.paging import slice_of
from app.services.skills import SkillChange

router = APIRouter(prefix="/teams/{team_id}/skills", tags=["skills"])


class SkillOut(Out):
    worker_id: int
    worker: str
    task_id: int
    task: str
    level: int
    productivity: float | None
    expires_on: date | None
    primary: bool
    version: int


def _show(entry: tuple[Worker, Task, Cell]) -> SkillOut:
    worker, task, cell = entry
    return SkillOut(
        worker_id=worker.id,
        worker=worker.name,
        task_id=task.id,
        task=task.name,
        primary=worker.primary_task_id == task.id,
        **cell._asdict(),
    )


@router.get("")
def list_skills(access: TeamAccess, window: Paging) -> Listing[SkillOut]:
    """The cells above level 0."""
    return listing(slice_of(matrix.load(access).filled(), window), _show)


@router.get("/{worker_id}/{task_id}")
def read_skill(access: TeamAccess, worker_id: Id, task_id: Id) -> SkillOut:
    return _show(skills.cell(access, worker_id, task_id))


@router.put("/{worker_id}/{task_id}")
def set_skill(access: TeamAccess, worker_id: Id, task_id: Id, fields: SkillChange) -> SkillOut:
    skills.change(access, worker_id, task_id, fields)
    return _show(skills.cell(access, worker_id, task_id))
