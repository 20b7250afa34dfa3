from datetime import time

import pytest

from app.forecast.periods import A_MONDAY, DEFAULT_SHIFTS, Shift, shift_periods
from app.problems.tours import Tour
from app.services.sales import interval_week
from app.services.sales.week import Week, duty_shares, finer


def week(*shifts, tour):
    return Week(shift_periods(shifts, A_MONDAY, 7), [], [Tour(name="Tour", periods=tour)])


def test_overlapping_shifts_share_periods_even_from_sunday_to_monday():
    day, night = Shift("Day", time(6), time(18)), Shift("Night", time(18), time(6, 30))
    cut = finer(week(day, night, tour=[13]), 720)
    assert sum(cut.hours) == 168
    assert [cut.names[period] for period in cut.tours[0].periods] == ["Mon 06:00", "Sun 18:00"]


def test_duty_follows_demand_but_nobody_works_twice_a_day():
    days = week(Shift("Day", time(9), time(17)), tour=[0, 1, 2])
    assert duty_shares(days, [10, 1, 1, 2, 0, 0, 0]) == pytest.approx([1, 0.5, 0.5, 1, 0, 0, 0])


def test_a_tour_without_days_stays_empty_in_intervals():
    by_shift = Week([], [], [Tour(name="Gone", periods=[])])
    (tour,) = interval_week.of(by_shift, DEFAULT_SHIFTS, 30).tours
    assert (tour.name, tour.periods) == ("Gone", [])
