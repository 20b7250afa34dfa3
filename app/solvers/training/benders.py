"""A bound from the pattern LP, with a whole number of trainings per task.

Most of the LP's gap comes from fractions of a training per task. So a small integer model picks the
totals, and the LP either reaches their price or gives a cut that rules them out: Benders' method.
"""

from math import ceil, inf

import numpy as np
from ortools.sat.python import cp_model

from app.solvers.stop import Stop
from app.solvers.training.arrays import Floats
from app.solvers.training.breadth import Breadth
from app.solvers.training.cuts import Cut, totals_within
from app.solvers.training.model import solve_model
from app.solvers.training.needs import Needs
from app.solvers.training.pattern_lp import Duals, PatternLp, Solution
from app.solvers.training.team import Team

_SMOOTHING = (0.3, 1.0)
"""Pricing tries a point between the best duals and the LP's (Wentges), and then the LP's own."""
_CONVERGED = 2e-4
_DEEP_ENOUGH = 0.7
"""A cut is taken once it has this part of the depth that the LP could still give it."""
_MASTER_EFFORT = 0.1


class Benders:
    def __init__(self, team: Team, needs: Needs, breadth: Breadth, allowance: float) -> None:
        self.team, self.lp = team, PatternLp(team, needs, breadth, allowance)
        self.bound = 0
        """No plan has a lower price."""
        self.cuts: list[Cut] = []
        self.binding: set[int] = set()
        """The needs that the cuts rest on."""
        self._is_settled = self._has_new_rows = False
        self._totals: Floats | None = None
        self._price_of_totals = 0.0
        self._centre: tuple[Duals, float] | None = None
        """The best duals for these totals, and their Lagrangian bound."""

    @property
    def is_settled(self) -> bool:
        """The known needs give no better bound."""
        return self._is_settled and not self.lp.rows.is_behind

    def step(self, stop: Stop) -> None:
        """Solve the LP once, then add rows, columns or a cut."""
        lp = self.lp
        lp.rows.catch_up(stop)
        solution = lp.solve(stop)
        self._is_settled = solution is None and not stop.due
        if solution is None:
            return
        # Rows and columns take turns: GLOP keeps its basis only if one of them stays as it is.
        self._has_new_rows = not self._has_new_rows and lp.add_broken_rows(solution)
        if self._has_new_rows or self._add_columns(solution):
            return
        if not self._is_cut_off():
            self._has_new_rows = lp.add_broken_rows(solution)
        if not self._has_new_rows and not self._pick_totals(stop):
            self._is_settled = not stop.due

    def _value(self, duals: Duals, least: float) -> float:
        return least if self._totals is None else least - float(duals.surcharges @ self._totals)

    def _in_units(self, price: float) -> float:
        return price * self.team.typical_price + self.team.price(self.team.given)

    def _reached(self) -> float:
        return self._value(*self._centre) if self._centre else -inf

    def _is_cut_off(self) -> bool:
        return self._totals is not None and self._reached() > self._price_of_totals + 0.01

    def _add_columns(self, solution: Solution) -> bool:
        for part in _SMOOTHING:
            duals = (
                self._centre[0].towards(solution.duals, part) if self._centre else solution.duals
            )
            least, patterns = self.lp.price(duals)
            if (value := self._value(duals, least)) > self._reached():
                self._centre = duals, least
                if self._totals is None:
                    self.bound = max(self.bound, ceil(self._in_units(value) * (1 - 1e-9) - 1e-6))
            left, depth = solution.value - self._reached(), solution.value - self._price_of_totals
            if left < _CONVERGED * solution.value:
                return False
            if self._is_cut_off() and left < (1 - _DEEP_ENOUGH) * depth:
                return False
            if self.lp.add_cheaper_columns(patterns, solution):
                return True
        return False

    def _pick_totals(self, stop: Stop) -> bool:
        """Add the cut, and find the cheapest totals that keep all cuts. False if none are new."""
        if self._centre is None or (self._totals is not None and not self._is_cut_off()):
            return False
        team, (duals, least) = self.team, self._centre
        self.cuts.append(Cut(duals.surcharges, least))
        self.binding.update(self.lp.rows.need[self.lp.taken[np.flatnonzero(duals.rows)]].tolist())
        model, totals, price = self._master()
        status, solver = solve_model(model, stop, 0, _MASTER_EFFORT)
        if status not in ("optimal", "feasible"):
            return False
        given = team.price(team.given)
        self.bound = max(self.bound, given + ceil(solver.best_objective_bound - 1e-6))
        picked = np.array([solver.value(total) for total in totals], dtype=float)
        is_new = self._totals is None or bool((picked != self._totals).any())
        self._totals, self._price_of_totals = picked, solver.value(price) / team.typical_price
        self.lp.limit(picked)
        return is_new

    def _master(self) -> tuple[cp_model.CpModel, list[cp_model.IntVar], cp_model.LinearExpr]:
        rows, model = self.lp.rows, cp_model.CpModel()
        totals, price = totals_within(model, self.team, self.cuts)
        for row in np.flatnonzero(rows.need < len(totals)):  # the single tasks come first
            model.add(totals[rows.need[row]] >= ceil(rows.least[row] - 1e-6))
        model.minimize(price)
        return model, totals, price
