"""/teams/{team_id}/learning and /trainings: how tasks are learned, and who is being trained."""

from datetime import date

from fastapi import APIRouter, Response

from app.api.common import Listing, Out, TeamAccess, listing
from app.db.models.trainings import State, TrainingRecord
from app.http.dependencies import Id, OptionalId, Paging
from app.http.downloads import REPORT_RESPONSES, ReportFormat, send_report
from app.services.paging import slice_of
from app.services.training import learning, records
from app.services.training.learning import LearningChange, TaskLearning
from app.services.training.records import Arrangement, NewTraining

router = APIRouter(prefix="/teams/{team_id}", tags=["training"])


class TrainingOut(Out):
    id: int
    worker: str
    task: str
    state: State
    teacher: str | None
    outside_course: bool
    planned_start: date | None
    planned_end: date | None
    started_on: date | None
    signed_on: date | None
    signed_by: str | None
    level: int | None
    expires_on: date | None
    note: str | None
    entered_on: date | None
    entered_by: str | None


def _show(row: TrainingRecord) -> TrainingOut:
    fields = {name: getattr(row, name) for name in TrainingOut.model_fields}
    return TrainingOut(**fields | {"worker": row.worker.name, "task": row.task.name})


@router.get("/learning")
def list_learning(access: TeamAccess, window: Paging) -> Listing[TaskLearning]:
    """How each task is learned."""
    return listing(slice_of(list(learning.by_task(access).values()), window), lambda way: way)


@router.patch("/learning/{task_id}")
def change_learning(access: TeamAccess, task_id: Id, fields: LearningChange) -> TaskLearning:
    learning.change(access, task_id, fields)
    return learning.read(access, task_id)


@router.get("/trainings")
def list_trainings(
    access: TeamAccess, window: Paging, state: State | None = None, worker_id: OptionalId = None
) -> Listing[TrainingOut]:
    """Those planned or under way first, then the latest sign-offs."""
    return listing(records.paged(access, window, state, worker_id), _show)


@router.post("/trainings", status_code=201)
def plan_training(access: TeamAccess, fields: NewTraining) -> TrainingOut:
    return _show(records.add(access, fields))


@router.patch("/trainings/{training_id}")
def change_training(access: TeamAccess, training_id: Id, fields: Arrangement) -> TrainingOut:
    """Set `started_on` once it is under way. `POST /trainings/done` signs it off."""
    return _show(records.change(access, training_id, fields))


@router.delete("/trainings/{training_id}", status_code=204)
def drop_training(access: TeamAccess, training_id: Id) -> None:
    """Only an owner can strike one that is signed off. The matrix stays as it is."""
    records.drop(access, training_id)


@router.get(
    "/workers/{worker_id}/training-record", response_class=Response, responses=REPORT_RESPONSES
)
def download_training_record(access: TeamAccess, worker_id: Id, wanted: ReportFormat) -> Response:
    return send_report(records.report(access, worker_id), wanted)
