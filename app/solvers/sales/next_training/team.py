"""A team with some trainings done, allocated in each of a list of situations."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from app.solvers.compiled import Floats, Floats2, Ints
from app.solvers.recourse import Allocation
from app.solvers.sales.next_training.options import Pair
from app.solvers.sales.next_training.situations import Situations
from app.solvers.sales.skills import Skills


def prices_are_exact(people: Skills, productivity: float) -> bool:
    """Whether prices prove each allocation the best, whatever is trained."""
    return people.sharing or bool(np.isin(people.productivity, (0, productivity)).all())


class Team:
    def __init__(self, people: Skills, productivity: float, situations: Situations) -> None:
        """`people` has a group for each person; `productivity` is what a training leads to."""
        self.people, self.productivity, self.situations = people, productivity, situations
        self.is_exact = prices_are_exact(people, productivity)
        self._skills, self._group = np.unique(people.productivity, axis=0, return_inverse=True)
        self._present = np.zeros((len(situations), len(self._skills)))
        np.add.at(self._present.T, self._group, situations.present.T)
        self._all = np.arange(len(situations))
        self.sales, priced = self._sell_and_price([])
        self._prices, self._worth = priced.prices, priced.worth
        self._below_prices = priced.served @ people.revenue - self.sales

    def hopes(self) -> Floats2:
        """For people by tasks, the worth of a training at today's prices. If those are exact, no
        training gains more."""
        return self._hopes(self._prices, self._worth[:, self._group])

    def gains(self, pair: Pair) -> Floats:
        """In each situation. Only where today's prices leave room can the new skill add a sale."""
        (person, task), situations = pair, self.situations
        pays = self.productivity * self._prices[:, task] - self._worth[:, self._group[person]]
        room = pays + self._below_prices > self._noise
        cases, gains = np.flatnonzero(situations.present[:, person] & room), np.zeros(len(room))
        if len(cases):
            found = self._allocate([pair], cases, self.people.sharing)
            gains[cases] = found.served @ self.people.revenue - self.sales[cases]
        return np.where(gains > self._noise, gains, 0)

    def gains_of_set(self, pairs: Iterable[Pair]) -> tuple[Floats, float, Floats2]:
        """The gain in each situation, and a cut from the prices there: no set gains more than its
        level plus its slopes (people by tasks) for the trainings in that set."""
        pairs = list(pairs)
        sales, priced = self._sell_and_price(pairs)
        gains, most = (
            np.where(each - self.sales > self._noise, each - self.sales, 0)
            for each in (sales, priced.served @ self.people.revenue)
        )
        worth = priced.worth[:, self._group]
        for person, task in pairs:
            # Two new skills of one person would be counted twice, so they go into the level.
            if sum(person == other for other, _ in pairs) > 1:
                earned = self.productivity * priced.prices[:, task]
                worth[:, person] = np.maximum(worth[:, person], earned)
        slopes = self._hopes(priced.prices, worth)
        level = float(most @ self.situations.weight) - sum(slopes[pair] for pair in pairs)
        return gains, level, slopes

    @property
    def _noise(self) -> float:
        return 1e-7 * float(self.people.revenue.max())

    def _hopes(self, prices: Floats2, worth: Floats2) -> Floats2:
        weight = self.situations.present * self.situations.weight[:, None]
        better = (np.maximum(self.productivity * price[:, None] - worth, 0) for price in prices.T)
        return np.array([np.einsum("cp,cp->p", gain, weight) for gain in better]).T

    def _sell_and_price(self, pairs: list[Pair]) -> tuple[Floats, Allocation]:
        """Where whole people have no exact prices, those of shared time bound them."""
        found = self._allocate(pairs, self._all, self.people.sharing)
        priced = found if self.is_exact else self._allocate(pairs, self._all, sharing=True)
        return found.served @ self.people.revenue, priced

    def _allocate(self, pairs: list[Pair], cases: Ints, sharing: bool) -> Allocation:
        """Each trainee leaves their group for a new one after the others."""
        trainees = np.array(sorted({person for person, _ in pairs}), dtype=np.int64)
        learned = self.people.productivity[trainees]
        for person, task in pairs:
            learned[np.searchsorted(trainees, person), task] = self.productivity
        moved = self.situations.present[np.ix_(cases, trainees)]
        present = np.hstack([self._present[cases], moved])
        for group, column in zip(self._group[trainees], moved.T, strict=True):
            present[:, group] -= column
        matrix = np.vstack([self._skills, learned])
        skills = replace(self.people, productivity=matrix, sharing=sharing)
        return skills.allocate(present, self.situations.demand[cases])
