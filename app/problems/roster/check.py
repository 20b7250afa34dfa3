"""The checker of rosters: every rule is kept, and real allocations reach the objective."""

from math import isclose

import numpy as np

from app.problems.base import CheckFailed
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import RosterResult, Witness
from app.problems.roster.review import review
from app.problems.roster.setting import Setting


def check_roster(problem: RosterProblem, result: RosterResult) -> None:
    if set(result.on_duty) != {worker.name for worker in problem.workers}:
        raise CheckFailed("The roster does not list exactly the problem's people.")
    for name, periods in result.on_duty.items():
        if periods != sorted(set(periods).intersection(range(problem.periods))):
            raise CheckFailed(f"{name} has periods that are repeated or do not exist.")
    found = review(Setting(problem), result.on_duty)
    if found.broken:
        raise CheckFailed(f"A rule is broken: {found.broken[0].message}")
    if result.witness is None or result.objective is None or result.bound is None:
        raise CheckFailed("The roster comes without the allocations behind its objective.")
    _check_scenarios(problem, result.witness)
    worth = _worth(problem, result, result.witness)
    value = worth - found.tour_cost - found.penalty
    if not isclose(value, result.objective, rel_tol=1e-9, abs_tol=1e-9 * (1 + worth)):
        raise CheckFailed(f"The roster is worth {value}, not {result.objective}.")
    if result.bound < result.objective:
        raise CheckFailed("The bound lies below the objective.")


def _check_scenarios(problem: RosterProblem, witness: Witness) -> None:
    if not problem.absence_rate and not witness.present.all():
        raise CheckFailed("Someone is absent though the absence rate is 0.")
    count = len(problem.scenarios or [])
    if count and witness.demand.shape[1] % count:
        raise CheckFailed("The scenarios do not count equally.")
    for number, scenario in enumerate(problem.scenarios or []):
        for index, task in enumerate(problem.task_names):
            if np.any(np.array(scenario.get(task, 0)) != witness.demand[:, number::count, index].T):
                raise CheckFailed("The objective was not computed on the given scenarios.")


def _worth(problem: RosterProblem, result: RosterResult, witness: Witness) -> float:
    labour = np.zeros_like(witness.demand)
    for index, worker in enumerate(problem.workers):
        sent = witness.task[:, :, index]
        periods, scenarios = np.nonzero(sent >= 0)
        tasks = sent[periods, scenarios]
        output = np.array([worker.skills.get(task, 0) for task in problem.task_names])[tasks]
        there = np.isin(periods, result.on_duty[worker.name])
        if not (output.all() and there.all() and witness.present[periods, scenarios, index].all()):
            raise CheckFailed(f"{worker.name} is sent to a task while away or without the skill.")
        labour[periods, scenarios, tasks] += output
    served = np.minimum(labour, witness.demand)
    if problem.goal == "revenue":
        worth = served @ [task.revenue for task in problem.tasks]
    else:
        worth = (served * (2 * witness.demand - served)) @ [task.weight for task in problem.tasks]
    return float(worth.mean(axis=1) @ problem.period_weights)
