"""The corners of the dual of shared time with a linear cost, which no attendance or demand changes.

What is served, at the rates, is the least of one linear function per corner. So a whole grid of
attendances by demands is valued many times faster than it is allocated.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from app.solvers.compiled import Floats, Floats2, Floats3, compiled

TERMS_PER_SECOND = 4e8
"""Outcomes times corners, as measured. Sizing work by it keeps answers free of the clock."""
_MOST_CORNERS = 3_000
_MOST_TASKS = 8


@dataclass(frozen=True)
class Corners:
    productivity: Floats2
    rates: Floats
    prices: Floats2
    """[corner, task]"""

    def __len__(self) -> int:
        return len(self.prices)

    def values(self, heads: Floats2, demand: Floats2) -> Floats2:
        """Of heads[row, group] against demand[column, task], as rows by columns."""
        values = np.empty((len(heads), len(demand)))
        _least(*self._planes(heads, demand), values)
        return values

    def _planes(self, heads: Floats2, demand: Floats2) -> tuple[Floats2, Floats2]:
        worth = (self.productivity * self.prices[:, None]).max(axis=2)
        return heads @ worth.T, (self.rates - self.prices) @ demand.T

    def pool(
        self, heads: Floats2, turnout: Floats, demand: Floats2, chance: Floats
    ) -> tuple[Floats2, Floats2, Floats]:
        """The grid's outcomes as a few cases with the same expectations: heads, demand, weight.

        The value is linear among outcomes with the same best corner, and so is the specialists'
        part in it where the same tasks are within their reach. Such outcomes are averaged.
        """
        groups, tasks = self.productivity.shape
        alone = self.productivity * (np.count_nonzero(self.productivity, axis=1) == 1)[:, None]
        sums = np.zeros((len(self), 2**tasks, 1 + groups + tasks))
        planes = self._planes(heads, demand)
        _add_up(*planes, heads @ alone, heads, turnout, demand, chance, sums)
        cells = sums[sums[..., 0] > 0]
        means = cells[:, 1:] / cells[:, :1]
        return means[:, :groups], means[:, groups:], cells[:, 0]


def corners_of(productivity: Floats2, rates: Floats) -> Corners | None:
    """None where there are too many."""
    prices = _list_prices(productivity.tobytes(), rates.tobytes())
    return None if prices is None else Corners(productivity, rates, prices)


@lru_cache(maxsize=64)
def _list_prices(cells: bytes, rate_cells: bytes) -> Floats2 | None:
    """Price a task at a time: at 0, at its rate, or so that a group is as well off there."""
    rates = np.frombuffer(rate_cells)
    if len(rates) > _MOST_TASKS:
        return None
    productivity = np.unique(np.frombuffer(cells).reshape(-1, len(rates)), axis=0)
    partial = np.full((1, len(rates)), -1.0)
    for _ in rates:
        longer = []
        for task, rate in enumerate(rates):
            lists = partial[partial[:, task] < 0]
            able = productivity[productivity[:, task] > 0]
            ties = (lists[:, None] * able).max(axis=2) / able[:, task]
            options = np.hstack([np.tile([0, rate], (len(lists), 1)), ties])
            rows, columns = np.nonzero((options >= 0) & (options <= rate))
            longer.append(lists[rows])
            longer[-1][:, task] = options[rows, columns]
        partial = np.vstack(longer)
        fractions, exponents = np.frexp(partial)
        rounded = np.ldexp(fractions.round(13), exponents) + 0.0
        partial = partial[np.unique(rounded, axis=0, return_index=True)[1]]
        if len(partial) * len(productivity) > 100 * _MOST_CORNERS:
            return None
    return partial if len(partial) <= _MOST_CORNERS else None


@compiled
def _least(of_people: Floats2, of_demand: Floats2, values: Floats2) -> None:
    for row in range(len(values)):
        least = values[row]
        least.fill(np.inf)
        for corner in range(len(of_demand)):
            people, work = of_people[row, corner], of_demand[corner]
            for column in range(len(least)):
                value = people + work[column]
                least[column] = value if value < least[column] else least[column]


@compiled
def _add_up(
    of_people: Floats2,
    of_demand: Floats2,
    reach: Floats2,
    heads: Floats2,
    turnout: Floats,
    demand: Floats2,
    chance: Floats,
    sums: Floats3,
) -> None:
    groups, tasks = heads.shape[1], demand.shape[1]
    least, best = np.empty(len(chance)), np.empty(len(chance), np.int64)
    for row in range(len(turnout)):
        least.fill(np.inf)
        for corner in range(len(of_demand)):
            people, work = of_people[row, corner], of_demand[corner]
            for column in range(len(least)):
                value = people + work[column]
                best[column] = corner if value < least[column] else best[column]
                least[column] = value if value < least[column] else least[column]
        for column in range(len(least)):
            beyond, weight = 0, turnout[row] * chance[column]
            for task in range(tasks):
                beyond |= (demand[column, task] > reach[row, task]) << task
            sums[best[column], beyond, 0] += weight
            for group in range(groups):
                sums[best[column], beyond, 1 + group] += weight * heads[row, group]
            for task in range(tasks):
                sums[best[column], beyond, 1 + groups + task] += weight * demand[column, task]
