"""What an allocation covers and what it is worth."""

from collections.abc import Iterable, Mapping
from math import fsum

from app.problems.allocation.document import AllocationProblem, Placing, Shares, TaskLabour
from app.problems.base import Worker

Assignments = Mapping[str, str | None]
Work = dict[str, Shares]
"""Per worker. One who is left out has no task."""

_ROUNDING = 1e-9
"""People. Three times 0.6 falls short of 1.8 by less than this."""


def whole(assignments: Assignments) -> Work:
    return {name: {task: 1.0} for name, task in assignments.items() if task}


def main_task(shares: Shares) -> str | None:
    return max(shares, key=shares.__getitem__, default=None)


def cover(
    problem: Placing, demand: Mapping[str, float], workers: Iterable[Worker], work: Work
) -> list[TaskLabour]:
    parts: dict[str, list[float]] = {task: [] for task in problem.task_names}
    for worker in workers:
        for task, share in work.get(worker.name, {}).items():
            parts[task].append(share * worker.skills[task])
    rows = []
    for task, labours in parts.items():
        need, labour = demand.get(task, 0.0), fsum(labours)
        short = need - labour if need - labour > _ROUNDING * min(need, 1) else 0.0
        rows.append(TaskLabour(task=task, demand=need, labour=labour, short=short))
    return rows


def worth(problem: Placing, rows: Iterable[TaskLabour]) -> float:
    """The rates on the work served, or Campbell's utility: weight·(demand² − shortage²)."""
    terms = []
    for rate, row in zip(problem.rates, rows, strict=True):
        served = min(row.labour, row.demand)
        terms.append(rate * served * (2 * row.demand - served if problem.goal == "utility" else 1))
    return fsum(terms)


def total_short(rows: Iterable[TaskLabour]) -> float:
    return fsum(row.short for row in rows)


def moved(problem: AllocationProblem, work: Work) -> list[str]:
    return [
        worker.name
        for worker in problem.workers
        if worker.primary in worker.skills and work.get(worker.name, {}).keys() - {worker.primary}
    ]
