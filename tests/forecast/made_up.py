"""Histories with a known truth."""

from datetime import date, time, timedelta

import numpy as np

from app.forecast.history import HistoryRow, history_of
from app.forecast.model import learn
from app.forecast.periods import DEFAULT_SHIFTS, Shift

FIRST = date(2025, 1, 6)  # a Monday
THREE_SHIFTS = [
    Shift("Early", time(6), time(14)),
    Shift("Late", time(14), time(22)),
    Shift("Night", time(22), time(6)),
]


def day(number):
    return FIRST + timedelta(days=int(number))


def rows(amounts, task="Calls", at=None, first=0):
    """One row per day, and none for a day without work."""
    return [HistoryRow(day(first + n), at, task, float(a)) for n, a in enumerate(amounts) if a]


def learned(history_rows, shifts=DEFAULT_SHIFTS):
    return learn(history_of(history_rows), shifts)


def noisy(week, weeks, seed=0, spread=0.15):
    rng = np.random.default_rng(seed)
    return rng.poisson(np.tile(week, weeks) * rng.gamma(spread**-2, spread**2, 7 * weeks))
