"""An LP over patterns, the whole sets of trainings that one person takes, by column generation.

In the LP of the Boolean model, one person's fractions of several tasks count as a whole holder too
often. Here a person counts once per row. Prices are in typical trainings.
"""

from dataclasses import dataclass

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from app.solvers.cpsat import interrupting
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats, Whole
from app.solvers.training.breadth import Breadth
from app.solvers.training.model import alike
from app.solvers.training.needs import Needs
from app.solvers.training.pricing import Choices, cheapest_patterns
from app.solvers.training.rows import Rows
from app.solvers.training.team import Team

_ROWS_PER_ROUND = 60
_MISSING_HOLDER = 1000.0
"""The price of one more in every row, which keeps the LP feasible."""
_SURCHARGE = 10.0
"""For a training beyond its task's total."""
_ZERO = 1e-9


@dataclass(frozen=True)
class Duals:
    rows: Floats
    surcharges: Floats
    """Per task."""

    def towards(self, later: "Duals", part: float) -> "Duals":
        rows = np.r_[self.rows, np.zeros(len(later.rows) - len(self.rows))]
        surcharges = self.surcharges + part * (later.surcharges - self.surcharges)
        return Duals(rows + part * (later.rows - rows), surcharges)


@dataclass(frozen=True)
class Solution:
    value: float
    counts: Floats
    """People per column."""
    duals: Duals
    per_class: Floats


class PatternLp:
    def __init__(self, team: Team, needs: Needs, breadth: Breadth, allowance: float) -> None:
        self.team, self.classes = team, alike(team, needs)
        first, tasks = [people[0] for people in self.classes], team.given.shape[1]
        self.rows = Rows(team, needs, allowance, first)
        self.taken: Whole = np.zeros(0, dtype=np.int64)
        """The rows that are in the LP."""
        self._sizes = np.array([len(people) for people in self.classes])
        self._choices = Choices(
            open=team.open[first],
            prices=team.prices.counts[first] / team.typical_price,
            room=np.minimum(team.caps - team.given.sum(axis=1), team.open.sum(axis=1))[first],
            reach=breadth.reach[first].astype(float),
            needed=breadth.needed[first].astype(float),
        )
        self._owners: Whole = np.zeros(0, dtype=np.int64)
        self._patterns: Flags = np.zeros((0, tasks), dtype=bool)
        self._columns: dict[tuple[int, bytes], pywraplp.Variable] = {}
        self._lp = lp = pywraplp.Solver.CreateSolver("GLOP")
        self._one_each = [lp.Constraint(size, size) for size in self._sizes.tolist()]
        self._totals = [lp.Constraint(-np.inf, np.inf) for _ in range(tasks)]
        self._constraints: list[pywraplp.Constraint] = []
        self._missing = self._variable(_MISSING_HOLDER, "missing holders")
        for task, total in enumerate(self._totals):
            total.SetCoefficient(self._variable(_SURCHARGE, f"beyond the total of {task}"), -1)
        self._has_new_columns = False
        self._add_columns(np.arange(len(first)), self.price(Duals(np.zeros(0), np.zeros(tasks)))[1])

    def limit(self, totals: Floats) -> None:
        """The most trainings per task."""
        for constraint, total in zip(self._totals, totals.tolist(), strict=True):
            constraint.SetUb(total)

    def add_plan(self, plan: Flags) -> None:
        """Its patterns as columns, but for those too narrow for `Breadth`."""
        owners = np.repeat(np.arange(len(self.classes)), self._sizes)
        patterns = (plan & self.team.open)[np.concatenate(self.classes)]
        wide = (patterns * self._choices.reach[owners]).sum(axis=1) >= self._choices.needed[owners]
        self._add_columns(owners[wide], patterns[wide])

    def solve(self, stop: Stop) -> Solution | None:
        """From the last basis: by the primal simplex after new columns, or else by the dual."""
        dual = "false" if self._has_new_columns else "true"
        self._has_new_columns = False
        self._lp.SetSolverSpecificParametersAsString(
            f"use_preprocessing:false use_scaling:false use_dual_simplex:{dual} "
            f"max_time_in_seconds:{stop.remaining}"
        )
        with interrupting(stop, self._lp.InterruptSolve):
            if self._lp.Solve() != pywraplp.Solver.OPTIMAL:
                return None
        answer = linear_solver_pb2.MPSolutionResponse()
        self._lp.FillSolutionResponseProto(answer)
        ends = np.cumsum([len(self._one_each), len(self._totals)])
        per_class, totals, rows = np.split(np.array(answer.dual_value), ends)
        counts = np.array(answer.variable_value)[1 + len(self._totals) :]
        duals = Duals(rows * (rows > _ZERO), np.maximum(-totals, 0))
        return Solution(answer.objective_value, counts, duals, per_class)

    def add_broken_rows(self, solution: Solution) -> bool:
        used = np.flatnonzero(solution.counts > _ZERO)
        broken = self.rows.broken(self._owners[used], self._patterns[used], solution.counts[used])
        broken = broken[~np.isin(broken, self.taken)][:_ROWS_PER_ROUND]
        entries = self.rows.matrix(broken, self._owners, self._patterns)
        columns = list(self._columns.values())
        for least, row in zip(self.rows.least[broken].tolist(), entries, strict=True):
            constraint = self._lp.Constraint(least, np.inf)
            constraint.SetCoefficient(self._missing, 1)
            for column, entry in _nonzero(row):
                constraint.SetCoefficient(columns[column], entry)
            self._constraints.append(constraint)
        self.taken = np.r_[self.taken, broken]
        return bool(len(broken))

    def price(self, duals: Duals) -> tuple[float, Flags]:
        """A Lagrangian bound on any plan's price with the surcharges, and each class's pattern."""
        priced = np.flatnonzero(duals.rows)
        rows, values = self.taken[priced], duals.rows[priced]
        choices = self._choices._replace(prices=self._choices.prices + duals.surcharges)
        patterns = np.zeros_like(choices.open)
        reduced = cheapest_patterns(choices, *self.rows.per_need(rows, values), patterns)
        return float(values @ self.rows.least[rows] + self._sizes @ reduced), patterns

    def add_cheaper_columns(self, patterns: Flags, solution: Solution) -> bool:
        """Those of these patterns, one per class, that have a negative reduced price."""
        owners, duals = np.arange(len(patterns)), solution.duals
        prices = ((self._choices.prices + duals.surcharges) * patterns).sum(axis=1)
        earned = duals.rows @ self.rows.matrix(self.taken[: len(duals.rows)], owners, patterns)
        cheaper = prices - earned - solution.per_class < -1e-6
        return self._add_columns(owners[cheaper], patterns[cheaper])

    def _variable(self, price: float, name: str) -> pywraplp.Variable:
        variable = self._lp.NumVar(0, np.inf, name)
        self._lp.Objective().SetCoefficient(variable, price)
        return variable

    def _add_columns(self, owners: Whole, patterns: Flags) -> bool:
        entries, new = self.rows.matrix(self.taken, owners, patterns).T, []
        for index, (owner, pattern) in enumerate(zip(owners.tolist(), patterns, strict=True)):
            if (key := (owner, pattern.tobytes())) in self._columns:
                continue
            price = float(self._choices.prices[owner] @ pattern)
            column = self._columns[key] = self._variable(price, f"pattern {len(self._columns)}")
            self._one_each[owner].SetCoefficient(column, 1)
            for task in np.flatnonzero(pattern).tolist():
                self._totals[task].SetCoefficient(column, 1)
            for row, entry in _nonzero(entries[index]):
                self._constraints[row].SetCoefficient(column, entry)
            new.append(index)
        self._owners = np.r_[self._owners, owners[new]]
        self._patterns = np.r_[self._patterns, patterns[new]]
        self._has_new_columns |= bool(new)
        return bool(new)


def _nonzero(entries: Floats) -> list[tuple[int, float]]:
    places = np.flatnonzero(entries)
    return list(zip(places.tolist(), entries[places].tolist(), strict=True))
