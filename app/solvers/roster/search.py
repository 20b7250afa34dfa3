"""Improving a roster one person at a time, against the exact worth of each of their periods."""

from collections.abc import Callable
from contextlib import suppress
from math import inf

import numpy as np

from app.solvers.roster.allocations import Allocations
from app.solvers.roster.arrays import Flags, Floats, Ints
from app.solvers.roster.effort import Effort
from app.solvers.roster.team_rules import NoRow, TeamRules
from app.solvers.roster.trades import promising_trades

_HOT, _COLD = 0.08, 0.01
"""The noise on a period's worth while annealing, in people short."""
_LEVELS, _SWEEPS_PER_LEVEL = 4, 5
_TIE_BREAK = 1e-7
_GRACE = 2.0
"""A first roster that takes no more effort than this is finished even after a stop."""


class Search:
    def __init__(self, rules: TeamRules, allocations: Allocations, seed: int) -> None:
        self.rules, self.allocations = rules, allocations
        self.rows = allocations.rows
        self._rng = np.random.default_rng([seed, 2])
        self._unit = rules.setting.unit
        self._liking = np.ones(allocations.periods)
        if rules.setting.problem.calendar:  # where all else is equal, weekdays come first
            self._liking -= [
                0.02 * (start.weekday() >= 5) for start, _ in rules.setting.horizon.times
            ]
        self._spare = rules.spare(self.rows)
        self._costs = [moves.cost(row) for moves, row in zip(rules.moves, self.rows, strict=True)]

    @property
    def objective(self) -> float:
        return self.allocations.value - sum(self._costs)

    @property
    def covered(self) -> bool:
        return bool((self._spare >= 0).all())

    def build(self, effort: Effort) -> None:
        """Give a row to everyone who has no planned one that keeps the rules. Raises NoRow."""
        for person in np.argsort(self.allocations.posts.holds.sum(axis=0), kind="stable").tolist():
            moves, planned = self.rules.moves[person], self.rules.setting.people[person].planned
            if planned is not None and self._costs[person] < inf:
                continue
            if effort.stop.due and effort.spent > _GRACE:
                raise NoRow(person, proven=False)
            values, unit = self._values(person, seek_cover=False)
            row = moves.improve(moves.start(values), values, self.rows)
            if planned is not None or moves.cost(row) == inf:
                row = self.rules.best_row(person, values, effort, unit)
            self._set(person, row)
            self._charge(person, effort)

    def sweep(self, effort: Effort, noise: float = 0, anew: bool = False) -> int:
        """Visit everyone once; `anew` has CP-SAT redo their row. Returns how many changed."""
        changed = 0
        order = self._rng.permutation(len(self.rows))
        if anew:  # those with the fewest shifts are the likeliest to be stuck
            order = order[np.argsort(self.rows[order].sum(axis=1), kind="stable")]
        for person in order.tolist():
            if not effort.left:
                break
            moves, row = self.rules.moves[person], self.rows[person]
            values, unit = self._values(person, seek_cover=True)
            if noise:
                values += noise * self._unit * self._rng.logistic(size=len(values))
            if anew and not moves.complete:
                with suppress(NoRow):
                    row = self.rules.best_row(person, values, effort, unit)
            new = moves.improve(row, values, self.rows)
            if (new != self.rows[person]).any() and self._gains(person, new, values):
                self._set(person, new)
                changed += 1
            self._charge(person, effort)
        return changed

    def trade(self, effort: Effort) -> int:
        """Let everyone exchange periods with their best partner. Returns how many did."""
        changed, tried = 0, set()
        for person in self._rng.permutation(len(self.rows)).tolist():
            skills = self.allocations.posts.holds[:, person].tobytes()
            like = skills, self.rows[person].tobytes(), self.rules.moves[person]
            if like in tried or not effort.left:
                continue
            tried.add(like)
            gains = self.allocations.exchanges(person)
            week = self.rules.setting.problem.tour_length
            for other, periods in promising_trades(self.rows, person, gains, week):
                effort.spend(6e-5)
                if self._traded([person, other], periods, gains[other, periods].sum()):
                    changed += 1
                    break
            effort.spend(3e-4)
            self._charge(person, effort)
        return changed

    def _traded(self, pair: list[int], periods: Flags, gain: float) -> bool:
        rows = self.rows[pair] ^ periods
        for person, row in zip(pair, rows, strict=True):
            gain += self._costs[person] - self.rules.moves[person].cost(row)
            if gain == -inf:
                return False
        spare = self._spare + sum(map(self._cover_change, pair, rows))
        if gain <= 1e-10 * self._unit or (spare < np.minimum(self._spare, 0)).any():
            return False
        for person, row in zip(pair, rows, strict=True):
            self._set(person, row)
        return True

    def descend(self, effort: Effort) -> None:
        """Sweep until hardly anyone changes."""
        for _ in range(10):
            if self.sweep(effort) <= len(self.rows) // 50:
                break

    def rebuild(self, effort: Effort) -> None:
        """Have CP-SAT find the rows that small moves cannot reach, and descend from there."""
        if not all(moves.complete for moves in self.rules.moves):
            self.sweep(effort.part(0.3), anew=True)
        self.descend(effort)

    def anneal(self, effort: Effort, after_sweep: Callable[[], None]) -> None:
        """Cool from hot to cold, faster if the effort would not last."""
        budget, done = effort.left, 0.0
        while done < 1 and effort.left:
            noise = _HOT * (_COLD / _HOT) ** done
            for _ in range(_SWEEPS_PER_LEVEL):
                self.sweep(effort, noise)
            self.trade(effort)
            after_sweep()
            done = max(done + 1 / _LEVELS, 1.2 * (1 - effort.left / budget))
        self.descend(effort)
        if self.trade(effort):
            self.descend(effort)

    def adopt(self, rows: Flags) -> None:
        for person in np.flatnonzero((rows != self.rows).any(axis=1)).tolist():
            self._set(person, rows[person])

    def _values(self, person: int, seek_cover: bool) -> tuple[Floats, float]:
        """Per period what having the person on duty is worth, and the size of what matters."""
        setting, row = self.rules.setting, self.rows[person]
        # Where nobody is short, spare people still work, in proportion to the demand.
        crowding = setting.need / (self.rows.sum(axis=0) - row + 1)
        tie_break = np.where(crowding > 0, self._liking * crowding / (1 + crowding), -1)
        values = self.allocations.marginal(person) + _TIE_BREAK * self._unit * tie_break
        unit = min(self._unit, float(np.abs(values).max()))
        if seek_cover and self.rules.covers:
            periods = self.rules.cover_period
            needed = self.rules.counts_for[person] & (self._spare < row[periods])
            values += 1000 * setting.most_at_stake * np.bincount(periods[needed], None, len(row))
        return values, unit

    def _gains(self, person: int, new: Flags, values: Floats) -> bool:
        if self.covered and (self._spare + self._cover_change(person, new) < 0).any():
            return False
        gain = (new.astype(float) - self.rows[person]) @ values
        saved = self._costs[person] - self.rules.moves[person].cost(new)
        return bool(gain + saved > 1e-10 * self._unit)

    def _cover_change(self, person: int, new: Flags) -> Ints:
        change = (new.astype(int) - self.rows[person])[self.rules.cover_period]
        return np.asarray(change * self.rules.counts_for[person])

    def _set(self, person: int, row: Flags) -> None:
        self._spare = self._spare + self._cover_change(person, row)
        self._costs[person] = self.rules.moves[person].cost(row)
        self.allocations.change(person, row)

    def _charge(self, person: int, effort: Effort) -> None:
        moves = self.rules.moves[person]
        effort.spend(8e-5 + moves.work + self.allocations.work)
        moves.work = self.allocations.work = 0
