"""Exact expected sales for every staff vector, where the vectors are few enough to list."""

import math
from dataclasses import dataclass

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers import distributions
from app.solvers.compiled import Ints
from app.solvers.recourse.corners import TERMS_PER_SECOND, corners_of
from app.solvers.sales.period import Staffed
from app.solvers.sales.skills import Skills, separate_parts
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
    parts = list(separate_parts(busy & (instance.skills.productivity > 0)))
    stretches, tables = len(instance.book.stretches), []
    for groups, tasks in parts if stretches else ():
        vectors = math.prod((most[groups] + 1).tolist())
        if vectors * stretches * len(parts) > _MOST_ENTRIES or most[groups].max() > _MOST_ON_DUTY:
            return None
        skills = instance.skills.part(groups, tasks)
        corners = corners_of(skills.productivity, skills.revenue) if skills.sharing else None
        if corners:
            affordable = 3 * TERMS_PER_SECOND * seconds / (len(corners) + 10)
        elif skills.is_exact and not skills.sharing:
            affordable = skills.cases(seconds / 2)
        else:
            return None
        listed = _list_demand(
            instance, skills, most[groups], tasks, affordable / len(parts) / vectors
        )
        if listed is None:
            return None
        present = distributions.combinations([np.arange(count + 1.0) for count in most[groups]])
        pieces, (demand, weights) = [], listed
        at_once = 10**6 // (1 if corners else skills.numbers_per_case)
        for piece in np.array_split(present, min(1 + vectors * len(demand) // at_once, vectors)):
            if stop.due:
                return None
            if corners:
                sold = corners.values(piece, demand)
            else:
                grid = np.repeat(piece, len(demand), axis=0), np.tile(demand, (len(piece), 1))
                sold = skills.allocate(*grid).served @ skills.revenue
            pieces.append(sold.reshape(len(piece), -1) @ weights)
        sales = _with_absence(np.vstack(pieces), most[groups], instance.absence_rate)
        tables.append(SalesTable(groups, most[groups], sales, present.T))
    return tables


def _list_demand(
    instance: Instance, skills: Skills, most: Ints, tasks: Ints, affordable: float
) -> tuple[Floats, Floats] | None:
    """Every demand that some period can have, and for how long each stretch expects it."""
    outcomes, chances, stretch_of, listed = [], [], [], 0
    stretches = instance.book.stretches
    for stretch, periods in enumerate(stretches):
        for period in periods:
            demands = instance.demands[period]
            laws = Staffed(skills, most, 0, [demands[t] for t in tasks]).demand_tables()
            if laws is None:
                return None
            outcome, chance = distributions.joint(laws)
            listed += len(chance)
            if len(chance) > affordable or listed > _MOST_ENTRIES / 8:
                return None
            outcomes.append(outcome)
            chances.append(chance * instance.book.period_lengths[period])
            stretch_of.append(np.full(len(chance), stretch))
    demand, row = np.unique(np.vstack(outcomes), axis=0, return_inverse=True)
    if len(demand) > min(affordable, _MOST_ENTRIES / len(stretches)):
        return None
    weights = np.zeros((len(demand), len(stretches)))
    np.add.at(weights, (row.ravel(), np.concatenate(stretch_of)), np.concatenate(chances))
    return demand, weights


def _with_absence(sales: Floats, most: Ints, absence_rate: float) -> Floats:
    """From sales by people present to sales by people scheduled, one group at a time."""
    sales = sales.reshape(*(most + 1), -1)
    for count in most.tolist():
        turnout = np.zeros((count + 1, count + 1))
        for scheduled in range(count + 1):
            law = distributions.attendance(scheduled, absence_rate)
            turnout[law.values.astype(int), scheduled] = law.probabilities
        sales = np.tensordot(sales, turnout, axes=(0, 0))
    return sales.reshape(len(sales), -1)
