"""A whole roster with its exact cost, and improving it one person at a time."""

from collections.abc import Callable, Sequence

import numpy as np

from app.solvers.compiled import Floats2, Ints, Ints2
from app.solvers.roster.budget import CALL, Budget
from app.solvers.roster.coverage import Coverage
from app.solvers.roster.instance import Instance
from app.solvers.roster.master.columns import cheapest_duties
from app.solvers.roster.needs import Need

Liking = Callable[[int, Ints2], Floats2]
"""For a person and everyone's lines: a trifle by day and duty, which settles ties."""


class Incumbent:
    def __init__(
        self, instance: Instance, needs: Sequence[Need], lines: Ints2, budget: Budget
    ) -> None:
        self._instance = instance
        duties = instance.duties
        self._coverage = Coverage(needs, len(lines), duties.days, len(duties.option))
        self.lines = self._coverage.lines
        self._own = np.zeros(len(lines))
        self._multipliers = [space.new_multipliers() for space in instance.spaces]
        self.cost = self.change(np.arange(len(lines)), lines, budget)
        self.keeps_hard_rules = self._coverage.keeps_hard_rules
        self.cost_of_nobody = sum(
            float(need.weights @ (need.demand ** (1 + need.squared) @ need.rates).mean(axis=1))
            for need in needs
            if need.rule == "demand"
        )
        """The shortage with nobody on duty: an objective is this less the cost."""

    @property
    def tolerance(self) -> float:
        """Costs closer than this are the same but for rounding."""
        return 1e-12 * abs(self.cost) + 1e-10 * self._instance.problem.unit

    def change(self, people: Ints, lines: Ints2, budget: Budget) -> float:
        """Whatever it costs. Returns the new cost."""
        for person, line in zip(people.tolist(), lines, strict=True):
            self._coverage.set(person, line)
            self._own[person] = self._instance.cost(person, line)
        budget.spend(len(people) * CALL * (1 + 3 * len(self._coverage.parts)))
        self.cost = self._coverage.cost(budget) + float(self._own.sum())
        self.keeps_hard_rules = self._coverage.keeps_hard_rules
        return self.cost

    def own_change(self, person: int, day: int, duty: int) -> float:
        """How much more their own rules would charge with that duty on that day."""
        line = self.lines[person].copy()
        line[day] = duty
        return float(self._instance.cost(person, line) - self._own[person])

    def offer(self, people: Ints, lines: Ints2, budget: Budget) -> bool:
        """Take these lines unless they cost more."""
        before, old = self.cost + self.tolerance, self.lines[people]
        if self.change(people, lines, budget) <= before:
            return True
        self.change(people, old, budget)
        return False

    def descend(self, budget: Budget, liking: Liking | None = None) -> None:
        """Give each person in turn their best line against the others', until few change."""
        for _ in range(10):
            changed = sum(
                self._respond(p, budget, liking) for p in range(len(self.lines)) if budget.left
            )
            if changed <= len(self.lines) // 50:
                break

    def _respond(self, person: int, budget: Budget, liking: Liking | None) -> bool:
        duties, space, line = (
            self._instance.duties,
            self._instance.spaces[person],
            self.lines[person],
        )
        worth, days = self._coverage.worth(person, budget), np.arange(duties.days)
        if liking:
            worth += liking(person, self.lines)
        now = self._own[person] - worth[days, line].sum()
        prices, choices = np.empty(space.prices.shape), np.zeros(space.prices.shape, int)
        cheapest_duties(worth, duties.option, np.ones(worth.shape, bool), prices, choices)
        cutoff = min(now * (1 - 1e-12), now * (1 + 1e-12)) - 1e-10 * self._instance.problem.unit
        found = space.best(prices, self._multipliers[person], cutoff)
        budget.spend(found.steps + 3 * CALL)
        return found.cost < cutoff and self.offer(
            np.array([person]), choices[days, found.row][None], budget
        )
