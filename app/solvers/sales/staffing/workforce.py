"""The people's side of model (11)-(14): tours, head counts, their limits and their cost."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints
from app.solvers.sales.staffing.instance import Instance, Plan
from app.solvers.sales.staffing.lp import Lp


class Workforce:
    """Whole numbers and linear rows, written once for both CP-SAT and the LP relaxation."""

    def __init__(self, instance: Instance) -> None:
        self.instance, book = instance, instance.book
        groups, stretches, tours = instance.skills.groups, len(book.stretches), len(book.tours)
        numbers = np.arange(groups * (1 + stretches + tours)).reshape(groups, -1)
        self.people, self.on_duty = numbers[:, 0], numbers[:, 1 : 1 + stretches]
        self.on_tour = numbers[:, 1 + stretches :]

        forced = np.maximum(instance.fewest, instance.fewest_in_all)
        most = np.minimum(np.maximum(instance.enough * stretches, forced), instance.most)
        self.lower, self.upper = np.zeros((2, numbers.size), dtype=np.int64)
        self.lower[self.people], self.upper[self.people] = instance.fewest, most
        self.upper[self.on_duty] = np.minimum(most, instance.room_on_duty)[:, None]
        self.upper[self.on_tour] = np.minimum(np.maximum(instance.enough, forced), most)[:, None]
        self.cost = np.zeros(numbers.size)
        self.cost[self.on_duty] = np.outer(instance.wages, book.lengths)
        self.cost[self.on_tour] = book.extras

        self.rows = [(self.people, [1] * groups, instance.fewest_in_all, instance.most_in_all)]
        working = book.cover.tocsc()
        for people, on_duty, on_tour in zip(self.people, self.on_duty, self.on_tour, strict=True):
            if book.any_periods:
                self._equate(on_duty, people, book.any_periods)
                self.rows += [(np.array([people, n]), [1, -1], 0, most.max()) for n in on_duty]
            else:
                self._equate(on_tour, people)
                for count, (start, end) in zip(on_duty, pairwise(working.indptr), strict=True):
                    self._equate(on_tour[working.indices[start:end]], count)

    def _equate(self, parts: Ints, whole: int, times: int = 1) -> None:
        self.rows.append((np.append(parts, whole), [1] * len(parts) + [-times], 0, 0))

    def relaxed(self) -> Lp:
        instance = self.instance
        unit = (instance.skills.revenue.max() or 1) * instance.book.lengths.max(initial=1) / 100
        lp = Lp(self.lower, self.upper, self.cost, unit)
        for row in self.rows:
            lp.add_row(*row)
        return lp

    def plan(self, values: Ints) -> Plan:
        book = self.instance.book
        if not book.any_periods:
            counts = values[self.on_tour]
            used = np.argwhere(counts).tolist()
            return Plan({(g, book.tours[tour]): int(counts[g, tour]) for g, tour in used})
        # Deal the duties out in turn. None outnumbers the people, so nobody gets one twice.
        plan = Plan()
        for group in np.flatnonzero(values[self.people]).tolist():
            people, ends = values[self.people[group]], np.cumsum(values[self.on_duty[group]])
            for first, after in pairwise(sorted({0, people, *ends % people})):
                duties = first + people * np.arange(book.any_periods)
                tour = tuple(np.searchsorted(ends, duties, side="right").tolist())
                plan[group, tour] += int(after - first)
        return plan

    def counts(self, on_tour: Floats) -> Floats:
        """All values, from fractions of people by group and listed tour."""
        values = np.zeros(len(self.cost))
        values[self.on_tour], values[self.people] = on_tour, on_tour.sum(axis=1)
        values[self.on_duty] = on_tour @ self.instance.book.cover
        return values

    def values(self, plan: Plan) -> Ints:
        values, book = np.zeros_like(self.lower), self.instance.book
        values[self.people] = self.instance.people(plan)
        values[self.on_duty] = self.instance.on_duty(plan)
        position = {tour: index for index, tour in enumerate(book.tours)}
        for (group, tour), count in plan.items() if position else ():
            values[self.on_tour[group, position[tour]]] = count
        return values


class WholeModel:
    """The workforce in CP-SAT. A search adds its own picture of sales."""

    def __init__(self, workforce: Workforce, lower: Ints, upper: Ints) -> None:
        self.workforce, self.model = workforce, cp_model.CpModel()
        ranges = enumerate(zip(lower.tolist(), upper.tolist(), strict=True))
        self.counts = [self.model.new_int_var(*ends, f"count{n}") for n, ends in ranges]
        for columns, factors, low, high in workforce.rows:
            self.model.add_linear_constraint(self.sum(columns, factors), int(low), int(high))

    def sum(self, columns: Ints, factors: Sequence[float]) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum([self.counts[i] for i in columns], factors)

    @property
    def cost(self) -> cp_model.LinearExpr:
        paid = np.flatnonzero(self.workforce.cost)
        return self.sum(paid, self.workforce.cost[paid].tolist())

    def hint(self, plan: Plan) -> None:
        for count, value in zip(self.counts, self.workforce.values(plan).tolist(), strict=True):
            self.model.add_hint(count, value)

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        return self.workforce.plan(np.array([solver.value(count) for count in self.counts]))
