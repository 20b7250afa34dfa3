"""Today's allocation: each person on duty goes to one task."""

from typing import Any

from app.problems.allocation.check import check
from app.problems.allocation.document import AllocationProblem, AllocationResult
from app.problems.base import Kind

KINDS: tuple[Kind[Any, Any], ...] = (
    Kind(
        name="allocation",
        title="Who goes where",
        problem=AllocationProblem,
        result=AllocationResult,
        check=check,
        solver="app.solvers.allocation.solve:solve",
        quick=True,
    ),
)
