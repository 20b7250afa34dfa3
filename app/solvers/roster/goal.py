"""What labour is worth in a task. The last axis of every array is the task."""

from dataclasses import dataclass

import numpy as np

from app.problems.roster.document import Goal, RosterProblem
from app.solvers.roster.arrays import Floats, Ints


@dataclass(frozen=True)
class Worth:
    goal: Goal
    rates: Floats
    """Weight or revenue."""

    @classmethod
    def of(cls, problem: RosterProblem, goal: Goal | None = None) -> "Worth":
        goal = goal or problem.goal
        rates = [task.weight if goal == "utility" else task.revenue for task in problem.tasks]
        return cls(goal, np.array(rates, float))

    def __call__(self, demand: Floats, labour: Floats, tasks: Ints | slice = slice(None)) -> Floats:
        served = np.minimum(labour, demand)
        amount = served * (2 * demand - served) if self.goal == "utility" else served
        return np.asarray(amount * self.rates[tasks])

    def wanted(self, demand: Floats, prices: Floats) -> Floats:
        """The labour at which worth less its price is greatest."""
        if self.goal == "revenue":
            return np.where(prices < self.rates, demand, 0.0)
        short = prices / (2 * np.where(self.rates > 0, self.rates, 1))
        return np.where(self.rates > 0, np.maximum(demand - short, 0), 0.0)
