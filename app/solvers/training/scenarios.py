"""CODEMI's scenarios: the maximal mixes, ranked, and those that a matrix cannot meet."""

from functools import cached_property

import numpy as np

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats, Whole
from app.solvers.training.cover import Cover
from app.solvers.training.findings import Findings
from app.solvers.training.mixes import BlockMixes, Mixes
from app.solvers.training.search import search

_MOST_NUMBERS = 12_000_000
_MOST_SETS = 4096


class ListedMixes(Mixes):
    """Only these mixes: the paper's Ω*."""

    def __init__(self, admitted: Mixes, listed: Floats) -> None:
        super().__init__(admitted.split, listed.max(axis=0), admitted.workload)
        self.listed = listed
        self._work = (listed @ self.split).T

    @property
    def identity(self) -> tuple[object, ...]:
        return *super().identity, "listed", self.listed.tobytes()

    @property
    def surely_filled(self) -> float:
        return 0.0

    def heaviest(self, weights: Floats | Flags) -> Floats:
        return np.asarray(self.listed[(weights @ self._work).argmax(axis=1)])

    def ceiling(self, weights: Floats | Flags) -> Floats:
        return np.asarray((weights @ self._work).max(axis=1))

    @cached_property
    def corners(self) -> Floats:
        return self.listed


def ranked_scenarios(mixes: BlockMixes) -> Floats | None:
    """Steps 3 to 5: hours per product of each maximal mix, the most extreme first.

    None if they are too many to list.
    """
    order = np.argsort(-mixes.sizes, kind="stable")
    sizes, most = mixes.sizes[order], mixes.counts[order]
    blocks, left = np.zeros((1, 0), dtype=np.float32), np.array([mixes.room])
    smallest_unfilled = np.array([np.inf])
    for product, size in enumerate(sizes):
        # Eq. 10: in the end no further block may fit, of this product or of an earlier one.
        later = sizes[product + 1 :] @ most[product + 1 :]
        high = np.minimum(most[product], left // size)
        low = np.clip((left - later - size) // size + 1, 0, high)
        choices = high - low + 1
        if choices.sum() * len(sizes) > _MOST_NUMBERS:
            return None
        parent = np.repeat(np.arange(len(left)), choices.astype(int))
        chosen = low[parent] + np.arange(len(parent)) - (choices.cumsum() - choices)[parent]
        left = left[parent] - chosen * size
        smallest_unfilled = np.where(chosen < most[product], size, smallest_unfilled[parent])
        keep = left - later < smallest_unfilled
        blocks = np.c_[blocks[parent[keep]], chosen[keep]]
        left, smallest_unfilled = left[keep], smallest_unfilled[keep]
    closeness = (1 / (most - blocks + 0.1)).sum(axis=1)  # eq. 12
    return np.asarray((blocks * sizes)[np.argsort(-closeness, kind="stable")][:, np.argsort(order)])


def unmet_scenarios(cover: Cover, scenarios: Floats, skills: Flags, stop: Stop) -> Whole | None:
    """Step 7: the scenarios that some absences make impossible. None if time ran out."""
    findings = search(Findings(cover, skills, lambda: stop.due, enough=_MOST_SETS))
    if not findings.short:
        return np.zeros(0, dtype=int) if findings.proven else None
    sets = np.array(list(findings.short.values()))
    hours = cover.available(skills, sets) + cover.mixes.tolerance
    unmet = np.zeros(len(scenarios), dtype=bool)
    for density, available in zip(sets @ cover.mixes.split.T, hours, strict=True):
        unmet |= scenarios @ density > available
    return np.flatnonzero(unmet)
