"""One task's history beside its forecast, and how the forecast has fared. In the history's unit."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from app.db.models.matrix import Task
from app.errors import NotFound
from app.forecast.backtest import backtest
from app.forecast.model import BAND
from app.forecast.reasons import explain
from app.services.demand.planning import TeamDemand

_DAYS_BACK, _DAYS_AHEAD = 112, 28
_NOTABLY_OFF = 0.12


@dataclass(frozen=True)
class ReviewedDay:
    """A past day's band is the one that the back-test gave it."""

    date: dt.date
    actual: float | None
    low: float | None = None
    expected: float | None = None
    high: float | None = None
    why: str | None = None
    """For a day to come, what it is and what that means for the task."""


@dataclass(frozen=True)
class Review:
    task: str
    days: list[ReviewedDay]
    last_recorded: dt.date
    usual: list[float]
    """Expected per weekday, Monday first."""
    timed: bool
    closed_weekdays: list[int]
    closed_dates: list[dt.date]
    peak_dates: list[dt.date]
    band: float
    """The share of days that the band should hold."""
    days_tested: int
    days_held: int
    error: float | None
    """The back-test's absolute errors, as a share of the actual volume."""
    last_four_error: float | None = None
    """The same for the mean of the last four same weekdays, on the same days."""
    season: list[float] | None = None
    """Each month against the year's average, January first. Null unless back-tests favour it."""
    growth: float | None = None
    """A year's, as a share. Null unless back-tests favour it."""
    days_left_out: int = 0
    """Of the latest 53 weeks, in odd spells."""

    @property
    def band_is_too_narrow(self) -> bool:
        return self.days_held < (self.band - _NOTABLY_OFF) * self.days_tested


def review(demand: TeamDemand, task: Task) -> Review:
    forecast = demand.forecast
    if task.name not in forecast.tasks:
        raise NotFound(f"“{task.name}” has no demand history in the team's latest year of it.")
    learned = forecast.tasks[task.name]
    if (tested := demand.backtests.get(task.name)) is None:
        tested = backtest(demand.history, demand.sources.shifts, forecast, task.name)
        demand.backtests[task.name] = tested
    bands = {day.date: (day.low, day.expected, day.high) for day in tested}
    past = [
        ReviewedDay(day, None if np.isnan(total) else float(total), *bands.get(day, ()))
        for day, total in zip(map(dt.date.fromordinal, learned.days), learned.totals, strict=True)
    ]
    ahead = [past[-1].date + dt.timedelta(days=day + 1) for day in range(_DAYS_AHEAD)]
    lows, means, highs = (line.tolist() for line in learned.band(ahead))
    why = [explain(day, forecast.calendar, [(learned, 1)]) for day in ahead]
    future = list(map(ReviewedDay, ahead, [None] * len(ahead), lows, means, highs, why))
    volume, season = sum(day.actual for day in tested), learned.year and learned.year.season

    def error(forecasts: Iterable[float | None]) -> float | None:
        pairs = zip(tested, forecasts, strict=True)
        return sum(abs(day.actual - (one or 0)) for day, one in pairs) / volume if volume else None

    return Review(
        task=task.name,
        days=past[-_DAYS_BACK:] + future,
        last_recorded=learned.last_day,
        usual=learned.level.by_weekday.tolist(),
        timed=learned.shape.timed,
        closed_weekdays=forecast.closed_weekdays,
        closed_dates=forecast.closed_dates,
        peak_dates=forecast.peak_dates,
        band=BAND,
        days_tested=len(tested),
        days_held=sum(day.held for day in tested),
        error=error(day.expected for day in tested),
        last_four_error=error(day.last_four for day in tested),
        season=season.by_month() if season else None,
        growth=float(np.expm1(season.growth)) if season and season.growth else None,
        days_left_out=int(forecast.calendar.left_out(learned.days, task.name).sum()),
    )
