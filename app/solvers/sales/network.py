"""Who can serve what, as the arcs of Easton's generalised transportation problem (eq. 1-3)."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from app.problems.base import Problem
from app.problems.sales.groups import Floats, as_matrix

Ints = NDArray[np.int64]

_TIE_BREAK = 1e-8
"""The share of the top revenue that tells equal allocations apart, so that no pivot cycles."""


class Network:
    """An arc leads from a source to a task or to idleness, which is one past the last task.

    Source 0 is without limit and earns nothing: its arcs carry the demand that is lost.
    Source g + 1 is group g. Adding a group at the end leaves the other arcs as they are.
    """

    def __init__(self, productivity: Floats, revenue: Floats) -> None:
        self.productivity, self.revenue = productivity, revenue
        self.groups, self.tasks = map(int, productivity.shape)
        rates = np.zeros((self.groups + 1, self.tasks + 1))
        rates[0, :-1], rates[1:, :-1], rates[:, -1] = 1, productivity, -1
        self.source, self.task = np.nonzero(rates)
        self.rate = np.maximum(rates[self.source, self.task], 0)
        self.output = self.rate * (self.source > 0)
        self.earning = self.output * np.append(revenue, 0)[self.task]
        # On a tie, work goes to people with few skills and high productivity.
        skills = np.bincount(self.source)[self.source]
        liking = 2 / skills + self.rate + np.random.default_rng(0).random(len(self.rate)) / 8
        self.profit = self.earning + _TIE_BREAK * (revenue.max() or 1) * self.output * liking

    @classmethod
    def of(cls, problem: Problem, skills: Sequence[Mapping[str, float]]) -> "Network":
        revenue = np.array([task.revenue for task in problem.tasks], dtype=float)
        return cls(as_matrix(skills, problem.task_names), revenue)

    @property
    def effort(self) -> int:
        """Roughly the numbers that one pivot of one situation touches."""
        return len(self.rate) + self.tasks**2 // 2 + 20

    def situations(self, seconds: float) -> int:
        """About how many situations can be allocated in that time. Sizing a sample by this
        rule, not by the clock, gives the same answer on every machine."""
        return int(1e8 * seconds / (self.effort * (self.groups + 2 * self.tasks)))

    def worth(self, prices: Floats) -> Floats:
        """What a person of each group earns at best, for prices as tasks by situations."""
        worth = np.zeros((self.groups, prices.shape[1]))
        for task, rates in enumerate(self.productivity.T):
            able = np.flatnonzero(rates)
            worth[able] = np.maximum(worth[able], rates[able, None] * prices[task])
        return worth

    def part(self, groups: Ints, tasks: Ints) -> "Network":
        return Network(self.productivity[np.ix_(groups, tasks)], self.revenue[tasks])


def separate_parts(skilled: NDArray[np.bool_]) -> Iterator[tuple[Ints, Ints]]:
    """The groups and tasks of each part that shares nobody with the rest."""
    left = np.asarray(skilled.any(axis=0))
    while left.any():
        tasks = np.arange(len(left)) == left.argmax()
        while True:
            groups = skilled[:, tasks].any(axis=1)
            reached = skilled[groups].any(axis=0)
            if (reached == tasks).all():
                break
            tasks = reached
        left &= ~tasks
        yield np.flatnonzero(groups), np.flatnonzero(tasks)
