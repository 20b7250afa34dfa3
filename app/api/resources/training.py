"""/teams/{team_id}/cover and /trainings. Plans themselves are runs."""

from fastapi import APIRouter

from app.api.common import Out, TeamAccess
from app.http.dependencies import Id
from app.problems.training.results import KeyPerson, TaskCover
from app.reports.training_schedule import ScheduleLine
from app.services import answers, matrix
from app.services.needs import Needs
from app.services.training import plans, schedule_lines
from app.services.training.plans import Completions
from app.services.training.schedule_lines import Omission

router = APIRouter(prefix="/teams/{team_id}", tags=["training"])


class CoverOut(Out):
    holders: list[TaskCover]
    key_people: list[KeyPerson]


class PlannedTraining(Out):
    number: int
    worker: str
    task: str
    sort: str
    cost: float
    pinned: bool
    reason: str
    shortfall_after: float
    proven: bool
    done: bool


class PlanOut(Out):
    trainings: list[PlannedTraining]


class LessonsOut(Out):
    lessons: list[ScheduleLine]
    left_out: list[Omission]


@router.get("/cover")
def read_cover(access: TeamAccess) -> CoverOut:
    """Each task by itself, at once. A `stress-test` run also tries tasks together."""
    needs = Needs.of(access, matrix.load(access))
    return CoverOut(holders=needs.holders(), key_people=needs.key_people())


@router.get("/runs/{run_id}/trainings")
def read_planned_trainings(access: TeamAccess, run_id: Id) -> PlanOut:
    """A training run's plan in order, with the reasons in words and what has been done since."""
    progress = plans.progress(access, answers.answered(access, run_id, "training"))
    return PlanOut(
        trainings=[
            PlannedTraining(**vars(line), done=progress.is_done(line)) for line in progress.lines
        ]
    )


@router.post("/trainings/done", status_code=204)
def complete_trainings(access: TeamAccess, done: Completions) -> None:
    """Sign these off, all or none: the skills rise to the level that counts as cover."""
    plans.complete(access, done)


@router.get("/runs/{schedule_id}/lessons")
def read_lessons(access: TeamAccess, schedule_id: Id) -> LessonsOut:
    """A `training-schedule` run with dates and costs, and in words what is left out."""
    schedule = answers.answered(access, schedule_id, "training-schedule")
    return LessonsOut(
        lessons=schedule_lines.lines(schedule), left_out=schedule_lines.omissions(schedule)
    )


@router.post("/runs/{schedule_id}/adopt", status_code=204)
def adopt_schedule(access: TeamAccess, schedule_id: Id) -> None:
    """Put a schedule's trainings on record, in place of those of an earlier one not yet begun."""
    schedule_lines.adopt(access, answers.answered(access, schedule_id, "training-schedule"))
