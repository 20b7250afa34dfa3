"""The one way to solve a problem: its kind's solver, then its kind's checker."""

import time
from pkgutil import resolve_name

from app.checks.dispatch import check_claims
from app.problems.base import Problem, Result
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
    check_claims(result)
    if result.has_answer:
        result.notes += kind.check(problem, result) or []
    result.seconds = round(time.monotonic() - started, 3)
    return result
