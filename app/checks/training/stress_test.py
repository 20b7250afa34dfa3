"""The checker of `stress-test`. With `thorough`, it takes seconds if need be."""

from collections.abc import Iterator
from math import inf

import numpy as np

from app.checks.training.cases import check_case
from app.checks.training.cover import check_cover, check_crew, check_holders_and_posts
from app.checks.training.crews import by_crew
from app.checks.training.limits import missing_holders
from app.checks.training.mixes import asked_for, check_each_mix
from app.checks.training.shortfalls import Shortfall, check_shortfalls
from app.checks.training.work import Work
from app.checks.verdict import Verdict, require, require_between, require_close
from app.problems.training.documents import CoverProblem, StressTestProblem, Trainee
from app.problems.training.results import Case, CrewCover, KeyPerson, StressTestResult, TaskCover


def check_stress_test(
    problem: StressTestProblem, result: StressTestResult, thorough: bool = False
) -> Verdict:
    beyond = [place for place, mix in enumerate(result.mixes) if mix.beyond_hours]
    is_ours = "workload" in result.model_fields_set  # others may give no more than the worst case
    asked, verdict = asked_for(problem, beyond if is_ours else None, thorough)
    crews = by_crew(asked)
    verdict = _check_claim(asked, result, thorough) + verdict
    if is_ours:
        require_close(result.workload, asked.planned_hours, "The workload")
        require(
            [row.crew for row in result.crews] == [c.name for c in problem.crews],
            "A crew is not listed.",
        )
        verdict += check_each_mix(problem, problem.mixes, [], result.mixes, thorough)
    for row in result.crews:
        verdict += _check_crew(asked, crews[row.crew], row, result, thorough)
    if result.holders or result.key_people:
        listed = {row.crew for row in result.holders} | {row.crew for row in result.key_people}
        require(listed <= set(crews), "A row does not name one of the team's crews.")
        for name, crew in crews.items():
            holders = [row for row in result.holders if row.crew == name]
            _check_holders(crew, holders)
            _check_key_people(crew, holders, [p for p in result.key_people if p.crew == name])
        verdict.checked.append("Each task's holders, and what rests on each person.")
    if thorough:
        verdict += check_shortfalls(_without_each(crews, result), "the key people's shortfalls")
    return verdict


def _check_claim(problem: CoverProblem, result: StressTestResult, thorough: bool) -> Verdict:
    """Whether it holds, and if not, why."""
    is_missing = result.missing_holders == missing_holders(problem, [])
    require(is_missing, "The tasks that lack holders are not those stated.")
    for case in result.open_posts:
        require(case.posts, "An open post is a case of hours.")
        check_case(problem, [], case)
    lacks_people = bool(result.missing_holders or result.open_posts)
    require(not (result.holds and lacks_people), "It is said to hold, with people missing.")
    verdict, shortfall = Verdict(), 0.0
    if not result.holds and (result.worst_case or not lacks_people):
        shortfall = _hours_short(problem, result.worst_case)
        verdict = Verdict(["The worst case can happen, and is that short."])
    require_close(result.objective, shortfall, "The shortfall")
    if result.holds or result.status == "optimal":
        verdict += check_cover(problem, [], shortfall, thorough)
    if result.holds:
        verdict += check_holders_and_posts(problem, [], thorough)
    bound = shortfall if result.bound is None else result.bound
    require_between(bound, shortfall, inf, "The bound")
    return verdict


def _hours_short(problem: CoverProblem, case: Case | None) -> float:
    require(case is None or not case.posts, "The worst case is one of posts.")
    return check_case(problem, [], case)


def _check_crew(
    problem: CoverProblem,
    crew: CoverProblem,
    row: CrewCover,
    result: StressTestResult,
    thorough: bool,
) -> Verdict:
    what = f"of the crew {row.crew}"
    require_close(row.workload, crew.planned_hours, f"The workload {what}")
    require_close(row.absences, crew.absences, f"The absences {what}")
    require(not row.worst_case or row.worst_case.crew == row.crew, f"The case {what} is another's.")
    shortfall = _hours_short(problem, row.worst_case) if row.worst_case else 0
    require_close(row.shortfall, shortfall, f"The shortfall {what}")
    lacks = [each.crew for each in result.missing_holders] + [c.crew for c in result.open_posts]
    require(
        (row.holds is False) == (shortfall > 0 or row.crew in lacks),
        f"The verdict {what} does not fit its figures.",
    )
    if result.holds or not (row.holds or row.proven):  # the first was checked for all crews
        return Verdict()
    verdict = check_crew(row.crew, crew, [], shortfall, thorough)
    return verdict + check_holders_and_posts(crew, [], thorough) if row.holds else verdict


def _check_holders(problem: CoverProblem, rows: list[TaskCover]) -> None:
    require([row.task for row in rows] == problem.task_names, "A task is not listed.")
    work = Work(problem)
    for row, peak in zip(rows, work.at_most(np.eye(len(problem.tasks))), strict=True):
        # A quick filling with whole blocks may leave room for one more.
        lowest = peak - work.block.max(initial=0)
        require_between(row.peak_hours, lowest, peak, f"The peak of {row.task}")
        rates = sorted(
            ((row.task in w.skills, _rate(problem, w, row.task)) for w in problem.workers),
            reverse=True,
        )
        require_close(
            row.holders, sum(held for held, _ in rates), f"The number who hold {row.task}"
        )
        least = problem.min_holders.get(row.task, 0)
        require_close(row.min_holders, least, f"The least number who must hold {row.task}")
        if places := max((posts.get(row.task, 0) for posts in problem.posts), default=0):
            least = max(least, places + problem.absences)
        queue, wanted = [rate for _, rate in rates], row.peak_hours - work.rounding

        def hours_of(count: int, queue: list[float] = queue) -> float:
            """Today's holders count first, and whoever is missing works the longest hours."""
            hired = max(count - len(queue), 0) * max(queue)
            return sum(sorted(queue[:count], reverse=True)[problem.absences :]) + hired

        is_enough = hours_of(row.needed) >= wanted - work.rounding or not max(queue)
        is_fewest = row.needed == least or hours_of(row.needed - 1) < wanted + work.rounding
        require(
            is_enough and is_fewest and row.needed >= least,
            f"{row.task} does not need {row.needed} holders.",
        )


def _rate(problem: CoverProblem, worker: Trainee, task: str) -> float:
    """The work that someone does on a task in all their hours, once they know it."""
    pace = worker.skills.get(task, problem.trained_productivity)
    return worker.hours * (pace if problem.count_productivity else 1)


def _check_key_people(
    problem: CoverProblem, holders: list[TaskCover], people: list[KeyPerson]
) -> None:
    workers = {worker.name: worker for worker in problem.workers}
    listed = sorted(person.worker for person in people)
    require(listed == sorted(workers), "The key people are not the team's.")
    spare = {
        row.task: sum(_rate(problem, w, row.task) for w in problem.workers if row.task in w.skills)
        - row.peak_hours
        for row in holders
    }
    for person in people:
        worker = workers[person.worker]
        held = [row for row in holders if row.task in worker.skills]
        alone = [row.task for row in held if row.holders == 1 and row.peak_hours > 0]
        require(person.only_holder_of == alone, f"{worker.name} is not the only holder as stated.")
        rates = {row.task: _rate(problem, worker, row.task) for row in held}
        lost = sum(min(max(rate - spare[task], 0), rate) for task, rate in rates.items())
        what = f"The hours that rest on {worker.name}"
        require_close(person.task_hours_lost, lost, what, 1e-9 * problem.planned_hours)


def _without_each(
    crews: dict[str | None, CoverProblem], result: StressTestResult
) -> Iterator[Shortfall]:
    for person in result.key_people:
        problem = crews[person.crew]
        workers = [
            worker.model_copy(update={"skills": {}}) if worker.name == person.worker else worker
            for worker in problem.workers
        ]
        rest = {"absences": max(problem.absences - 1, 0), "workload": problem.planned_hours}
        without = problem.model_copy(update=rest | {"workers": workers})
        what = f"The shortfall without {person.worker}"
        yield Shortfall(what, person.shortfall, person.proven, without, [])
