from datetime import time

import numpy as np

from app.forecast.calendar import NO_CALENDAR, Calendar
from app.forecast.history import HistoryRow, history_of
from app.forecast.model import learn
from app.forecast.periods import DEFAULT_SHIFTS
from tests.forecast.made_up import day


def shares(week, calendar):
    """Learned from eight weeks of half hours from 08:00."""
    calls = np.random.default_rng(0).poisson(np.tile(week, (8, 1)))
    rows = [
        HistoryRow(day(7 + n), time(8 + at // 2, at % 2 * 30), "Calls", float(amount))
        for (n, at), amount in np.ndenumerate(calls)
    ]
    return learn(history_of(rows), DEFAULT_SHIFTS, calendar=calendar).tasks["Calls"].shape.shares


def test_luck_is_evened_out_within_each_days_own_hours():
    week = np.tile(5 + 4 * np.sin(np.linspace(0, np.pi, 20)), (7, 1))
    week[5, 10:] = week[:, 7] = 0
    truth = week / week.sum(axis=1, keepdims=True)
    smooth, plain = shares(week, Calendar("GB")), shares(week, NO_CALENDAR)
    assert np.abs(smooth - truth).sum() < 0.7 * np.abs(plain - truth).sum()
    assert not smooth[week == 0].any() and np.allclose(smooth.sum(axis=1), 1)


def test_a_real_peak_stays():
    week = np.full((7, 20), 50)
    week[0, 4] = 400
    assert np.allclose(shares(week, Calendar("GB")), shares(week, NO_CALENDAR))
