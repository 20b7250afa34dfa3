"""Which sets of tasks to hold against their holders. A set is a row of flags, one per task."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from app.checks.chance import Floats
from app.checks.training.work import Work

Flags = NDArray[np.bool_]

TASKS_AT_ONCE = 20
_MOST_UNIONS = 30_000
_CUTS = 24
_FLOW_UNITS = 2**28


def every_set(work: Work, skills: Flags, hours: Floats, bar: float) -> Iterator[Flags]:
    """All whose work may exceed their holders' hours by more than `bar`, before any absence.

    A set is numbered by its bits. Beyond the first 20 tasks, each choice is gone through in turn.
    """
    count = min(skills.shape[1], TASKS_AT_ONCE)
    known = skills[:, :count] @ (1 << np.arange(count))
    middle, further = count // 2, skills.shape[1] - count
    low = work.at_most(_flags(np.arange(1 << middle), skills.shape[1]))
    for choice in range(1 << further):
        holds_further = (skills[:, count:] @ _flags(np.array([choice]), further)[0]).astype(bool)
        idle = np.bincount(known[~holds_further], hours[~holds_further], 1 << count).astype(float)
        for bit in range(count):
            pairs = idle.reshape(-1, 2, 1 << bit)
            pairs[:, 1] += pairs[:, 0]
        idle = idle[::-1]  # per set, the hours of those who know only tasks outside it
        upper = (choice << count) + (np.arange(1 << (count - middle)) << middle)
        # The two halves of a set peak at most as high together as they do apart.
        peak = np.add.outer(work.at_most(_flags(upper, skills.shape[1])), low).ravel()
        suspect = np.minimum(peak, work.workload) - (hours.sum() - idle) > bar
        # A set is no shorter than that set with a task added that brings no new holder.
        for bit in range(count):
            pairs = idle.reshape(-1, 2, 1 << bit)
            suspect.reshape(-1, 2, 1 << bit)[:, 0] &= pairs[:, 1] != pairs[:, 0]
        numbers = (choice << count) + np.flatnonzero(suspect)
        for first in range(0, len(numbers), 1 << 16):
            yield _flags(numbers[first : first + (1 << 16)], skills.shape[1])


def _flags(numbers: NDArray[np.int64], tasks: int) -> Flags:
    return np.asarray(numbers[:, None] & (1 << np.arange(tasks)) > 0)


def sets_by_people(skills: Flags) -> Flags | None:
    """For each group of people, the tasks that none of them knows; None if those are too many.

    Any other set has the same holders as one of these, and no more work.
    """
    packed = np.packbits(skills, axis=1)
    unions = {0}
    for known in {int.from_bytes(row.tobytes()) for row in packed}:
        unions |= {union | known for union in unions}
        if len(unions) > _MOST_UNIONS:
            return None
    rows = np.frombuffer(b"".join(union.to_bytes(packed.shape[1]) for union in unions), np.uint8)
    return np.asarray(np.unpackbits(rows.reshape(len(unions), -1), 1, skills.shape[1]) == 0)


def likely_sets(work: Work, skills: Flags, hours: Floats) -> Iterator[Flags]:
    """Where a shortfall usually is. Finding none in these proves nothing."""
    singles, rng = np.eye(skills.shape[1], dtype=bool), np.random.default_rng(0)
    pairs = singles[np.array(list(combinations(range(len(singles)), 2)))].any(axis=1)
    unknown = np.unique(~skills, axis=0)
    to_two = unknown[rng.integers(len(unknown), size=(2_000, 2))].all(axis=1)
    yield np.concatenate([singles, pairs, ~singles, unknown, to_two, [singles.any(axis=0)]])
    mixes = work.some(_CUTS)
    # Extra work stands in for absences: it shows the sets that are nearly short, too.
    extra = np.resize([1, 1.03, 1.1, 1.3], (len(mixes), 1))
    yield np.array([_bottleneck(each, skills, hours) for each in extra * mixes])


def _bottleneck(wanted: Floats, skills: Flags, hours: Floats) -> Flags:
    """The set that these hours per task leave shortest: a minimum cut from tasks to people."""
    tasks, people = 1 + np.arange(len(wanted)), 1 + len(wanted) + np.arange(len(hours))
    sink, (person, task), total = people[-1] + 1, np.nonzero(skills), wanted.sum() or 1
    limits = np.r_[wanted, np.full(len(task), 2 * total), hours.clip(0, total)] / total
    ends = np.r_[0 * tasks, tasks[task], people], np.r_[tasks, people[person], 0 * people + sink]
    network = csr_array(((limits * _FLOW_UNITS).astype(np.int32), ends), (sink + 1, sink + 1))
    left = network - maximum_flow(network, 0, sink).flow
    return np.isin(tasks, breadth_first_order(left > 0, 0, return_predecessors=False))
