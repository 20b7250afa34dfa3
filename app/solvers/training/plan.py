"""The `training` kind: the cheapest plan, or why there is none."""

from app.problems.progress import OnProgress, Progress
from app.problems.training.cover import Cover
from app.problems.training.documents import TrainingProblem
from app.problems.training.results import TrainingResult
from app.solvers.stop import Stop
from app.solvers.training.needs import Needs
from app.solvers.training.notes import notes_on
from app.solvers.training.planner import Planner
from app.solvers.training.team import Team, trainings


def solve(problem: TrainingProblem, stop: Stop, on_progress: OnProgress) -> TrainingResult:
    team, needs = Team.of(problem), Needs(Cover.of(problem))

    def report(planner: Planner) -> None:
        cost = None if planner.best is None else team.cost(planner.best)
        on_progress(
            Progress(
                message=f"{planner.bound} {len(planner.rows)} {len(needs.sets)}", objective=cost
            )
        )

    planner = Planner(team, needs, problem.seed, on_change=report).run(stop)
    if planner.best is None:
        if planner.finished:
            return TrainingResult(status="infeasible", reason="No plan keeps all the limits.")
        return TrainingResult(status="unknown", reason="No plan was verified in the time allowed.")
    cost = team.cost(planner.best)
    return TrainingResult(
        status="optimal" if planner.finished else "feasible",
        objective=cost,
        bound=cost if planner.finished else planner.bound * team.prices.size,
        train=trainings(problem, planner.best & ~team.present),
        notes=notes_on(problem),
    )
