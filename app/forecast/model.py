"""What a history teaches. Amounts are in the history's own unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from app.forecast.history import Floats, History, Ints, daily_totals, span, up_to, weekdays
from app.forecast.level import WEEK, Level, fit_level, recency
from app.forecast.odd_days import find_odd_days
from app.forecast.periods import DAY_MINUTES, Shift
from app.forecast.spread import Spread, fit_spread, quantile
from app.forecast.time_of_day import DayShape, day_shapes

BAND = 0.8
"""The share of days that the forecast band should hold."""
_FARTHEST_LEAD = 56
"""Days. The band widens up to here; a history of months cannot tell how it goes on."""


@dataclass(frozen=True)
class TaskForecast:
    days: Ints
    totals: Floats
    """Per past day; NaN where the task was not recorded."""
    level: Level
    shape: DayShape
    daily_spread: Spread
    counted: bool

    @property
    def last_day(self) -> date:
        return date.fromordinal(self.days[~np.isnan(self.totals)][-1])

    @property
    def weekly(self) -> float:
        return float(self.level.by_weekday.sum())

    def expected(self, weekday: int, start: int, end: int) -> float:
        """Between two minutes, counted from the midnight that begins the weekday."""
        amount = 0.0
        for offset, inside in self._slots_inside(start, end):
            day = (weekday + offset) % WEEK
            amount += self.level.by_weekday[day] * (self.shape.shares[day] @ inside)
        return amount

    def spread(self, start: int, end: int) -> Spread:
        """Measured on the same hours of the past days."""
        hindcast = self.level.hindcast[:, None] * self.shape.shares[weekdays(self.days)]
        actual, forecast = np.zeros((2, len(self.days)))
        for offset, inside in self._slots_inside(start, end):
            actual += _days_later(self.shape.recorded @ inside, offset)
            forecast += _days_later(hindcast @ inside, offset)
        return fit_spread(actual, forecast, recency(self.days))

    def drift(self, day: date) -> float:
        """The relative variance that comes from looking this far ahead."""
        lead = min((day - self.last_day).days, _FARTHEST_LEAD)
        return self.level.drift * max(0, lead - WEEK)

    def band(self, days: Sequence[date]) -> tuple[Floats, Floats, Floats]:
        """Low, expected and high daily totals."""
        mean = self.level.by_weekday[[day.weekday() for day in days]]
        drift = np.array([self.drift(day) for day in days])
        variance = self.daily_spread.variance(mean) + drift * mean**2
        low, high = (quantile(mean, variance, (1 + side * BAND) / 2) for side in (-1, 1))
        return (np.round(low), mean, np.round(high)) if self.counted else (low, mean, high)

    def _slots_inside(self, start: int, end: int) -> list[tuple[int, Floats]]:
        """Per day before or after, the share of each of its slots between the two minutes."""
        parts = [
            (offset, self.shape.slots.inside(start - moved, end - moved))
            for offset, moved in ((-1, -DAY_MINUTES), (0, 0), (1, DAY_MINUTES))
        ]
        return [(offset, inside) for offset, inside in parts if inside.any()]


def _days_later(values: Floats, days: int) -> Floats:
    return np.pad(values, 1, constant_values=np.nan)[1 + days : 1 + days + len(values)]


@dataclass(frozen=True)
class Forecast:
    tasks: dict[str, TaskForecast]
    closed_weekdays: list[int]
    closed_dates: list[date]
    """Days that were closed or not recorded, though their weekday is an open one."""
    peak_dates: list[date]


def learn(history: History, shifts: Sequence[Shift], only: str | None = None) -> Forecast:
    """Odd days are judged on the whole team, even where `only` one task is wanted."""
    if not history:
        return Forecast({}, [], [], [])
    history = up_to(history, span(history)[-1])
    days = span(history)
    totals = {task: daily_totals(rows, days) for task, rows in history.items()}
    counted = all(rows.is_counted for rows in history.values())
    odd = find_odd_days(np.nansum(list(totals.values()), axis=0), days, counted)
    ordinary = ~(odd.closed | odd.peaks)
    wanted = [task for task in history if only in (None, task)]
    tasks = {}
    for task, shape in day_shapes(history, wanted, days, ordinary, shifts).items():
        recorded = totals[task]
        level = fit_level(np.where(ordinary, recorded, np.nan), days, odd.closed_weekdays)
        spread = fit_spread(recorded, level.hindcast, recency(days))
        tasks[task] = TaskForecast(days, recorded, level, shape, spread, history[task].is_counted)
    closed, peaks = ([date.fromordinal(day) for day in days[at]] for at in (odd.closed, odd.peaks))
    return Forecast(tasks, odd.closed_weekdays, closed, peaks)
