"""The targets of a `staffing` result: all are listed, truly, and a missed one is told."""

import numpy as np

from app.checks import chance
from app.checks.sales.queues import Simulated
from app.checks.verdict import Verdict, require, require_close
from app.problems.sales.groups import as_matrix
from app.problems.sales.staffing import StaffingProblem, StaffingResult


def check_targets(problem: StaffingProblem, result: StaffingResult) -> Verdict:
    stated = {(each.task, each.first, each.end): each.target for each in result.targets}
    require(stated == _asked_for(problem), "The targets are not those of the problem.")
    if any(each.reached < each.target - 1e-9 for each in result.targets):
        told = any("No team was found" in note for note in result.notes)
        require(told and result.status != "optimal", "A target is missed, with no note.")
    for each in result.targets:
        if each.task is None:
            rows = result.schedule[each.first : each.end]
            share = sum(row.served for row in rows) / sum(row.demand for row in rows)
            require_close(each.reached, share, f"The share served from period {each.first}")
    if problem.goal != "service":
        return Verdict(["The share served against its target."] if stated else [])
    assert problem.interval
    known = {group.name: group.skills for group in problem.groups}
    people = [tour for tour in result.tours for _ in range(tour.count)]
    duty = np.zeros((len(people), problem.periods))
    for row, tour in zip(duty, people, strict=True):
        row[tour.periods] = 1 - problem.absence_rate
    skills = as_matrix([known[tour.group] for tour in people], problem.task_names)
    demand = [problem.demands(period) for period in range(problem.periods)]
    ours = Simulated(problem.tasks, demand, problem.interval, skills, duty)
    for each in result.targets:
        if each.task is not None:
            ours.require(each.task, each.reached, each.first // ours.daily, each.margin)
    return Verdict(["Each day's service levels, on calls simulated anew."], ours.unchecked)


def _asked_for(problem: StaffingProblem) -> dict[tuple[str | None, int, int], float]:
    aims: list[tuple[str | None, list[str], int, float]] = []
    if problem.min_served:
        aims.append((None, problem.task_names, problem.served_window, problem.min_served))
    for task in problem.tasks:
        if task.queue and problem.interval and problem.goal == "service":
            aims.append((task.name, [task.name], 1440 // problem.interval, task.queue.target))
    asked = {}
    for name, tasks, length, share in aims:
        for first in range(0, problem.periods, length):
            demands = [
                d for task in tasks for d in problem.demand.get(task, [])[first : first + length]
            ]
            if any(chance.stated_mean(demand) or chance.spread(demand) for demand in demands):
                asked[name, first, min(first + length, problem.periods)] = share
    return asked
