"""Today's allocation: each person on duty goes to one task."""

from typing import Any

from app.problems.allocation.document import AllocationProblem, AllocationResult
from app.problems.base import Kind, check_answer

KINDS: tuple[Kind[Any, Any], ...] = (
    Kind(
        name="allocation",
        title="Who goes where",
        problem=AllocationProblem,
        result=AllocationResult,
        check=check_answer,
        solver="app.solvers.allocation.solve:solve",
        quick=True,
    ),
)
