"""What labour is worth per task if people could split their time, and the bound that gives."""

from dataclasses import dataclass

import numpy as np

from app.solvers.allocation.crew import Crew, Floats
from app.solvers.allocation.curve import Curve


@dataclass(frozen=True)
class Relaxed:
    prices: Floats
    bound: float
    """Lagrangian, so it holds for any prices."""

    def regrets(self, crew: Crew) -> Floats:
        """Per person and task: a plan that sends them there ends this far below the bound."""
        earnings = crew.productivity * self.prices
        return np.asarray(earnings.max(axis=1, keepdims=True) - earnings)

    def bound_with(self, crew: Crew, newcomer: Floats) -> float:
        """The bound for the crew and one more person with these productivities."""
        return _bound(crew, self.prices, np.vstack([crew.productivity, newcomer]))


def relax(crew: Crew) -> Relaxed:
    """Also makes the curves' pieces finer around the labour that shared time gives."""
    shared = crew.allocate(sharing=True)
    for curve, labour in zip(crew.curves, shared.served[0], strict=True):
        curve.focus(labour)
    return Relaxed(shared.prices[0], _bound(crew, shared.prices[0], crew.productivity))


def _bound(crew: Crew, prices: Floats, productivity: Floats) -> float:
    surplus = sum(map(Curve.surplus, crew.curves, prices, productivity.sum(axis=0)))
    return float(surplus + (productivity * prices).max(axis=1).sum())
