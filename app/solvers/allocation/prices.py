"""What labour is worth per task if people could split their time, and the bound that gives."""

from dataclasses import dataclass

import numpy as np

from app.solvers.allocation.curve import Curve
from app.solvers.allocation.pool import Floats, Pool


@dataclass(frozen=True)
class Relaxed:
    prices: Floats
    bound: float
    """Lagrangian, so it holds for any prices."""

    def regrets(self, pool: Pool) -> Floats:
        """Per person and task: a plan that sends them there ends this far below the bound."""
        earnings = pool.productivity * self.prices
        return np.asarray(earnings.max(axis=1, keepdims=True) - earnings)

    def bound_with(self, pool: Pool, newcomer: Floats) -> float:
        """The bound for the pool and one more person with these productivities."""
        return _bound(pool, self.prices, np.vstack([pool.productivity, newcomer]))


def relax(pool: Pool) -> Relaxed:
    """Also makes the curves' pieces finer around the labour that shared time gives."""
    shared = pool.allocate(sharing=True)
    for curve, labour in zip(pool.curves, shared.served[0], strict=True):
        curve.focus(labour)
    return Relaxed(shared.prices[0], _bound(pool, shared.prices[0], pool.productivity))


def _bound(pool: Pool, prices: Floats, productivity: Floats) -> float:
    surplus = sum(map(Curve.surplus, pool.curves, prices, productivity.sum(axis=0)))
    return float(surplus + (productivity * prices).max(axis=1).sum())
