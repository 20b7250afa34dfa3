"""Both stages written out for CP-SAT, which settles small problems and hard allocations."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import ceil, gcd
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from app.problems.roster.result import Witness
from app.solvers import cpsat
from app.solvers.roster.allocations import Allocations
from app.solvers.roster.arrays import Flags, Floats
from app.solvers.roster.effort import Effort
from app.solvers.roster.rule_model import RuleModel, Sum
from app.solvers.roster.team_rules import TeamRules

_PARTS = 10**8
"""Labour is counted in these parts of a person, rounded up so that bounds stay true."""
_MOST_VARIABLES = 4_000
_MOST_TOTALS = 400


@dataclass(frozen=True)
class Solved:
    rows: Flags
    bound: float


@dataclass(frozen=True)
class Perfected:
    allocations: Allocations
    witness: Witness
    worth: float
    exact: bool
    """Whether every allocation in the witness is proven to be the best."""


def solve_whole(rules: TeamRules, allocations: Allocations, effort: Effort) -> Solved | None:
    """None where the problem is too large for it, or the effort too small to get a bound."""
    people = range(len(allocations.rows))
    kinds = len(np.unique(allocations.posts.of_person, axis=0))
    size = allocations.periods * allocations.scenarios * (kinds + len(people) / 2)
    size += sum(allocations.periods + sum(map(len, moves.tours)) / 4 for moves in rules.moves)
    if size > _MOST_VARIABLES or not effort.left:
        return None
    model = _Model(allocations)
    for person in people:
        model.require(person, rules.moves[person].requirements)
        model.hint(person, allocations.rows[person])
    for cover in rules.covers:
        model.cover(cover)
    for period, scenario in np.ndindex(allocations.periods, allocations.scenarios):
        present = np.flatnonzero(allocations.sample.present[period, scenario]).tolist()
        if not model.allocate(period, scenario, {p: model.row(p)[period] for p in present}):
            return None
    status, solver, scale = model.solve(effort, min(effort.left / 2, 8))
    if status not in ("optimal", "feasible"):
        return None
    rows = np.array([model.worked(solver, person) for person in people])
    return Solved(rows, solver.best_objective_bound / scale)


def perfect(allocations: Allocations, effort: Effort) -> Perfected:
    """The best allocations as far as the effort lasts."""
    witness, values = allocations.witness(), allocations.values
    proven = allocations.posts.exact
    if not proven and values.size * 2e-3 < effort.left:
        most = allocations.valued(allocations.worth, allocations.demand)
        open_cases = np.argwhere(values < most).tolist()
        settled = [_perfect(allocations, witness, values, p, s, effort) for p, s in open_cases]
        proven = all(settled)
    return Perfected(allocations, witness, float(values.mean(axis=1).sum()), proven)


def _perfect(
    allocations: Allocations,
    witness: Witness,
    values: Floats,
    period: int,
    scenario: int,
    effort: Effort,
) -> bool:
    there = allocations.rows[:, period] & witness.present[period, scenario]
    model, posts = _Model(allocations), allocations.posts
    on_duty = dict.fromkeys(np.flatnonzero(there).tolist(), 1)
    if not effort.left or not model.allocate(period, scenario, on_duty):
        return False
    status, solver, _ = model.solve(effort, 0.2)
    if status in ("optimal", "feasible"):
        tasks, labour = np.full(len(there), -1), np.zeros(allocations.labour.shape[1])
        for people, sent in model.sent:
            taken = [post for post, count in sent.items() for _ in range(solver.value(count))]
            tasks[people[: len(taken)]] = posts.task[taken]
            np.add.at(labour, posts.task[taken], posts.level[taken])
        value = allocations.worth(witness.demand[period, scenario], labour).sum()
        value *= allocations.sample.weights[period]
        if value > values[period, scenario]:
            witness.task[period, scenario], values[period, scenario] = tasks, value
    return status == "optimal"


class _Model(RuleModel):
    def __init__(self, allocations: Allocations) -> None:
        super().__init__(allocations.periods)
        self._allocations = allocations
        self._steps: list[Any] = []
        self._gains: list[float] = []
        self.sent: list[tuple[list[int], dict[int, Any]]] = []
        """People with the same skills, and how many of them go to each post."""

    def allocate(self, period: int, scenario: int, on_duty: dict[int, Any]) -> bool:
        """Add stage 2 of one case. False if the labour of a task can take too many values."""
        posts, worth = self._allocations.posts, self._allocations.worth
        alike: dict[frozenset[int], list[int]] = {}
        for person in on_duty:
            alike.setdefault(
                frozenset(posts.of_person[person].tolist()) - {posts.count}, []
            ).append(person)
        supply: dict[int, list[tuple[Any, int, int]]] = {}
        for own, people in alike.items():
            sent = {post: self.model.new_int_var(0, len(people), "") for post in sorted(own)}
            self.model.add(Sum.sum(list(sent.values())) <= Sum.sum([on_duty[p] for p in people]))
            self.sent.append((people, sent))
            for post, count in sent.items():
                parts = ceil(posts.level[post] * _PARTS - 1e-6) or 1
                supply.setdefault(int(posts.task[post]), []).append((count, parts, len(people)))
        for task, offers in supply.items():
            demand = self._allocations.sample.demand[period, scenario, task]
            sizes = tuple(sorted(parts for _, parts, most in offers for _ in range(most)))
            totals = _totals(sizes, ceil(demand * _PARTS))
            if totals is None:
                return False
            unit = gcd(*sizes)
            labour = Sum.weighted_sum([o[0] for o in offers], [o[1] // unit for o in offers])
            steps = [self.model.new_bool_var("") for _ in totals[1:]]
            self.model.add(Sum.weighted_sum(steps, (np.diff(totals) // unit).tolist()) <= labour)
            for lower, higher in pairwise(steps):
                self.model.add_implication(higher, lower)
            reached = worth(demand, np.array(totals) / _PARTS, np.array([task]))
            reached *= self._allocations.sample.weights[period]
            self._steps += steps
            self._gains += (np.diff(reached) / self._allocations.scenarios).tolist()
        return True

    def solve(self, effort: Effort, most: float) -> tuple[str, cp_model.CpSolver, float]:
        scale = self.maximize(self._steps, self._gains, 1e12 / max(sum(self._gains), 1e-9))
        status, solver = cpsat.run(
            self.model,
            effort.stop,
            num_workers=1,
            linearization_level=2,
            max_deterministic_time=most,
            relative_gap_limit=1e-8,
            cp_model_probing_level=0,
        )
        effort.spend(3e-3 + 6e-5 * len(self._steps) + 2 * solver.deterministic_time)
        return status, solver, scale


@lru_cache(maxsize=256)
def _totals(sizes: Iterable[int], enough: int) -> list[int] | None:
    """The sums that some of the sizes make, up to the first that is enough."""
    totals = {0}
    for size in sizes:
        totals |= {total + size for total in totals if total < enough}
        if len(totals) > _MOST_TOTALS:
            return None
    rising = sorted(totals)
    return rising[: 1 + sum(total < enough for total in rising)]
