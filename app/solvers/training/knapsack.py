"""The bounded knapsack with real weights: whole blocks of products into a workload."""

import numpy as np

from app.solvers.training.arrays import Floats

_MOST_BRANCHES = 1_000
_MOST_PRODUCTS = 15
_MOST_STATES = 50_000


def fill(
    density: Floats, sizes: Floats, counts: Floats, room: float, tolerance: float, quick: bool
) -> tuple[Floats, float]:
    """The blocks per product that are worth most, and a bound on that worth.

    If `quick`, a hard case gets a good filling and a looser bound.
    """
    order = np.argsort(-density, kind="stable")[: np.count_nonzero(density)]
    blocks = np.zeros(len(sizes))
    items = np.c_[density, sizes, counts][order].tolist()
    blocks[order], bound = _by_branching(items, room, tolerance)
    if quick or bound <= blocks * sizes @ density + tolerance:
        return blocks, bound
    return _by_states(order.tolist(), density, sizes, counts, room, tolerance)


def _by_branching(
    items: list[list[float]], room: float, tolerance: float
) -> tuple[list[int], float]:
    """Depth first, the densest product first. Quickest where the products are few."""
    best, best_worth, branches = [0] * len(items), 0.0, 0

    def bound(rest: list[list[float]], left: float) -> float:
        worth = 0.0
        for density, size, count in rest:
            hours = min(left, size * count)
            worth, left = worth + density * hours, left - hours
        return worth

    def branch(chosen: list[int], left: float, worth: float) -> None:
        nonlocal best, best_worth, branches
        if len(chosen) == len(items):
            best, best_worth = chosen, worth
            return
        (density, size, most), *rest = items[len(chosen) :]
        for count in range(int(min(most, left // size)), -1, -1):
            branches += 1 + len(rest) // 8
            hours = count * size
            if worth + density * hours + bound(rest, left - hours) <= best_worth + tolerance:
                return
            branch([*chosen, count], max(left - hours, 0), worth + density * hours)
            if branches > _MOST_BRANCHES:
                return

    left = room
    for index, (density, size, most) in enumerate(items):
        best[index] = int(min(most, left // size))
        best_worth += density * best[index] * size
        left = max(left - best[index] * size, 0)
    if len(items) > _MOST_PRODUCTS:  # the greedy filling will have to do
        return best, bound(items, room)
    branch([], room, 0.0)
    return best, bound(items, room) if branches > _MOST_BRANCHES else best_worth


def _by_states(
    order: list[int], density: Floats, sizes: Floats, counts: Floats, room: float, tolerance: float
) -> tuple[Floats, float]:
    """Reconsider the greedy filling outwards from where it broke off, keeping undominated states.

    The bound exceeds the worth found only if there were too many states to keep.
    """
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
