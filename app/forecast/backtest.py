"""How often the band held: each past week is forecast from the days before it, and no others."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from app.forecast.history import History, up_to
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

    @property
    def held(self) -> bool:
        return self.low * (1 - 1e-9) <= self.actual <= self.high * (1 + 1e-9)


def backtest(
    history: History, shifts: Sequence[Shift], forecast: Forecast, task: str
) -> list[TestedDay]:
    """Closed days are left out, as they would be known ahead; freak peaks are not."""
    tested = []
    days, totals = forecast.tasks[task].days, forecast.tasks[task].totals
    for weeks in range(min(_WEEKS_TESTED, len(days) // WEEK - _WEEKS_TO_LEARN), 0, -1):
        origin = int(days[-1]) - weeks * WEEK
        then = learn(up_to(history, origin), shifts, only=task).tasks.get(task)
        if then is None:
            continue
        ahead = [date.fromordinal(origin + 1 + day) for day in range(WEEK)]
        for day, actual, *band in zip(
            ahead, totals[-weeks * WEEK :], *then.band(ahead), strict=False
        ):
            closed = day in forecast.closed_dates or day.weekday() in forecast.closed_weekdays
            if not closed and not np.isnan(actual):
                tested.append(TestedDay(day, float(actual), *map(float, band)))
    return tested
