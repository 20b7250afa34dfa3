"""The checker of `next-training`."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from app.checks.sales.audit import Audit, Period
from app.checks.verdict import Verdict, require_close
from app.problems.base import CheckFailed, Training
from app.problems.sales.groups import as_matrix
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
    if all(chance in (0, 1) for chances in problem.duty.values() for chance in chances):
        error = before.standard_error + gain.standard_error if result.sampled else None
        _check_sales(problem, [], before.value, error)
        _check_sales(problem, result.train, before.value + gain.value, error)
    elif not 0 <= gain.value <= _most_gain(problem, result.train):
        raise CheckFailed("The trainings gain more than their people could sell.")
    return Verdict(["Every training is possible at its cost, and the choice fits the budget."])


def _most_gain(problem: NextTrainingProblem, trainings: Sequence[Training]) -> float:
    revenue = {task.name: task.revenue for task in problem.tasks}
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
        require_close(cost, sum(costs[task] for _, task in pairs), "The cost of training")


def _check_sales(
    problem: NextTrainingProblem, trainings: Sequence[Training], stated: float, error: float | None
) -> None:
    skills = {worker.name: dict(worker.skills) for worker in problem.workers}
    for training in trainings:
        skills[training.worker][training.task] = problem.productivity
    people = as_matrix(list(skills.values()), problem.task_names)
    groups, group_of = np.unique(people, axis=0, return_inverse=True)
    duty = np.array([problem.duty.get(name, [1.0] * problem.periods) for name in skills])
    periods = [
        Period(np.bincount(group_of, duty[:, t]).astype(float), problem.demands(t), length)
        for t, length in enumerate(problem.period_lengths)
    ]
    revenue = np.array([task.revenue for task in problem.tasks])
    Audit(groups, revenue, problem.absence_rate).require(stated, error, periods)
