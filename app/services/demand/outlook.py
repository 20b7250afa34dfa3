"""Demand for dated periods, in the forms that problem documents take."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import special

from app import limits
from app.forecast.history import Floats
from app.forecast.needs import Needs
from app.forecast.periods import Period
from app.forecast.sources import Sources
from app.problems.demand import Demand, Normal, Poisson
from app.solvers import distributions
from app.solvers.scenarios import draw

# A standard normal moved up by _SHIFTS and cut off at zero: its mean, and its relative spread.
_SHIFTS = np.linspace(6, 0, 601)
_LIFTS = np.exp(-(_SHIFTS**2) / 2) / np.sqrt(2 * np.pi) / special.ndtr(_SHIFTS)
_SPREADS = np.sqrt(1 - _LIFTS * (_SHIFTS + _LIFTS)) / (_SHIFTS + _LIFTS)


class Outlook:
    """In fully productive people, on average during each period."""

    def __init__(
        self,
        sources: Sources,
        periods: Sequence[Period],
        notes: Sequence[str] = (),
        dated: bool = True,
        intervals: bool = False,
    ) -> None:
        self.tasks, self.notes = list(sources.tasks), list(notes)
        self._needs = Needs(sources, periods, dated, intervals)

    @cached_property
    def means(self) -> dict[str, list[float]]:
        means = self._needs.settled + self._needs.mean
        for typed in self._needs.typed:
            for period, share in typed.shares.items():
                means[typed.task, period] += share * distributions.mean(typed.demand)
        return self._by_task(means)

    @property
    def is_empty(self) -> bool:
        return not any(any(means) for means in self.means.values())

    @cached_property
    def distributions(self) -> dict[str, list[Demand]]:
        """What was typed where a period has just that; else a normal with its mean and spread."""
        variance = self._needs.variance.copy()
        for typed in self._needs.typed:
            for period, share in typed.shares.items():
                variance[typed.task, period] += share**2 * _variance(typed.demand)
        table = [
            list(map(_normal_like, self.means[task], row))
            for task, row in zip(self.tasks, np.sqrt(variance).tolist(), strict=True)
        ]
        for typed in self._needs.typed:
            mean = distributions.mean(typed.demand)
            for period, share in typed.shares.items():
                if share == 1 and self.means[self.tasks[typed.task]][period] == mean:
                    table[typed.task][period] = typed.demand
        return dict(zip(self.tasks, table, strict=True))

    def draw(self, count: int, seed: int) -> Floats:
        """Scenario × task × period. A shift cut into several periods is drawn once for them all."""
        rng = np.random.default_rng(seed)
        drawn = self._needs.draw_learned(count, rng) + self._needs.settled
        for typed in self._needs.typed:
            people = draw(typed.demand, rng, count)
            for period, share in typed.shares.items():
                drawn[:, typed.task, period] += share * people
        return drawn

    def scenarios(self, count: int, seed: int) -> list[dict[str, list[float]]]:
        return [self._by_task(scenario) for scenario in self.draw(count, seed)]

    def _by_task(self, table: Floats) -> dict[str, list[float]]:
        return dict(zip(self.tasks, np.minimum(table, limits.NUMBER).tolist(), strict=True))


def _variance(demand: Demand) -> float:
    if isinstance(demand, int | float):
        return 0
    if isinstance(demand, Poisson):
        return demand.mean
    mean = distributions.mean(demand)
    return max(0, demand.sd**2 - mean * (mean - demand.mean))


def _normal_like(mean: float, sd: float) -> Demand:
    """Negative draws are drawn again, so the stated mean must lie below the one that is wanted.

    The mean is always kept. The spread cannot exceed that of a half-normal, 76% of the mean.
    """
    if mean == 0 or sd == 0:
        return mean
    if sd / mean <= _SPREADS[0]:
        return Normal(type="normal", mean=mean, sd=sd)
    shift = float(np.interp(sd / mean, _SPREADS, _SHIFTS))
    scale = mean / distributions.mean(Normal(type="normal", mean=shift, sd=1))
    return Normal(type="normal", mean=shift * scale, sd=min(scale, limits.NUMBER))
