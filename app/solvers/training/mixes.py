"""The mixes of work that a team must be ready for, and the most they put on a set of tasks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.problems.training.documents import CoverProblem
from app.solvers.training.arrays import Flags, Floats
from app.solvers.training.knapsack import fill

ROUNDING = 1e-9
_MOST_CORNERS = 60_000
_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Peak:
    """The admitted mix that is hardest on a set of tasks."""

    mix: Floats
    """Hours per product."""
    hours: float
    bound: float
    """No admitted mix puts more on the set. Above `hours` where a knapsack is unsettled."""


class Mixes:
    """Any amounts of the products, each up to its cap and together up to the workload."""

    def __init__(self, split: Floats, caps: Floats, workload: float) -> None:
        self.split = split
        """Products by tasks: the part of a product's hours that goes to each task."""
        self.caps = caps
        self.workload = workload
        self.tolerance = ROUNDING * workload
        """Hours: a shortfall up to this is rounding."""

    @property
    def identity(self) -> tuple[object, ...]:
        return self.split.tobytes(), self.caps.tobytes(), self.workload

    @property
    def surely_filled(self) -> float:
        """Any products can take up this many hours, if their caps add up to as much."""
        return self.workload

    def heaviest(self, weights: Floats | Flags) -> Floats:
        """For each row of task weights, the mix with the most weighted hours, blocks ignored."""
        order = np.argsort(-(weights @ self.split.T), axis=1)
        mixes = np.empty(order.shape)
        np.put_along_axis(mixes, order, self._poured(order), axis=1)
        return mixes

    def ceiling(self, weights: Floats | Flags) -> Floats:
        """For each row of task weights, hours that no admitted mix exceeds."""
        density = weights @ self.split.T
        order = np.argsort(-density, axis=1)
        hours: Floats = np.einsum(
            "ij,ij->i", np.take_along_axis(density, order, axis=1), self._poured(order)
        )
        return hours

    def _poured(self, order: np.ndarray) -> Floats:
        caps = self.caps[order]
        poured: Floats = np.clip(self.workload - np.cumsum(caps, axis=1) + caps, 0, caps)
        return poured

    def peak(self, tasks: Flags, *, quick: bool = False) -> Peak:
        """With `quick`, the best that is known or easily found."""
        density = self.split @ tasks
        mix = self.heaviest(tasks[None])[0] * (density > 0)
        return Peak(mix, float(mix @ density), float(mix @ density))

    @cached_property
    def task_ceilings(self) -> Floats:
        return self.ceiling(np.eye(self.split.shape[1]))

    @cached_property
    def corners(self) -> Floats | None:
        """Mixes whose averages outweigh every admitted one, or None if they are too many."""
        if self.caps.sum() <= self.workload:
            return self.caps[None]
        full = np.zeros((1, len(self.caps)), dtype=bool)
        for product in np.argsort(-self.caps)[: np.count_nonzero(self.caps)]:
            grown = full[full @ self.caps + self.caps[product] < self.workload]
            grown[:, product] = True
            full = np.concatenate([full, grown])
            if len(full) > _MOST_CORNERS:
                return None
        left = self.workload - full @ self.caps
        corner, last = np.nonzero(~full & (self.caps >= left[:, None] - self.tolerance))
        if len(corner) > _MOST_CORNERS:
            return None
        corners = full[corner] * self.caps
        corners[np.arange(len(corner)), last] = left[corner]
        return np.unique(corners, axis=0)


class BlockMixes(Mixes):
    """Whole blocks only: the paper's set Ω, eq. 1."""

    def __init__(self, split: Floats, sizes: Floats, counts: Floats, workload: float) -> None:
        super().__init__(split, sizes * counts, workload)
        self.sizes = sizes
        self.counts = counts
        self.room = workload + self.tolerance / 10
        self._peaks: dict[tuple[bytes, bool], Peak] = {}

    @property
    def identity(self) -> tuple[object, ...]:
        return *super().identity, self.sizes.tobytes()

    @property
    def surely_filled(self) -> float:
        return self.workload - float(self.sizes[self.counts > 0].max(initial=0))

    def peak(self, tasks: Flags, *, quick: bool = False) -> Peak:
        density = self.split @ tasks
        key = density.tobytes()
        known = self._peaks.get((key, False)) or self._peaks.get((key, quick))
        if known is None:
            slack = self.tolerance / 2
            blocks, bound = fill(density, self.sizes, self.counts, self.room, slack, quick)
            mix = blocks * self.sizes
            known = Peak(mix, float(mix @ density), bound)
            self._peaks[key, quick and bound > known.hours + slack] = known
        return known


class ListedMixes(Mixes):
    """Only these mixes, in hours per product: a document's own, or the paper's Ω*."""

    def __init__(self, split: Floats, listed: Floats, workload: float) -> None:
        super().__init__(split, listed.max(axis=0), workload)
        self.listed = listed
        self._work = (self.corners @ split).T

    @property
    def identity(self) -> tuple[object, ...]:
        return *super().identity, "listed", self.corners.tobytes()

    @property
    def surely_filled(self) -> float:
        return 0.0

    def heaviest(self, weights: Floats | Flags) -> Floats:
        return np.asarray(self.corners[self._per_row(weights, np.argmax)])

    def ceiling(self, weights: Floats | Flags) -> Floats:
        return self._per_row(weights, np.max)

    def _per_row(self, weights: Floats | Flags, pick: Callable[..., np.ndarray]) -> np.ndarray:
        parts = np.array_split(weights, len(weights) * len(self.corners) // _CELLS_AT_ONCE + 1)
        return np.concatenate([pick(np.dot(part, self._work), axis=1) for part in parts])

    @cached_property
    def corners(self) -> Floats:
        """Those that no other outweighs in every product."""
        kept, left = [], self.listed[np.argsort(-self.listed.sum(axis=1), kind="stable")]
        while len(left):
            kept.append(left[0])
            left = left[(left > left[0]).any(axis=1)]
        return np.array(kept)


def as_rows(problem: CoverProblem, mixes: Sequence[Mapping[str, float]]) -> Floats:
    tasks = problem.task_names
    return np.array([[mix.get(task, 0.0) for task in tasks] for mix in mixes], dtype=float)


def admitted_mixes(problem: CoverProblem, share: float = 1) -> Mixes:
    """With `share`, a crew's part of each."""
    tasks, workload = problem.task_names, share * problem.planned_hours
    if problem.mixes:
        return ListedMixes(np.eye(len(tasks)), share * as_rows(problem, problem.mixes), workload)
    hours = as_rows(problem, [product.hours for product in problem.products])
    shares = np.array([product.max_share for product in problem.products], dtype=float)
    sizes = hours.sum(axis=1)
    split = hours / sizes[:, None]
    if problem.blocks == "continuous" or workload == 0:
        return Mixes(split, shares * workload, workload)
    if problem.blocks == "fixed":
        # Units finer than the tolerance cannot be told from any amount.
        sizes = np.maximum(share * sizes, workload * ROUNDING / 10)
        counts = np.floor(shares * workload / sizes * (1 + 1e-12))
    else:
        counts = np.ceil(shares / problem.blocks.max_block_share - ROUNDING)
        counts = np.maximum(counts, problem.blocks.min_blocks)
        sizes = np.where(shares > 0, shares * workload / counts, workload)
        counts = counts * (shares > 0)
    return BlockMixes(split, sizes, counts, workload)
