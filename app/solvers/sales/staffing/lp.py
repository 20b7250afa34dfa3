"""An LP that maximises money, grows by rows or columns, and restarts where it was."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from ortools.linear_solver import pywraplp

from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints
from app.solvers.cpsat import interrupting
from app.solvers.stop import Stop

Row = tuple[pywraplp.Constraint, float]
"""A constraint, and the size of one of its units."""


class Lp:
    """Money is held in multiples of `unit`, because GLOP's own scaling loses the last basis."""

    def __init__(self, lower: Ints, upper: Ints, cost: Floats, unit: float) -> None:
        self.unit, self._solver = unit, pywraplp.Solver.CreateSolver("GLOP")
        # Tours tie a lot, which stalls the dual simplex unless costs are perturbed.
        self._solver.SetSolverSpecificParametersAsString(
            "use_preprocessing: false use_scaling: false "
            "use_dual_simplex: true perturb_costs_in_dual_simplex: true"
        )
        self._objective = self._solver.Objective()
        self._objective.SetMaximization()
        self._variables: list[pywraplp.Variable] = []
        self._units: list[float] = []
        for low, high, price in zip(lower.tolist(), upper.tolist(), cost.tolist(), strict=True):
            self._add_variable(low, high, -price, 1)

    def add_earning(self, weight: float = 1, least: float = 0) -> int:
        """A sum of money that counts with this weight, for cuts to hold down."""
        return self._add_variable(least, np.inf, weight * self.unit, self.unit)

    def set_bounds(self, column: int, low: float, high: float) -> None:
        self._variables[column].SetBounds(low / self._units[column], high / self._units[column])

    def add_column(self, earning: float, entries: Iterable[tuple[Row, float]]) -> None:
        variable = self._variables[self._add_variable(0, np.inf, earning, 1)]
        for (row, _), factor in entries:
            row.SetCoefficient(variable, factor)

    def add_row(self, columns: Ints, factors: ArrayLike, low: float, high: float) -> Row:
        row = self._solver.Constraint(float(low), float(high))
        for column, factor in zip(columns.tolist(), np.asarray(factors).tolist(), strict=True):
            row.SetCoefficient(self._variables[column], factor)
        return row, 1

    def add_cut(self, earning: int, level: float, columns: Ints, slopes: Floats) -> Row:
        row, _ = self.add_row(columns, -slopes / self.unit, -np.inf, level / self.unit)
        row.SetCoefficient(self._variables[earning], 1)
        return row, self.unit

    def solve(self, stop: Stop) -> float | None:
        """The optimum, or None if it was not reached."""
        if stop.due:
            return None
        with interrupting(stop, self._solver.InterruptSolve):
            solved = self._solver.Solve() == pywraplp.Solver.OPTIMAL
        return self._objective.Value() * self.unit if solved else None

    def values(self) -> Floats:
        pairs = zip(self._variables, self._units, strict=True)
        return np.array([variable.solution_value() * unit for variable, unit in pairs])

    def reduced_costs(self) -> Floats:
        pairs = zip(self._variables, self._units, strict=True)
        return np.array([variable.reduced_cost() * self.unit / unit for variable, unit in pairs])

    def duals(self, rows: Sequence[Row]) -> Floats:
        return np.array([row.dual_value() * self.unit / unit for row, unit in rows])

    def _add_variable(self, low: float, high: float, earning: float, unit: float) -> int:
        self._variables.append(self._solver.NumVar(low, high, ""))
        self._units.append(unit)
        self._objective.SetCoefficient(self._variables[-1], earning / self.unit)
        return len(self._variables) - 1
