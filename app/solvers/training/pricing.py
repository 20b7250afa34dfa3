"""The pricing step of the pattern LP: the trainings that pay best for one person.

A need pays its dual value once, however many of its tasks the person learns. So a task gains no
more as others are added, which bounds a branch by the gains that its tasks have now.
"""

from typing import NamedTuple

import numpy as np

from app.solvers.compiled import Flags, Flags2, Floats, Floats2, Ints, compiled

_MOST_NODES = 3_000


class Choices(NamedTuple):
    """Per class of people. The matrices are classes by tasks."""

    open: Flags2
    prices: Floats2
    room: Ints
    reach: Floats2
    needed: Floats
    """These two are `Breadth`'s."""


@compiled
def _cheapest(choices: Choices, who: int, sets: Floats2, values: Floats, best: Flags) -> float:
    """Depth first, the task with the most profit first. Gives a bound on the reduced price."""
    tasks, room = len(best), choices.room[who]
    profit = np.empty((room + 1, tasks))
    """[depth, task]: minus infinity once the task is learned, or has had its branch."""
    price, lack = np.zeros(room + 1), np.full(room + 1, choices.needed[who])
    path, paid_at = np.zeros(room + 1, dtype=np.int64), np.where(values > 0, tasks, -1)
    profit[0] = np.where(choices.open[who], values @ sets - choices.prices[who], -np.inf)
    unpaid = np.full(room + 1, values.sum())
    least, unexplored = 0.0 if lack[0] <= 0 else np.inf, np.inf
    depth = nodes = 0
    while depth >= 0:
        task, most, reach = 0, 0.0, 0.0
        for other in range(tasks):
            if profit[depth, other] > profit[depth, task]:
                task = other
            most += max(profit[depth, other], 0)
            if profit[depth, other] > -np.inf:
                reach += choices.reach[who, other]
        top = profit[depth, task]
        bound = price[depth] - (min(most, top * (room - depth), unpaid[depth]) if top > 0 else top)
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
        profit[depth + 1], unpaid[depth + 1] = profit[depth], unpaid[depth]
        for need in range(len(values)):
            if paid_at[need] == tasks and sets[need, task]:
                paid_at[need] = depth
                unpaid[depth + 1] -= values[need]
                for other in range(tasks):
                    profit[depth + 1, other] -= values[need] * sets[need, other]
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

    `sets` is needs by tasks, and `values` classes by needs.
    """
    least = np.zeros(len(best))
    for who in range(len(best)):
        least[who] = _cheapest(choices, who, sets, values[who], best[who])
    return least
