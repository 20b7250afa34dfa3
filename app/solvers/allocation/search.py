"""The best plan of whole people. Where `recourse` does not prove its own, CP-SAT solves, the curves
are made exact where the answer lies, and so on."""

from dataclasses import dataclass, replace

import numpy as np

from app.problems.base import PROVEN_GAP, is_proven
from app.solvers.allocation.model import Model, labour_steps
from app.solvers.allocation.pool import Plan, Pool
from app.solvers.allocation.prices import Relaxed, relax
from app.solvers.allocation.worth import Work, whole
from app.solvers.stop import Stop

TIE = 1e-12
"""Relative to the worth of the plan: two plans closer than this differ by rounding alone."""
_CLOSE = 1e-10
_TIE_EFFORT = 1.0
_TIE_ROUNDS = 6


@dataclass(frozen=True)
class Found:
    pool: Pool
    relaxed: Relaxed
    plan: Plan
    bound: float

    @property
    def worth(self) -> float:
        return self.pool.worth(self.plan)

    @property
    def work(self) -> Work:
        return whole(self.pool.assignments(self.plan))

    @property
    def proven(self) -> bool:
        return is_proven(self.worth, self.bound)


def first_plan(pool: Pool) -> Found:
    relaxed, allocation = relax(pool), pool.allocate(sharing=False)
    plan, bound = allocation.sent[0].argmax(axis=1), relaxed.bound
    if allocation.exact:
        rounding = 1e-13 * pool.rates @ (pool.demand + 2) ** (1 + pool.squared)
        bound = min(bound, pool.worth(plan) + float(rounding))
    return Found(pool, relaxed, plan, bound)


def prove(found: Found, stop: Stop, seed: int) -> Found:
    pool = found.pool
    _make_exact(pool, found.plan)
    while not stop.due and found.bound - found.worth > _CLOSE * found.bound:
        model = Model(pool, found.relaxed, found.plan)
        plan, bound = model.most_worth(stop, seed, PROVEN_GAP / 2)
        best = max(found.plan, plan, key=pool.worth)
        found = replace(found, plan=best, bound=min(found.bound, bound))
        if found.proven or not _make_exact(pool, plan):
            break
    return found


def send_home(found: Found, stop: Stop, seed: int) -> Found:
    """Among the plans that are worth as much, look for the one that moves fewest people."""
    pool = found.pool
    for _ in range(_TIE_ROUNDS):
        if stop.due or not pool.moves(found.plan):
            break
        _make_exact(pool, found.plan)
        plan = Model(pool, found.relaxed, found.plan).fewest_moves(stop, seed, _TIE_EFFORT)
        if pool.worth(plan) >= found.worth * (1 - TIE):
            found = replace(found, plan=min(found.plan, plan, key=pool.moves))
            break
        if not _make_exact(pool, plan):
            break
    return replace(found, plan=_each_home(pool, found.plan))


def _each_home(pool: Pool, plan: Plan) -> Plan:
    """Whoever can go home alone at no loss does, whatever the search had time for."""
    homes, least, settled = pool.at_home(), pool.worth(plan) * (1 - TIE), False
    while not settled:
        settled = True
        for person in np.flatnonzero(plan != homes):
            other = plan.copy()
            other[person] = homes[person]
            if pool.worth(other) >= least:
                plan, settled = other, False
    return plan


def _make_exact(pool: Pool, plan: Plan) -> bool:
    steps = labour_steps(pool, plan)
    changed = [curve.make_exact_at(at) for curve, at in zip(pool.curves, steps, strict=True)]
    return any(changed)
