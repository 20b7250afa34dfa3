from datetime import date, time, timedelta

import numpy as np
import pytest

from app.errors import Invalid
from app.forecast import public_holidays
from app.forecast.backtest import backtest
from app.forecast.calendar import Calendar, Event, Mark, Spell
from app.forecast.daily import forecast
from app.forecast.history import HistoryRow, history_of
from app.forecast.model import learn
from app.forecast.needs import Needs
from app.forecast.periods import DEFAULT_SHIFTS, shift_periods
from app.forecast.reasons import describe, effect
from app.forecast.sources import Override, OverrideKey, Sources
from tests.forecast.made_up import day, noisy, rows

WEEK = [300, 200, 200, 200, 200, 150, 100]
GERMANY = Calendar("DE", "BW")
YEARS = 3 * 364
"""The history then ends on 2 January 2028."""
RELEASED = [("2027-03-26", 261, 271.286405, 281), ("2027-12-25", 280, 291.389088, 302)]
"""What release 0.1 makes of the history in the test below."""
GOOD_FRIDAY, EASTER_MONDAY, CHRISTMAS = date(2028, 4, 14), date(2028, 4, 17), date(2028, 12, 25)


def shaped(factor, days=YEARS, seed=0, week=WEEK):
    return noisy(week, days // 7, seed, spread=0.05) * [factor(day(n)) for n in range(days)]


def learned(amounts, calendar=GERMANY):
    return learn(history_of(rows(amounts)), DEFAULT_SHIFTS, calendar=calendar).tasks["Calls"]


def band(task, on):
    return [float(line[0]) for line in task.band([on])]


def a_shop(on):
    """Shut at Christmas, half as busy on other holidays, and busier on the day after."""
    marks = GERMANY.marks(on)
    if Mark("holiday", "Christmas Day") in marks:
        return 0
    kinds = {mark.kind for mark in marks}
    return 0.5 if "holiday" in kinds else 1.3 if "morrow" in kinds else 1


@pytest.fixture(scope="module")
def shop():
    return learned(shaped(a_shop))


def test_holidays_closures_and_the_day_after_are_learned(shop):
    assert shop.on(GOOD_FRIDAY).mean == pytest.approx(100, rel=0.12)
    assert shop.on(EASTER_MONDAY + timedelta(1)).mean == pytest.approx(260, rel=0.1)
    assert band(shop, CHRISTMAS) == [0, 0, 0]
    assert shop.level.by_weekday == pytest.approx(WEEK, rel=0.06)


def test_holidays_do_not_widen_the_band_of_ordinary_days(shop):
    low, _, high = band(shop, date(2028, 1, 19))
    blind_low, _, blind_high = band(learned(shaped(a_shop), Calendar()), date(2028, 1, 19))
    assert high - low < 0.7 * (blind_high - blind_low)


def test_a_holiday_with_nothing_to_go_on_has_a_wide_band(shop):
    winter, friday = learned(shaped(lambda on: 1, 70), Calendar("DE")), date(2025, 4, 18)
    low, _, high = band(winter, friday)
    assert low < 100 and high > 200
    seen_low, _, seen_high = band(shop, GOOD_FRIDAY)
    assert high - low > 2 * (seen_high - seen_low)
    assert "has no Good Friday to go by" in effect(friday, GERMANY, [(winter, 1)])


def test_a_holiday_of_two_days_can_be_closed_on_the_first_only():
    task = learned(shaped(lambda on: (on.month, on.day) != (1, 1)), Calendar("RS"))
    assert band(task, date(2029, 1, 1)) == [0, 0, 0]
    assert task.on(date(2029, 1, 2)).mean == pytest.approx(200, rel=0.15)


def test_the_band_of_a_holiday_that_is_closed_in_some_years_holds_both():
    task = learned(shaped(lambda on: on != date(2026, 4, 3)))
    low, expected, high = band(task, GOOD_FRIDAY)
    assert low == 0 and expected < 180 and 200 < high < 240


def test_a_few_storms_do_not_widen_the_band_of_all_other_days():
    stormy = shaped(lambda on: 0.3 if on.toordinal() % 30 == 0 else 1, 364)
    (low, _, high), (blind_low, _, blind_high) = (
        band(learned(stormy, calendar), date(2026, 2, 4)) for calendar in (GERMANY, Calendar())
    )
    assert low < 190 and high > 210 and high - low < 0.9 * (blind_high - blind_low)


def test_a_quiet_task_and_a_new_one_learn_holidays_from_their_team():
    quiet = np.random.default_rng(1).poisson(shaped(a_shop) / 100)
    history = rows(shaped(a_shop)) + rows(quiet, "Quiet") + rows([40] * 9, "New", first=YEARS - 30)
    tasks = learn(history_of(history), DEFAULT_SHIFTS, calendar=GERMANY).tasks
    for name in ("Quiet", "New"):
        friday = tasks[name].on(GOOD_FRIDAY)
        assert friday.mean / friday.ordinary == pytest.approx(0.55, abs=0.2)


def test_a_holiday_takes_the_hours_of_the_day_that_it_resembles():
    def is_off(n):
        return day(n).weekday() == 6 or bool(GERMANY.holidays(day(n), 1))

    history = [
        HistoryRow(day(n), time(hour), "Calls", amount)
        for n in range(364)
        for hour, amount in (((9, 0), (13, 50)) if is_off(n) else ((9, 150), (13, 50)))
    ]
    task = learn(history_of(history), DEFAULT_SHIFTS, calendar=GERMANY).tasks["Calls"]
    morning, afternoon = (task.expected_on(date(2026, 4, 3), at, at + 240)[0] for at in (540, 780))
    assert (morning, afternoon) == pytest.approx((0, 50), abs=10)


def test_a_hole_in_the_record_does_not_close_a_holiday():
    task = learned(shaped(lambda on: not date(2025, 4, 10) < on < date(2025, 4, 28), 364))
    assert task.on(date(2026, 4, 3)).mean == pytest.approx(200, rel=0.2)


def test_the_season_and_growth_are_used_where_there_are_such():
    def truth(on):
        years = (on - day(0)).days / 365.25
        return 1.2**years * (1 + 0.3 * np.sin(2 * np.pi * years))

    task, monday = learned(shaped(truth)), date(2028, 3, 13)
    assert np.exp(task.year.season.growth) == pytest.approx(1.2, abs=0.05)
    assert task.on(monday).mean == pytest.approx(300 * truth(monday), rel=0.08)
    assert describe(EASTER_MONDAY + timedelta(1), GERMANY, [(task, 1)]) == (
        "A Tuesday, the day after a holiday (Easter Monday), in a busy month, while demand grows"
    )


def test_neither_is_read_into_chance_or_a_single_step():
    for factor in (lambda on: 1, lambda on: 1.5 if on > day(500) else 1):
        seasons = [learned(shaped(factor, seed=seed)).year.season for seed in range(5)]
        assert sum(season.waves is not None or bool(season.growth) for season in seasons) <= 1


def test_a_teams_own_event_is_learned_without_a_country():
    calendar = Calendar(events=(Event("Pay day", date(2030, 1, 31), repeat="month-end"),))
    task = learned(shaped(lambda on: 2 if (on + timedelta(1)).day == 1 else 1, 280), calendar)
    assert task.on(date(2025, 10, 31)).mean == pytest.approx(400, rel=0.1)
    assert task.on(date(2025, 10, 24)).mean == pytest.approx(200, rel=0.06)


@pytest.mark.parametrize(
    ("repeat", "first", "in_2028"),
    [
        ("never", "2028-02-11", ["02-11"]),
        ("two-weeks", "2030-01-04", ["01-07", "01-21", "02-04", "02-18"]),
        ("four-weeks", "2027-12-31", ["01-28", "02-25"]),
        ("month", "2025-03-30", ["01-30", "02-29"]),
        ("month-end", "2025-03-03", ["01-31", "02-29"]),
        ("month-weekday", "2025-03-14", ["01-14", "02-11"]),
        ("month-weekday", "2025-01-31", ["01-28", "02-25"]),
        ("month-last-weekday", "2025-03-28", ["01-28", "02-25"]),
        ("year", "2025-02-14", ["02-14"]),
        ("year-weekday", "2025-02-14", ["02-11"]),
        ("year-last-weekday", "2025-01-27", ["01-31"]),
    ],
)
def test_events_repeat_both_ways(repeat, first, in_2028):
    event = Event("Fair", date.fromisoformat(first), repeat=repeat)
    days = (date(2028, 1, 1) + timedelta(n) for n in range(60))
    assert [f"{on:%m-%d}" for on in days if event.starts_on(on)] == in_2028


def test_an_odd_spell_moves_neither_the_level_nor_the_backtest():
    history = history_of(rows([100] * 70 + [30] * 35) + rows([50] * 70 + [20] * 35, "Mail"))
    calendar = Calendar(spells=(Spell(day(70), day(104), "Calls"),))
    found = learn(history, DEFAULT_SHIFTS, calendar=calendar)
    assert found.tasks["Calls"].weekly == pytest.approx(700)
    assert found.tasks["Mail"].weekly < 150
    assert max(one.date for one in backtest(history, DEFAULT_SHIFTS, found, "Calls")) == day(69)


def test_spells_that_would_leave_nothing_do_not_count():
    everything = Calendar("DE", spells=(Spell(day(-9), day(99)),))
    assert learned([100] * 70, everything).weekly == pytest.approx(700)


def test_an_override_stands_in_place_of_the_holiday(shop):
    def people(*override):
        overrides = (
            {OverrideKey(GOOD_FRIDAY, "Calls", None): Override(*override)} if override else {}
        )
        sources = Sources(["Calls"], DEFAULT_SHIFTS, {"Calls": 4.8}, {"Calls": shop}, {}, overrides)
        return Needs(sources, shift_periods(DEFAULT_SHIFTS, GOOD_FRIDAY, 1)).mean[0, 0]

    assert people() == pytest.approx(1, rel=0.12)
    assert people("percent", 75) == pytest.approx(1.5, rel=0.06)
    assert people("volume", 300) == pytest.approx(3)


@pytest.mark.parametrize("amounts", [[0] * 59 + [1], [1] + [0] * 800 + [1], [5] * 28, [1e-9] * 500])
@pytest.mark.filterwarnings("error")
def test_thin_histories_give_ordered_bands(amounts):
    task = learned(amounts, Calendar("DE", events=(Event("Fair", day(3), 9, "month"),)))
    low, expected, high = task.band([day(len(amounts) + n) for n in range(400)])
    assert np.isfinite(expected).all() and (low >= 0).all() and (low <= high).all()


def plain(amounts):
    return [{"date": str(r.date), "task": r.task, "amount": r.amount} for r in rows(amounts)]


def test_without_a_country_the_forecast_is_that_of_the_released_version():
    amounts = [100 + n % 7 * 20 + n * 37 % 23 + n // 10 for n in range(800)]
    assert forecast(plain(amounts), ["2027-03-26", date(2027, 12, 25)]) == [
        {"date": on, "task": "Calls", "low": low, "expected": pytest.approx(mean), "high": high}
        for on, low, mean, high in RELEASED
    ]


def test_three_weeks_of_history_are_forecast_as_without_a_country():
    history, days = plain(noisy(WEEK, 3)), [day(21), date(2025, 4, 18)]
    assert forecast(history, days, "DE", "BW") == forecast(history, days)


def test_places_are_taken_by_code_or_name_and_else_refused_with_the_choices():
    assert public_holidays.place("de", "DE-BW") == ("DE", "BW")
    assert public_holidays.place("United Kingdom", "wales") == ("GB", "WLS")
    for country, region, choice in (
        ("XX", None, r"DE \(Germany\)"),
        ("DE", "XX", r"BY \(Bayern\)"),
    ):
        with pytest.raises(Invalid, match=choice):
            forecast([], [], country, region)
    with pytest.raises(Invalid, match="country"):
        forecast([], [], None, "BW")


def test_a_bad_row_is_named():
    with pytest.raises(Invalid, match=r"rows\[1\]\.amount"):
        forecast([*plain([1]), {"date": "2025-01-07", "task": "Calls", "amount": -1}], [])
