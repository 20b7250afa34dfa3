from datetime import time

import numpy as np

from app.forecast.periods import Shift
from app.services.demand.opening import closed_periods
from tests.centre import centre
from tests.rosters import stated


def ruled_out(hours, *shifts):
    """By day, the shifts as (start, end), for a team with work in each day's range of hours."""
    busy = np.array([[hour in day for hour in range(24)] for day in hours])
    daily = [Shift(str(shift), *map(time, shift)) for shift in shifts]
    closed = closed_periods(busy, daily, 60)
    return [
        [shift for n, shift in enumerate(shifts) if day * len(shifts) + n in closed]
        for day in range(len(hours))
    ]


def test_a_short_day_keeps_the_shifts_that_fit_and_a_closed_day_none():
    shifts = (7, 15), (9, 14), (12, 20)
    week = [range(8, 20), range(9, 14), ()]
    assert ruled_out(week, *shifts) == [[], [(7, 15), (12, 20)], list(shifts)]


def test_a_shift_that_runs_over_stays_where_no_other_can_do_its_work():
    assert ruled_out([range(8, 20), range(9, 14)], (8, 16), (9, 13), (14, 20)) == [[], [(14, 20)]]


def test_per_shift_one_that_never_has_work_is_ruled_out_only_on_closed_days():
    busy = np.array([[1, 1, 0], [1, 0, 0], [0, 0, 0]], bool)
    assert closed_periods(busy, [], None) == [4, 6, 7, 8]


def test_a_roster_is_closed_on_days_without_calls_unless_a_rule_staffs_them(owner):
    team = centre(owner)
    problem = stated(team)
    shifts = len(problem.calendar.shifts)
    assert problem.closed[: 2 * shifts] == list(range(5 * shifts, 7 * shifts))
    rule = {"type": "headcount", "min": 1, "weekdays": [5]}
    assert owner.api.post(f"{team.url}/rules", json=rule).is_success
    assert stated(team).closed[0] == 6 * shifts
