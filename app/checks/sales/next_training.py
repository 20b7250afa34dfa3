"""The checker of `next-training`."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from app.checks.sales.audit import WHOLE_PEOPLE, Audit, Period
from app.checks.sales.queues import Simulated
from app.checks.verdict import Verdict, require_close
from app.problems.base import CheckFailed, Training
from app.problems.sales.groups import Floats, as_matrix
from app.problems.sales.next_training import NextTrainingProblem, NextTrainingResult, affordable


def check_next_training(problem: NextTrainingProblem, result: NextTrainingResult) -> Verdict:
    if result.sampled and result.status == "optimal":
        raise CheckFailed("A sampled figure is called optimal.")
    if result.chosen is None or result.sales is None:
        raise CheckFailed("The chosen trainings have no value.")
    sets = [(result.train, result.chosen.cost)]
    sets += [([training], training.cost) for training in result.ranking]
    sets += [(point.train, point.cost) for point in result.curve]
    _check_sets(problem, sets)
    if problem.budget is None and len(result.train) > 1:
        raise CheckFailed("Without a budget there is one training.")
    if problem.budget is not None and not affordable(result.chosen.cost, problem.budget):
        raise CheckFailed(f"The trainings cost {result.chosen.cost}, which is over the budget.")
    gain, before = result.chosen.gain, result.sales
    require_close(result.objective, gain.value, "The objective")
    verdict = Verdict(["Every training is possible at its cost, and the choice fits the budget."])
    if problem.goal == "service":
        return verdict + _check_service(problem, result)
    if all(chance in (0, 1) for chances in problem.duty.values() for chance in chances):
        error = before.standard_error + gain.standard_error if result.sampled else None
        _check_sales(problem, [], before.value, error)
        _check_sales(problem, result.train, before.value + gain.value, error)
    elif not 0 <= gain.value <= _most_gain(problem, result.train):
        raise CheckFailed("The trainings gain more than their people could sell.")
    return verdict + Verdict(unchecked=[] if problem.sharing else [WHOLE_PEOPLE])


def _check_service(problem: NextTrainingProblem, result: NextTrainingResult) -> Verdict:
    assert problem.interval and result.chosen
    demand = [problem.demands(period) for period in range(problem.periods)]
    duty, verdict = _duty(problem) * (1 - problem.absence_rate), Verdict()
    now = _skills(problem, [])
    claims = [(now, result.service), (_skills(problem, result.train), result.chosen.service)]
    if result.all_trained:
        claims.append((np.maximum(now, problem.productivity), result.all_trained))
    for skills, stated in claims:
        ours = Simulated(problem.tasks, demand, problem.interval, skills, duty, problem.scenarios)
        if stated is None or list(stated.in_time) != ours.names:
            raise CheckFailed("The service is not given for exactly the queues.")
        for task, share in stated.in_time.items():
            ours.require(task, share, None)
        verdict += Verdict(["The service levels before and after, simulated anew."], ours.unchecked)
    return verdict


def _skills(problem: NextTrainingProblem, trainings: Sequence[Training]) -> Floats:
    skills = {worker.name: dict(worker.skills) for worker in problem.workers}
    for training in trainings:
        skills[training.worker][training.task] = problem.productivity
    return as_matrix(list(skills.values()), problem.task_names)


def _duty(problem: NextTrainingProblem) -> Floats:
    return np.array([problem.duty.get(w.name, [1.0] * problem.periods) for w in problem.workers])


def _most_gain(problem: NextTrainingProblem, trainings: Sequence[Training]) -> float:
    revenue = dict(zip(problem.task_names, problem.rates, strict=True))
    each_period = problem.productivity * sum(revenue[training.task] for training in trainings)
    return each_period * problem.periods * max(problem.period_lengths) * (1 + 1e-6)


def _check_sets(
    problem: NextTrainingProblem, sets: Sequence[tuple[Sequence[Training], float]]
) -> None:
    workers = {worker.name: worker for worker in problem.workers}
    costs = {task.name: task.training_cost for task in problem.tasks}
    for trainings, cost in sets:
        pairs = {(training.worker, training.task) for training in trainings}
        if len(pairs) < len(trainings):
            raise CheckFailed("A training is listed twice.")
        for name, task in pairs:
            if not (name in workers and task in costs and problem.can_learn(workers[name], task)):
                raise CheckFailed(f"“{name}” cannot be trained in “{task}”.")
        added = Counter(name for name, task in pairs if task not in workers[name].skills)
        if any(count > problem.room(workers[name]) for name, count in added.items()):
            raise CheckFailed("Someone ends with more skills than allowed.")
        own = (problem.training_costs.get(name, {}).get(task, costs[task]) for name, task in pairs)
        require_close(cost, sum(own), "The cost of training")


def _check_sales(
    problem: NextTrainingProblem, trainings: Sequence[Training], stated: float, error: float | None
) -> None:
    groups, group_of = np.unique(_skills(problem, trainings), axis=0, return_inverse=True)
    duty = _duty(problem)
    periods = [
        Period(np.bincount(group_of, duty[:, t]).astype(float), problem.demands(t), length)
        for t, length in enumerate(problem.period_lengths)
    ]
    audit = Audit(groups, np.array(problem.rates, float), problem.absence_rate, problem.sharing)
    audit.require(stated, error, periods)
