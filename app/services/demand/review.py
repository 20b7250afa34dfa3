"""One task's history beside its forecast, and how the forecast has fared. In the history's unit."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from app.db.models.matrix import Task
from app.errors import NotFound
from app.forecast.backtest import backtest
from app.forecast.model import BAND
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

    @property
    def band_is_too_narrow(self) -> bool:
        return self.days_held < (self.band - _NOTABLY_OFF) * self.days_tested


def review(demand: TeamDemand, task: Task) -> Review:
    forecast = demand.forecast
    if task.name not in forecast.tasks:
        raise NotFound(f"“{task.name}” has no demand history in the team's latest year of it.")
    learned = forecast.tasks[task.name]
    tested = backtest(demand.history, demand.sources.shifts, forecast, task.name)
    bands = {day.date: (day.low, day.expected, day.high) for day in tested}
    past = [
        ReviewedDay(day, None if np.isnan(total) else float(total), *bands.get(day, ()))
        for day, total in zip(map(dt.date.fromordinal, learned.days), learned.totals, strict=True)
    ]
    ahead = [past[-1].date + dt.timedelta(days=day + 1) for day in range(_DAYS_AHEAD)]
    future = [
        ReviewedDay(day, None, *map(float, band))
        for day, *band in zip(ahead, *learned.band(ahead), strict=True)
    ]
    volume = sum(day.actual for day in tested)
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
        error=sum(abs(day.actual - day.expected) for day in tested) / volume if volume else None,
    )
