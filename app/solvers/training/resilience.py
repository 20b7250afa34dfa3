"""The `resilience` kind: what cover costs with more or fewer absences, wider or narrower shares."""

from math import inf

from app.checks.training.plans import check_resilience
from app.problems.base import Status
from app.problems.progress import OnProgress, Progress
from app.problems.training.documents import ResilienceProblem
from app.problems.training.results import Price, ResilienceResult
from app.solvers.stop import Stop
from app.solvers.training.crews import Crews
from app.solvers.training.notes import notes_on
from app.solvers.training.team import trainings
from app.solvers.training.team_planner import TeamPlanner

_MOST_COUNTS = 8


def solve(problem: ResilienceProblem, stop: Stop, on_progress: OnProgress) -> ResilienceResult:
    counts = sorted(set(problem.absence_counts or _default_counts(problem)))
    by_absences = [(count, 1.0) for count in counts]
    by_shares = [(problem.absences, factor) for factor in sorted(set(problem.share_factors))]
    points = list(dict.fromkeys([(problem.absences, 1.0), *by_absences, *by_shares]))
    planners = {point: TeamPlanner(Crews(problem.variant(*point))) for point in points}
    # Every point gets its share of the time. What the easy ones leave goes to the hard ones.
    for _ in range(2):
        waiting = [planner for planner in planners.values() if not planner.finished]
        for index, planner in enumerate(waiting):
            done = sum(planner.finished for planner in planners.values())
            on_progress(Progress(message=f"{done} of {len(points)} prices are proven."))
            planner.run(stop.within(stop.remaining / (len(waiting) - index)))

    prices = {point: _price(problem, point, planner) for point, planner in planners.items()}
    asked = prices[points[0]]
    result = ResilienceResult(
        status=asked.status,
        objective=asked.cost,
        bound=asked.bound,
        by_absences=[prices[point] for point in by_absences],
        by_shares=[prices[point] for point in by_shares],
        notes=notes_on(problem),
    )
    if not result.has_answer:
        result.notes += check_resilience(problem, result).notes  # other points still carry plans
        result.reason = "No plan keeps all the limits at these absences and shares."
        if asked.status == "unknown":
            result.reason = "No plan for these absences and shares was verified in time."
    return result


def _default_counts(problem: ResilienceProblem) -> list[int]:
    most = min(problem.absences + 2, problem.most_absences)
    return [*range(0, most + 1, most // _MOST_COUNTS + 1), problem.absences]


def _price(problem: ResilienceProblem, point: tuple[int, float], planner: TeamPlanner) -> Price:
    status: Status = "infeasible" if planner.finished else "unknown"
    price = Price(absences=point[0], share_factor=point[1], status=status)
    price.beyond_hours = planner.crews.beyond_hours
    if planner.bound < inf:
        price.bound = planner.bound
    if planner.best is not None:
        price.status = "optimal" if planner.finished else "feasible"
        price.cost = planner.cost
        price.train = trainings(problem, planner.best & ~planner.team.present)
    return price
