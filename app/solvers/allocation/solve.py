"""An allocation problem in, its result out."""

from app import words
from app.problems.allocation.document import AllocationProblem, AllocationResult
from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.solvers.allocation import call_in
from app.solvers.allocation.division import divide
from app.solvers.allocation.pool import Pool
from app.solvers.allocation.prices import relax
from app.solvers.allocation.search import first_plan, prove, send_home
from app.solvers.allocation.worth import Work, cover, main_task, moved, total_short, whole, worth
from app.solvers.stop import Stop


def solve(problem: AllocationProblem, stop: Stop, on_progress: OnProgress) -> AllocationResult:
    homes = {worker.name: worker.primary for worker in problem.workers}
    pool, found = Pool(problem, problem.demand, problem.workers, homes), None
    if problem.sharing:
        result = _result(problem, divide(pool, whole(homes)), relax(pool).bound)
    else:
        found = first_plan(pool)
        first = _result(problem, found.work, found.bound)
        on_progress(_progress(first, "Looking for a better allocation"))
        share = 0.5 if problem.off_duty else 0.9
        found = prove(found, stop.within(stop.remaining * share), problem.seed)
        result = _result(problem, send_home(found, stop, problem.seed).work, found.bound)
    if problem.off_duty and result.short > 0:
        on_progress(_progress(result, "Finding who would help most"))
        if found:
            result.call_in, proven = call_in.whole_people(problem, found, result.assignments, stop)
        else:
            result.call_in, proven = call_in.shared_time(problem, pool, result.shares, stop)
        if not proven:
            result.notes.append("Time ran out before everyone off duty was fully compared.")
    return result


def _result(problem: AllocationProblem, work: Work, bound: float) -> AllocationResult:
    rows = cover(problem, problem.demand, problem.workers, work)
    objective, shares = (
        worth(problem, rows),
        {w.name: work.get(w.name, {}) for w in problem.workers},
    )
    return AllocationResult(
        status="optimal" if is_proven(objective, bound) else "feasible",
        objective=objective,
        bound=max(bound, objective),
        assignments={name: main_task(own) for name, own in shares.items()},
        shares=shares if problem.sharing else {},
        cover=rows,
        short=total_short(rows),
        moved=moved(problem, work),
    )


def _progress(result: AllocationResult, doing: str) -> Progress:
    covered = 1 - result.short / (sum(row.demand for row in result.cover) or 1)
    return Progress(
        message=f"{doing}: {words.percent(covered)} of the work is covered so far.",
        objective=result.objective,
        bound=result.bound,
    )
