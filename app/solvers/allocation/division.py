"""Shared time person by person: of the best allocations, the one that disturbs people least."""

from collections.abc import Mapping

import numpy as np
from ortools.linear_solver import pywraplp

from app.solvers.allocation.pool import Floats, Pool
from app.solvers.allocation.worth import Work
from app.solvers.recourse import Allocation

_SLIVER = 1e-9
_EQUAL = 1 - 1e-8


def divide(pool: Pool, usual: Mapping[str, Mapping[str, float]]) -> Work:
    """`usual` has the shares that people come from. Time on any other task is kept least."""
    best = pool.allocate(sharing=True)
    habit = np.array([pool.row(usual.get(name, {})) for name in pool.names])
    habit = habit.reshape(pool.productivity.shape)
    is_main = habit == habit.max(axis=1, keepdims=True)
    dislike = np.where(habit > 0, 0.05 * ~is_main, 1) + 0.001 * (1 - pool.productivity)
    shares, labour = _least_disliked(pool, best, dislike), best.labour[0]
    # The LP's tolerance is absolute, which a minute demand slips through.
    if shares is None or pool.value((shares * pool.productivity).sum(axis=0)) < (
        pool.value(labour) * _EQUAL
    ):
        shares = best.sent[0]
    return {
        name: {pool.tasks[task]: float(row[task] / row.sum()) for task in np.flatnonzero(row)}
        for name, row in zip(pool.names, shares, strict=True)
    }


def _least_disliked(pool: Pool, best: Allocation, dislike: Floats) -> Floats | None:
    """The best allocations are those that agree with the prices (complementary slackness)."""
    lp, prices = pywraplp.Solver.CreateSolver("GLOP"), best.prices[0]
    labours = []
    for price, rate, served in zip(prices, pool.rates, best.served[0], strict=True):
        labours.append(lp.Constraint(served, served if price else lp.infinity()))
        if price and not pool.squared and price >= rate * _EQUAL:
            labours[-1].SetBounds(0, pool.demand[len(labours) - 1])
    possible = (pool.productivity > 0) & (pool.productivity * prices >= best.worth.T * _EQUAL)
    variables = {}
    for person, tasks in enumerate(possible):
        time = lp.Constraint(1, 1)
        for task in np.flatnonzero(tasks):
            share = variables[person, task] = lp.NumVar(0, 1, "")
            time.SetCoefficient(share, 1)
            labours[task].SetCoefficient(share, pool.productivity[person, task])
            lp.Objective().SetCoefficient(share, dislike[person, task])
    if lp.Solve() != lp.OPTIMAL:
        return None
    shares = np.zeros_like(dislike)
    for cell, share in variables.items():
        shares[cell] = share.solution_value()
    return np.where(shares > _SLIVER, shares, 0)
