"""The checker of `allocation`."""

from collections.abc import Mapping, Sequence
from math import fsum, isclose

from app.checks.verdict import Verdict
from app.problems.allocation.document import AllocationProblem, AllocationResult, CallIn
from app.problems.base import CheckFailed, Worker

Assignments = Mapping[str, str | None]


def check_allocation(problem: AllocationProblem, result: AllocationResult) -> Verdict:
    if set(result.assignments) != {worker.name for worker in problem.workers}:
        raise CheckFailed("The allocation does not list exactly the people on duty.")
    moved = []
    for worker in problem.workers:
        task = result.assignments[worker.name]
        if task is not None and task not in worker.skills:
            raise CheckFailed(f"{worker.name} cannot do “{task}”.")
        if problem.pins.get(worker.name, task) != task:
            raise CheckFailed(f"{worker.name} is not where they are pinned.")
        if task and worker.primary in worker.skills and task != worker.primary:
            moved.append(worker.name)
    labour = _labour(problem, problem.workers, result.assignments)
    value = _worth(problem, labour)
    if result.objective is None or not _same(result.objective, value):
        raise CheckFailed(f"The allocation is worth {value}, not {result.objective}.")
    if result.bound is None or (result.bound < value and not _same(result.bound, value)):
        raise CheckFailed("The bound lies below the allocation's worth.")
    _check_cover(problem, result, labour)
    if result.moved != moved:
        raise CheckFailed("The list of people moved is not the allocation's.")
    for call in result.call_in:
        _check_call_in(problem, result, call, value)
    return Verdict(
        [
            "Everyone is on a task that they can do, and where they are pinned.",
            "The objective, each task's shortage, who is moved, and what each call-in gains.",
        ]
    )


def _labour(
    problem: AllocationProblem, workers: Sequence[Worker], assignments: Assignments
) -> dict[str, float]:
    """Per task, in fully productive people."""
    shares: dict[str, list[float]] = {task: [] for task in problem.task_names}
    for worker in workers:
        if task := assignments[worker.name]:
            shares[task].append(worker.skills[task])
    return {task: fsum(each) for task, each in shares.items()}


def _short(problem: AllocationProblem, labour: Mapping[str, float]) -> dict[str, float]:
    return {task: max(problem.demand.get(task, 0) - done, 0) for task, done in labour.items()}


def _worth(problem: AllocationProblem, labour: Mapping[str, float]) -> float:
    terms = []
    for task in problem.tasks:
        demand = problem.demand.get(task.name, 0)
        served = min(demand, labour[task.name])
        # Utility is weight·(demand² − short²), factored so that a huge demand keeps its digits.
        rate = task.revenue if problem.goal == "revenue" else task.weight * (2 * demand - served)
        terms.append(rate * served)
    return fsum(terms)


def _check_cover(
    problem: AllocationProblem, result: AllocationResult, labour: Mapping[str, float]
) -> None:
    short = _short(problem, labour)
    if (
        [row.task for row in result.cover] != problem.task_names
        or not _same(result.short, fsum(short.values()))
        or not all(
            _same(row.demand, problem.demand.get(row.task, 0))
            and _same(row.labour, labour[row.task])
            and _same(row.short, short[row.task])
            for row in result.cover
        )
    ):
        raise CheckFailed("The stated shortage is not the allocation's.")


def _check_call_in(
    problem: AllocationProblem, result: AllocationResult, call: CallIn, value: float
) -> None:
    called = [w for w in problem.off_duty if w.name == call.worker and call.task in w.skills]
    if not called:
        raise CheckFailed(f"{call.worker} cannot be called in for “{call.task}”.")
    free = {w.name: w.skills for w in problem.workers if w.name not in problem.pins}
    assignments = result.assignments | {call.worker: call.task}
    for move in call.moves:
        if move.to not in free.get(move.worker, {}) or assignments[move.worker] != move.origin:
            raise CheckFailed(f"{move.worker} cannot move to “{move.to}”.")
        assignments[move.worker] = move.to
    labour = _labour(problem, problem.workers + called, assignments)
    if not _same(_worth(problem, labour), value + call.gain) or not _same(
        fsum(_short(problem, labour).values()) + call.less_short, result.short
    ):
        raise CheckFailed(f"Calling in {call.worker} does not help as stated.")


def _same(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=1e-9, abs_tol=1e-7)
