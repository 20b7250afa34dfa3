"""The one way to solve a problem: its kind's solver, then its kind's checker."""

import time
from pkgutil import resolve_name

from app.problems.base import CheckFailed, Problem, Result, is_proven
from app.problems.kinds import KINDS
from app.problems.progress import OnProgress, ignore_progress
from app.solvers.stop import Stop


def solve(
    problem: Problem, stop: Stop | None = None, on_progress: OnProgress = ignore_progress
) -> Result:
    """Solve within the problem's time limit. Raises CheckFailed rather than return a bad plan."""
    kind = KINDS[problem.kind]
    solver = resolve_name(kind.solver)
    started = time.monotonic()
    limit = stop.within(problem.time_limit) if stop else Stop(problem.time_limit)
    result: Result = solver(problem, limit, on_progress)
    _check_claims(result)
    if result.has_answer:
        kind.check(problem, result)
    result.seconds = round(time.monotonic() - started, 3)
    return result


def _check_claims(result: Result) -> None:
    if not result.has_answer:
        if not result.reason:
            raise CheckFailed("There is neither an answer nor a reason.")
    elif result.objective is None or result.bound is None:
        raise CheckFailed("The answer lacks its objective or its bound.")
    elif result.status == "optimal" and not is_proven(result.objective, result.bound):
        raise CheckFailed(f"{result.objective} is called optimal, with a bound of {result.bound}.")
