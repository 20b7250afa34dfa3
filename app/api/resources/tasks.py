"""/teams/{team_id}/tasks"""

from fastapi import APIRouter

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.matrix import Task
from app.http.dependencies import Id, Paging
from app.services import editing, tasks
from app.services.paging import slice_of
from app.services.tasks import TaskChange, TaskFields

router = APIRouter(prefix="/teams/{team_id}/tasks", tags=["tasks"])


class TaskOut(Out, TaskFields):
    id: int
    version: int


@router.get("")
def list_tasks(access: TeamAccess, window: Paging) -> Listing[TaskOut]:
    return listing(slice_of(tasks.listing(access), window), TaskOut.model_validate)


@router.post("", status_code=201)
def create_task(access: TeamAccess, fields: TaskFields) -> TaskOut:
    return TaskOut.model_validate(tasks.create(access, fields))


@router.get("/{task_id}")
def read_task(access: TeamAccess, task_id: Id) -> TaskOut:
    return TaskOut.model_validate(access.get(Task, task_id))


@router.patch("/{task_id}")
def change_task(access: TeamAccess, task_id: Id, fields: TaskChange) -> TaskOut:
    return TaskOut.model_validate(tasks.change(access, task_id, fields))


@router.get("/{task_id}/dependants")
def read_task_dependants(access: TeamAccess, task_id: Id) -> list[str]:
    """What deleting the task would take with it."""
    return editing.dependants(access, access.get(Task, task_id))


@router.delete("/{task_id}", status_code=204)
def delete_task(access: TeamAccess, task_id: Id) -> None:
    tasks.delete(access, task_id)
