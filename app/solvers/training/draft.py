"""Local search with row weights: add a training for a short set, drop the least missed one."""

import numpy as np

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats, Whole, overlaps
from app.solvers.training.needs import Needs
from app.solvers.training.team import Team

_NEVER = 1e30


class Draft:
    """A plan within the manager's limits, and how each known set of tasks fares under it."""

    def __init__(
        self, team: Team, needs: Needs, allowance: float, plan: Flags, rng: np.random.Generator
    ) -> None:
        self.team, self.needs, self.allowance, self.rng = team, needs, allowance, rng
        self._known_before = team.present.sum(axis=1) * (team.spread is None)
        self.hours = needs.hours.counts.astype(float)
        self.levels = np.unique(self.hours)
        self._steps = np.diff(self.levels, prepend=0)
        self._level = np.searchsorted(self.levels, self.hours)
        self._prices = team.prices.counts / team.typical_price + 1e-3
        self._changed = np.full(plan.shape, -10)
        self.clock = 0
        self.weights: Floats = np.zeros(0)
        self.restart(plan)

    def restart(self, plan: Flags) -> None:
        """Go on from this plan, with the weights learned so far."""
        self.plan = plan.copy()
        self.price = self.team.price(plan)
        self.counts = plan.sum(axis=1)
        self.fewest, self.most = 0, self.team.caps
        if self.team.spread is not None:
            self.fewest = int(self.counts.min())
            self.most = np.minimum(self.team.caps, self.fewest + self.team.spread)
        self.catch_up()

    def catch_up(self) -> None:
        """Take in the sets that have been found since."""
        self.sets, self.heads = self.needs.sets, self.needs.heads
        self._sets = self.sets.astype(float)
        self.required = self.needs.required(self.allowance).astype(float)
        self.weights = np.r_[self.weights, np.ones(len(self.sets) - len(self.weights))]
        self.known = overlaps(self.plan, self.sets).astype(np.int16)
        self.holders = np.zeros((len(self.levels), len(self.sets)), dtype=np.int64)
        """Per level of hours and set, the holders who work at least that long."""
        np.add.at(self.holders, self._level, self.known > 0)
        self.holders = self.holders[::-1].cumsum(axis=0)[::-1].copy()

    def flip(self, person: int, task: int) -> None:
        self.plan[person, task] ^= True
        change = 1 if self.plan[person, task] else -1
        before = self.known[person] > 0
        self.known[person, self.sets[:, task]] += change
        self.holders[: self._level[person] + 1] += change * (before != (self.known[person] > 0))
        self.counts[person] += change
        self.price += change * int(self.team.prices.counts[person, task])
        self._changed[person, task] = self.clock

    def slack(self) -> Floats:
        """Units of hours to spare per set; negative where it is short."""
        left = self._steps @ np.maximum(self.holders - self.needs.cover.absences, 0)
        slack = left - self.required
        if self.heads.any():  # a holder counts as the longest hours
            spare = (self.holders[0] - self.heads) * max(self.levels[-1], 1)
            np.minimum(slack, spare, out=slack, where=self.heads > 0)
        return np.asarray(slack)

    def _last_absent(self, rows: Whole, extra: int) -> Floats:
        """A holder adds no more hours than the last absent one has, who would be back instead."""
        hours: Floats = self._steps @ (self.holders[:, rows] >= self.needs.cover.absences + extra)
        return np.where(hours > 0, hours, self.levels[-1])

    def gains(self, slack: Floats) -> Floats:
        """People by tasks: the weighted shortage that each training would end."""
        rows = np.flatnonzero(slack < 0)
        worth = np.minimum(
            self.hours[:, None], np.minimum(self._last_absent(rows, 0), -slack[rows])
        )
        gains: Floats = (worth * (self.known[:, rows] == 0) * self.weights[rows]) @ self._sets[rows]
        return gains

    def harms(self, slack: Floats, people: Whole | slice = slice(None)) -> Floats:
        """People by tasks: the weighted shortage that losing each skill would cause."""
        matters = (self.required > 0) | (self.heads > 0)
        rows = np.flatnonzero((slack < self.levels[-1]) & matters)
        lost = np.minimum(self.hours[people, None], self._last_absent(rows, 1))
        lost = np.maximum(lost - np.maximum(slack[rows], 0), 0) * self.weights[rows]
        harms: Floats = (lost * (self.known[people][:, rows] == 1)) @ self._sets[rows]
        return harms

    def repair(self, ceiling: float, moves: int, stop: Stop) -> bool:
        """Meet every known need at up to this price, unless so many moves bring no progress."""
        least, until = np.inf, self.clock + moves
        while self.clock < until and not stop.due:
            self.clock += 1
            while self.price > ceiling:
                if not self._drop():
                    return False
            slack = self.slack()
            short = np.flatnonzero(slack < 0)
            if not len(short):
                return True
            if (shortage := -slack[short].sum()) < least:
                least, until = shortage, self.clock + moves
            self.weights[short] += 1
            self._add(slack, int(short[self.rng.integers(len(short))]))
        return False

    def _add(self, slack: Floats, row: int) -> None:
        useful = self.team.open & self.sets[row] & (self.known[:, row] == 0)[:, None]
        prices, team = self._prices, self.team
        if team.has_prerequisites:
            lacking = ~team.renews * overlaps(~self.plan, team.before)
            useful &= (lacking == 0) | (lacking < (self.most - self.counts)[:, None])
            prices = prices + ~team.renews * ((prices * ~self.plan) @ team.before.T)
        gains = self.gains(slack)
        full = np.flatnonzero((self.counts >= self.most) & useful.any(axis=1))
        if len(full):
            spare = (self.plan & team.open & ~team.relied_on(self.plan))[full]
            harms = np.where(spare, self.harms(slack, full), _NEVER)
            harms += spare * self._is_fresh(full) * _NEVER / 1e10 + self._noise(harms.shape)
            gains[full] -= harms.min(axis=1)[:, None]
            useful[full] &= spare.any(axis=1, keepdims=True)
        people, tasks = np.nonzero(useful)
        if not len(people):
            return
        score = gains[people, tasks] / prices[people, tasks]
        score -= (self.clock - self._changed[people, tasks] <= 2) * _NEVER / 1e10
        ties = np.flatnonzero(score >= score.max() - 1e-9)
        load = (self.counts - self._known_before)[people[ties]]
        pick = ties[np.argmin(load + 1.5 * self.rng.random(len(ties)))]
        person = int(people[pick])
        if self.counts[person] >= self.most[person]:
            self.flip(person, int(harms[np.searchsorted(full, person)].argmin()))
        self.flip(person, int(tasks[pick]))
        if team.has_prerequisites:
            for task in np.flatnonzero((team.closed(self.plan) & ~self.plan)[person]).tolist():
                self.flip(person, task)

    def _is_fresh(self, people: Whole) -> Flags:
        return np.asarray(self.clock - self._changed[people] <= 1)

    def _noise(self, shape: tuple[int, ...]) -> Floats:
        return self.rng.random(shape) * 1e-3

    def droppable(self) -> Flags:
        free = self.plan & self.team.open & ~self.team.relied_on(self.plan)
        return np.asarray(free & (self.counts > self.fewest)[:, None])

    def _drop(self) -> bool:
        people, tasks = np.nonzero(self.droppable() & (self.team.prices.counts > 0))
        if not len(people):
            return False
        score = (self.harms(self.slack())[people, tasks] + 1e-6) / self._prices[people, tasks]
        changed = self._changed[people, tasks]
        score += (self.clock - changed <= 1) * _NEVER
        ties = np.flatnonzero(score <= score.min() * (1 + 1e-9))
        pick = ties[np.argmin(changed[ties] + self.rng.random(len(ties)))]
        self.flip(int(people[pick]), int(tasks[pick]))
        return True

    def thicken(self) -> None:
        """One more training, at random, for all who have room: a blunt way to a plan that holds."""
        choices = self.team.ready_for(self.plan) & ~self.plan
        choices &= (self.counts < self.team.caps)[:, None]
        people = np.flatnonzero(choices.any(axis=1))
        plan = self.plan.copy()
        plan[people, (choices * self.rng.random(choices.shape))[people].argmax(axis=1)] = True
        if self.team.allows(plan):
            self.restart(plan)

    def trim(self, stop: Stop) -> None:
        """Drop the trainings that no known set needs, the dearest first."""
        spare = np.argwhere(self.droppable() & (self.harms(self.slack()) == 0))
        for person, task in spare[np.argsort(-self._prices[tuple(spare.T)], kind="stable")]:
            if self.counts[person] > self.fewest and not stop.due:
                self.flip(person, task)
                if (self.slack() < 0).any():
                    self.flip(person, task)
