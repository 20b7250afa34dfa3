"""The whole problem for CP-SAT: every rule, and both stages where people are not divided."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from math import ceil, gcd, inf
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from app.problems.base import Status
from app.solvers import cpsat
from app.solvers.compiled import Ints, Ints2
from app.solvers.roster.budget import STEPS_PER_SECOND, Budget
from app.solvers.roster.duties import Duties
from app.solvers.roster.needs import Need
from app.solvers.roster.rules.limit import Limit, Pattern

Sum = cp_model.LinearExpr
_PARTS = 10**8
"""Labour is counted in these parts of a person, rounded up so that bounds stay true."""
_MOST_TOTALS = 400
_STEPS_PER_CONSTRAINT = 10_000


class TooIntricate(Exception):
    """The labour of a task can take too many values to list."""


class Model:
    """A person is in it once they are mentioned."""

    def __init__(self, duties: Duties) -> None:
        self.model, self._duties = cp_model.CpModel(), duties
        self._has: dict[int, list[Any]] = {}
        self._terms: list[Any] = []
        self._costs: list[float] = []
        self._constant = 0.0
        self._solver = cp_model.CpSolver()

    def has(self, person: int) -> list[Any]:
        """By day × duty: whether that is their duty on that day."""
        if person not in self._has:
            self._has[person] = []
            for day in range(self._duties.days):
                names = (f"has[{person},{day},{duty}]" for duty in range(len(self._duties.option)))
                self._has[person] += (today := list(map(self.model.new_bool_var, names)))
                self.model.add_exactly_one(today)
        return self._has[person]

    def charge(self, term: Any, cost: float) -> None:
        self._terms.append(term)
        self._costs.append(cost)

    def keep(self, person: int, limits: Iterable[Limit]) -> None:
        for limit in limits:
            if limit.is_ban and limit.penalty == inf:
                for pattern in limit.patterns:
                    days = self._days_matching(person, pattern)
                    self.model.add(Sum.sum(days) <= len(days) - 1)
                continue
            sizes = [size for _, size in limit.terms]
            total = Sum.weighted_sum([self._occurs(person, p) for p in limit.patterns], sizes)
            most = int(min(limit.most, max(sum(sizes), limit.least)))
            beyond: Any = 0
            if limit.penalty < inf:
                beyond = self.model.new_int_var(0, max(sum(sizes), limit.least), limit.rule)
                self.charge(beyond, limit.penalty)
            self.model.add(total + beyond >= limit.least)
            self.model.add(total - beyond <= most)

    def choose(self, person: int, lines: Sequence[Ints], costs: Sequence[float]) -> None:
        """In place of their rules: they work one of these lines. The search starts at the first."""
        chosen = [self.model.new_bool_var(f"line[{person},{n}]") for n in range(len(lines))]
        self.model.add_exactly_one(chosen)
        givers: list[list[Any]] = [[] for _ in range(self._duties.days * len(self._duties.option))]
        for taken, line, cost in zip(chosen, lines, costs, strict=True):
            self.charge(taken, cost)
            self.model.add_hint(taken, taken is chosen[0])
            for index in self._indexes(line):
                givers[index].append(taken)
        self._has[person] = list(map(Sum.sum, givers))

    def require(self, need: Need, slot: int) -> None:
        """Only what must hold of this slot."""
        heads, demand = self._heads(need, slot, 0), need.demand[slot, 0]
        if need.is_ceiling:
            self.model.add(Sum.sum([count for count, _ in heads]) <= int(demand[0]))
            return
        tasks = np.flatnonzero(need.hard * demand).tolist()
        sent = self._send(need, heads, tasks)
        for task in tasks:
            self.model.add(
                Sum.sum([c for (_, t), c in sent.items() if t == task]) >= int(demand[task])
            )

    def serve(self, need: Need) -> None:
        """With all of its costs."""
        for slot, scenario in np.ndindex(need.demand.shape[:2]):
            if need.is_ceiling and need.hard.any():
                self.require(need, slot)
            else:
                self.allocate(need, slot, scenario, self._heads(need, slot, scenario))

    def allocate(
        self, need: Need, slot: int, scenario: int, heads: Sequence[tuple[Any, int]]
    ) -> dict[tuple[int, int], Any]:
        """The second stage of one case. `heads` has each group's people there, and how many that
        can be at most. Returns how many go, by group and task."""
        demand, weight = need.demand[slot, scenario], need.weights[slot] / need.demand.shape[1]
        sent = self._send(need, heads, np.flatnonzero(demand).tolist())
        if need.charge:
            self.charge(Sum.sum([count for count, _ in heads]), need.charge * weight)
            self._constant -= need.charge * weight * demand.sum()
        for task in np.flatnonzero(demand).tolist():
            groups = [group for group, own in sent if own == task]
            parts = [ceil(need.productivity[group, task] * _PARTS - 1e-6) or 1 for group in groups]
            unit = gcd(*parts) or 1
            labour = Sum.weighted_sum([sent[g, task] for g in groups], [p // unit for p in parts])
            if need.hard.any() and need.hard[task]:
                self.model.add(labour >= int(demand[task]))
                continue
            sizes = sorted(
                p for g, p in zip(groups, parts, strict=True) for _ in range(heads[g][1])
            )
            totals = _totals(tuple(sizes), ceil(demand[task] * _PARTS))
            reached = [self.model.new_bool_var(f"labour[{slot},{task}]>={t}") for t in totals[1:]]
            self.model.add(Sum.weighted_sum(reached, (np.diff(totals) // unit).tolist()) <= labour)
            for lower, higher in pairwise(reached):
                self.model.add_implication(higher, lower)
            short = np.maximum(demand[task] - np.array(totals) / _PARTS, 0)
            costs = weight * need.rates[task] * short ** (1 + need.squared)
            self._constant += costs[0]
            for step, saved in zip(reached, np.diff(costs).tolist(), strict=True):
                self.charge(step, saved)
        return sent

    def start_from(self, lines: Ints2) -> None:
        for person, has in self._has.items():
            for index in self._indexes(lines[person]):
                self.model.add_hint(has[index], True)

    def solve(self, budget: Budget, seconds: float, **parameters: Any) -> tuple[Status, float]:
        """Within so many of CP-SAT's deterministic seconds. Returns a bound on the cost too."""
        costs = np.array(self._costs)
        scale = 1e11 / max(np.abs(costs).sum(), 1e-9)
        scale = 10.0 ** np.floor(np.log10(scale))
        if costs.any():
            self.model.minimize(
                Sum.weighted_sum(self._terms, np.floor(costs * scale + 1e-4).astype(int).tolist())
            )
        defaults: dict[str, Any] = {
            "num_workers": 1,
            "linearization_level": 2,
            "max_deterministic_time": seconds,
        }
        status, self._solver = cpsat.run(self.model, budget.stop, **defaults | parameters)
        # A deterministic second takes about two on the clock.
        budget.spend(2 * STEPS_PER_SECOND * self._solver.deterministic_time)
        budget.spend(_STEPS_PER_CONSTRAINT * (100 + len(self.model.proto.constraints)))
        return status, self._constant + (
            self._solver.best_objective_bound / scale if costs.any() else 0
        )

    @property
    def cost(self) -> float:
        return self._constant + float(np.dot(list(map(self.value, self._terms)), self._costs))

    def value(self, term: Any) -> int:
        return self._solver.value(term)

    def line(self, person: int) -> Ints:
        values = np.array([self.value(term) for term in self.has(person)])
        return np.asarray(values.reshape(self._duties.days, -1).argmax(axis=1))

    def _indexes(self, line: Ints) -> list[int]:
        return list(np.arange(len(line)) * len(self._duties.option) + line)

    def _days_matching(self, person: int, pattern: Pattern) -> list[Any]:
        """For each day of the pattern that is not open to any option: whether theirs fits."""
        has, options = self.has(person), self._duties.option.tolist()
        return [
            Sum.sum([has[day * len(options) + duty] for duty in fitting])
            for day, mask in enumerate(pattern.options, pattern.first)
            if len(fitting := [duty for duty, option in enumerate(options) if mask >> option & 1])
            < len(options)
        ]

    def _occurs(self, person: int, pattern: Pattern) -> Any:
        days = self._days_matching(person, pattern)
        if len(days) < 2:
            return days[0] if days else 1
        occurs = self.model.new_bool_var(f"occurs[{person},{pattern.first}]")
        self.model.add(Sum.sum(days) - occurs <= len(days) - 1)
        for fits in days:
            self.model.add(occurs <= fits)
        return occurs

    def _heads(self, need: Need, slot: int, scenario: int) -> list[tuple[Any, int]]:
        counts = need.group >= 0
        if need.present is not None and need.draw is not None:
            counts &= need.present[need.draw[slot], :, scenario]
        serving = need.served_by[slot]
        heads = []
        for group in range(len(need.productivity)):
            people = np.flatnonzero(counts & (need.group == group)).tolist()
            standing = 0 if need.standing is None else int(need.standing[slot, group])
            there = [self.has(person)[duty] for person in people for duty in serving]
            heads.append((Sum.sum(there) + standing, len(people) + standing))
        return heads

    def _send(
        self, need: Need, heads: Sequence[tuple[Any, int]], tasks: list[int]
    ) -> dict[tuple[int, int], Any]:
        sent: dict[tuple[int, int], Any] = {}
        for group, (there, most) in enumerate(heads):
            own = {
                (group, task): self.model.new_int_var(0, most, f"sent[{group},{task}]")
                for task in tasks
                if most and need.productivity[group, task]
            }
            if own:
                self.model.add(Sum.sum(list(own.values())) <= there)
            sent |= own
        return sent


@lru_cache(maxsize=256)
def _totals(sizes: Iterable[int], enough: int) -> list[int]:
    """The sums that some of the sizes make, up to the first that is enough."""
    totals = {0}
    for size in sizes:
        totals |= {total + size for total in totals if total < enough}
        if len(totals) > _MOST_TOTALS:
            raise TooIntricate
    rising = sorted(totals)
    return rising[: 1 + sum(total < enough for total in rising)]
