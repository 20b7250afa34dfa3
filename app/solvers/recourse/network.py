"""Who can do what, as arrays for the compiled loops.

An arc is a group on a task that it knows. A grade is a task at one productivity: those who work
there are interchangeable.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from app.solvers.compiled import Floats, Floats2, Ints, compiled


class Network(NamedTuple):
    group: Ints
    """Per arc, as are the next three."""
    task: Ints
    grade: Ints
    productivity: Floats
    group_start: Ints
    """Group g has the arcs from `group_start[g]` to `group_start[g + 1]`."""
    by_grade: Ints
    """The arcs in the order of their grades, which `grade_start` divides."""
    grade_start: Ints
    task_start: Ints
    """Task t has the grades from `task_start[t]` to `task_start[t + 1]`."""
    grade_task: Ints
    grade_productivity: Floats
    specialists_first: Ints
    """The groups, by rising number of skills."""


def network_of(productivity: Floats2) -> Network:
    return _network(productivity.tobytes(), *productivity.shape)


def has_one_grade_per_task(network: Network) -> bool:
    return bool((np.diff(network.task_start) <= 1).all())


@compiled
def best_earnings(net: Network, prices: Floats2, worth: Floats2) -> None:
    for case in range(len(prices)):
        for arc in range(len(net.task)):
            earned = net.productivity[arc] * prices[case, net.task[arc]]
            worth[case, net.group[arc]] = max(worth[case, net.group[arc]], earned)


@lru_cache(maxsize=32)
def _network(cells: bytes, groups: int, tasks: int) -> Network:
    matrix = np.frombuffer(cells).reshape(groups, tasks)
    group, task = map(np.ascontiguousarray, np.nonzero(matrix))
    productivity = matrix[group, task]
    by_grade = np.lexsort((-productivity, task))
    opens = np.ones(len(task), dtype=bool)
    opens[1:] = (np.diff(task[by_grade]) != 0) | (np.diff(productivity[by_grade]) != 0)
    grade = np.empty_like(task)
    grade[by_grade] = np.cumsum(opens) - 1
    group_start = np.searchsorted(group, np.arange(groups + 1))
    return Network(
        group=group,
        task=task,
        grade=grade,
        productivity=productivity,
        group_start=group_start,
        by_grade=by_grade,
        grade_start=np.append(np.flatnonzero(opens), len(task)),
        task_start=np.searchsorted(task[by_grade[opens]], np.arange(tasks + 1)),
        grade_task=task[by_grade[opens]],
        grade_productivity=productivity[by_grade[opens]],
        specialists_first=np.argsort(np.diff(group_start), kind="stable"),
    )
