"""A team with some trainings done, allocated in each of a list of situations."""

from collections.abc import Iterable

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.sales.network import Ints, Network
from app.solvers.sales.next_training.situations import Situations
from app.solvers.sales.simplex import allocate, prices

Pair = tuple[int, int]
"""A person and a task."""


class Team:
    def __init__(self, people: Network, productivity: float, situations: Situations) -> None:
        """`people` has a group for each person; `productivity` is what a training leads to."""
        self.people, self.productivity, self.situations = people, productivity, situations
        skills, self._group = np.unique(people.productivity, axis=0, return_inverse=True)
        self._network = Network(skills, people.revenue)
        self._present = np.zeros((len(skills), len(situations)))
        np.add.at(self._present, self._group, situations.present)
        found = allocate(self._network, self._present, situations.demand)
        self._bases, self.sales = found.bases, found.sales()
        self._prices = prices(self._network, found.bases)
        self._worth = self._network.worth(self._prices)

    def hopes(self) -> Floats:
        """For people by tasks, a gain that no training can pass: its worth at today's prices."""
        return self._hopes(self._prices, self._worth[self._group])

    def gains(self, pair: Pair) -> Floats:
        """In each situation. Only where the new skill pays at today's prices can it add a sale."""
        (person, task), situations = pair, self.situations
        pays = self.productivity * self._prices[task] - self._worth[self._group[person]]
        columns = np.flatnonzero(situations.present[person] & (pays > self._noise))
        gains = np.zeros(len(situations))
        if len(columns):
            network, present = self._with([pair], columns)
            start = self._bases.take(columns).widened(network)
            found = allocate(network, present, situations.demand[:, columns], start)
            gains[columns] = np.maximum(found.sales() - self.sales[columns], 0)
        return np.where(gains > self._noise, gains, 0)

    def gains_of_set(self, pairs: Iterable[Pair]) -> tuple[Floats, float, Floats]:
        """The gain in each situation, and a cut from the prices there: no set gains more than its
        level plus its slopes (people by tasks) for the trainings in that set."""
        pairs, situations = list(pairs), self.situations
        columns = np.arange(len(situations))
        network, present = self._with(pairs, columns)
        found = allocate(
            network, present, situations.demand, self._bases.take(columns).widened(network)
        )
        gains = found.sales() - self.sales
        gains = np.where(gains > self._noise, gains, 0)
        new_prices = prices(network, found.bases)
        worth = self._network.worth(new_prices)[self._group]
        for person, task in pairs:
            # Two new skills of one person would be counted twice, so they go into the level.
            if sum(person == other for other, _ in pairs) > 1:
                worth[person] = np.maximum(worth[person], self.productivity * new_prices[task])
        slopes = self._hopes(new_prices, worth)
        level = float(gains @ situations.weight) - sum(slopes[pair] for pair in pairs)
        return gains, level, slopes

    @property
    def _noise(self) -> float:
        return 1e-7 * float(self.people.revenue.max())

    def _hopes(self, at_prices: Floats, worth: Floats) -> Floats:
        weight = self.situations.present * self.situations.weight
        better = (np.maximum(self.productivity * price - worth, 0) for price in at_prices)
        return np.array([(gain * weight).sum(axis=1) for gain in better]).T

    def _with(self, pairs: list[Pair], columns: Ints) -> tuple[Network, Floats]:
        """Each trainee leaves their group for a new one at the network's end."""
        trainees = sorted({person for person, _ in pairs})
        skills = self.people.productivity[trainees]
        for person, task in pairs:
            skills[trainees.index(person), task] = self.productivity
        moved = self.situations.present[trainees][:, columns]
        present = np.vstack([self._present[:, columns], moved])
        np.subtract.at(present, self._group[trainees], moved)
        return Network(
            np.vstack([self._network.productivity, skills]), self.people.revenue
        ), present
