"""The pricing step of the pattern LP: the trainings that pay best for one person.

A need pays its dual value once, however many of its tasks the person learns. So a task gains no
more as others are added, which bounds a branch by the gains that its tasks have now.
"""

from typing import NamedTuple

import numpy as np

from app.solvers.compiled import (
    Flags,
    Flags2,
    Floats,
    Floats2,
    Ints,
    Ints2,
    compiled,
    compiled_step,
)

_MOST_NODES = 3_000


class Choices(NamedTuple):
    """Per class of people. The matrices are classes by tasks."""

    open: Flags2
    prices: Floats2
    room: Ints
    reach: Floats2
    needed: Floats
    """These two are `Breadth`'s."""


@compiled_step
def _most_profit(members: Ints2, values: Floats, paid_at: Ints, left: Floats) -> float:
    """Dual ascent: each unpaid need uses up what is `left` of its tasks' prices, and the rest of
    its value is the most that it can add to the profit."""
    most = 0.0
    for need in range(len(values)):
        if paid_at[need] == len(left):
            used = values[need]
            for place in range(1, members[need, 0] + 1):
                used = min(used, left[members[need, place]])
            for place in range(1, members[need, 0] + 1):
                left[members[need, place]] -= used
            most += values[need] - used
    return most


@compiled
def _cheapest(
    choices: Choices, who: int, sets: Floats2, members: Ints2, values: Floats, best: Flags
) -> float:
    """Depth first, the task with the most profit first. Gives a bound on the reduced price."""
    tasks, room = len(best), choices.room[who]
    profit = np.empty((room + 1, tasks))
    """[depth, task]: minus infinity once the task is learned, or has had its branch."""
    price, lack = np.zeros(room + 1), np.full(room + 1, choices.needed[who])
    path, paid_at = np.zeros(room + 1, dtype=np.int64), np.where(values > 0, tasks, -1)
    profit[0] = np.where(choices.open[who], values @ sets - choices.prices[who], -np.inf)
    left = np.empty(tasks)
    least, unexplored = 0.0 if lack[0] <= 0 else np.inf, np.inf
    depth = nodes = 0
    while depth >= 0:
        task, most, reach = 0, 0.0, 0.0
        for other in range(tasks):
            if profit[depth, other] > profit[depth, task]:
                task = other
            most += max(profit[depth, other], 0)
            left[other] = choices.prices[who, other] if profit[depth, other] > 0 else np.inf
            if profit[depth, other] > -np.inf:
                reach += choices.reach[who, other]
        top = profit[depth, task]
        most = min(most, top * (room - depth)) if top > 0 else top
        if top > 0 and price[depth] - most < least:
            most = min(most, _most_profit(members, values, paid_at, left))
        bound = price[depth] - most
        is_open = depth < room and reach >= lack[depth] and bound < least - 1e-9
        if is_open and nodes > _MOST_NODES:
            unexplored, is_open = min(unexplored, bound), False
        if not is_open:
            depth -= 1
            for need in range(len(values)):
                if paid_at[need] == depth and depth >= 0:
                    paid_at[need] = tasks
            continue
        nodes += 1
        path[depth], profit[depth, task] = task, -np.inf
        profit[depth + 1] = profit[depth]
        for need in range(len(values)):
            if paid_at[need] == tasks and sets[need, task]:
                paid_at[need] = depth
                for place in range(1, members[need, 0] + 1):
                    profit[depth + 1, members[need, place]] -= values[need]
        price[depth + 1] = price[depth] - top
        lack[depth + 1] = lack[depth] - choices.reach[who, task]
        depth += 1
        if lack[depth] <= 0 and price[depth] < least:
            least, best[:] = price[depth], False
            best[path[:depth]] = True
    return float(min(least, unexplored))


@compiled
def cheapest_patterns(choices: Choices, sets: Floats2, values: Floats2, best: Flags2) -> Floats:
    """Leave each class's pattern in `best`, and give bounds on their reduced prices.

    `sets` is needs by tasks, the smallest first, and `values` classes by needs.
    """
    least = np.zeros(len(best))
    members = np.zeros((len(sets), sets.shape[1] + 1), dtype=np.int64)
    """Per need, how many tasks it has, and then those."""
    for need in range(len(sets)):
        tasks = np.flatnonzero(sets[need])
        members[need, 0], members[need, 1 : len(tasks) + 1] = len(tasks), tasks
    for who in range(len(best)):
        least[who] = _cheapest(choices, who, sets, members, values[who], best[who])
    return least
