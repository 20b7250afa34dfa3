"""The CP-SAT model for what ties crews together, and for people who work at different paces.

It has a Boolean per person and task, and is slower to prove than `PlanModel`.
"""

from collections import defaultdict
from collections.abc import Iterable
from math import ceil

import numpy as np
from ortools.sat.python import cp_model

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Whole
from app.solvers.training.cover import Cover
from app.solvers.training.model import Sum, choices, fewest_holders, total, weighted
from app.solvers.training.team import Team, Units
from app.solvers.training.unequal_hours import Holders, require_hours


class JointModel:
    def __init__(self, team: Team, places: Flags, move_cost: float = 0) -> None:
        """`places` is people by crews: where each may work."""
        self.team, self.model = team, cp_model.CpModel()
        self.learns = [choices(self.model, team, person) for person in range(len(places))]
        self.joins = [self._joins(person, crews) for person, crews in enumerate(places)]
        self.units = Units.of_costs(np.r_[team.costs.ravel(), move_cost])
        prices = self.units.counts[:-1].reshape(team.costs.shape)
        self.price: Sum = int(prices[team.given].sum()) + total(
            [
                weighted(list(learns.values()), prices[person, list(learns)].tolist())
                for person, learns in enumerate(self.learns)
            ]
        )
        self._required: set[tuple[int, bytes]] = set()

    def _joins(self, person: int, places: Flags) -> dict[int, Sum]:
        crews = np.flatnonzero(places).tolist()
        if len(crews) == 1:
            return {crews[0]: 1}
        joins = {crew: self.model.new_bool_var(f"{person} joins {crew}") for crew in crews}
        self.model.add_exactly_one(joins.values())
        return dict(joins)

    def skills_of(self, person: int) -> Sum:
        return int(self.team.given[person].sum()) + total(list(self.learns[person].values()))

    def count(self, cells: Flags) -> Sum:
        return total([self.learns[p][k] for p, k in np.argwhere(cells & self.team.open).tolist()])

    def keep_caps_and_spread(self) -> None:
        fewest = self.model.new_int_var(0, self.team.given.shape[1], "fewest skills")
        for person, cap in enumerate(self.team.caps.tolist()):
            self.model.add(self.skills_of(person) <= cap)
            if self.team.spread is not None:
                over = self.skills_of(person) - fewest
                self.model.add_linear_constraint(over, 0, self.team.spread)

    def require_all(
        self, crew: int, cover: Cover, sets: Iterable[Flags], allowance: float, stop: Stop
    ) -> bool:
        """Add those of a crew's needs that are new. False if time ran out first."""
        rates = cover.paces_with(self.team.given | self.team.open) * cover.hours[:, None]
        tolerance = cover.mixes.tolerance
        finest = max(tolerance, cover.hours.max() * 1e-11) / (4 * len(cover.hours))
        for tasks in sets:
            if stop.due:
                return False
            if (key := (crew, tasks.astype(float).tobytes())) in self._required:
                continue
            self._required.add(key)
            hours = cover.mixes.peak(tasks, quick=True).hours - allowance - 0.75 * tolerance
            capacity = Units.of(rates * tasks, finest)
            needed = min(ceil(hours / capacity.size), int(capacity.counts.max(axis=1).sum()) + 1)
            self._require(crew, capacity.counts, cover.absences, needed)
            self._require(crew, np.broadcast_to(tasks > 0, rates.shape) * 1, 0, cover.heads(tasks))
        return True

    def _require(self, crew: int, capacity: Whole, absences: int, needed: int) -> None:
        """Each member counts for their best skill. Less the best few, that is `needed` in all."""
        if needed <= 0:
            return
        now = (capacity * self.team.given).max(axis=1)
        best = np.maximum(now, (capacity * self.team.open).max(axis=1))
        may_join = np.array([crew in joins for joins in self.joins]) & (best > 0)
        is_sure = may_join & (now == best) & [len(joins) == 1 for joins in self.joins]
        if np.sort(now[is_sure])[::-1][absences:].sum() >= needed:
            return
        by_capacity: dict[int, list[Sum]] = defaultdict(list)
        for person in np.flatnonzero(may_join).tolist():
            for level, counts in self._levels(person, crew, capacity[person], int(now[person])):
                by_capacity[level].append(counts)
        others = np.sort(best[may_join & ~is_sure])[::-1]
        everybody = total([counts for level in by_capacity.values() for counts in level])
        self.model.add(everybody >= fewest_holders(now[is_sure], others, absences, needed))
        if len(by_capacity) > 1:
            levels = sorted(by_capacity, reverse=True)
            holders = Holders(
                levels=np.array(levels),
                counts=[total(by_capacity[level]) for level in levels],
                fewest=(now[is_sure, None] == levels).sum(axis=0),
                most=np.array([len(by_capacity[level]) for level in levels]),
            )
            require_hours(self.model, holders, absences, needed)

    def _levels(self, person: int, crew: int, capacity: Whole, now: int) -> list[tuple[int, Sum]]:
        """What a person may count for in a crew, each with whether they do. At most one holds."""
        joins, ways = self.joins[person][crew], defaultdict(list)
        for task, learns in self.learns[person].items():
            if capacity[task] > now:
                ways[int(capacity[task])].append(learns)
        is_plain = len(self.joins[person]) == len(ways) == 1
        levels: list[tuple[int, Sum]] = []
        for level, trainings in ways.items():
            counts = trainings[0]
            if not is_plain or len(trainings) > 1:
                counts = self.model.new_bool_var(f"{person} counts {level} in {crew}")
                self.model.add(counts <= total(trainings))
            levels.append((level, counts))
        as_today = joins - total([counts for _, counts in levels])
        if levels and not is_plain:
            self.model.add(as_today >= 0)
        return [*levels, (now, as_today)] if now else levels

    def plan(self, solver: cp_model.CpSolver, rng: np.random.Generator | None = None) -> Flags:
        plan = self.team.given.copy()
        for person, learns in enumerate(self.learns):
            plan[person, [task for task, flag in learns.items() if solver.value(flag)]] = True
        return plan

    def assignment(self, solver: cp_model.CpSolver) -> Whole:
        return np.array([max(each, key=lambda c: solver.value(each[c])) for each in self.joins])
