"""Our solve, checker included, with the solvers and checkers imported before the clock starts."""

import app.checks.sales.next_training
import app.checks.sales.staffing
import app.solvers.sales.next_training.solve
import app.solvers.sales.staffing.solve  # noqa: F401
from app.problems.base import Result
from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve


def solve_ours(document: dict) -> Result:
    return solve(parse_problem(document))
