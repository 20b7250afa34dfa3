"""What an allocation covers and what it is worth."""

from collections.abc import Iterable, Mapping
from math import fsum

from app.problems.allocation.document import AllocationProblem, TaskLabour
from app.problems.base import Worker

Assignments = Mapping[str, str | None]

_ROUNDING = 1e-9
"""People. Three times 0.6 falls short of 1.8 by less than this."""


def cover(
    problem: AllocationProblem, assignments: Assignments, called_in: Iterable[Worker] = ()
) -> list[TaskLabour]:
    shares: dict[str, list[float]] = {task: [] for task in problem.task_names}
    for worker in (*problem.workers, *called_in):
        if (task := assignments[worker.name]) is not None:
            shares[task].append(worker.skills[task])
    rows = []
    for task, productivities in shares.items():
        demand, labour = problem.demand.get(task, 0.0), fsum(productivities)
        short = demand - labour if demand - labour > _ROUNDING * min(demand, 1) else 0.0
        rows.append(TaskLabour(task=task, demand=demand, labour=labour, short=short))
    return rows


def worth(problem: AllocationProblem, rows: Iterable[TaskLabour]) -> float:
    """Revenue on the work served, or Campbell's utility: weight·(demand² − shortage²)."""
    terms = []
    for task, row in zip(problem.tasks, rows, strict=True):
        served = min(row.labour, row.demand)
        rate = (
            task.revenue if problem.goal == "revenue" else task.weight * (2 * row.demand - served)
        )
        terms.append(rate * served)
    return fsum(terms)


def total_short(rows: Iterable[TaskLabour]) -> float:
    return fsum(row.short for row in rows)


def moved(problem: AllocationProblem, assignments: Assignments) -> list[str]:
    return [
        worker.name
        for worker in problem.workers
        if worker.primary in worker.skills
        and assignments[worker.name] not in (worker.primary, None)
    ]
