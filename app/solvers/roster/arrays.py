"""Names for the arrays of this package."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty
from app.problems.roster.review import Worked

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def as_rows(problem: RosterProblem, on_duty: Worked) -> Flags:
    """A roster as [person, period]."""
    rows = np.zeros((len(problem.workers), problem.periods), bool)
    for row, worker in zip(rows, problem.workers, strict=True):
        row[list(on_duty.get(worker.name, ()))] = True
    return rows


def as_on_duty(problem: RosterProblem, rows: Flags) -> OnDuty:
    return {
        w.name: np.flatnonzero(row).tolist() for w, row in zip(problem.workers, rows, strict=True)
    }
