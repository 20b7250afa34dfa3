from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from app.forecast.periods import Shift, interval_periods, shift_periods
from app.forecast.sources import Override, OverrideKey, Sources
from app.problems.demand import Poisson
from app.services.demand.outlook import Outlook
from tests.forecast.made_up import day, learned, rows

MONDAY = day(210)
HANDOVER = [
    Shift("Early", time(7), time(15)),
    Shift("Late", time(13, 30), time(21, 30)),
    Shift("Night", time(21), time(7, 30)),
]
NEEDS = {(d, s.name): n for d in range(7) for s, n in zip(HANDOVER, (4, 3, 2), strict=True)}
TYPED = Sources(["Calls"], HANDOVER, {"Calls": 6}, typed={"Calls": NEEDS})


def recorded(history, shifts=HANDOVER):
    return Sources(["Calls"], shifts, {"Calls": 6}, learned(history, shifts).tasks)


def in_intervals(sources, minutes=30):
    return Outlook(sources, interval_periods(minutes, MONDAY, 1), intervals=True)


@pytest.mark.parametrize("days", [1, 2, 7])
def test_a_shift_has_the_same_need_whichever_days_are_asked_for(days):
    periods = shift_periods(HANDOVER, MONDAY, days)
    assert Outlook(TYPED, periods).means["Calls"] == [4, 3, 2] * days
    steady = recorded([row for hour in range(24) for row in rows([10] * 28, at=time(hour))])
    people = Outlook(steady, periods).means["Calls"]
    assert people == pytest.approx(people[:3] * days)
    assert np.dot(people[:3], [shift.hours for shift in HANDOVER]) == pytest.approx(24)


def test_overlapping_shifts_add_no_demand():
    assert in_intervals(TYPED).means["Calls"] == [2] * 14 + [4] * 16 + [3] * 13 + [2] * 5


def test_a_shift_s_need_lies_only_in_the_intervals_that_it_can_serve():
    late_only = replace(TYPED, typed={"Calls": {(0, "Late"): 3}})
    assert in_intervals(late_only, 60).means["Calls"] == [0] * 14 + [3] * 7 + [0] * 3


def test_a_day_s_volume_is_kept_however_the_shifts_overlap():
    special = replace(
        TYPED, overrides={OverrideKey(MONDAY, "Calls", None): Override("volume", 480)}
    )
    assert in_intervals(special).means["Calls"][15:] == pytest.approx([2] * 33)


def test_what_is_said_of_one_shift_holds_for_all_its_hours():
    steady = recorded([row for hour in range(24) for row in rows([10] * 28, at=time(hour))])
    busy = replace(steady, overrides={OverrideKey(MONDAY, None, "Late"): Override("percent", 200)})
    assert in_intervals(busy).means["Calls"] == pytest.approx([1] * 27 + [2] * 16 + [1] * 5)


@pytest.mark.parametrize("swing", [0, 0.3])
def test_a_queue_keeps_the_doubt_about_its_rate_and_not_the_chance_of_single_calls(swing):
    rng = np.random.default_rng(0)
    history = [
        row
        for hour in range(8, 16)
        for row in rows(rng.poisson(20 * rng.normal(1, swing, 210).clip(0)), at=time(hour))
    ]
    sources = recorded(history)

    def spread(sources):
        drawn = in_intervals(sources, 60).draw(2000, 0)[:, 0, 8:16]
        return np.sqrt(drawn.var(axis=0).mean()) / drawn.mean()

    assert spread(sources) == pytest.approx(np.hypot(swing, 20**-0.5), abs=0.05)
    assert spread(replace(sources, simulated={"Calls"})) == pytest.approx(swing, abs=0.09)


def test_a_queue_typed_as_coming_by_chance_has_a_steady_load():
    week = {(0, "Early"): Poisson(type="poisson", mean=4)}
    queue = replace(TYPED, typed={"Calls": week}, simulated={"Calls"})
    assert in_intervals(queue).distributions["Calls"][14:30] == [4] * 16


def test_a_history_of_one_working_week_leaves_the_weekend_closed():
    assert learned(rows([50, 40, 40, 40, 30]), HANDOVER).closed_weekdays == [5, 6]
    assert learned(rows([50, 40]), HANDOVER).closed_weekdays == []


def test_one_past_outage_does_not_make_its_hour_uncertain_for_good():
    counts = np.random.default_rng(0).poisson(40, (8, 210))
    counts[3, 200] = 400
    history = [row for n, own in enumerate(counts) for row in rows(own, at=time(9 + n))]
    shifts = [Shift("Day", time(9), time(17))]
    sources = Sources(["Calls"], shifts, {"Calls": 6}, learned(history, shifts).tasks)
    outlook = Outlook(sources, interval_periods(60, MONDAY, 1), intervals=True)
    spreads = outlook.draw(2000, 0)[:, 0, 9:17].std(axis=0)
    assert spreads[3] < 1.5 * np.median(spreads)
