"""Cover and cross-training (Olivella and Nembhard, 2016)."""

from typing import Any

from app.problems.base import Kind
from app.problems.training.check import check_resilience, check_stress_test, check_training
from app.problems.training.documents import ResilienceProblem, StressTestProblem, TrainingProblem
from app.problems.training.results import ResilienceResult, StressTestResult, TrainingResult

KINDS: tuple[Kind[Any, Any], ...] = (
    Kind(
        name="training",
        title="Training plan",
        problem=TrainingProblem,
        result=TrainingResult,
        check=check_training,
        solver="app.solvers.training.plan:solve",
    ),
    Kind(
        name="stress-test",
        title="Cover check",
        problem=StressTestProblem,
        result=StressTestResult,
        check=check_stress_test,
        solver="app.solvers.training.stress_test:solve",
        quick=True,
    ),
    Kind(
        name="resilience",
        title="Price of resilience",
        problem=ResilienceProblem,
        result=ResilienceResult,
        check=check_resilience,
        solver="app.solvers.training.resilience:solve",
    ),
)
