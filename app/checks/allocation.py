"""The checker of `allocation`."""

from collections.abc import Mapping, Sequence
from math import fsum, isclose

from app.checks.verdict import Verdict, require
from app.problems.allocation.document import (
    AllocationProblem,
    AllocationResult,
    CallIn,
    Placing,
    Shares,
)
from app.problems.base import CheckFailed, Worker

Work = Mapping[str, Shares]


def check_allocation(problem: AllocationProblem, result: AllocationResult) -> Verdict:
    names = {worker.name for worker in problem.workers}
    if set(result.assignments) != names or set(result.shares) != (
        names if problem.sharing else set()
    ):
        raise CheckFailed("The allocation does not list exactly the people on duty.")
    work = result.shares or {name: _all_on(task) for name, task in result.assignments.items()}
    moved = []
    for worker in problem.workers:
        shares = work[worker.name]
        check_shares(problem, worker, shares, problem.sharing)
        _check_main_task(worker.name, result.assignments[worker.name], shares)
        if worker.primary in worker.skills and any(task != worker.primary for task in shares):
            moved.append(worker.name)
    labour = labour_of(problem, problem.workers, work)
    value = worth_of(problem, problem.demand, labour)
    if result.objective is None or not _same(result.objective, value):
        raise CheckFailed(f"The allocation is worth {value}, not {result.objective}.")
    if result.bound is None or (result.bound < value and not _same(result.bound, value)):
        raise CheckFailed("The bound lies below the allocation's worth.")
    _check_cover(problem, result, labour)
    if result.moved != moved:
        raise CheckFailed("The list of people moved is not the allocation's.")
    for call in result.call_in:
        _check_call_in(problem, result, work, call, value)
    return Verdict(
        [
            "Everyone is on a task that they can do, and where they are pinned.",
            "The objective, each task's shortage, who is moved, and what each call-in gains.",
        ]
    )


def check_shares(problem: Placing, worker: Worker, shares: Shares, sharing: bool) -> None:
    for task in shares:
        require(task in worker.skills, f"{worker.name} cannot do “{task}”.")
    if worker.name in problem.pins and set(shares) != set(_all_on(problem.pins[worker.name])):
        raise CheckFailed(f"{worker.name} is not where they are pinned.")
    if shares and (min(shares.values()) <= 0 or not _same(fsum(shares.values()), 1)):
        raise CheckFailed(f"The shares of {worker.name} do not add up to their time.")
    require(sharing or len(shares) <= 1, f"{worker.name} is on more than one task.")


def labour_of(problem: Placing, workers: Sequence[Worker], work: Work) -> dict[str, float]:
    """Per task, in fully productive people."""
    parts: dict[str, list[float]] = {task: [] for task in problem.task_names}
    for worker in workers:
        for task, share in work[worker.name].items():
            parts[task].append(share * worker.skills[task])
    return {task: fsum(each) for task, each in parts.items()}


def worth_of(problem: Placing, demand: Mapping[str, float], labour: Mapping[str, float]) -> float:
    terms = []
    for task in problem.tasks:
        need = demand.get(task.name, 0)
        served = min(need, labour[task.name])
        # Utility is weight·(demand² − short²), factored so that a huge demand keeps its digits.
        rates = {
            "utility": task.weight * (2 * need - served),
            "revenue": task.revenue,
            "served": task.weight,
        }
        terms.append(rates[problem.goal] * served)
    return fsum(terms)


def _all_on(task: str | None) -> Shares:
    return {} if task is None else {task: 1}


def _check_main_task(name: str, task: str | None, shares: Shares) -> None:
    is_main = shares.get(task, -1) == max(shares.values(), default=0) if task else not shares
    require(is_main, f"{name} does not spend most of their time on “{task}”.")


def _short(problem: AllocationProblem, labour: Mapping[str, float]) -> dict[str, float]:
    return {task: max(problem.demand.get(task, 0) - done, 0) for task, done in labour.items()}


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
    problem: AllocationProblem, result: AllocationResult, work: Work, call: CallIn, value: float
) -> None:
    called = [w for w in problem.off_duty if w.name == call.worker and call.task in w.skills]
    if not called:
        raise CheckFailed(f"{call.worker} cannot be called in for “{call.task}”.")
    free = {w.name: w.skills for w in problem.workers if w.name not in problem.pins}
    after, main = {**work, call.worker: _all_on(call.task)}, dict(result.assignments)
    for move in call.moves:
        if move.to not in free.get(move.worker, {}) or main[move.worker] != move.origin:
            raise CheckFailed(f"{move.worker} cannot move to “{move.to}”.")
        after[move.worker], main[move.worker] = _all_on(move.to), move.to
    after |= call.shares
    for worker in problem.workers + called:
        check_shares(problem, worker, after[worker.name], problem.sharing)
        _check_main_task(worker.name, main.get(worker.name, call.task), after[worker.name])
    labour = labour_of(problem, problem.workers + called, after)
    if not _same(worth_of(problem, problem.demand, labour), value + call.gain) or not _same(
        fsum(_short(problem, labour).values()) + call.less_short, result.short
    ):
        raise CheckFailed(f"Calling in {call.worker} does not help as stated.")


def _same(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=1e-9, abs_tol=1e-7)
