"""The people needed per task in dated periods, on average over each period. Nothing is rounded."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from statistics import fmean
from typing import Any

import numpy as np

from app.forecast.history import Floats
from app.forecast.periods import Period, Shift
from app.forecast.sources import Adjustment, Sources, people_for
from app.forecast.spread import Spread, correlation, draw_together, pooled
from app.forecast.stretches import DatedShift, Stretch, stretches
from app.problems.demand import Demand, NegativeBinomial, Normal, Poisson


@dataclass(frozen=True)
class TypedShift:
    """What was typed for one task and dated shift, and the share of it that each period gets."""

    task: int
    demand: Demand
    shares: dict[int, float]


class Needs:
    """The sum of a settled part, a learned part and typed-in parts. Arrays are task × period."""

    def __init__(
        self,
        sources: Sources,
        periods: Sequence[Period],
        dated: bool = True,
        intervals: bool = False,
    ) -> None:
        """Periods that are not `dated` stand for their weekday in any week.

        Of `intervals`, one that no shift lasts throughout has no demand, as nobody could serve it.
        """
        self._adjustment = cache(sources.adjustment)
        self._usual = cache(lambda task, *when: sources.learned[task].expected(*when))
        self._sources, self._dated = sources, dated
        self._windows = [period.minutes_from(period.day) for period in periods]
        windows = sorted(set(self._windows))
        by_task = [
            [task.spread(*window) for window in windows] for task in sources.learned.values()
        ]
        by_task = list(map(pooled, by_task)) if intervals else by_task
        self._spreads = {window: [own[n] for own in by_task] for n, window in enumerate(windows)}
        self._rows = [sources.tasks.index(task) for task in sources.learned]
        self._typed: dict[tuple[int, date, str], TypedShift] = {}
        self.settled, self.mean, self.variance = np.zeros((3, len(sources.tasks), len(periods)))
        for column, parts in enumerate(stretches(periods, sources.shifts, intervals)):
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
            if not mean.any():
                continue
            drawn[:, self._rows, column] = draw_together(
                mean, variance, together[window], count, rng
            )
        return drawn

    def _add_shifts(self, column: int, period: Period, parts: list[Stretch]) -> None:
        """Where shifts overlap, the largest of their needs counts: overlap adds no demand."""
        sources = self._sources
        for part in parts[:1] if parts and parts[0].is_shift else parts:
            share = (part.end - part.start) / 60 / period.hours / part.sharers
            share = 1 if part.is_shift else share
            is_special = any(day in sources.special_days for day, _ in part.shifts)
            for row, task in enumerate(sources.tasks):
                if part.shifts and (is_special or task in sources.typed):
                    self._add_largest(row, column, part, share)

    def _add_largest(self, row: int, column: int, part: Stretch, share: float) -> None:
        task = self._sources.tasks[row]
        week = self._sources.typed.get(task, {})

        def size(need: tuple[DatedShift, Adjustment]) -> float:
            (day, shift), change = need
            usual: Any = week.get((day.weekday(), shift.name), 0)
            return float(change.people + change.factor * getattr(usual, "mean", usual))

        (day, shift), (factor, people) = max(self._changes(task, part).items(), key=size)
        self.settled[row, column] += share * people
        demand = week.get((day.weekday(), shift.name))
        if demand and factor:
            demand = _beyond_chance(demand) if task in self._sources.simulated else demand
            typed = self._typed.setdefault((row, day, shift.name), TypedShift(row, demand, {}))
            typed.shares[column] = round(typed.shares.get(column, 0) + share * factor, 12)

    def _changes(self, task: str, part: Stretch) -> dict[DatedShift, Adjustment]:
        return {on: self._adjustment(task, *on, pooled=not part.is_shift) for on in part.shifts}

    def _factor(self, task: str, part: Stretch) -> float | None:
        """None without an override. One for a shift holds in its hours, whatever else is on."""
        sources = self._sources
        shifts: Sequence[tuple[date, Shift | None]] = part.shifts or [(part.day, None)]
        if sources.special_days.isdisjoint(day for day, _ in shifts):
            return None
        keys = {on: sources.override_key(task, *on) for on in shifts}
        if not any(keys.values()):
            return None
        named = [on for on, key in keys.items() if key and key.shift]
        pooled = bool(part.shifts) and not part.is_shift
        return fmean(self._adjustment(task, *on, pooled=pooled).factor for on in named or keys)

    def _expected(self, task: str, day: date, part: Stretch) -> tuple[float, float]:
        """An override stands in place of a holiday or an event, and not on top of it."""
        forecast, factor = self._sources.learned[task], self._factor(task, part)
        if self._dated and forecast.year:
            ordinary = factor is not None
            amount, doubt = forecast.expected_on(day, part.start, part.end, ordinary=ordinary)
        else:
            amount, doubt = self._usual(task, day.weekday(), part.start, part.end), 0
        return amount * (1 if factor is None else factor) / part.sharers, doubt / part.sharers

    def _add_learned(
        self, row: int, column: int, period: Period, parts: list[Stretch], spread: Spread
    ) -> None:
        task = self._sources.tasks[row]
        forecast, volume, doubt = self._sources.learned[task], 0.0, 0.0
        for part in parts:
            amount, sd = self._expected(task, period.day, part)
            volume, doubt = volume + amount, doubt + sd
        variance = float(spread.variance(volume))
        if task in self._sources.simulated:
            # A count's variance is that of its rate, plus its mean for the chance of single calls.
            variance = max(0, variance - volume) if spread.measured else 0
        drift = forecast.drift(period.day) if self._dated else 0
        each = people_for(1, self._sources.handling_minutes[task], period.hours)
        self.mean[row, column] = volume * each
        self.variance[row, column] = (variance + drift * volume**2 + doubt**2) * each**2


def recorded_needs(sources: Sources, periods: Sequence[Period], intervals: bool) -> Floats:
    """Task × period: the people that the work which came called for. NaN where that is unknown."""
    people = np.full((len(sources.tasks), len(periods)), np.nan)
    cut = list(zip(periods, stretches(periods, sources.shifts, intervals), strict=True))
    for task in sources.learned.keys() & sources.handling_minutes.keys():
        came, minutes = sources.learned[task].recorded_on, sources.handling_minutes[task]
        for column, (period, parts) in enumerate(cut):
            volume = sum(came(period.day, part.start, part.end) / part.sharers for part in parts)
            people[sources.tasks.index(task), column] = people_for(volume, minutes, period.hours)
    return people


def _beyond_chance(demand: Demand) -> Demand:
    """The rate behind a count of jobs that come one by one."""
    if isinstance(demand, NegativeBinomial) and demand.mean:
        return Normal(type="normal", mean=demand.mean, sd=(demand.sd**2 - demand.mean) ** 0.5)
    return demand.mean if isinstance(demand, Poisson) else demand
