"""The people needed per task in dated periods, on average over each period. Nothing is rounded."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean

import numpy as np

from app.forecast.history import Floats
from app.forecast.periods import Period
from app.forecast.sources import Sources, people_for
from app.forecast.spread import Spread, correlation, draw_together
from app.forecast.stretches import DatedShift, Stretch, stretches
from app.problems.demand import Demand


@dataclass(frozen=True)
class TypedShift:
    """What was typed for one task and dated shift, and the share of it that each period gets."""

    task: int
    demand: Demand
    shares: dict[int, float]


class Needs:
    """The sum of a settled part, a learned part and typed-in parts. Arrays are task × period."""

    def __init__(self, sources: Sources, periods: Sequence[Period], dated: bool = True) -> None:
        """Periods that are not `dated` stand for their weekday in any week."""
        self._sources, self._dated = sources, dated
        self._windows = [period.minutes_from(period.day) for period in periods]
        self._spreads = {
            window: [task.spread(*window) for task in sources.learned.values()]
            for window in set(self._windows)
        }
        self._rows = [sources.tasks.index(task) for task in sources.learned]
        self._typed: dict[tuple[int, date, str], TypedShift] = {}
        self.settled, self.mean, self.variance = np.zeros((3, len(sources.tasks), len(periods)))
        for column, parts in enumerate(stretches(periods, sources.shifts)):
            self._add_shifts(column, periods[column], parts)
            spreads = self._spreads[self._windows[column]]
            for row, spread in zip(self._rows, spreads, strict=True):
                self._add_learned(row, column, periods[column], parts, spread)

    @property
    def typed(self) -> list[TypedShift]:
        return list(self._typed.values())

    def draw_learned(self, count: int, rng: np.random.Generator) -> Floats:
        """Scenario × task × period. Tasks rise and fall together as they did at those hours."""
        drawn = np.zeros((count, *self.mean.shape))
        if not self._rows:
            return drawn
        together = {window: correlation(spreads) for window, spreads in self._spreads.items()}
        for column, window in enumerate(self._windows):
            mean, variance = self.mean[self._rows, column], self.variance[self._rows, column]
            drawn[:, self._rows, column] = draw_together(
                mean, variance, together[window], count, rng
            )
        return drawn

    def _add_shifts(self, column: int, period: Period, parts: list[Stretch]) -> None:
        shares: dict[DatedShift, float] = defaultdict(float)
        for part in parts:
            for dated_shift in part.shifts:
                share = (part.end - part.start) / 60 / period.hours
                shares[dated_shift] = (
                    1 if part.is_shift else shares[dated_shift] + share / part.sharers
                )
        for (day, shift), share in shares.items():
            for row, task in enumerate(self._sources.tasks):
                factor, people = self._sources.adjustment(task, day, shift)
                self.settled[row, column] += share * people
                demand = self._sources.typed.get(task, {}).get((day.weekday(), shift.name))
                if demand and factor:
                    key = (row, day, shift.name)
                    typed = self._typed.setdefault(key, TypedShift(row, demand, {}))
                    typed.shares[column] = share * factor

    def _add_learned(
        self, row: int, column: int, period: Period, parts: list[Stretch], spread: Spread
    ) -> None:
        task = self._sources.tasks[row]
        forecast, volume = self._sources.learned[task], 0.0
        for part in parts:
            changes = [self._sources.adjustment(task, day, shift) for day, shift in part.shifts]
            changes = changes or [self._sources.adjustment(task, part.day, None)]
            factor = fmean(change.factor for change in changes)
            usual = forecast.expected(period.day.weekday(), part.start, part.end)
            volume += usual * factor / part.sharers
        drift = forecast.drift(period.day) if self._dated else 0
        each = people_for(1, self._sources.handling_minutes[task], period.hours)
        self.mean[row, column] = volume * each
        self.variance[row, column] = (spread.variance(volume) + drift * volume**2) * each**2
