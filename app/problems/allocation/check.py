"""The rules that every allocation keeps."""

from math import isclose

from app.problems.allocation.document import AllocationProblem, AllocationResult, CallIn
from app.problems.allocation.worth import cover, moved, total_short, worth
from app.problems.base import CheckFailed


def check(problem: AllocationProblem, result: AllocationResult) -> None:
    if set(result.assignments) != {worker.name for worker in problem.workers}:
        raise CheckFailed("The allocation does not list exactly the people on duty.")
    for worker in problem.workers:
        task = result.assignments[worker.name]
        if task is not None and task not in worker.skills:
            raise CheckFailed(f"{worker.name} cannot do “{task}”.")
        if problem.pins.get(worker.name, task) != task:
            raise CheckFailed(f"{worker.name} is not where they are pinned.")
    rows = cover(problem, result.assignments)
    value = worth(problem, rows)
    if result.objective is None or not _same(result.objective, value):
        raise CheckFailed(f"The allocation is worth {value}, not {result.objective}.")
    if result.bound is None or (result.bound < value and not _same(result.bound, value)):
        raise CheckFailed("The bound lies below the allocation's worth.")
    if result.cover != rows or not _same(result.short, total_short(rows)):
        raise CheckFailed("The stated shortage is not the allocation's.")
    if result.moved != moved(problem, result.assignments):
        raise CheckFailed("The list of people moved is not the allocation's.")
    for call in result.call_in:
        _check_call_in(problem, result, call, value)


def _check_call_in(
    problem: AllocationProblem, result: AllocationResult, call: CallIn, value: float
) -> None:
    called = [w for w in problem.off_duty if w.name == call.worker and call.task in w.skills]
    if not called:
        raise CheckFailed(f"{call.worker} cannot be called in for “{call.task}”.")
    places = {worker.name: problem.places(worker) for worker in problem.workers}
    assignments = result.assignments | {call.worker: call.task}
    for move in call.moves:
        if move.to not in places.get(move.worker, {}) or assignments[move.worker] != move.origin:
            raise CheckFailed(f"{move.worker} cannot move to “{move.to}”.")
        assignments[move.worker] = move.to
    rows = cover(problem, assignments, called)
    if not _same(worth(problem, rows), value + call.gain) or not _same(
        total_short(rows) + call.less_short, result.short
    ):
        raise CheckFailed(f"Calling in {call.worker} does not help as stated.")


def _same(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)
