"""Every maximal mix of whole blocks, where they are few enough to list."""

import numpy as np

from app.solvers.training.arrays import Floats
from app.solvers.training.mixes import BlockMixes

_MOST_NUMBERS = 12_000_000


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
