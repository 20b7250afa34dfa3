"""The array types of this package."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Whole = NDArray[np.int64]
Flags = NDArray[np.bool_]
"""A skill matrix (people by tasks), a set of tasks, or one such set per row."""


def overlaps(left: Flags, right: Flags) -> NDArray[np.float32]:
    """How many tasks each row of `left` shares with each row of `right`."""
    return left.astype(np.float32) @ right.astype(np.float32).T


def holding(skills: Flags, tasks: Flags) -> Flags:
    """The people who know at least one of these tasks."""
    return np.asarray(skills[:, tasks].any(axis=1))


def distinct(rows: Flags) -> Flags:
    first = {row.tobytes(): index for index, row in enumerate(np.packbits(rows, axis=1))}
    return rows[list(first.values())]
