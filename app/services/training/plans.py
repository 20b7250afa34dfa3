"""Working with a training plan: reading it, ticking trainings off, pinning and ruling out."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from pydantic import Field

from app import limits
from app.db.models.runs import Run
from app.errors import Invalid
from app.problems.base import Document, Training, require_known
from app.problems.dates import Day
from app.problems.training.documents import TrainingProblem
from app.problems.training.results import TrainingResult
from app.reports.training_plan import PlanLine
from app.services import matrix, runs, skills
from app.services.access import Access
from app.services.matrix import Cell, Matrix
from app.services.question import Solved
from app.services.skills import SkillChange
from app.services.training import wording
from app.services.training.options import TrainingOptions

Plan = Solved[TrainingProblem, TrainingResult]
Choice = Literal["pin", "rule-out", "free"]


class Completion(Training):
    expires_on: Day | None = Field(default=None, description="The last day on which it counts.")


class Completions(Document):
    trainings: list[Completion] = Field(min_length=1, max_length=limits.WORKERS * 10)


@dataclass(frozen=True)
class Progress:
    """A plan against the matrix as it is now."""

    lines: list[PlanLine]
    cells: dict[tuple[str, str], Cell]
    team: Matrix

    def is_done(self, line: PlanLine) -> bool:
        cell = self.cells.get((line.worker, line.task))
        return cell is not None and self.team.covers(cell)

    @property
    def left(self) -> list[PlanLine]:
        return [line for line in self.lines if not self.is_done(line)]


def lines(plan: Plan) -> list[PlanLine]:
    """In the order in which to train."""
    workers = {worker.name: worker for worker in plan.problem.workers}
    listed = []
    for number, step in enumerate(plan.result.steps, 1):
        worker = workers[step.worker]
        begun = "Finish" if step.task in worker.training_costs else "New"
        listed.append(
            PlanLine(
                number=number,
                worker=step.worker,
                task=step.task,
                sort="Renewal" if step.task in worker.lapsed else begun,
                cost=step.cost,
                pinned=step.why == "pinned",
                reason=wording.reason(plan.problem, step),
                shortfall_after=step.shortfall_after,
                proven=step.proven,
            )
        )
    return listed


def progress(access: Access, plan: Plan) -> Progress:
    on: date | None = runs.options_of(plan.run).on
    team = matrix.load(access, max(on or date.min, access.team.today))
    cells = {(worker.name, task.name): cell for worker, task, cell in team.filled()}
    return Progress(lines(plan), cells, team)


def complete(access: Access, done: Completions) -> None:
    """Raise each skill to the level that counts as cover. Its old expiry date goes."""
    access.begin_change()
    team = matrix.load(access)
    workers = {worker.name: worker for worker in team.workers}
    tasks = {task.name: task for task in team.tasks}
    for index, training in enumerate(done.trainings):
        require_known([training.worker], workers, "person", "trainings", index, "worker")
        require_known([training.task], tasks, "task", "trainings", index, "task")
        if training.expires_on is not None and training.expires_on < team.on:
            raise Invalid("Choose today or a later day.", "trainings", index, "expires_on")
        worker, task = workers[training.worker], tasks[training.task]
        cell = team.cell(worker, task)
        change = SkillChange(
            level=max(cell.level, access.team.cover_level),
            expires_on=training.expires_on,
            version=cell.version,
        )
        if cell.level < access.team.cover_level:
            change.productivity = None  # it was the learner's
        skills.change(access, worker.id, task.id, change)


def choices_of(access: Access, run: Run | None) -> dict[str, list[Training]]:
    """A run's pins and rule-outs, less those of people and tasks that have gone since."""
    if run is None:
        return {"pinned": [], "ruled_out": []}
    options, team = runs.options_of(run), matrix.load(access)
    people, tasks = {w.name for w in team.workers}, {task.name for task in team.tasks}
    return {
        field: [t for t in getattr(options, field) if t.worker in people and t.task in tasks]
        for field in ("pinned", "ruled_out")
    }


def choose(access: Access, run: Run, training: Training, choice: Choice) -> Run:
    """Solve again as this run did, with one training pinned, ruled out or left to the solver."""
    choices = {
        field: [other for other in trainings if other != training]
        for field, trainings in choices_of(access, run).items()
    }
    if choice != "free":
        choices["pinned" if choice == "pin" else "ruled_out"].append(training)
    options: TrainingOptions = runs.options_of(run)
    on = options.on and max(options.on, access.team.today)
    return runs.start(access, options.model_copy(update={**choices, "on": on}))
