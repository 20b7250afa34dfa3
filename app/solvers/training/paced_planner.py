"""Planning where some skills count for less than their hours."""

from dataclasses import replace
from math import inf

import numpy as np

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats
from app.solvers.training.cover import Cover
from app.solvers.training.drafting import padded
from app.solvers.training.joint_model import JointModel
from app.solvers.training.needs import Needs
from app.solvers.training.planner import MOVES, Planner
from app.solvers.training.undone import without_the_best

_MOVES_PER_ATTEMPT = 30
_UNDONE_PER_ATTEMPT = 4


class PacedPlanner(Planner):
    """Two teams without paces enclose this one. With everybody at their best pace there is a
    bound, and with everybody at their lowest, a plan that holds. Weighted needs close the gap."""

    _is_enclosed = False

    def run(self, stop: Stop, start: Flags | None = None, patience: float = inf) -> Planner:
        if not self.finished and not self._is_enclosed:
            self._is_enclosed = True
            self._enclose(stop, min(patience, 1))
        return super().run(stop, start if self.best is None else self.best, patience)

    def _enclose(self, stop: Stop, patience: float) -> None:
        cover, possible = self.needs.cover, self.team.given | self.team.open
        fastest = cover.paces_with(possible).max(axis=1) * cover.hours
        hopeful = self._unpaced(replace(cover, hours=fastest, paces=None), stop, patience)
        self.bound = max(self.bound, hopeful.bound)
        self.rows |= self.needs.rows_of(hopeful.needs.sets[sorted(hopeful.rows)])
        if hopeful.best is not None:
            self._improve(hopeful.best, _MOVES_PER_ATTEMPT, stop.within(stop.remaining / 3))
        if self.best is None and not self.finished:
            wary = self._unpaced(cover.slowest(possible), stop, patience)
            if wary.best is not None:
                self.offer(wary.best, stop)

    def _unpaced(self, cover: Cover, stop: Stop, patience: float) -> Planner:
        seed = int(self.rng.integers(2**31))
        planner = Planner(
            self.team, Needs(cover), seed, allowance=self.allowance, affordable=self.affordable
        )
        return planner.run(stop.within(stop.remaining / 4), patience=patience)

    def model(self, stop: Stop) -> JointModel | None:
        built = JointModel(self.team, np.ones((len(self.team.caps), 1), dtype=bool))
        built.keep_caps_and_spread()
        sets = self.needs.sets[sorted(self.rows)]
        return built if built.require_all(0, self.needs.cover, sets, self.allowance, stop) else None

    def _anneal(self, effort: float, stop: Stop) -> bool:
        """The annealing and the pattern LP know no paces."""
        if self.best is not None:
            self._improve(self.best, int(4 * MOVES * effort), stop)
        return True

    def _improve(self, plan: Flags, moves: int, stop: Stop) -> None:
        """Mend and trim greedily; then again and again, with a few trainings undone."""
        team, attempts, start = self.team, moves // _MOVES_PER_ATTEMPT, plan
        while attempts > 0 and not self.finished and not stop.due:
            mended = self._mended(start, stop)
            if mended is not None and team.price(mended) <= self.ceiling:
                if self.verify(mended, stop):
                    self._keep(mended)
                elif self._learned:
                    start = mended
                    continue
            if mended is not None and team.price(mended) <= max(team.price(plan), self.ceiling):
                plan = mended
            attempts, start = attempts - 1, plan.copy()
            spare = self.rng.permutation(np.argwhere(plan & team.open & ~team.relied_on(plan)))
            start[tuple(spare[:_UNDONE_PER_ATTEMPT].T)] = False

    def _mended(self, plan: Flags, stop: Stop) -> Flags | None:
        """With what the known needs lack, by the best value for its cost, and nothing spare."""
        team, needs, plan = self.team, self.needs, plan.copy()
        prices = (team.costs + 1e-9) * self.rng.uniform(1, 1.3, plan.shape)
        while len(rows := needs.unmet(plan, self.allowance)):
            room = team.caps - plan.sum(axis=1)
            gains = self._gains(plan, rows) * (team.open & ~plan & (room > 0)[:, None])
            if stop.due or gains.max() <= 0:
                return None
            plan[np.unravel_index(np.argmax(gains / prices), plan.shape)] = True
            plan = team.closed(plan)
        self._trim(plan, prices, stop)
        plan = padded(team, plan, self.rng)
        return plan if team.allows(plan) else None

    def _gains(self, plan: Flags, rows: np.ndarray) -> Floats:
        """People by tasks: about the hours that a training brings to these unmet needs."""
        needs, cover = self.needs, self.needs.cover
        sets, rates = needs.sets[rows], cover.paces_with(self.team.open) * cover.hours[:, None]
        capacity, short = cover.capacity(plan, sets), needs.shortfalls(plan)[rows] - self.allowance
        holds = plan @ sets.T > 0
        lacks_heads = (holds.sum(axis=0) < needs.heads[rows]) * max(cover.hours.max(), 1)
        gains: Floats = (~holds * lacks_heads) @ (sets > 0)
        for task, weights in enumerate(sets.T):
            more = np.minimum(np.outer(weights, rates[:, task]) - capacity, short[:, None])
            gains[:, task] += np.maximum(more, 0).sum(axis=0)
        return gains

    def _trim(self, plan: Flags, prices: Floats, stop: Stop) -> None:
        needs, cover = self.needs, self.needs.cover
        capacity, holds = cover.capacity(plan, needs.sets), needs.sets @ plan.T > 0
        wanted = needs.peaks - self.allowance - needs.tolerance
        rates = cover.paces_with(plan) * cover.hours[:, None]
        spare = np.argwhere(plan & self.team.open)
        for person, task in spare[np.argsort(-prices[tuple(spare.T)])]:
            if stop.due or self.team.relied_on(plan)[person, task]:
                continue
            was = capacity[:, person].copy(), holds[:, person].copy()
            plan[person, task] = False
            capacity[:, person] = (needs.sets * rates[person] * plan[person]).max(axis=1)
            holds[:, person] = needs.sets @ plan[person] > 0
            is_short = without_the_best(capacity, cover.absences) < wanted
            if is_short.any() or (holds.sum(axis=1) < needs.heads).any():
                plan[person, task], (capacity[:, person], holds[:, person]) = True, was
