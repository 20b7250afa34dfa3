"""Skillmix's exact method, checker included."""

import time
from dataclasses import dataclass

from app.problems.kinds import parse_problem
from app.problems.progress import Progress
from app.solvers import dispatch
from app.solvers.training import plan  # noqa: F401  (imported before the clock starts)
from benchmarks.training.teams import Document


@dataclass(frozen=True)
class Answer:
    status: str
    cost: float | None
    bound: float | None
    seconds: float
    first_plan: float | None


def solve(document: Document) -> Answer:
    started, plans = time.perf_counter(), []

    def note(progress: Progress) -> None:
        if progress.objective is not None:
            plans.append(time.perf_counter() - started)

    result = dispatch.solve(parse_problem(document), on_progress=note)
    seconds = time.perf_counter() - started
    return Answer(result.status, result.objective, result.bound, seconds, min(plans, default=None))
