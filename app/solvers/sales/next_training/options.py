"""The trainings that are possible, and what sets of them cost."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from app.problems.base import Training
from app.problems.sales.next_training import NextTrainingProblem, affordable
from app.solvers.sales.next_training.situations import duty_of

Pair = tuple[int, int]
"""A person and a task."""
Trainings = frozenset[Pair]


class Options:
    def __init__(self, problem: NextTrainingProblem) -> None:
        self.problem = problem
        self.pairs = [
            (person, index)
            for person, worker in enumerate(problem.workers)
            for index, task in enumerate(problem.tasks)
            if problem.can_learn(worker, task.name) and (task.queue or problem.goal != "service")
        ]
        own = [problem.training_costs.get(worker.name, {}) for worker in problem.workers]
        self.costs = np.array(
            [[costs.get(t.name, t.training_cost) for t in problem.tasks] for costs in own], float
        )
        """People by tasks."""
        prices = defaultdict(list)
        for pair in self.pairs:
            prices[pair[0]].append(self.costs[pair])
        classes = defaultdict(list)
        for person, (worker, duty) in enumerate(
            zip(problem.workers, duty_of(problem), strict=True)
        ):
            skills, barred = frozenset(worker.skills.items()), frozenset(worker.cannot_learn)
            terms = problem.room(worker), duty.tobytes(), tuple(prices[person])
            classes[skills, barred, terms].append(person)
        self.alike: list[list[int]] = list(classes.values())
        """People who differ only in name."""

    def cost(self, trainings: Iterable[Pair]) -> float:
        return float(sum(self.costs[pair] for pair in sorted(trainings)))

    def is_new(self, pair: Pair) -> bool:
        return self.problem.tasks[pair[1]].name not in self.problem.workers[pair[0]].skills

    def may_add(self, chosen: Trainings, pair: Pair, budget: float) -> bool:
        new = [own for own in (*chosen, pair) if own[0] == pair[0] and self.is_new(own)]
        return (
            pair not in chosen
            and affordable(self.cost(chosen | {pair}), budget)
            and len(new) <= self.problem.room(self.problem.workers[pair[0]])
        )

    def named(self, pair: Pair) -> Training:
        worker, task = self.problem.workers[pair[0]], self.problem.tasks[pair[1]]
        return Training(worker=worker.name, task=task.name)
