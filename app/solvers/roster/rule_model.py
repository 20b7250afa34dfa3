"""Requirements as a CP-SAT model."""

from collections.abc import Iterable, Sequence
from math import inf
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from app.problems.roster.requirements import Choice, Cover, Limit, Requirement
from app.solvers.roster.arrays import Flags

Sum = cp_model.LinearExpr


class RuleModel:
    """One Boolean per period for each person who has been mentioned."""

    def __init__(self, periods: int) -> None:
        self.model = cp_model.CpModel()
        self.periods = periods
        self.rows: dict[int, list[Any]] = {}
        self.costly: list[Any] = []
        self.costs: list[float] = []
        """Tour costs and penalties, as coefficients of `costly`."""

    def row(self, person: int) -> list[Any]:
        if person not in self.rows:
            self.rows[person] = [self.model.new_bool_var("") for _ in range(self.periods)]
        return self.rows[person]

    def require(self, person: int, requirements: Iterable[Requirement]) -> None:
        row = self.row(person)
        for requirement in requirements:
            if isinstance(requirement, Limit):
                self._limit(row, requirement)
            elif isinstance(requirement, Choice):
                self._choice(row, requirement)
            else:
                free = [self.model.new_bool_var("") for _ in requirement.spells]
                self.model.add_exactly_one(free)
                for period in requirement.periods:
                    spells = zip(free, requirement.spells, strict=True)
                    self.model.add_at_most_one(
                        [row[period], *(f for f, s in spells if period in s)]
                    )

    def cover(self, cover: Cover) -> None:
        on_duty = [self.row(person)[cover.period] for person in cover.people]
        self.model.add(Sum.sum(on_duty) >= cover.least)

    def hint(self, person: int, row: Flags) -> None:
        for variable, worked in zip(self.row(person), row.tolist(), strict=True):
            self.model.add_hint(variable, worked)

    def maximize(self, variables: Sequence[Any], values: Sequence[float], scale: float) -> float:
        """The values less the costs, times at most `scale` and rounded up. Returns the scale."""
        weights = np.array([*values, *(-cost for cost in self.costs)], float)
        scale = min(scale, 1e14 / max(np.abs(weights).sum(), 1e-9))
        whole = np.ceil(weights * scale).astype(int).tolist()
        self.model.maximize(Sum.weighted_sum([*variables, *self.costly], whole))
        return scale

    def worked(self, solver: cp_model.CpSolver, person: int) -> Flags:
        return np.array([solver.boolean_value(variable) for variable in self.row(person)])

    def _limit(self, row: list[Any], limit: Limit) -> None:
        sizes = limit.sizes or (1,) * len(limit.periods)
        total = Sum.weighted_sum([row[period] for period in limit.periods], sizes)
        most = sum(sizes) if limit.most == inf else int(limit.most)
        if limit.penalty is None:
            self.model.add_linear_constraint(total, limit.least, most)
            return
        beyond = self.model.new_int_var(0, max(sum(sizes), limit.least), "")
        self.model.add(total + beyond >= limit.least)
        self.model.add(total - beyond <= most)
        self.costly.append(beyond)
        self.costs.append(limit.penalty)

    def _choice(self, row: list[Any], choice: Choice) -> None:
        taken = [self.model.new_bool_var("") for _ in choice.options]
        self.model.add_exactly_one(taken)
        for period in choice.periods:
            options = zip(taken, choice.options, strict=True)
            self.model.add_exactly_one([~row[period], *(t for t, on in options if period in on)])
        self.costly += taken
        self.costs += choice.options.values()
