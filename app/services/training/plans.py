"""Working with a training plan: reading it, pinning and ruling out."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from app.db.models.runs import Run
from app.problems.base import Training
from app.problems.training.documents import TrainingProblem
from app.problems.training.results import TrainingResult
from app.reports.training_plan import PlanLine
from app.services import matrix, runs
from app.services.access import Access
from app.services.matrix import Cell, Matrix
from app.services.question import Solved
from app.services.training import wording
from app.services.training.options import TrainingOptions
from app.services.training.sign_off import Completion as Completion
from app.services.training.sign_off import Completions as Completions
from app.services.training.sign_off import complete as complete

Plan = Solved[TrainingProblem, TrainingResult]
Choice = Literal["pin", "rule-out", "free"]


@dataclass(frozen=True)
class Progress:
    """A plan against the matrix as it is now."""

    lines: list[PlanLine]
    cells: dict[tuple[str, str], Cell]
    team: Matrix

    def is_done(self, line: PlanLine) -> bool:
        cell = self.cells.get((line.worker, line.task))
        return cell is not None and cell.level >= self.team.trained_level and self.team.covers(cell)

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
    return again(access, run, **choices)


def again(access: Access, run: Run, **changes: object) -> Run:
    """Solve again as this run did, but for these options."""
    return runs.start(access, options_again(access, run).model_copy(update=changes))


def options_again(access: Access, run: Run) -> TrainingOptions:
    """A run's options, as far as they can still be asked for."""
    options: TrainingOptions = runs.options_of(run)
    on = options.on and max(options.on, access.team.today)
    return options.model_copy(update={**choices_of(access, run), "on": on})
