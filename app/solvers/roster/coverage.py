"""What the needs cost under whole lines, kept up to date as people's lines change."""

from collections.abc import Sequence

import numpy as np

from app.solvers import recourse
from app.solvers.compiled import Floats, Floats2, Ints
from app.solvers.roster.budget import CALL, Budget
from app.solvers.roster.needs import Need


class Coverage:
    def __init__(self, needs: Sequence[Need], people: int, days: int, duties: int) -> None:
        self.lines = np.zeros((people, days), int)
        self.parts = [_OfNeed(need) for need in needs]
        self._firsts = np.arange(days) * duties
        self._shape = days, duties

    def set(self, person: int, line: Ints) -> None:
        if (changed := line != self.lines[person]).any():
            old, new = ((self._firsts + own)[changed] for own in (self.lines[person], line))
            for part in self.parts:
                part.change(person, old, new)
            self.lines[person] = line

    def cost(self, budget: Budget) -> float:
        return sum(part.cost(budget) for part in self.parts)

    @property
    def keeps_hard_rules(self) -> bool:
        """As of the last `cost`."""
        return not any(part.broken.any() for part in self.parts)

    def worth(self, person: int, budget: Budget) -> Floats2:
        """By day and duty: the cost that the person saves there, given everyone else."""
        worth, own = np.zeros(self._shape), self._firsts + self.lines[person]
        for part in self.parts:
            if part.need.group[person] >= 0:
                worth += (part.need.serves @ part.marginal(person, own, budget)).reshape(
                    self._shape
                )
        return worth


class _OfNeed:
    def __init__(self, need: Need) -> None:
        self.need = need
        slots, scenarios, _ = need.demand.shape
        self._heads = np.zeros((slots, scenarios, len(need.productivity)))
        if need.standing is not None:
            self._heads += need.standing[:, None]
        self._costs = np.zeros(slots)
        self.broken = np.zeros(slots, bool)
        self._gain, self._loss = np.zeros((2, *self._heads.shape))
        self._stale, self._margins_stale = np.ones((2, slots), bool)

    def change(self, person: int, old: Ints, new: Ints) -> None:
        if self.need.group[person] >= 0:
            more = self._there(new) - self._there(old)
            slots = np.flatnonzero(more)
            self._heads[slots, :, self.need.group[person]] += more[slots, None] * self._present(
                person, slots
            )
            self._stale[slots] = self._margins_stale[slots] = True

    def cost(self, budget: Budget) -> float:
        self._allocate(np.flatnonzero(self._stale), False, budget)
        return float(self._costs.sum())

    def marginal(self, person: int, duties: Ints, budget: Budget) -> Floats:
        need, group = self.need, self.need.group[person]
        self._allocate(np.flatnonzero(self._margins_stale), True, budget)
        there = self._there(duties)[:, None] > 0
        saved = np.where(there, self._loss[:, :, group], self._gain[:, :, group]) - need.charge
        budget.spend(4 * CALL + 4 * saved.size)
        return np.asarray((saved * self._present(person, slice(None))).mean(axis=1) * need.weights)

    def _there(self, duties: Ints) -> Ints:
        serves = self.need.serves
        slots = [serves.indices[serves.indptr[duty] : serves.indptr[duty + 1]] for duty in duties]
        return np.bincount(np.concatenate(slots), minlength=len(self._costs))

    def _present(self, person: int, slots: Ints | slice) -> Floats2 | float:
        need = self.need
        return (
            1.0
            if need.present is None or need.draw is None
            else need.present[need.draw[slots], person]
        )

    def _allocate(self, slots: Ints, marginals: bool, budget: Budget) -> None:
        if not len(slots):
            return
        need, heads, demand = self.need, self._heads[slots], self.need.demand[slots]
        found = recourse.allocate(
            need.productivity,
            heads.reshape(-1, heads.shape[2]),
            demand.reshape(-1, demand.shape[2]),
            need.rates,
            need.squared,
            need.sharing,
            marginals=marginals,
        )
        spare = heads.sum(axis=2) - demand.sum(axis=2)
        costs = found.cost.reshape(spare.shape) + need.charge * spare
        self._costs[slots], self._stale[slots] = costs.mean(axis=1) * need.weights[slots], False
        if need.hard.any():
            missed = spare if need.is_ceiling else found.short[:, need.hard]
            self.broken[slots] = (missed > 0).any(axis=1)
        if marginals:
            self._gain[slots], self._loss[slots] = np.reshape(
                [found.gain, found.loss], (2, *heads.shape)
            )
            self._margins_stale[slots] = False
        # A case takes about as long as a hundred steps for each skill of each group.
        budget.spend(
            12 * CALL + (150 if marginals else 100) * (found.flows.size + 3 * len(found.cost))
        )
