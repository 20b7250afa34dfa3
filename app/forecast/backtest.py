"""How often the band held: each past week is forecast from the days before it, and no others."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from app.forecast.history import DAYS_REMEMBERED, Floats, History, up_to
from app.forecast.level import WEEK
from app.forecast.model import Forecast, learn
from app.forecast.periods import Shift

_WEEKS_TESTED = 12
_WEEKS_TO_LEARN = 3


@dataclass(frozen=True)
class TestedDay:
    date: date
    actual: float
    low: float
    expected: float
    high: float
    last_four: float | None = None
    """The mean of the last four same weekdays, as a spreadsheet would forecast."""

    @property
    def held(self) -> bool:
        return self.low * (1 - 1e-9) <= self.actual <= self.high * (1 + 1e-9)


def backtest(
    history: History, shifts: Sequence[Shift], forecast: Forecast, task: str
) -> list[TestedDay]:
    """Odd spells are left out, and closed days, which would be known ahead; freak peaks are not."""
    tested = []
    days, totals = forecast.tasks[task].days, forecast.tasks[task].totals
    left_out = forecast.calendar.left_out(days, task)
    for weeks in range(min(_WEEKS_TESTED, len(days) // WEEK - _WEEKS_TO_LEARN), 0, -1):
        first = len(days) - weeks * WEEK
        known = up_to(history, int(days[first]) - 1, DAYS_REMEMBERED)
        then = learn(known, shifts, task, forecast.calendar).tasks.get(task)
        if then is None:
            continue
        ahead = [date.fromordinal(day) for day in days[first : first + WEEK]]
        for at, (day, *band) in enumerate(zip(ahead, *then.band(ahead), strict=True), first):
            closed = day in forecast.closed_dates or day.weekday() in forecast.closed_weekdays
            if not closed and not left_out[at] and not np.isnan(totals[at]):
                low, expected, high = map(float, band)
                rule = last_four(totals[:first], at)
                tested.append(TestedDay(day, float(totals[at]), low, expected, high, rule))
    return tested


def last_four(totals: Floats, at: int) -> float:
    """The mean of the last four known totals on the weekday of the later place `at`."""
    same = totals[at % WEEK :: WEEK]
    same = same[~np.isnan(same)][-4:]
    return float(same.mean()) if len(same) else 0
