"""Exact expected sales for every staff vector, where the vectors are few enough to list."""

import math
from dataclasses import dataclass

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.sales import scenarios
from app.solvers.sales.corners import TERMS_PER_SECOND, Corners, corners_of
from app.solvers.sales.network import Ints, separate_parts
from app.solvers.sales.period import Staffed
from app.solvers.sales.staffing.instance import Instance
from app.solvers.stop import Stop

_MOST_ENTRIES = 8_000_000
_MOST_ON_DUTY = 1_000


@dataclass(frozen=True)
class SalesTable:
    """For groups that share no task with the others."""

    groups: Ints
    most: Ints
    """The largest listed head count of each. More on duty sell no more, or are not allowed."""
    sales: Floats
    """Stretches by vectors."""
    vectors: Floats
    """Groups by vectors."""

    def look_up(self, on_duty: Ints) -> Floats:
        counts = np.minimum(on_duty[self.groups], self.most[:, None])
        vector = np.ravel_multi_index(tuple(counts), tuple(self.most + 1))
        return np.asarray(self.sales[np.arange(len(self.sales)), vector])


def tabulate(instance: Instance, seconds: float, stop: Stop) -> list[SalesTable] | None:
    """A table for each separate part of the team, or None if that takes longer than this."""
    most = np.minimum(instance.enough, instance.room_on_duty)
    busy = np.outer(most > 0, instance.mean_demand.any(axis=0))
    parts = list(separate_parts(busy & (instance.network.productivity > 0)))
    stretches, tables = len(instance.book.stretches), []
    for groups, tasks in parts if stretches else ():
        vectors = math.prod((most[groups] + 1).tolist())
        if vectors * stretches * len(parts) > _MOST_ENTRIES or most[groups].max() > _MOST_ON_DUTY:
            return None
        corners = corners_of(instance.network.part(groups, tasks))
        if corners is None:
            return None
        # Taking the least of the planes is about three times as quick as telling which it is.
        affordable = 3 * TERMS_PER_SECOND * seconds / len(parts) / vectors / len(corners)
        listed = _list_demand(instance, corners, most[groups], tasks, affordable)
        if listed is None:
            return None
        present = scenarios.combinations([np.arange(count + 1.0) for count in most[groups]])
        pieces = []
        for piece in np.array_split(present, 1 + vectors * listed[0].shape[1] // 10**7, axis=1):
            if stop.due:
                return None
            pieces.append(corners.sales(piece, *listed))
        sales = _with_absence(np.vstack(pieces), most[groups], instance.absence_rate)
        tables.append(SalesTable(groups, most[groups], sales, present))
    return tables


def _list_demand(
    instance: Instance, corners: Corners, most: Ints, tasks: Ints, affordable: float
) -> tuple[Floats, Floats] | None:
    """Every demand that some period can have, and for how long each stretch expects it."""
    outcomes, chances, stretch_of, listed = [], [], [], 0
    stretches = instance.book.stretches
    for stretch, periods in enumerate(stretches):
        for period in periods:
            demands = instance.demands[period]
            laws = Staffed(corners.network, most, 0, [demands[t] for t in tasks]).demand_tables()
            if laws is None:
                return None
            outcome, chance = scenarios.joint(laws)
            listed += len(chance)
            if len(chance) > affordable or listed > _MOST_ENTRIES / 8:
                return None
            outcomes.append(outcome)
            chances.append(chance * instance.book.period_lengths[period])
            stretch_of.append(np.full(len(chance), stretch))
    demand, row = np.unique(np.hstack(outcomes), axis=1, return_inverse=True)
    if demand.shape[1] > min(affordable, _MOST_ENTRIES / len(stretches)):
        return None
    weights = np.zeros((demand.shape[1], len(stretches)))
    np.add.at(weights, (row.ravel(), np.concatenate(stretch_of)), np.concatenate(chances))
    return demand, weights


def _with_absence(sales: Floats, most: Ints, absence_rate: float) -> Floats:
    """From sales by people present to sales by people scheduled, one group at a time."""
    sales = sales.reshape(*(most + 1), -1)
    for count in most.tolist():
        turnout = np.zeros((count + 1, count + 1))
        for scheduled in range(count + 1):
            law = scenarios.attendance(scheduled, absence_rate)
            turnout[law.values.astype(int), scheduled] = law.probabilities
        sales = np.tensordot(sales, turnout, axes=(0, 0))
    return sales.reshape(len(sales), -1)
