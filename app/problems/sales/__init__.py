"""Expected sales, the best staff mix, and what the next training is worth."""

from typing import Any

from app.problems.base import Kind, check_answer
from app.problems.sales.expected import ExpectedSalesProblem, ExpectedSalesResult
from app.problems.sales.next_training import NextTrainingProblem, NextTrainingResult
from app.problems.sales.staffing import StaffingProblem, StaffingResult

KINDS: tuple[Kind[Any, Any], ...] = (
    Kind(
        name="expected-sales",
        title="Expected sales",
        problem=ExpectedSalesProblem,
        result=ExpectedSalesResult,
        check=check_answer,
        solver="app.solvers.sales.expected:solve",
        quick=True,
    ),
    Kind(
        name="staffing",
        title="Staffing",
        problem=StaffingProblem,
        result=StaffingResult,
        check=check_answer,
        solver="app.solvers.sales.staffing.solve:solve",
    ),
    Kind(
        name="next-training",
        title="Next training",
        problem=NextTrainingProblem,
        result=NextTrainingResult,
        check=check_answer,
        solver="app.solvers.sales.next_training.solve:solve",
    ),
)
