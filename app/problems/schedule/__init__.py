"""Carrying out a training plan: who teaches whom, in which weeks."""

from typing import Any

from app.problems.base import Kind, check_answer
from app.problems.schedule.document import ScheduleProblem
from app.problems.schedule.result import ScheduleResult

KINDS: tuple[Kind[Any, Any], ...] = (
    Kind(
        name="training-schedule",
        title="Training schedule",
        problem=ScheduleProblem,
        result=ScheduleResult,
        check=check_answer,
        solver="app.solvers.schedule.solve:solve",
    ),
)
