from datetime import time

import numpy as np
import pytest

from app.forecast.backtest import backtest
from app.forecast.history import history_of
from app.forecast.model import BAND
from app.forecast.periods import DEFAULT_SHIFTS
from tests.forecast.made_up import THREE_SHIFTS, day, learned, noisy, rows

WEEK = [300, 200, 200, 200, 0, 0, 100]


def usual(forecast, task="Calls"):
    return forecast.tasks[task].level.by_weekday


def test_finds_the_weekday_pattern_and_any_weekend():
    forecast = learned(rows(noisy(WEEK, 30)))
    assert usual(forecast) == pytest.approx(WEEK, rel=0.12)
    assert forecast.closed_weekdays == [4, 5]
    assert forecast.closed_dates == []


def test_follows_the_recent_level():
    amounts = np.r_[noisy(WEEK, 20), 2 * noisy(WEEK, 4, seed=1)]
    assert usual(learned(rows(amounts))).sum() == pytest.approx(2 * sum(WEEK), rel=0.1)


def test_holidays_holes_and_a_typing_slip_do_not_move_the_level():
    amounts = np.tile(WEEK, 16)
    amounts[[98, 105]], amounts[42:63], amounts[106] = 0, 0, 20_000
    forecast = learned(rows(amounts))
    assert usual(forecast) == pytest.approx(WEEK, rel=1e-3)
    assert {day(98), day(105), day(50)} <= set(forecast.closed_dates)
    assert forecast.peak_dates == [day(106)]


def test_a_weekday_that_has_closed_or_opened_is_followed():
    six_days, five_days = [50] * 6 + [0], [50] * 5 + [0, 0]
    assert usual(learned(rows(six_days * 10 + five_days * 5)))[5] == 0
    assert usual(learned(rows(five_days * 10 + six_days * 4)))[5] == pytest.approx(50)


def test_missing_rows_of_a_quiet_team_are_zeros_not_closures():
    forecast = learned(rows(np.random.default_rng(1).poisson(0.7, 350)))
    assert usual(forecast).mean() == pytest.approx(0.7, rel=0.25)
    assert forecast.closed_weekdays == []


def test_a_task_recorded_for_part_of_the_time_keeps_its_level():
    forecast = learned(rows([100] * 84) + rows([40] * 14, "New", first=70) + rows([9] * 30, "Old"))
    assert usual(forecast, "New") == pytest.approx([40] * 7)
    assert usual(forecast, "Old") == pytest.approx([9] * 7)
    assert forecast.tasks["Old"].last_day == day(29)


@pytest.mark.parametrize("amounts", [[5], [5, 7], [0.5] * 9, [1] + [0] * 400 + [1]])
def test_a_thin_history_still_gives_a_band(amounts):
    low, expected, high = learned(rows(amounts)).tasks["Calls"].band([day(500)])
    assert 0 <= low[0] <= expected[0] < high[0] + 1


def test_a_history_of_zeros_forecasts_nothing():
    forecast = learned([(day(n), time(n % 3), "Calls", 0.0) for n in range(30)])
    assert forecast.tasks["Calls"].expected(0, 0, 1440) == 0


def test_the_band_holds_about_as_often_as_it_says():
    held = []
    for seed in range(8):
        history = rows(noisy(WEEK, 30, seed, spread=0.3))
        tested = backtest(history_of(history), DEFAULT_SHIFTS, learned(history), "Calls")
        held += [tested_day.held for tested_day in tested]
    assert len(held) > 450
    assert np.mean(held) == pytest.approx(BAND, abs=0.06)


def test_the_backtest_cannot_see_the_week_it_forecasts():
    history = rows([100] * 70 + [150] * 7)
    last_week = backtest(history_of(history), DEFAULT_SHIFTS, learned(history), "Calls")[-7:]
    assert [(d.actual, d.expected, d.held) for d in last_week] == [
        (150, pytest.approx(100), False)
    ] * 7


def test_hourly_rows_and_single_events_give_the_busy_hours():
    hourly = [row for hour in range(8, 16) for row in rows([hour] * 28, at=time(hour))]
    assert learned(hourly).tasks["Calls"].expected(2, 15 * 60 + 30, 1440) == pytest.approx(7.5)
    events = [row for minute in (1, 7, 50) for row in rows([1] * 28, at=time(9, minute))]
    assert learned(events).tasks["Calls"].expected(2, 540, 555) == pytest.approx(2)


@pytest.mark.parametrize("shifts", [THREE_SHIFTS, DEFAULT_SHIFTS])
def test_rows_per_shift_last_for_their_shift(shifts):
    history = [row for hour in (6, 14, 22) for row in rows([hour] * 28, at=time(hour))]
    assert learned(history, shifts).tasks["Calls"].expected(1, 0, 360) == pytest.approx(22 * 6 / 8)
