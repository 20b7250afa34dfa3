"""Hall's condition: the people who know any of a set of tasks, less the absent, have its hours."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from app.checks.chance import Floats
from app.checks.training import allocations, task_sets
from app.checks.training.crews import paces_of
from app.checks.training.task_sets import Flags
from app.checks.training.work import Work, table
from app.problems.base import Training
from app.problems.training.documents import CoverProblem

_TASKS_AT_LEISURE = 26
_CELLS_AT_ONCE = 1_000_000
_MOST_KNAPSACKS = 20_000
_VARIABLES, _VARIABLES_AT_LEISURE = 100_000, 1_000_000


@dataclass
class Worst:
    shortfall: float
    """In hours: the largest found, or the least that was looked for."""
    is_proven: bool = True
    """No set is shorter."""
    sets_tried: int = 0
    by_allocation: bool = False


class Team:
    """Of a document without crews."""

    def __init__(
        self, problem: CoverProblem, train: Iterable[Training] = (), thorough: bool = False
    ) -> None:
        self.work, self.absences = Work(problem), problem.absences
        self.most_tasks = _TASKS_AT_LEISURE if thorough else task_sets.TASKS_AT_ONCE
        self.variables = _VARIABLES_AT_LEISURE if thorough else _VARIABLES
        paces = table(problem, list(paces_of(problem, train).values()))
        full = np.array([worker.hours for worker in problem.workers], dtype=float)
        hours = full * paces.min(axis=1, where=paces > 0, initial=1)
        order = np.argsort(-hours, kind="stable")
        self.paces, self.full_hours = paces[order], full[order]
        self.hours: Floats = hours[order]
        """At each person's lowest pace. The longest-working come first."""
        self.skills: Flags = self.paces > 0
        self.is_slowed = bool((self.paces[self.skills] < 1).any())
        self.rounding = self.work.rounding * 2 * (1 + sum(self.skills.shape))
        """Hours. The solver's flows are whole numbers, which hide this much at the most."""
        if self.is_slowed:
            self.rounding += allocations.PRECISION * self.work.workload

    def worst(self, above: float) -> Worst:
        found = self._worst_set(above)
        if not self.is_slowed or (found.shortfall <= above and found.is_proven):
            return found
        mixes, are_all = self.work.extremes()
        low, high = self.each(mixes, above)
        shortfall = max(above, float(low.max()))
        return Worst(shortfall, are_all and bool(high.max() <= shortfall), by_allocation=True)

    def each(self, mixes: Floats, above: float = 0) -> tuple[Floats, Floats]:
        """Per admitted mix, what its worst shortfall is at least and at most."""
        slowest, found = np.zeros(len(mixes)), Worst(above)
        for batch in self._sets(found):
            for sets in np.array_split(batch, len(batch) * len(mixes) // _CELLS_AT_ONCE + 1):
                short = sets @ mixes.T - self._available(sets)[:, None]
                slowest = np.maximum(slowest, short.max(axis=0, initial=0))
        high = np.maximum(slowest, above) if found.is_proven else mixes.sum(axis=1)
        if not self.is_slowed:
            return slowest, high
        low, order = np.zeros(len(mixes)), np.argsort(-slowest, kind="stable")
        if len(order := order[high[order] > above]):
            low[order], settled = allocations.worst_undone(
                self.paces, self.full_hours, self.absences, mixes[order], self.variables
            )
            high[order[:settled]] = low[order[:settled]]
        return low, high

    def _worst_set(self, above: float) -> Worst:
        found, knapsacks = Worst(above), 0
        for sets in self._sets(found):
            found.sets_tried += len(sets)
            available = self._available(sets)
            at_most = self.work.at_most(sets) - available
            if not self.work.block.any():
                found.shortfall = max(found.shortfall, float(at_most.max()))
                continue
            for index in np.argsort(-at_most):
                if at_most[index] <= found.shortfall:
                    break
                if (knapsacks := knapsacks + 1) > _MOST_KNAPSACKS:
                    found.is_proven = False
                    return found
                enough = available[index] + found.shortfall
                hours, complete = self.work.in_blocks(sets[index], enough)
                found.shortfall += hours - enough
                found.is_proven &= complete
        return found

    def _sets(self, found: Worst) -> Iterator[Flags]:
        batches: Iterable[Flags]
        if self.skills.shape[1] <= self.most_tasks:
            bar = found.shortfall - self.hours[: self.absences].sum() - self.work.rounding
            batches = task_sets.every_set(self.work, self.skills, self.hours, bar)
        elif (sets := task_sets.sets_by_people(self.skills)) is not None:
            batches = [sets]
        else:
            found.is_proven = False
            batches = task_sets.likely_sets(self.work, self.skills, self.hours)
        rows = _CELLS_AT_ONCE // max(*self.skills.shape, len(self.work.caps), len(self.work.listed))
        for batch in batches:
            yield from (batch[first : first + rows] for first in range(0, len(batch), rows))

    def _available(self, sets: Flags) -> Floats:
        """The hours of each set's holders, with the longest-working of them away."""
        holds = sets.astype(np.float32) @ self.skills.T.astype(np.float32) > 0
        return np.asarray((holds & (holds.cumsum(axis=1) > self.absences)) @ self.hours)
