"""Cover and cross-training (Olivella and Nembhard, 2016)."""

from typing import Any

from app.problems.base import Kind, check_answer
from app.problems.training.documents import ResilienceProblem, StressTestProblem, TrainingProblem
from app.problems.training.results import ResilienceResult, StressTestResult, TrainingResult

KINDS: tuple[Kind[Any, Any], ...] = (
    Kind(
        name="training",
        title="Training plan",
        problem=TrainingProblem,
        result=TrainingResult,
        check=check_answer,
        solver="app.solvers.training.plan:solve",
    ),
    Kind(
        name="stress-test",
        title="Cover check",
        problem=StressTestProblem,
        result=StressTestResult,
        check=check_answer,
        solver="app.solvers.training.stress_test:solve",
        quick=True,
    ),
    Kind(
        name="resilience",
        title="Price of resilience",
        problem=ResilienceProblem,
        result=ResilienceResult,
        check=check_answer,
        solver="app.solvers.training.resilience:solve",
    ),
)
