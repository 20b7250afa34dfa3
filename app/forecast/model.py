"""What a history teaches. Amounts are in the history's own unit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache

import numpy as np

from app.forecast.calendar import NO_CALENDAR, Calendar
from app.forecast.history import (
    DAYS_REMEMBERED,
    Floats,
    History,
    Ints,
    daily_totals,
    span,
    up_to,
    weekdays,
)
from app.forecast.level import WEEK, Level, fit_level, recency
from app.forecast.odd_days import find_odd_days
from app.forecast.periods import DAY_MINUTES, Shift
from app.forecast.spread import Spread, band_scale, fit_spread, quantile_or_closed
from app.forecast.time_of_day import DayShape, day_shapes
from app.forecast.year import DayForecast, Year, learn_years

BAND = 0.8
"""The share of days that the forecast band should hold."""
_FARTHEST_LEAD = 56
"""Days. The band widens up to here; a history of months cannot tell how it goes on."""
_DAYS_AT_ONCE = 32


@dataclass(frozen=True)
class TaskForecast:
    days: Ints
    totals: Floats
    """Per past day; NaN where the task was not recorded."""
    level: Level
    shape: DayShape
    daily_spread: Spread
    counted: bool
    year: Year | None = None
    """None without a country or events, or with under four weeks of history."""

    @property
    def last_day(self) -> date:
        return date.fromordinal(self.days[~np.isnan(self.totals)][-1])

    @property
    def weekly(self) -> float:
        return float(self.level.by_weekday.sum())

    def on(self, day: date) -> DayForecast:
        block, place = divmod(day.toordinal(), _DAYS_AT_ONCE)
        return self._remembered_days(block)[place]

    def expected(self, weekday: int, start: int, end: int) -> float:
        """In a usual week of now. The minutes count from the midnight that begins the weekday."""
        return float(
            sum(
                self.level.by_weekday[day := (weekday + offset) % WEEK] * shares[day]
                for offset, shares in self._remembered_shares(start, end)
            )
        )

    def expected_on(
        self, day: date, start: int, end: int, *, ordinary: bool = False
    ) -> tuple[float, float]:
        """The amount between two minutes, and its standard deviation beyond an ordinary day's.

        `ordinary` leaves out holidays and events, but not the season.
        """
        amount = doubt = 0.0
        for offset, shares in self._remembered_shares(start, end):
            then = date.fromordinal(day.toordinal() + offset)
            total, own = self.on(then), shares[then.weekday()]
            if ordinary:
                amount += total.ordinary * own
            else:
                part = total.mean * (own + total.like_share * (shares[total.like] - own))
                amount, doubt = amount + part, doubt + part * total.doubt
        return amount, doubt

    def recorded_on(self, day: date, start: int, end: int) -> float:
        """What came between two minutes. NaN where that was not recorded."""
        amount = 0.0
        for offset, inside in self._slots_inside(start, end):
            at = day.toordinal() + offset - self.days[0]
            known = 0 <= at < len(self.days) and not np.isnan(self.totals[at])
            amount += self.shape.recorded[at] @ inside if known else np.nan
        return amount

    def spread(self, start: int, end: int) -> Spread:
        """Measured on the same hours of the past ordinary days."""
        return self._remembered_spread(start, end)

    def drift(self, day: date) -> float:
        """The relative variance that comes from looking this far ahead."""
        lead = min((day - self.last_day).days, _FARTHEST_LEAD)
        return self.level.drift * max(0, lead - WEEK)

    def band(self, days: Sequence[date]) -> tuple[Floats, Floats, Floats]:
        """Low, expected and high daily totals."""
        totals = list(map(self.on, days))
        mean = np.array([total.mean for total in totals])
        relative = [self.drift(d) + t.doubt**2 for d, t in zip(days, totals, strict=True)]
        variance = self.daily_spread.variance(mean) * self._band_scale**2
        variance += np.array(relative) * mean**2
        closed = np.array([total.closed for total in totals])
        low, high = (
            quantile_or_closed(mean, variance, closed, (1 + side * BAND) / 2) for side in (-1, 1)
        )
        return (np.round(low), mean, np.round(high)) if self.counted else (low, mean, high)

    @cached_property
    def _band_scale(self) -> float:
        if not self.year:
            return 1
        past, weights = self.level.hindcast, recency(self.days)
        return band_scale(self.totals, past, self.daily_spread, weights, BAND, self.counted)

    @cached_property
    def _remembered_days(self) -> Callable[[int], list[DayForecast]]:
        def days(block: int) -> list[DayForecast]:
            dates = [date.fromordinal(block * _DAYS_AT_ONCE + n) for n in range(_DAYS_AT_ONCE)]
            if self.year:
                return self.year.on(dates, self.level.by_weekday)
            usual = self.level.by_weekday.tolist()
            return [DayForecast(usual[day.weekday()], usual[day.weekday()]) for day in dates]

        return lru_cache(16)(days)

    @cached_property
    def _remembered_shares(self) -> Callable[[int, int], list[tuple[int, list[float]]]]:
        def shares(start: int, end: int) -> list[tuple[int, list[float]]]:
            parts = self._slots_inside(start, end)
            return [(day, (self.shape.shares @ inside).tolist()) for day, inside in parts]

        return lru_cache(512)(shares)

    @cached_property
    def _remembered_spread(self) -> Callable[[int, int], Spread]:
        def spread(start: int, end: int) -> Spread:
            actual, forecast = np.zeros((2, len(self.days)))
            for offset, inside in self._slots_inside(start, end):
                shares = (self.shape.shares @ inside)[weekdays(self.days)]
                actual += _days_later(self.shape.recorded @ inside, offset)
                forecast += _days_later(self.level.hindcast * shares, offset)
            return fit_spread(actual, forecast, recency(self.days))

        return lru_cache(256)(spread)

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
    calendar: Calendar = NO_CALENDAR


def learn(
    history: History,
    shifts: Sequence[Shift],
    only: str | None = None,
    calendar: Calendar = NO_CALENDAR,
) -> Forecast:
    """Odd days are judged on the whole team, even where `only` one task is wanted."""
    if not history:
        return Forecast({}, [], [], [], calendar)
    last = span(history)[-1]
    recent = up_to(history, last)
    days = span(recent)
    totals = {task: daily_totals(rows, days) for task, rows in recent.items()}
    counted = all(rows.is_counted for rows in recent.values())
    calendar = calendar.leaving_some(totals, days)
    together = np.nansum(list(totals.values()), axis=0)
    odd = find_odd_days(together, days, counted, calendar.left_out(days))
    wanted = [task for task in recent if only in (None, task)]
    years = {}
    if calendar.marks_days:
        years = learn_years(up_to(history, last, DAYS_REMEMBERED), wanted, calendar)
    kept = {task: ~(odd.closed | odd.peaks | calendar.left_out(days, task)) for task in wanted}
    ordinary = kept | {task: kept[task] & ~year.apart[-len(days) :] for task, year in years.items()}
    tasks = {}
    # Without a country the forecast stays that of release 0.1.
    shapes = day_shapes(recent, wanted, days, ordinary, shifts, smooth=bool(calendar.country))
    for task, shape in shapes.items():
        recorded, year = totals[task], years.get(task)
        factors = year.factors[-len(days) :] if year else 1
        evened = np.where(kept[task], recorded / factors, np.nan)
        level = fit_level(evened, days, odd.closed_weekdays)
        level = replace(level, hindcast=np.where(ordinary[task], level.hindcast * factors, np.nan))
        spread = fit_spread(recorded, level.hindcast, recency(days))
        counts = recent[task].is_counted
        tasks[task] = TaskForecast(days, recorded, level, shape, spread, counts, year)
    closed, peaks = ([date.fromordinal(day) for day in days[at]] for at in (odd.closed, odd.peaks))
    return Forecast(tasks, odd.closed_weekdays, closed, peaks, calendar)
