import random
from datetime import datetime, time, timedelta
from itertools import pairwise

import numpy as np
import pytest

from app.forecast.periods import DEFAULT_SHIFTS, Period, Shift, shift_periods
from app.forecast.sources import Override, OverrideKey, Sources
from app.problems.demand import Poisson
from app.services.demand.outlook import Outlook
from app.solvers import distributions
from tests.forecast.made_up import THREE_SHIFTS, day, learned, noisy, rows

MONDAY = day(210)
FOUR = Poisson(type="poisson", mean=4)
NESTED = [Shift("Day", time(9), time(17)), Shift("Lunch", time(11), time(15))]


def from_history(history, shifts=DEFAULT_SHIFTS, **more):
    tasks = learned(history, shifts).tasks
    return Sources(list(tasks), shifts, dict.fromkeys(tasks, 6), tasks, **more)


def typed(week, shifts=THREE_SHIFTS, **more):
    return Sources(["Calls"], shifts, {"Calls": 6}, typed={"Calls": week}, **more)


def cut(*hours):
    edges = [datetime.combine(MONDAY, time()) + timedelta(hours=hour) for hour in hours]
    return [Period(*pair) for pair in pairwise(edges)]


def means(sources, periods=None):
    return Outlook(sources, periods or shift_periods(sources.shifts, MONDAY, 1)).means["Calls"]


def test_volumes_become_people_without_rounding():
    assert means(from_history(rows([100] * 28))) == pytest.approx([100 * 6 / 60 / 8])


def test_daily_history_is_spread_over_the_shifts_and_the_night_keeps_its_date():
    sources = from_history(rows([240, 0, 0, 0, 0, 0, 0] * 5), THREE_SHIFTS)
    assert means(sources, cut(0, 6, 14, 22, 30, 38)) == pytest.approx([0, 1, 1, 1, 0])


def test_a_night_gets_timed_work_from_both_its_dates():
    history = [r for hour in range(24) for r in rows([10, 20] + [1] * 5, at=time(hour))]
    assert means(from_history(history, THREE_SHIFTS)) == pytest.approx([1, 1, 1.75])


def test_overlapping_periods_share_their_work():
    day_shift, lunch = means(from_history(rows([160] * 28), NESTED))
    assert day_shift * 8 + lunch * 4 == pytest.approx(16)


def test_typed_demand_comes_back_as_typed_and_the_larger_need_counts_in_an_overlap():
    sources = typed({(0, "Day"): FOUR, (0, "Lunch"): 2.5}, NESTED)
    assert Outlook(sources, shift_periods(NESTED, MONDAY, 1)).distributions["Calls"] == [FOUR, 2.5]
    assert means(sources, cut(7, 11, 15, 17)) == pytest.approx([2, 4, 4])


def test_a_shift_cut_finer_is_drawn_once():
    outlook = Outlook(typed({(0, "Early"): FOUR}), cut(6, 6.25, 6.5))
    drawn = outlook.draw(500, seed=1)[:, 0]
    assert outlook.distributions["Calls"] == [FOUR, FOUR]
    assert (drawn[:, 0] == drawn[:, 1]).all()
    assert drawn.mean() == pytest.approx(4, rel=0.1)


@pytest.mark.parametrize(
    ("overrides", "people"),
    [
        ({(None, None): ("percent", 0)}, [0, 0, 0]),
        ({("Calls", "Night"): ("percent", 150)}, [1, 1, 1.5]),
        ({("Calls", None): ("volume", 480)}, [2, 2, 2]),
        ({("Calls", "Late"): ("volume", 40)}, [1, 0.5, 1]),
        ({(None, None): ("percent", 0), ("Calls", "Late"): ("people", 7)}, [0, 7, 0]),
    ],
)
def test_overrides_change_their_date_only(overrides, people):
    overrides = {OverrideKey(MONDAY, *key): Override(*value) for key, value in overrides.items()}
    week = {(weekday, shift.name): 1 for weekday in range(7) for shift in THREE_SHIFTS}
    periods = shift_periods(THREE_SHIFTS, MONDAY - timedelta(days=1), 3)
    for sources in (
        typed(week, overrides=overrides),
        from_history(rows([240] * 28), THREE_SHIFTS, overrides=overrides),
    ):
        assert means(sources, periods) == pytest.approx([1, 1, 1, *people, 1, 1, 1])


def test_scenarios_keep_the_mean_the_spread_and_the_correlation():
    shared = noisy([400] * 7, 30, spread=0.25)
    history = rows(shared) + rows(np.maximum(1, 800 - shared), "Mail")
    history += rows(np.random.default_rng(5).poisson(shared), "Chat")
    outlook = Outlook(from_history(history), shift_periods(DEFAULT_SHIFTS, MONDAY, 1))
    calls, mail, chat = outlook.draw(4000, seed=3)[:, :, 0].T
    assert calls.mean() == pytest.approx(outlook.means["Calls"][0], rel=0.02)
    assert calls.std() / calls.mean() == pytest.approx(0.26, abs=0.05)
    assert np.corrcoef(calls, chat)[0, 1] > 0.85
    assert np.corrcoef(calls, mail)[0, 1] < -0.85
    assert outlook.scenarios(2, seed=1) == outlook.scenarios(2, seed=1) != outlook.scenarios(2, 2)


@pytest.mark.parametrize("spread", [0.05, 0.5, 1.5])
def test_a_distribution_keeps_the_mean_however_wide_it_is(spread):
    sources = from_history(rows(noisy([200] * 7, 30, spread=spread)))
    outlook = Outlook(sources, shift_periods(DEFAULT_SHIFTS, MONDAY, 1))
    (demand,) = outlook.distributions["Calls"]
    assert distributions.mean(demand) == pytest.approx(outlook.means["Calls"][0])


@pytest.mark.filterwarnings("error")
def test_any_history_and_any_shifts_give_sound_numbers_and_lose_no_work():
    for seed in range(80):
        rng = random.Random(seed)
        clock = [time(rng.randrange(24), rng.choice([0, 7, 30])) for _ in range(6)]
        shifts = [Shift(str(n), clock[n], rng.choice(clock)) for n in range(rng.randint(1, 3))]
        times = rng.choice([[None], clock, [None, *clock[:2]], [s.start for s in shifts]])
        sizes = rng.choice([[1, 2], [0, 5e-324, 1], [0.3, 1e9], [40, 50]])
        span = rng.choice([1, 9, 60, 500])
        history = [
            (day(rng.randrange(span)), rng.choice(times), rng.choice("AB"), rng.choice(sizes))
            for _ in range(rng.choice([1, 5, 300]))
        ]
        sources = from_history(history, sorted(shifts, key=lambda shift: shift.start))
        outlook = Outlook(sources, cut(*range(0, 169, 12)))
        assert (outlook.draw(5, seed) >= 0).all(), seed
        for task, forecast in sources.learned.items():
            hours = 12 * sum(map(distributions.mean, outlook.distributions[task]))
            assert hours == pytest.approx(forecast.weekly * 6 / 60), seed
            assert np.isfinite(forecast.band([MONDAY])).all(), seed
