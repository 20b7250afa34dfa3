"""Today: who does what in one period, or through a day of intervals."""

from typing import Any

from app.problems.allocation.day import DayPlanProblem, DayPlanResult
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
    Kind(
        name="day-plan",
        title="Who does what, when",
        problem=DayPlanProblem,
        result=DayPlanResult,
        check=check_answer,
        solver="app.solvers.allocation.day:solve",
        quick=True,
    ),
)
