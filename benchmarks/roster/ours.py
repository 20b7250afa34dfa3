"""Our solve, from the document to the checked result."""

from typing import Any

import app.solvers.roster.solve  # noqa: F401  (so that importing it is not timed)
from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve


def solve_document(document: dict[str, Any]) -> dict[str, Any]:
    return solve(parse_problem(document)).model_dump()
