"""A roster problem as the search sees it: each person's rows, and the rules across people."""

from collections.abc import Iterator, Sequence
from math import gcd, inf

import numpy as np

from app.problems.roster import stakes
from app.problems.roster.document import RosterProblem
from app.solvers.compiled import Ints, Ints2
from app.solvers.roster.budget import Budget
from app.solvers.roster.duties import Duties
from app.solvers.roster.needs import Need, needs_of_rules
from app.solvers.roster.rows.space import Compiler
from app.solvers.roster.rules import limits_of
from app.solvers.roster.rules.person import Team

_STEPS_PER_PATTERN = 2_000


class Instance:
    def __init__(self, problem: RosterProblem, budget: Budget) -> None:
        self.problem, self.team, self.duties = problem, Team(problem), Duties(problem)
        compiler = Compiler(self.team.days, self.team.shifts + 1, len(problem.workers))
        rules = [limits_of(person) for person in self.team.people]
        self.spaces = [compiler.compile(own) for own in rules]
        self.limits = [[limit for rule in own for limit in rule] for own in rules]
        patterns = sum(len(limit.patterns) for own in self.limits for limit in own)
        budget.spend(_STEPS_PER_PATTERN * patterns + compiler.steps)
        self._penalties = {limit.penalty for own in self.limits for limit in own} - {inf}
        self.needs = needs_of_rules(problem, self.duties, 100 * self._most_at_stake())
        """Those of the rules. Demand is not among them."""

    def cost(self, person: int, line: Ints) -> float:
        """By the person's own rules; infinite if it breaks one."""
        return self.spaces[person].cost(self.duties.option[line])

    def cost_of_rule(self, rule: str, lines: Ints2) -> float:
        rows = self.duties.option[lines].tolist()
        return sum(
            limit.cost(row)
            for own, row in zip(self.limits, rows, strict=True)
            for limit in own
            if limit.rule == rule and limit.penalty < inf
        )

    def grain(self, needs: Sequence[Need]) -> float:
        """An amount of which every roster's cost is a multiple, or 0 if none is known."""
        parts = np.array([*self._penalties, *(c for need in needs for c in _unit_costs(need))])
        whole = np.round(parts * 1000)
        exact = np.allclose(parts * 1000, whole, rtol=1e-12, atol=0) and (whole < 2**53).all()
        return gcd(*whole.astype(int).tolist()) / 1000 if exact else 0

    def _most_at_stake(self) -> float:
        """More than one shift more or less can cost."""
        problem = self.problem
        penalties = [problem.surplus_penalty, *(post.penalty for post in problem.posts)]
        penalties += [count.penalty or 0 for count in problem.headcounts]
        own = max(
            (
                limit.penalty * max(limit.sizes or (1,))
                for own in self.limits
                for limit in own
                if limit.penalty < inf
            ),
            default=0,
        )
        shortage = 4 * max(problem.rates) * float(stakes.need(problem).max())
        return float(np.ceil(own + shortage + problem.unit * (1 + max(penalties))))


def _unit_costs(need: Need) -> Iterator[float]:
    whole = (need.demand % 1 == 0).all() and np.isin(need.productivity, (0, 1)).all()
    if not whole or (need.squared and need.sharing and not need.steps.all()):
        yield np.nan
    for weight in np.unique(need.weights):
        yield from (need.rates * weight / need.demand.shape[1]).tolist()
    yield need.charge
