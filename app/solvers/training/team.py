"""The manager's limits as arrays, and numbers as the whole units that CP-SAT needs."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import floor, inf

import numpy as np

from app.problems.base import Training
from app.problems.training.documents import CoverProblem
from app.solvers.training.arrays import Flags, Floats, Whole, overlaps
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
    before: Flags
    """Tasks by tasks: whoever learns the first must know the second."""
    renews: Flags
    """Trainings that have no prerequisites, as the skill has only lapsed."""
    wished: Flags
    """What people would like to learn."""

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
            before=np.array(
                [[k.name in problem.prerequisites.get(t.name, ()) for k in tasks] for t in tasks]
            ),
            renews=np.array([[task.name in w.lapsed for task in tasks] for w in problem.workers]),
            wished=np.array([[t.name in w.would_learn for t in tasks] for w in problem.workers]),
        )

    def among(self, people: Whole | slice) -> "Team":
        per_person = ("present", "pinned", "barred", "costs", "caps", "renews", "wished")
        return replace(self, **{name: getattr(self, name)[people] for name in per_person})

    @cached_property
    def has_prerequisites(self) -> bool:
        return bool(self.before.any())

    def relied_on(self, plan: Flags) -> Flags:
        """The prerequisites of a plan's trainings."""
        if not self.has_prerequisites:
            return np.zeros_like(plan)
        return overlaps(plan & ~self.present & ~self.renews, self.before.T) > 0

    def closed(self, plan: Flags) -> Flags:
        """The plan with every prerequisite that it lacks."""
        while (lacking := self.relied_on(plan) & ~plan).any():
            plan = plan | lacking
        return plan

    def ready_for(self, plan: Flags) -> Flags:
        """The open trainings for which a plan has all prerequisites."""
        if not self.has_prerequisites:
            return self.open
        return np.asarray(self.open & (self.renews | (overlaps(~plan, self.before) == 0)))

    @cached_property
    def given(self) -> Flags:
        """The skills that every plan has."""
        return self.closed(self.present | self.pinned)

    @cached_property
    def open(self) -> Flags:
        """The trainings that there is a choice about."""
        has_room = self.given.sum(axis=1) < self.caps
        choices: Flags = ~self.given & ~self.barred & has_room[:, None]
        while self.has_prerequisites:
            cut_off = choices & ~self.renews & (overlaps(~self.given & ~choices, self.before) > 0)
            if not cut_off.any():
                break
            choices &= ~cut_off
        return choices

    @cached_property
    def prices(self) -> "Units":
        return Units.of_costs(self.costs)

    @cached_property
    def typical_price(self) -> float:
        return max(float(self.prices.counts[self.open].mean()), 1.0) if self.open.any() else 1.0

    @property
    def costs_are_equal(self) -> bool:
        return len(np.unique(self.costs[~self.present])) == 1 and self.costs.any().item()

    def price(self, plan: Flags) -> int:
        """A plan's cost in whole units."""
        return int(self.prices.counts[plan].sum())

    def affordable(self, budget: float) -> float:
        """The highest price within a budget."""
        return inf if budget == inf else floor(budget / self.prices.size * (1 + 1e-12))

    def cost(self, plan: Flags) -> float:
        return float(f"{self.costs[plan].sum():.12g}")

    def allows(self, plan: Flags) -> bool:
        counts = plan.sum(axis=1)
        even_enough = self.spread is None or counts.max() - counts.min() <= self.spread
        is_wrong = (plan & self.barred) | (self.relied_on(plan) & ~plan)
        return bool(even_enough and (counts <= self.caps).all() and not is_wrong.any())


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

    @classmethod
    def of_costs(cls, costs: Floats) -> "Units":
        positive = costs[costs > 0]
        finest = max(positive.min() * 1e-8, positive.sum() * 1e-15) if len(positive) else 1.0
        return cls.of(costs, finest)


def trainings(problem: CoverProblem, learned: Flags) -> list[Training]:
    return [
        Training(worker=problem.workers[person].name, task=problem.tasks[task].name)
        for person, task in np.argwhere(learned)
    ]
