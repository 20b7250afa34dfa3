"""The bounded knapsack with real weights: whole blocks of products into a workload."""

import numpy as np

from app.problems.training.arrays import Floats

_MOST_STATES = 50_000


def fill(
    density: Floats, sizes: Floats, counts: Floats, room: float, tolerance: float
) -> tuple[Floats, float]:
    """The blocks per product that are worth most, and a bound on that worth.

    Starts from the greedy filling and reconsiders products outwards from the one at which it broke
    off, keeping the undominated states whose bound beats the best. The bound exceeds the worth
    found only if there were too many states to keep.
    """
    order = np.argsort(-density, kind="stable")[: np.count_nonzero(density)].tolist()
    blocks = np.zeros(len(sizes))
    split = int(np.searchsorted(np.cumsum((sizes * counts)[order]), room, side="right"))
    blocks[order[:split]] = counts[order[:split]]
    if split == len(order):
        return blocks, float(blocks * sizes @ density)
    broken = order[split]
    blocks[broken] = max(0.0, (room - blocks @ sizes) // sizes[broken])
    additions = [(j, n) for j in order[split:] for n in _powers(counts[j] - blocks[j])]
    removals = [(j, -n) for j in order[split::-1] for n in _powers(blocks[j])]

    weight, worth = np.array([blocks @ sizes]), np.array([blocks * sizes @ density])
    states, best, best_worth, lost = blocks[None], blocks, float(worth[0]), 0.0
    while len(states) and (additions or removals):
        additions_next = len(additions) >= len(removals)
        product, change = (additions if additions_next else removals).pop(0)
        moved = states.copy()
        moved[:, product] += change
        states = np.concatenate([states, moved])
        weight = np.concatenate([weight, weight + change * sizes[product]])
        worth = np.concatenate([worth, worth + change * sizes[product] * density[product]])

        fits = weight <= room
        leader = int(np.argmax(np.where(fits, worth, -1)))
        if fits[leader] and worth[leader] > best_worth:
            best, best_worth = states[leader], float(worth[leader])
        gain = density[additions[0][0]] if additions else 0.0
        loss = density[removals[0][0]] if removals else 1e30
        bound = worth + (room - weight) * np.where(fits, gain, loss)
        keep = np.flatnonzero(bound > best_worth + tolerance)
        keep = keep[np.argsort(weight[keep], kind="stable")]
        record = np.maximum.accumulate(worth[keep])
        keep = keep[np.diff(record, prepend=-1.0) > tolerance * 1e-3]
        if len(keep) > _MOST_STATES:
            keep = keep[np.argsort(np.abs(room - weight[keep]))]
            lost = max(lost, float(bound[keep[_MOST_STATES:]].max()))
            keep = keep[:_MOST_STATES]
        states, weight, worth = states[keep], weight[keep], worth[keep]
    return best, lost if lost > best_worth + tolerance else best_worth


def _powers(count: float) -> list[float]:
    """1, 2, 4, ... and a remainder: their subsets add up to every number up to `count`."""
    parts, part = [], 1.0
    while count > 0:
        parts.append(min(part, count))
        count, part = count - part, part * 2
    return parts
