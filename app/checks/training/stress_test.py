"""The checker of `stress-test`. With `thorough`, it takes seconds if need be."""

from collections.abc import Iterator
from math import inf

import numpy as np

from app.checks.training.cases import check_case
from app.checks.training.cover import check_cover
from app.checks.training.shortfalls import Shortfall, check_shortfalls
from app.checks.training.work import Work
from app.checks.verdict import Verdict, require, require_between, require_close
from app.problems.training.documents import StressTestProblem
from app.problems.training.results import StressTestResult


def check_stress_test(
    problem: StressTestProblem, result: StressTestResult, thorough: bool = False
) -> Verdict:
    work = Work(problem)
    shortfall = 0.0 if result.holds else check_case(problem, work, [], result.worst_case)
    require_close(result.objective, shortfall, "The shortfall")
    verdict = Verdict([] if result.holds else ["The worst case can happen, and is that short."])
    if result.holds or result.status == "optimal":
        verdict += check_cover(problem, [], shortfall, thorough)
    require_between(
        shortfall if result.bound is None else result.bound, shortfall, inf, "The bound"
    )
    if "workload" in result.model_fields_set:
        require_close(result.workload, problem.planned_hours, "The workload")
    if result.holders or result.key_people:
        _check_holders(problem, work, result)
        _check_key_people(problem, result)
        verdict.checked.append("Each task's holders, and what rests on each person.")
    if thorough:
        verdict += check_shortfalls(_without_each(problem, result), "the key people's shortfalls")
    return verdict


def _check_holders(problem: StressTestProblem, work: Work, result: StressTestResult) -> None:
    require([row.task for row in result.holders] == problem.task_names, "A task is not listed.")
    longest_first = sorted(problem.workers, key=lambda worker: -worker.hours)
    for row, peak in zip(result.holders, work.at_most(np.eye(len(problem.tasks))), strict=True):
        # A quick filling with whole blocks may leave room for one more.
        require_between(row.peak_hours, peak - work.block.max(), peak, f"The peak of {row.task}")
        holders = [worker.hours for worker in longest_first if row.task in worker.skills]
        others = [worker.hours for worker in longest_first if row.task not in worker.skills]
        require_close(row.holders, len(holders), f"The number who hold {row.task}")
        queue, wanted = holders + others, row.peak_hours - work.rounding

        def hours_of(count: int, queue: list[float] = queue) -> float:
            """Today's holders count first, and whoever is missing works the longest hours."""
            hired = max(count - len(queue), 0) * max(queue)
            return sum(sorted(queue[:count], reverse=True)[problem.absences :]) + hired

        is_enough = hours_of(row.needed) >= wanted - work.rounding or not max(queue)
        is_fewest = not row.needed or hours_of(row.needed - 1) < wanted + work.rounding
        require(is_enough and is_fewest, f"{row.task} does not need {row.needed} holders.")


def _check_key_people(problem: StressTestProblem, result: StressTestResult) -> None:
    workers = {worker.name: worker for worker in problem.workers}
    listed = sorted(person.worker for person in result.key_people)
    require(listed == sorted(workers), "The key people are not the team's.")
    spare = {
        row.task: sum(w.hours for w in problem.workers if row.task in w.skills) - row.peak_hours
        for row in result.holders
    }
    for person in result.key_people:
        worker = workers[person.worker]
        held = [row for row in result.holders if row.task in worker.skills]
        alone = [row.task for row in held if row.holders == 1 and row.peak_hours > 0]
        require(person.only_holder_of == alone, f"{worker.name} is not the only holder as stated.")
        lost = sum(min(max(worker.hours - spare[row.task], 0), worker.hours) for row in held)
        what = f"The hours that rest on {worker.name}"
        require_close(person.task_hours_lost, lost, what, 1e-9 * problem.planned_hours)


def _without_each(problem: StressTestProblem, result: StressTestResult) -> Iterator[Shortfall]:
    for person in result.key_people:
        workers = [
            worker.model_copy(update={"skills": {}}) if worker.name == person.worker else worker
            for worker in problem.workers
        ]
        rest = {"absences": max(problem.absences - 1, 0), "workload": problem.planned_hours}
        without = problem.model_copy(update=rest | {"workers": workers})
        what = f"The shortfall without {person.worker}"
        yield Shortfall(what, person.shortfall, person.proven, without, [])
