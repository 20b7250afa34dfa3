"""/teams/{team_id}/workers"""

from fastapi import APIRouter

from app.api.common import Listing, OwnerAccess, TeamAccess, listing
from app.db.models.matrix import Worker
from app.http.dependencies import Id, Paging
from app.services import editing, erasure, workers
from app.services.workers import HoursForAll, WorkerChange, WorkerFields

router = APIRouter(prefix="/teams/{team_id}/workers", tags=["workers"])


class WorkerOut(WorkerFields):
    id: int
    version: int


def _show(worker: Worker) -> WorkerOut:
    return WorkerOut(id=worker.id, version=worker.version, **dict(workers.fields_of(worker)))


@router.get("")
def list_workers(access: TeamAccess, window: Paging, archived: bool = False) -> Listing[WorkerOut]:
    return listing(workers.paged(access, window, archived=archived), _show)


@router.post("", status_code=201)
def create_worker(access: TeamAccess, fields: WorkerFields) -> WorkerOut:
    return _show(workers.create(access, fields))


@router.patch("", status_code=204)
def set_hours_for_all_workers(access: TeamAccess, fields: HoursForAll) -> None:
    workers.set_hours_for_all(access, fields)


@router.get("/{worker_id}")
def read_worker(access: TeamAccess, worker_id: Id) -> WorkerOut:
    return _show(access.get(Worker, worker_id))


@router.patch("/{worker_id}")
def change_worker(access: TeamAccess, worker_id: Id, fields: WorkerChange) -> WorkerOut:
    return _show(workers.change(access, worker_id, fields))


@router.get("/{worker_id}/dependants")
def read_worker_dependants(access: TeamAccess, worker_id: Id) -> list[str]:
    """What deleting the person would take with it."""
    return editing.dependants(access, access.get(Worker, worker_id))


@router.delete("/{worker_id}", status_code=204)
def delete_worker(access: TeamAccess, worker_id: Id) -> None:
    """Their name stays in past runs and in the history."""
    workers.delete(access, worker_id)


@router.post("/{worker_id}/erase", status_code=204)
def erase_worker(access: OwnerAccess, worker_id: Id) -> None:
    """Delete the person, and remove their name from runs, rosters and history."""
    erasure.erase(access, worker_id)
