"""The corners of the allocation LP's dual region, which no attendance or demand changes.

Sales are the least of one linear function per corner, so a whole grid of situations takes a few
array operations, and the corner that gives the least also gives the allocation.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import product

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.sales.network import Ints, Network
from app.solvers.sales.simplex import Bases, first_basis, pivot, prices

TERMS_PER_SECOND = 2e8
"""Situations times corners. Like `Network.situations`, it keeps answers free of the clock."""
_TILE_TERMS = 1_000_000
_MOST_CORNERS = 3_000
_MOST_SOURCES = 40


@dataclass(frozen=True)
class Corners:
    network: Network
    bases: Bases

    def __len__(self) -> int:
        return len(self.bases)

    def planes(self) -> tuple[Floats, Floats]:
        """For each corner, the sales per person present and per unit of demand."""
        found = prices(self.network, self.bases)
        return self.network.worth(found).T, self.network.revenue - found.T

    def sales(self, present: Floats, demand: Floats, chances: Floats) -> Floats:
        """Each attendance's mean sales, for each column of chances over the demands."""
        of_people, of_demand = self.planes()
        scaled = np.round(of_demand / (self.network.revenue.max() or 1), 12)
        distinct = np.unique(scaled, axis=0, return_index=True)[1]
        means = np.zeros((present.shape[1], chances.shape[1]))
        for rows, columns in tiles(present.shape[1], demand.shape[1], 25):
            terms = of_people[distinct] @ present[:, rows], of_demand[distinct] @ demand[:, columns]
            sums = (np.add.outer(*plane) for plane in zip(*terms, strict=True))
            means[rows] += reduce(lambda a, b: np.minimum(a, b, out=a), sums) @ chances[columns]
        return means

    def best(self, present: Floats, demand: Floats) -> Ints:
        """The corner of each attendance (rows) and demand (columns), ties broken."""
        net, keys = self.network, self.bases.key[1:]
        margin = np.take_along_axis(self.bases.margin, net.task[keys], axis=0)
        of_people = present.T @ (net.profit[keys] - net.rate[keys] * margin)
        of_demand = demand.T @ self.bases.margin[:-1]
        return np.asarray((of_people[:, None] + of_demand).argmin(axis=2))


def tiles(rows: int, columns: int, depth: int) -> Iterator[tuple[slice, slice]]:
    """A grid in pieces that stay small with `depth` numbers in each cell."""
    width = min(columns, _TILE_TERMS // depth)
    height = _TILE_TERMS // depth // width
    for top, left in product(range(0, rows, height), range(0, columns, width)):
        yield slice(top, top + height), slice(left, left + width)


def corners_of(network: Network) -> Corners | None:
    """All corners, or None where there are too many."""
    if network.groups + network.tasks > _MOST_SOURCES:
        return None
    return _walk(network.productivity.tobytes(), network.revenue.tobytes())


@lru_cache(maxsize=64)
def _walk(productivity: bytes, revenues: bytes) -> Corners | None:
    """From one corner, follow every edge until none leads to a new one."""
    revenue = np.frombuffer(revenues)
    network = Network(np.frombuffer(productivity).reshape(-1, len(revenue)), revenue)
    seen: set[bytes] = set()
    found, reached = list[Bases](), first_basis(network)
    while True:
        new = []
        for column, arcs in enumerate(np.sort(np.vstack([reached.free, reached.key]).T)):
            if arcs.tobytes() not in seen:
                seen.add(arcs.tobytes())
                new.append(column)
        if len(seen) > _MOST_CORNERS:
            return None
        if not new:
            layers = zip(*(bases.arrays for bases in found), strict=True)
            return Corners(network, Bases(*(np.concatenate(a, axis=-1) for a in layers)))
        edge = reached.take(np.array(new))
        found.append(edge)
        # A key can leave only where its group has another arc to take its place.
        can_leave = np.zeros((network.tasks + network.groups + 1, len(edge)), dtype=bool)
        np.put_along_axis(can_leave, network.tasks + network.source[edge.free], True, axis=0)
        can_leave[: network.tasks], can_leave[network.tasks] = True, False
        leaving, columns = np.nonzero(can_leave)
        reached = edge.take(columns)
        pivot(network, reached, leaving, np.ones(len(columns), dtype=bool))
