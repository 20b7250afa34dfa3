"""The manager's limits as arrays, and numbers as the whole units that CP-SAT needs."""

from dataclasses import dataclass
from functools import cached_property
from math import floor, inf

import numpy as np

from app.problems.base import Training
from app.problems.training.documents import CoverProblem
from app.solvers.training.arrays import Flags, Floats, Whole
from app.solvers.training.cover import cells, present_skills


@dataclass(frozen=True)
class Team:
    """People by tasks. A plan is a whole matrix: the present skills and the trainings."""

    present: Flags
    pinned: Flags
    barred: Flags
    costs: Floats
    caps: Whole
    spread: int | None

    @classmethod
    def of(cls, problem: CoverProblem) -> "Team":
        present, tasks, most = present_skills(problem), problem.tasks, len(problem.tasks)
        forbidden = [[task.name in w.cannot_learn for task in tasks] for w in problem.workers]
        costs = [
            [worker.training_costs.get(task.name, task.training_cost) for task in tasks]
            for worker in problem.workers
        ]
        caps = [most if w.max_skills is None else min(w.max_skills, most) for w in problem.workers]
        return cls(
            present=present,
            pinned=cells(problem, problem.pinned) & ~present,
            barred=(np.array(forbidden) | cells(problem, problem.ruled_out)) & ~present,
            costs=np.array(costs, dtype=float) * ~present,
            caps=np.array(caps),
            spread=problem.max_spread,
        )

    @cached_property
    def given(self) -> Flags:
        """The skills that every plan has."""
        return self.present | self.pinned

    @cached_property
    def open(self) -> Flags:
        """The trainings that there is a choice about."""
        has_room = self.given.sum(axis=1) < self.caps
        choices: Flags = ~self.given & ~self.barred & has_room[:, None]
        return choices

    @cached_property
    def prices(self) -> "Units":
        positive = self.costs[self.costs > 0]
        finest = max(positive.min() * 1e-8, positive.sum() * 1e-15) if len(positive) else 1.0
        return Units.of(self.costs, finest)

    @property
    def costs_are_equal(self) -> bool:
        return len(np.unique(self.costs[~self.present])) == 1 and self.costs.any().item()

    def price(self, plan: Flags) -> int:
        """A plan's cost in whole units."""
        return int(self.prices.counts[plan].sum())

    def affordable(self, budget: float | None) -> float:
        """The highest price within a budget."""
        return inf if budget is None else floor(budget / self.prices.size * (1 + 1e-12))

    def cost(self, plan: Flags) -> float:
        return float(f"{self.costs[plan].sum():.12g}")

    def allows(self, plan: Flags) -> bool:
        counts = plan.sum(axis=1)
        even_enough = self.spread is None or counts.max() - counts.min() <= self.spread
        return bool(even_enough and (counts <= self.caps).all() and not plan[self.barred].any())


@dataclass(frozen=True)
class Units:
    counts: Whole
    size: float

    @classmethod
    def of(cls, values: Floats, finest: float) -> "Units":
        """The values in the largest unit that divides them all, or else rounded to `finest`."""
        size = float(values[values > 0].min(initial=np.inf))
        if size == np.inf:
            return cls(np.zeros(values.shape, dtype=np.int64), 1.0)
        # Twelfths take in the thirds and quarters of a part-way learner's cost.
        for unit in (size, *(10.0**-digits / 12 for digits in range(7))):
            counts = np.round(values / unit)
            if counts.sum() < 2**52 and np.allclose(counts * unit, values, rtol=1e-13, atol=0):
                common = int(np.gcd.reduce(counts.astype(np.int64), axis=None))
                return cls(counts.astype(np.int64) // common, unit * common)
        return cls(np.round(values / finest).astype(np.int64), finest)


def trainings(problem: CoverProblem, learned: Flags) -> list[Training]:
    return [
        Training(worker=problem.workers[person].name, task=problem.tasks[task].name)
        for person, task in np.argwhere(learned)
    ]
