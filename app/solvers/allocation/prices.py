"""What labour is worth per task if people could split their time, and the bound that gives."""

from dataclasses import dataclass

import numpy as np
from ortools.linear_solver import pywraplp

from app.solvers.allocation.crew import Crew, Floats, Plan
from app.solvers.allocation.curve import Curve
from app.solvers.stop import Stop


@dataclass(frozen=True)
class Relaxed:
    prices: Floats
    bound: float
    """Lagrangian, so it holds for any prices, however well the LP was solved."""
    plan: Plan
    """Each person where most of their time went."""

    def regrets(self, crew: Crew) -> Floats:
        """Per person and task: a plan that sends them there ends this far below the bound."""
        earnings = crew.productivity * self.prices
        return np.asarray(earnings.max(axis=1, keepdims=True) - earnings)

    def bound_with(self, crew: Crew, newcomer: Floats) -> float:
        """The bound for the crew and one more person with these productivities."""
        return _bound(crew, self.prices, np.vstack([crew.productivity, newcomer]))


def relax(crew: Crew, stop: Stop) -> Relaxed:
    """Solve the LP, and again with the curves' pieces made finer around its answer."""
    relaxed = _priced(crew, np.zeros(len(crew.tasks)), crew.at_home())
    for _ in range(2 if crew.curves[0].squared else 1):
        solved = None if stop.due else _solve(crew, stop)
        if solved is None:
            break
        prices, shares = solved
        labours = (shares * crew.productivity).sum(axis=0)
        relaxed = _priced(crew, prices, _rounded(crew, shares))
        for curve, labour in zip(crew.curves, labours, strict=True):
            curve.focus(labour)
    return relaxed


def _priced(crew: Crew, prices: Floats, plan: Plan) -> Relaxed:
    return Relaxed(prices, _bound(crew, prices, crew.productivity), plan)


def _bound(crew: Crew, prices: Floats, productivity: Floats) -> float:
    surplus = sum(map(Curve.surplus, crew.curves, prices, productivity.sum(axis=0)))
    return float(surplus + (productivity * prices).max(axis=1).sum())


def _rounded(crew: Crew, shares: Floats) -> Plan:
    return np.where(shares.max(axis=1) > 1e-6, shares.argmax(axis=1), crew.at_home())


def _solve(crew: Crew, stop: Stop) -> tuple[Floats, Floats] | None:
    lp = pywraplp.Solver.CreateSolver("GLOP")
    lp.SetTimeLimit(max(1, int(stop.remaining * 500)))
    goal = lp.Objective()
    goal.SetMaximization()
    balances = [lp.Constraint(-lp.infinity(), 0) for _ in crew.curves]
    for curve, balance in zip(crew.curves, balances, strict=True):
        for slope, length in curve.pieces().items():
            served = lp.NumVar(0, length * curve.step, "")
            goal.SetCoefficient(served, slope / curve.step)
            balance.SetCoefficient(served, 1)
    sent = []
    for group in crew.alike():
        heads = lp.Constraint(0, len(group))
        for task in np.flatnonzero(crew.productivity[group[0]]):
            count = lp.NumVar(0, lp.infinity(), "")
            heads.SetCoefficient(count, 1)
            balances[task].SetCoefficient(count, -crew.productivity[group[0], task])
            sent.append((group, task, count))
    if lp.Solve() != lp.OPTIMAL:
        return None
    shares = np.zeros_like(crew.productivity)
    for group, task, count in sent:
        # Fill the group's members one after the other, so that few are split between tasks.
        if (left := count.solution_value()) > 0:
            free = 1 - shares[group].sum(axis=1)
            shares[group, task] = np.clip(left - (np.cumsum(free) - free), 0, free)
    return np.maximum([balance.dual_value() for balance in balances], 0.0), shares
