"""The checkers: every rule of a plan and every figure of a worst case, with no solver."""

from collections.abc import Sequence
from math import isclose

import numpy as np

from app.problems.base import PROVEN_GAP, CheckFailed, Training
from app.problems.training.cover import Cover, cells, present_skills
from app.problems.training.documents import (
    CoverProblem,
    ResilienceProblem,
    StressTestProblem,
    TrainingProblem,
)
from app.problems.training.findings import Findings
from app.problems.training.mixes import BlockMixes, admitted_mixes
from app.problems.training.results import Case, ResilienceResult, StressTestResult, TrainingResult
from app.problems.training.search import search


def check_training(problem: TrainingProblem, result: TrainingResult) -> None:
    cost = check_rules(problem, result.train)
    if problem.budget is not None:
        _require(cost <= problem.budget * (1 + 1e-9), "The plan costs more than the budget.")
    if result.minimised == "cost":
        _require_equal(result.objective, cost, "cost")
        check_cover(problem, result.train, 0)
    else:
        _require(problem.budget is not None, "Only a budget excuses a shortfall.")
        _require_equal(result.cost, cost, "cost")
        shortfall = check_case(problem, result.train, result.worst_case)
        _require_equal(result.objective, shortfall, "shortfall")
        check_cover(problem, result.train, shortfall)


def check_stress_test(problem: StressTestProblem, result: StressTestResult) -> None:
    shortfall = 0.0 if result.holds else check_case(problem, [], result.worst_case)
    _require_equal(result.objective, shortfall, "shortfall")
    if result.holds or result.status == "optimal":
        check_cover(problem, [], shortfall)


def check_resilience(problem: ResilienceProblem, result: ResilienceResult) -> None:
    for price in result.by_absences + result.by_shares:
        if price.cost is not None:
            variant = problem.variant(price.absences, price.share_factor)
            _require_equal(price.cost, check_rules(variant, price.train), "cost")
            check_cover(variant, price.train, 0)


def check_rules(problem: CoverProblem, train: Sequence[Training]) -> float:
    """Check the manager's limits on a plan, and give its cost."""
    workers = {worker.name: worker for worker in problem.workers}
    task_costs = {task.name: task.training_cost for task in problem.tasks}
    ruled_out = {(training.worker, training.task) for training in problem.ruled_out}
    known = {worker.name: set(worker.skills) for worker in problem.workers}
    cost = 0.0
    for name, task in ((training.worker, training.task) for training in train):
        _require(name in workers and task in task_costs, f"There is no {name} or no {task}.")
        _require(task not in known[name], f"{name} knows {task} already.")
        _require(task not in workers[name].cannot_learn, f"{name} cannot learn {task}.")
        _require((name, task) not in ruled_out, f"{task} is ruled out for {name}.")
        known[name].add(task)
        cost += workers[name].training_costs.get(task, task_costs[task])
    for pin in problem.pinned:
        _require(pin.task in known[pin.worker], f"{pin.task} is pinned for {pin.worker}.")
    for name, worker in workers.items():
        within_cap = worker.max_skills is None or len(known[name]) <= worker.max_skills
        _require(within_cap, f"{name} has too many skills.")
    if problem.max_spread is not None:
        counts = [len(tasks) for tasks in known.values()]
        _require(max(counts) - min(counts) <= problem.max_spread, "The spread is too wide.")
    return cost


def check_cover(problem: CoverProblem, train: Sequence[Training], shortfall: float) -> None:
    """Check that no absences and no mix leave the trained team shorter than this many hours."""
    skills = present_skills(problem) | cells(problem, train)
    allowance = shortfall * (1 + PROVEN_GAP)
    findings = search(Findings(Cover.of(problem), skills, allowance=allowance, enough=1))
    _require(not findings.short, f"The team can be {findings.shortfall:g} hours short.")
    _require(findings.proven, "The cover could not be verified.")


def check_case(problem: CoverProblem, train: Sequence[Training], case: Case | None) -> float:
    """Check that a case can happen, and give the hours that it leaves undone."""
    if case is None:
        raise CheckFailed("A shortfall lacks its worst case.")
    _require(len(set(case.absent)) <= problem.absences, "Too many people are away.")
    _check_mix(problem, case.mix)
    short = set(case.short_tasks)
    needed = sum(
        case.mix.get(product.name, 0) * hours / sum(product.hours.values())
        for product in problem.products
        for task, hours in product.hours.items()
        if task in short
    )
    trained = {training.worker for training in train if training.task in short}
    available = sum(
        worker.hours
        for worker in problem.workers
        if worker.name not in case.absent and (worker.name in trained or short & set(worker.skills))
    )
    _require(needed > available, "The worst case is not short at all.")
    return needed - available


def _check_mix(problem: CoverProblem, mix: dict[str, float]) -> None:
    mixes = admitted_mixes(problem)
    hours = np.array([mix.get(product.name, 0.0) for product in problem.products])
    _require(hours.sum() <= mixes.workload + mixes.tolerance, "The mix exceeds the workload.")
    within_shares = (hours >= 0) & (hours <= mixes.caps + mixes.tolerance)
    _require(bool(within_shares.all()), "A product exceeds its share.")
    if isinstance(mixes, BlockMixes):
        blocks = hours / mixes.sizes
        _require(np.allclose(blocks, blocks.round()), "The mix is not in whole blocks.")


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise CheckFailed(complaint)


def _require_equal(stated: float | None, actual: float, name: str) -> None:
    agrees = stated is not None and isclose(stated, actual, rel_tol=PROVEN_GAP, abs_tol=1e-6)
    _require(agrees, f"The {name} is {actual:g}, not {stated}.")
