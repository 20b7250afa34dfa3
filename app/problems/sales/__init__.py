"""Expected sales, the best staff mix, and what the next training is worth."""

from typing import Any

from app.problems.base import Kind
from app.problems.sales.check_expected import check_expected_sales
from app.problems.sales.check_next_training import check_next_training
from app.problems.sales.check_staffing import check_staffing
from app.problems.sales.expected import ExpectedSalesProblem, ExpectedSalesResult
from app.problems.sales.next_training import NextTrainingProblem, NextTrainingResult
from app.problems.sales.staffing import StaffingProblem, StaffingResult

KINDS: tuple[Kind[Any, Any], ...] = (
    Kind(
        name="expected-sales",
        title="Expected sales",
        problem=ExpectedSalesProblem,
        result=ExpectedSalesResult,
        check=check_expected_sales,
        solver="app.solvers.sales.expected:solve",
        quick=True,
    ),
    Kind(
        name="staffing",
        title="Staffing",
        problem=StaffingProblem,
        result=StaffingResult,
        check=check_staffing,
        solver="app.solvers.sales.staffing.solve:solve",
    ),
    Kind(
        name="next-training",
        title="Next training",
        problem=NextTrainingProblem,
        result=NextTrainingResult,
        check=check_next_training,
        solver="app.solvers.sales.next_training.solve:solve",
    ),
)
