"""What the pattern LP has proven about the number of trainings per task, in CP-SAT."""

from dataclasses import dataclass
from math import ceil, floor

import numpy as np
from ortools.sat.python import cp_model

from app.solvers.training.arrays import Floats
from app.solvers.training.team import Team

_SCALE = 100_000


@dataclass(frozen=True)
class Cut:
    """With a surcharge per task, the open trainings of any plan come to at least so much."""

    surcharges: Floats
    least: float
    """Both are in typical trainings."""


def totals_within(
    model: cp_model.CpModel, team: Team, cuts: list[Cut]
) -> tuple[list[cp_model.IntVar], cp_model.LinearExpr]:
    """The open trainings per task, and their price. Rounding only ever weakens a cut."""
    prices, most = team.prices.counts, team.open.sum(axis=0)
    lowest = np.where(most > 0, prices.min(axis=0, where=team.open, initial=prices.max()), 0)
    totals = [model.new_int_var(0, n, f"trainings in {k}") for k, n in enumerate(most.tolist())]
    dearer = int(((prices - lowest) * team.open).sum())
    parts = [*totals, model.new_int_var(0, dearer, "price beyond the lowest per task")]
    for cut in cuts:
        typical = [*(lowest / team.typical_price + cut.surcharges), 1 / team.typical_price]
        coefficients = [ceil(each * _SCALE) for each in typical]
        model.add(
            cp_model.LinearExpr.weighted_sum(parts, coefficients) >= floor(cut.least * _SCALE) - 1
        )
    return totals, cp_model.LinearExpr.weighted_sum(parts, [*lowest.tolist(), 1])
