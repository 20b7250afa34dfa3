"""The work that is left undone when an hour at a pace of 0.6 does 0.6 hours of it.

Hall's condition then needs weights. For weights y in [0, 1] per task, a person's capacity is their
hours times their best pace × y, and by LP duality the work undone is the most, over y, of the
weighted work less the capacity of those present. A set of tasks is the case of weights 0 and 1.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from app.solvers.training.arrays import Flags, Floats, Whole

_NUMBERS_AT_ONCE = 60_000
_MOST_STRIDES = 200


def capacity_at(rates: Floats, weights: Floats | Flags) -> Floats:
    """Rows of weights by people. `rates` is the work that a person does on a task in full time."""
    capacity = np.zeros((len(weights), len(rates)))
    for task in np.flatnonzero(weights.any(axis=0)):
        np.maximum(capacity, np.outer(weights[:, task], rates[:, task]), out=capacity)
    return capacity


def without_the_best(capacity: Floats, absences: int) -> Floats:
    """Per row, the sum of all but the largest few."""
    staying = max(capacity.shape[1] - absences, 0)
    if absences and staying:
        capacity = np.partition(capacity, staying, axis=1)
    return np.asarray(capacity[:, :staying].sum(axis=1))


def least_undone(paces: Floats, hours: Floats, work: Floats) -> tuple[Floats, Floats]:
    """Per row of hours and of work: what the best allocation leaves undone, and its weights."""
    from app.solvers.recourse import allocate  # loads Numba, which most checks never need

    unit = float(work.max(initial=0)) or 1.0
    best = allocate(paces, hours / unit, work / unit, np.ones(paces.shape[1]), False, True)
    return best.cost * unit, np.minimum(best.prices, 1) * (work > 0)


class _Branches(NamedTuple):
    mix: Whole
    task: Whole
    """The task whose weight is taken to be the largest."""
    away: Flags
    decided: Whole
    """How many people, the most productive first, are known to be away or at work."""
    bound: Floats

    def where(self, chosen: Flags | Whole | slice) -> "_Branches":
        return _Branches._make(part[chosen] for part in self)


@dataclass
class Undone:
    """Branch and bound over who is away, for many mixes at once.

    Absences that are still open take at most so much work, times the largest weight. Adding that
    much to each task in turn therefore bounds them all.
    """

    paces: Floats
    """People by tasks; 0 where they lack the skill."""
    hours: Floats
    absences: int
    work: Floats
    """Mixes by tasks."""
    tolerance: float

    def __post_init__(self) -> None:
        rates = self.paces * self.hours[:, None]
        order = np.lexsort((*rates.T, -rates.max(axis=1)))
        self.paces, self.hours, self._rates = self.paces[order], self.hours[order], rates[order]
        self._most_lost = np.r_[0, self._rates.max(axis=1), np.zeros(self.absences)].cumsum()
        differs = np.r_[np.flatnonzero(np.diff(self._rates, axis=0).any(axis=1)) + 1, len(order)]
        self._next_unlike = differs[np.searchsorted(differs, np.arange(len(order)), side="right")]
        self._at_once = max(16, _NUMBERS_AT_ONCE // max(1, int(np.count_nonzero(rates))))
        self.found = np.zeros(len(self.work))
        """Per mix, the most hours undone so far, which `weights` shows."""
        self.weights = np.zeros(self.work.shape)
        mixes = np.arange(len(self.work))
        nobody = np.zeros((len(mixes), len(order)), dtype=bool)
        self._open = [_Branches(mixes, 0 * mixes - 1, nobody, 0 * mixes, self.work.sum(axis=1))]

    @property
    def bound(self) -> Floats:
        """Per mix, hours that no absences exceed, unless those are below the search's `bar`."""
        bound = self.found.copy()
        for branches in self._open:
            np.maximum.at(bound, branches.mix, branches.bound)
        return bound

    def search(
        self, is_due: Callable[[], bool], bar: Callable[[], float] = float, branching: bool = True
    ) -> "Undone":
        """Shortfalls up to the bar are of no interest. Without `branching`, only bound each mix."""
        aside: list[_Branches] = []
        while self._open and not is_due():
            branches = self._open.pop()
            least = np.maximum(self.found[branches.mix] + self.tolerance / 2, bar())
            branches = branches.where(branches.bound > least)
            if len(branches.mix) > self._at_once:
                self._open.append(branches.where(slice(self._at_once, None)))
                branches = branches.where(slice(self._at_once))
            if len(branches.mix) and branches.task[0] < 0:
                self._open.insert(0, self._by_task(self._weigh(branches)))
            elif len(branches.mix):
                (self._open if branching else aside).append(self._by_person(self._weigh(branches)))
        self._open += aside
        return self

    def bounded(self) -> "Undone":
        """A search with no clock, for where there is none: it ends after so many strides."""
        strides = count()
        return self.search(lambda: next(strides) > _MOST_STRIDES)

    def _weigh(self, branches: _Branches) -> _Branches:
        """Note what each branch finds, and give those with absences left, with a closer bound."""
        mix, task, away, decided, bound = branches
        lost = self._most_lost[decided + self.absences - away.sum(axis=1)]
        lost = lost - self._most_lost[decided]
        work = self.work[mix] + lost[:, None] * (task[:, None] == np.arange(self.work.shape[1]))
        undone, weights = least_undone(self.paces, self.hours * ~away, work)
        present = without_the_best(capacity_at(self._rates, weights), self.absences)
        short = np.einsum("ij,ij->i", weights, self.work[mix]) - present
        np.maximum.at(self.found, mix, short)
        best = short == self.found[mix]
        self.weights[mix[best]] = weights[best]
        bound = np.minimum(bound, undone + lost * (task < 0))
        return branches._replace(bound=bound).where(lost > 0)

    def _by_task(self, branches: _Branches) -> _Branches:
        row, task = np.nonzero(self.work[branches.mix] > 0)
        return branches.where(row)._replace(task=task)

    def _by_person(self, branches: _Branches) -> _Branches:
        """The next person is away; or is at work, and so are those just like them."""
        away = branches.away.copy()
        away[np.arange(len(away)), branches.decided] = True
        gone = branches._replace(away=away, decided=branches.decided + 1)
        stays = branches._replace(decided=self._next_unlike[branches.decided])
        return _Branches._make(map(np.concatenate, zip(gone, stays, strict=True)))
