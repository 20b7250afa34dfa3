"""Simulated annealing on the known needs, for teams whose first plan is not proven the cheapest."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from app.solvers.cpsat import interrupting
from app.solvers.stop import Stop
from app.solvers.training import walk
from app.solvers.training.arrays import Flags, Floats, Whole, overlaps
from app.solvers.training.needs import Needs
from app.solvers.training.team import Team

_FIRST_WEIGHT = 0.5
_MENDING_WEIGHT = 0.1
_MENDING_SWEEPS = 300


class Annealing:
    """A walk that goes on from where it was, with the weights that it has learned."""

    def __init__(
        self, team: Team, needs: Needs, allowance: float, plan: Flags, rng: np.random.Generator
    ) -> None:
        self.team, self.needs, self.allowance, self.rng = team, needs, allowance, rng
        self.plan = plan.copy()
        """Where the walk stands. It keeps the manager's limits, and may leave needs unmet."""
        self.found: Flags | None = None
        """The cheapest plan of the latest stretch that meets the needs known at its start."""
        self.weights: Floats = np.zeros(0)
        self._order = needs.cover.longest_first
        self._back = np.argsort(self._order)

    @contextmanager
    def running(self, bound: float, ceiling: float, sweeps: int, stop: Stop) -> Iterator[None]:
        """Look for a plan within these prices, on another core, while the caller does its work."""
        rules = self._rules(self.plan)
        state = self._state(rules, self.plan)
        best = np.zeros_like(state.plan)
        prices = self._scaled(bound), self._scaled(ceiling)
        with interrupting(stop, lambda: state.halt.fill(1)), ThreadPoolExecutor(1) as pool:
            has_found = pool.submit(walk.walk, rules, state, best, *prices, sweeps, False)
            yield
        self.plan, self.found = state.plan[self._back], None
        if has_found.result():
            self.found = best[self._back]

    def mended(self, plan: Flags, ceiling: float, stop: Stop) -> Flags | None:
        """The first plan that meets the known needs on the way downhill from this one."""
        rules = self._rules(plan)
        state = self._state(rules, plan)
        weights = np.where(state.spare_hours < 0, np.minimum(self.weights, 0.1), self.weights)
        state = state._replace(weights=weights + _MENDING_WEIGHT)
        best, high = np.zeros_like(plan), self._scaled(ceiling)
        with interrupting(stop, lambda: state.halt.fill(1)):
            has_found = walk.walk(rules, state, best, high, high, _MENDING_SWEEPS, True)
        return best[self._back] if has_found else None

    def _scaled(self, price: float) -> float:
        return (price + 0.5 - self.team.price(self.team.given)) / self.team.typical_price

    def _rules(self, plan: Flags) -> walk.Rules:
        team, needs, order = self.team, self.needs, self._order
        given, fewest, most = team.given[order].sum(axis=1), 0, team.caps[order]
        if team.spread is not None:
            counts = plan.sum(axis=1)
            fewest = int(self.rng.integers(counts.max() - team.spread, counts.min() + 1))
            most = np.minimum(most, fewest + team.spread)
        return walk.Rules(
            hours=needs.hours.counts[order] / max(needs.hours.counts.max(), 1),
            absences=needs.cover.absences,
            prices=np.c_[team.prices.counts[order] / team.typical_price, np.zeros(len(order))],
            open=team.open[order],
            fewest=fewest - given,
            most=most - given,
            before=team.before if team.has_prerequisites else team.before[:0],
            renews=(team.renews | team.present)[order],
            needs_of=_words(np.c_[needs.sets, np.zeros(len(needs.sets), dtype=bool)].T),
        )

    def _state(self, rules: walk.Rules, plan: Flags) -> walk.State:
        """It starts with no holders at all, and takes in one person after another."""
        needs, count = self.needs, len(self.needs.sets)
        self.weights = np.r_[self.weights, np.full(count - len(self.weights), _FIRST_WEIGHT)]
        given, plan = self.team.given[self._order], plan[self._order]
        required, longest = needs.required(self.allowance), max(needs.hours.counts.max(), 1)
        heads = np.maximum(needs.heads, (required > 0) * (rules.absences - (-required // longest)))
        held = _words(overlaps(given, needs.sets) > 0)
        state = walk.State(
            plan=plan,
            learned=np.argsort(~plan | given, axis=1, kind="stable"),
            taken=(plan & ~given).sum(axis=1),
            given=held,
            holds=np.zeros_like(held),
            once=np.zeros_like(held),
            spare_hours=(0.5 - required) / longest,
            spare_heads=-heads.astype(float),
            last_absent=np.full(count, 0.0 if rules.absences else 1.0),
            first_present=np.zeros(count),
            ties=np.zeros(count, dtype=np.int64),
            weights=self.weights,
            short=_words(heads[None] > 0)[0],
            tight=_words(np.ones((1, count), dtype=bool))[0],
            random=self.rng.integers(2**62, size=1),
            halt=np.zeros(1, dtype=np.int64),
        )
        for person in range(len(plan)):
            walk.update(rules, state, person)
        return state


def _words(flags: Flags) -> Whole:
    """Each row as the bits of 64-bit words, the lowest first."""
    padded = np.zeros((len(flags), -(-flags.shape[1] // 64) * 64), dtype=bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1, bitorder="little").view("<i8").astype(np.int64)
