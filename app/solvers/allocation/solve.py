"""An allocation problem in, its result out."""

from app.problems.allocation.document import AllocationProblem, AllocationResult
from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.solvers.allocation.call_in import most_helpful
from app.solvers.allocation.crew import Crew
from app.solvers.allocation.search import Found, first_plan, prove, send_home
from app.solvers.allocation.worth import cover, moved, total_short, worth
from app.solvers.stop import Stop


def solve(problem: AllocationProblem, stop: Stop, on_progress: OnProgress) -> AllocationResult:
    crew = Crew(problem, problem.workers, {w.name: w.primary for w in problem.workers})
    found = first_plan(crew, stop)
    on_progress(_progress(_result(problem, found), "Looking for a better allocation"))
    share = 0.5 if problem.off_duty else 0.9
    found = prove(found, stop.within(stop.remaining * share), problem.seed)
    result = _result(problem, send_home(found, stop, problem.seed))
    if problem.off_duty and result.short > 0:
        on_progress(_progress(result, "Finding who would help most"))
        result.call_in, proven = most_helpful(problem, found, result.assignments, stop)
        if not proven:
            result.notes.append("Time ran out before everyone off duty was fully compared.")
    return result


def _result(problem: AllocationProblem, found: Found) -> AllocationResult:
    places = found.crew.assignments(found.plan)
    assignments = {worker.name: places.get(worker.name) for worker in problem.workers}
    rows = cover(problem, assignments)
    objective = worth(problem, rows)
    return AllocationResult(
        status="optimal" if is_proven(objective, found.bound) else "feasible",
        objective=objective,
        bound=max(found.bound, objective),
        assignments=assignments,
        cover=rows,
        short=total_short(rows),
        moved=moved(problem, assignments),
    )


def _progress(result: AllocationResult, doing: str) -> Progress:
    return Progress(
        message=f"{doing}: {result.short:.1f} people short so far.",
        objective=result.objective,
        bound=result.bound,
    )
