"""The one sampler of demand and absence. Arrays are [period, scenario, task or person].

Every random number is a function of the seed and of its place, so a period gets the same draws
whichever others are asked for, and a person the same luck whoever is added after them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from app.problems.demand import Demand, NegativeBinomial, Normal, Poisson
from app.solvers import distributions
from app.solvers.compiled import Flags2, Flags3, Floats, Floats2, Floats3, Ints, compiled
from app.solvers.distributions import NEGLIGIBLE

_DEMAND, _ABSENCE, _OTHER, _PERIOD = range(4)
_LONGEST_SUM = 20_000
"""Terms of a discrete distribution that are added up; beyond, quantiles are found by bisection."""


class Forecast:
    """A demand per period and task."""

    def __init__(self, periods: Sequence[Sequence[Demand]]) -> None:
        self.demands = periods
        self.means: Floats2 = np.array([list(map(distributions.mean, row)) for row in periods])
        self._stated = np.array([list(map(_parameters, row)) for row in periods])
        self.is_certain = not self._stated[..., 2].any()

    @classmethod
    def of(
        cls, series: Mapping[str, Sequence[Demand]], tasks: Sequence[str], periods: int
    ) -> "Forecast":
        """From a document's series per task. A task without one has no demand."""
        return cls(list(zip(*(series.get(task) or [0.0] * periods for task in tasks), strict=True)))

    def quantiles(self, periods: Ints, shares: Floats3) -> Floats3:
        """For each share in [0, 1), the demand that is not exceeded that often."""
        discrete, mean, sd = np.moveaxis(self._stated[periods], 2, 0).copy()
        shares = np.clip(shares, NEGLIGIBLE, 1 - NEGLIGIBLE)
        demand = np.repeat(mean[:, None], shares.shape[1], axis=1)
        rows, tasks = np.nonzero((sd > 0) & (discrete == 0))
        centre, spread = mean[rows, tasks, None], sd[rows, tasks, None]
        below_zero = special.ndtr(-centre / spread)
        z = special.ndtri(below_zero + shares[rows, :, tasks] * (1 - below_zero))
        demand[rows, :, tasks] = np.maximum(centre + spread * z, 0)
        left = (sd > 0) & (discrete == 1)
        _count_up(mean, sd, np.ascontiguousarray(shares), left, demand)
        for row, task in np.argwhere(left):
            law = self.demands[periods[row]][task]
            assert isinstance(law, Poisson | NegativeBinomial)
            demand[row, :, task] = distributions.bisect(law, shares[row, :, task])
        return demand


@dataclass(frozen=True)
class Sampler:
    """Stratified draws are for building a plan on; independent ones are for judging it."""

    seed: int
    count: int
    stratified: bool
    stream: int = 0
    """Samplers that differ in this, or in `stratified`, are independent of each other."""
    batches: int = 1
    """A stratified sample is this many Latin hypercubes in a row, which together form a finer
    one. The spread of their means gives a standard error that errs on the high side."""

    def demand(self, forecast: Forecast, periods: ArrayLike | None = None) -> Floats3:
        chosen = _indices(range(len(forecast.means)) if periods is None else periods)
        return forecast.quantiles(chosen, self._shares(_DEMAND, chosen, forecast.means.shape[1]))

    def demand_across(self, forecast: Forecast, periods: Sequence[int]) -> tuple[Floats2, Ints]:
        """One sample of several periods: demand[scenario, task], and each scenario's period."""
        picks = self._shares(_PERIOD, _indices(periods[:1]), 1).ravel() * len(periods)
        period = _indices(periods)[picks.astype(np.int64)]
        demand = self._shares(_DEMAND, _indices(periods[:1]), forecast.means.shape[1])
        for index in np.unique(period):
            own = period == index
            demand[:, own] = forecast.quantiles(_indices([index]), demand[:, own])
        return demand[0], period

    def present(self, absence_rate: float, people: int, periods: ArrayLike) -> Flags3:
        """Who comes if scheduled. Stratified, a person is absent equally often in every period:
        otherwise a plan would chase the luck of the draw."""
        chosen = _indices(periods)
        present = np.ones((len(chosen), self.count, people), dtype=bool)
        limit = np.full(people, float(absence_rate))
        if self.stratified:
            # Golden-ratio steps spread the roundings up and down evenly over the people.
            rounding = (self._key(_ABSENCE) / 2**63 + np.arange(people) * 0.6180339887498949) % 1
            limit = np.floor(absence_rate * self.count + rounding) / self.count
        step = max(1, 2**20 // max(1, self.count * people))
        for first in range(0, len(chosen) if absence_rate else 0, step):
            some = slice(first, first + step)
            present[some] = self.luck(people, chosen[some]) >= limit
        return present

    def luck(self, columns: int, periods: ArrayLike) -> Floats3:
        """The shares behind absence. For groups, pass them to `turnout`."""
        return self._shares(_ABSENCE, _indices(periods), columns)

    def shares(self, columns: int, periods: ArrayLike) -> Floats3:
        """Numbers in [0, 1) for any other purpose."""
        return self._shares(_OTHER, _indices(periods), columns)

    def _shares(self, purpose: int, periods: Ints, columns: int) -> Floats3:
        assert self.count % self.batches == 0
        shares = np.empty((len(periods), self.count, columns))
        _fill(self._key(purpose), periods, self.batches if self.stratified else 0, shares)
        return shares

    def _key(self, purpose: int) -> int:
        entropy = np.random.SeedSequence([self.seed, self.stream, int(self.stratified), purpose])
        return int(entropy.generate_state(1, np.uint64)[0]) >> 1


def listed_demand(
    scenarios: Sequence[Mapping[str, Sequence[float]]],
    tasks: Sequence[str],
    periods: int,
    at_least: int = 1,
) -> Floats3:
    """A document's scenarios, repeated whole until there are enough to carry draws of absence."""
    demand = np.zeros((periods, len(scenarios), len(tasks)))
    for number, scenario in enumerate(scenarios):
        for task, name in enumerate(tasks):
            demand[:, number, task] = scenario.get(name, 0)
    return np.tile(demand, (1, ceil(at_least / len(scenarios)), 1))


def turnout(scheduled: int, absence_rate: float, luck: Floats) -> Floats:
    """How many of a group come. The same luck serves nearby head counts alike."""
    table = distributions.attendance(scheduled, absence_rate)
    return table.values[np.searchsorted(np.cumsum(table.probabilities[:-1]), luck)]


def quantiles(demand: Demand, shares: Floats) -> Floats:
    return Forecast([[demand]]).quantiles(_indices([0]), shares.reshape(1, -1, 1)).ravel()


def draw(demand: Demand, rng: np.random.Generator, count: int) -> Floats:
    """Independent draws of one demand."""
    return quantiles(demand, rng.random(count))


def _indices(periods: ArrayLike) -> Ints:
    return np.array(periods, dtype=np.int64)


def _parameters(demand: Demand) -> tuple[bool, float, float]:
    """Whether it is discrete, and its stated mean and spread."""
    if isinstance(demand, int | float):
        return False, demand, 0.0
    if isinstance(demand, Normal):
        return False, demand.mean, demand.sd
    sd = demand.mean**0.5 if isinstance(demand, Poisson) or not demand.mean else demand.sd
    return True, demand.mean, sd


@compiled
def _mix(key: int, index: int) -> int:
    """Number `index` of the SplitMix64 sequence that starts at `key`, less its last bit."""
    bits = np.uint64(key) + np.uint64(index + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@compiled
def _fill(key: int, periods: Ints, batches: int, shares: Floats3) -> None:
    """Without batches, the numbers are independent."""
    count, unit = shares.shape[1], 2.0**-63 * (1 - 2.0**-30)
    rank, size = np.empty(count, np.int64), count // max(batches, 1)
    for row in range(len(periods)):
        for column in range(shares.shape[2]):
            own = _mix(_mix(key, periods[row]), column)
            # Two shuffles: the batches within each slice, then the slices within each batch.
            for at in range(count if batches else 0):
                batch, part = at // size, at % size
                other = int(_mix(own, count + at) * unit * (batch + 1)) * size + part
                rank[at] = rank[other]
                rank[other] = part * batches + batch
            for batch in range(batches):
                for at in range(batch * size, (batch + 1) * size):
                    back = int(_mix(own, 2 * count + at) * unit * (at - batch * size + 1))
                    rank[at], rank[at - back] = rank[at - back], rank[at]
            for at in range(count):
                share = _mix(own, at) * unit
                shares[row, at, column] = (rank[at] + share) / count if batches else share


@compiled
def _count_up(mean: Floats2, sd: Floats2, shares: Floats3, left: Flags2, demand: Floats3) -> None:
    """Poisson and negative binomial quantiles, by adding up probabilities where few are needed."""
    up_to = np.empty(_LONGEST_SUM)
    for row in range(len(mean)):
        for task in range(mean.shape[1]):
            if not left[row, task]:
                continue
            odds = max(sd[row, task] ** 2 / mean[row, task] - 1, 1e-300)
            chance = np.exp(-mean[row, task] * (np.log1p(odds) / odds))
            if chance < 1e-280:
                continue
            highest = 0.0
            for at in range(shares.shape[1]):
                highest = max(highest, shares[row, at, task])
            up_to[0], last = chance, 0
            while up_to[last] < highest and last + 1 < _LONGEST_SUM:
                chance *= (mean[row, task] + odds * last) / ((1 + odds) * (last + 1))
                up_to[last + 1] = up_to[last] + chance
                last += 1
            left[row, task] = up_to[last] < highest
            for at in range(shares.shape[1]):
                low, high = 0, last
                while low < high:
                    middle = (low + high) // 2
                    if up_to[middle] < shares[row, at, task]:
                        low = middle + 1
                    else:
                        high = middle
                demand[row, at, task] = low
