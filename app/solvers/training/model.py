"""The CP-SAT model: who learns what, so that the chosen sets of tasks have their hours."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from math import comb, inf
from typing import Any, Protocol

import numpy as np
from ortools.sat.python import cp_model

from app.problems.base import Status
from app.solvers import cpsat
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Whole, holding
from app.solvers.training.breadth import Breadth
from app.solvers.training.cuts import Cut, totals_within
from app.solvers.training.needs import Needs
from app.solvers.training.team import Team
from app.solvers.training.unequal_hours import Holders, require_hours

Sum = Any  # a CP-SAT linear expression, or a number
total = cp_model.LinearExpr.sum
weighted = cp_model.LinearExpr.weighted_sum

_MOST_PATTERNS = 300


@dataclass
class Individual:
    """One person, with a Boolean per task that they may learn."""

    people: list[int]
    learns: dict[int, cp_model.IntVar]

    def holders(self, model: cp_model.CpModel, tasks: Flags) -> Sum:
        ways = [learns for task, learns in self.learns.items() if tasks[task]]
        if len(ways) <= 1:
            return total(ways)
        holds = model.new_bool_var(f"{self.people[0]} holds one of {len(ways)} tasks")
        model.add(holds <= total(ways))
        return holds


@dataclass
class Peers:
    """Interchangeable people, counted per set of tasks learned: no two solutions are alike."""

    people: list[int]
    patterns: Flags
    counts: list[cp_model.IntVar]

    def holders(self, model: cp_model.CpModel, tasks: Flags) -> Sum:
        return total([self.counts[i] for i in np.flatnonzero(self.patterns[:, tasks].any(axis=1))])


class Proposer(Protocol):
    model: cp_model.CpModel
    price: Sum

    def plan(self, solver: cp_model.CpSolver, rng: np.random.Generator) -> Flags: ...

    def count(self, cells: Flags) -> Sum:
        """How many of these open trainings the plan has."""


class PlanModel:
    def __init__(self, team: Team, needs: Needs) -> None:
        self.team, self.needs = team, needs
        self.model = cp_model.CpModel()
        self.groups: list[Individual | Peers] = []
        for people in alike(team, needs):
            patterns = learnable(team, people[0], _MOST_PATTERNS)
            if len(people) > 2 and patterns is not None:
                self._add_peers(people, patterns)
            else:
                for person in people:
                    self._add_individual(person)
        prices = team.prices.counts
        self.price = team.price(team.given) + total(
            [self._summed(group, prices[group.people[0]]) for group in self.groups]
        )

    def _add_individual(self, person: int) -> None:
        self.groups.append(Individual([person], choices(self.model, self.team, person)))

    def _add_peers(self, people: list[int], patterns: Flags) -> None:
        names = [f"peers of {people[0]} with pattern {number}" for number in range(len(patterns))]
        counts = [self.model.new_int_var(0, len(people), name) for name in names]
        self.model.add(total(counts) == len(people))
        self.groups.append(Peers(people, patterns, counts))

    @staticmethod
    def _summed(group: Individual | Peers, per_task: Whole) -> Sum:
        if isinstance(group, Peers):
            return weighted(group.counts, (group.patterns @ per_task).tolist())
        return weighted(list(group.learns.values()), per_task[list(group.learns)].tolist())

    def count(self, cells: Flags) -> Sum:
        return total([self._summed(group, cells[group.people[0]] * 1) for group in self.groups])

    def keep_caps_and_spread(self) -> None:
        """Eq. 6 and 8."""
        team, model = self.team, self.model
        given = team.given.sum(axis=1)
        fewest = model.new_int_var(0, team.given.shape[1], "fewest skills")
        for group in self.groups:
            person = group.people[0]
            if isinstance(group, Individual):
                skills = int(given[person]) + total(list(group.learns.values()))
                model.add(skills <= int(team.caps[person]))
                if team.spread is not None:
                    model.add_linear_constraint(skills - fewest, 0, team.spread)
            elif team.spread is not None:
                sizes = group.patterns.sum(axis=1) + given[person]
                for size in np.unique(sizes).tolist():
                    used = model.new_bool_var(f"a peer of {person} has {size} skills")
                    counts = [group.counts[i] for i in np.flatnonzero(sizes == size)]
                    model.add(total(counts) <= len(group.people) * used)
                    within = model.add_linear_constraint(fewest, size - team.spread, size)
                    within.only_enforce_if(used)

    def keep_breadth(self, breadth: Breadth) -> None:
        for group in self.groups:
            reach, needed = breadth.reach[group.people[0]], breadth.needed[group.people[0]]
            if needed > 0 and isinstance(group, Peers):
                narrow = np.flatnonzero(group.patterns @ reach < needed)
                self.model.add(total([group.counts[i] for i in narrow]) == 0)
            elif needed > 0:
                worth = np.ceil(np.minimum(reach / needed, 1) * 10_000).astype(np.int64)
                self.model.add(self._summed(group, worth) >= 10_000)

    def keep_cuts(self, cuts: list[Cut]) -> None:
        """The search then settles the number of trainings per task first."""
        totals, price = totals_within(self.model, self.team, cuts)
        self.model.add(self.price == price + self.team.price(self.team.given))
        dearest_first = np.argsort(-self.team.prices.counts.max(axis=0), kind="stable")
        self.model.add_decision_strategy(
            [totals[task] for task in dearest_first],
            cp_model.CHOOSE_FIRST,
            cp_model.SELECT_MIN_VALUE,
        )
        for count, task in zip(totals, np.eye(len(totals), dtype=np.int64), strict=True):
            self.model.add(count == total([self._summed(group, task) for group in self.groups]))

    def require_all(self, rows: Iterable[int], allowance: float, stop: Stop) -> bool:
        """Add these needs. False if time ran out first."""
        required = self.needs.required(allowance)
        for row in sorted(rows):
            if stop.due:
                return False
            self._require(self.needs.sets[row], int(required[row]), int(self.needs.heads[row]))
        return True

    def _require(self, tasks: Flags, units: int, heads: int) -> None:
        """The holders of these tasks, less the longest-working absent ones, have these hours."""
        hours, absences = self.needs.hours.counts, self.needs.cover.absences
        sure = holding(self.team.given, tasks)
        possible = sure | holding(self.team.open, tasks)
        if sure.sum() < heads:
            groups = [group for group in self.groups if not sure[group.people[0]]]
            self.model.add(
                total([g.holders(self.model, tasks) for g in groups]) >= heads - sure.sum()
            )
        if np.sort(hours[sure])[::-1][absences:].sum() >= units:
            return
        by_hours: dict[int, list[Sum]] = defaultdict(list)
        for group in self.groups:
            person = group.people[0]
            if possible[person] and hours[person] > 0:
                holders = len(group.people) if sure[person] else group.holders(self.model, tasks)
                by_hours[int(hours[person])].append(holders)
        best_first = np.sort(hours[possible & ~sure])[::-1]
        self.model.add(
            total([holders for level in by_hours.values() for holders in level])
            >= fewest_holders(hours[sure & (hours > 0)], best_first, absences, units)
        )
        if len(by_hours) > 1:
            levels = np.array(sorted(by_hours, reverse=True))
            counts = [(hours[people, None] == levels).sum(axis=0) for people in (sure, possible)]
            holders = [total(by_hours[level]) for level in levels.tolist()]
            require_hours(self.model, Holders(levels, holders, *counts), absences, units)

    def plan(self, solver: cp_model.CpSolver, rng: np.random.Generator) -> Flags:
        plan = self.team.given.copy()
        for group in self.groups:
            if isinstance(group, Peers):
                counts = [solver.value(count) for count in group.counts]
                plan[rng.permutation(group.people)] |= np.repeat(group.patterns, counts, axis=0)
            else:
                plan[group.people[0], [k for k, x in group.learns.items() if solver.value(x)]] = 1
        return plan


def solve_model(
    model: cp_model.CpModel, stop: Stop, seed: int, effort: float = inf
) -> tuple[Status, cp_model.CpSolver]:
    """One thread with the whole LP, so that a seed gives the same plan on any machine."""
    has_strategy = len(model.proto.search_strategy) > 0
    return cpsat.run(
        model,
        stop,
        seed,
        num_workers=1,
        search_branching=cp_model.PARTIAL_FIXED_SEARCH
        if has_strategy
        else cp_model.AUTOMATIC_SEARCH,
        linearization_level=2,
        add_lp_constraints_lazily=False,
        max_deterministic_time=effort,
        cp_model_probing_level=0,
        max_presolve_iterations=1,
    )


def choices(model: cp_model.CpModel, team: Team, person: int) -> dict[int, cp_model.IntVar]:
    """A Boolean per task that a person may learn, each implying its prerequisites."""
    tasks = np.flatnonzero(team.open[person]).tolist()
    learns = {task: model.new_bool_var(f"{person} learns {task}") for task in tasks}
    is_new = team.open[person] & ~team.renews[person]
    for task, first in np.argwhere(team.before & is_new[:, None] & team.open[person]).tolist():
        model.add_implication(learns[task], learns[first])
    return learns


def fewest_holders(sure: Whole, best_first: Whole, absences: int, units: int) -> int:
    """How many holders it takes at least: the sure ones, then the longest-working others."""
    low, high = 0, len(best_first) + 1
    while low < high:
        middle = (low + high) // 2
        left = np.sort(np.r_[sure, best_first[:middle]])[::-1][absences:].sum()
        low, high = (low, middle) if left >= units else (middle + 1, high)
    return len(sure) + low


def alike(team: Team, needs: Needs) -> list[list[int]]:
    """People whom no rule, cost, wish or number of hours tells apart."""
    classes = defaultdict(list)
    prices, renews = team.prices.counts * team.open, team.renews & team.before.any(axis=1)
    for person, hours in enumerate(needs.hours.counts):
        rows = (team.given, team.open, prices, team.caps, renews, team.wished & team.open)
        classes[hours, *(row[person].tobytes() for row in rows)].append(person)
    return list(classes.values())


def learnable(team: Team, person: int, most: int) -> Flags | None:
    """Every set of tasks that a person may learn, or None if there are more than `most`."""
    tasks = np.flatnonzero(team.open[person])
    sizes = range(max(0, min(team.caps[person] - team.given[person].sum(), len(tasks))) + 1)
    if sum(comb(len(tasks), size) for size in sizes) > most:
        return None
    picks = [choice for size in sizes for choice in combinations(tasks, size)]
    patterns = np.zeros((len(picks), team.given.shape[1]), dtype=bool)
    for pattern, choice in zip(patterns, picks, strict=True):
        pattern[list(choice)] = True
    lacking = (patterns & ~team.renews[person]) @ team.before & ~patterns & ~team.given[person]
    return np.asarray(patterns[~lacking.any(axis=1)])
