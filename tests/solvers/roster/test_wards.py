"""Wards with hard rules across people, contracts and long horizons."""

from datetime import date

import numpy as np
import pytest

from app.problems.kinds import parse_problem
from app.solvers.roster import exact, planning
from app.solvers.roster.budget import Budget
from app.solvers.roster.capacity import too_few_hours
from app.solvers.roster.instance import Instance
from app.solvers.stop import Stop
from tests.given import case, solved
from tests.rosters import SHIFTS, dated

PATIENT = {"time_limit": 600}
NIGHTS = list(range(2, 21, 3))


@pytest.mark.parametrize("name", ["ward-18", "ward-nights-only", "ward-weekends-only"])
def test_fair_shares_leave_no_shift_short(name):
    result = solved(case(name, **PATIENT))
    assert (result.status, result.outlook.hours_short) == ("optimal", 0)


@pytest.mark.parametrize(
    ("own", "need", "hours"),
    [
        ({}, 9, 48),
        ({"balance_hours": 16}, 9, 32),
        ({"overtime_hours": 8}, 9, 64),
        ({"overtime_hours": 8}, 0.1, 48),
        ({"leave": [{"first": "2100-03-01", "last": "2100-03-07"}]}, 9, 24),
        ({"leave": [{"first": "2100-03-01", "last": "2100-03-05"}]}, 9, 24),
    ],
)
def test_contract_hours_are_met_however_short_the_ward(own, need, hours):
    result = solved(dated({"contract_hours": 24} | own, weeks=2, need=need, **PATIENT))
    assert result.tallies["Ana"].hours == hours


@pytest.mark.parametrize(
    ("first", "last", "credit"),
    [
        ("03-01", "03-01", 7.5),
        ("03-01", "03-05", 37.5),
        ("03-01", "03-07", 37.5),
        ("03-06", "03-09", 30),
        ("03-03", "03-09", 37.5),
        ("03-01", "03-12", 75),
        ("02-20", "03-20", 75),
    ],
)
def test_a_day_of_leave_is_a_fifth_of_the_week_up_to_all_of_it(first, last, credit):
    own = {"contract_hours": 37.5, "leave": [{"first": f"2100-{first}", "last": f"2100-{last}"}]}
    tally = solved(dated(own, weeks=2, need=9, **PATIENT)).tallies["Ana"]
    assert tally.due_hours == pytest.approx(75 - credit)
    assert abs(tally.balance_hours) <= 4


def test_a_shift_penalty_keeps_spare_people_at_home():
    document = dated({}, {}, {}, shifts=SHIFTS[:1], rules={"max_days": 5}, shift_penalty=0.2)
    assert sum(map(len, solved(document).on_duty.values())) == 7


def charge_nurse_at_night(**fields):
    charge = {"skills": {"Desk": 1, "Charge": 1}}
    return dated(charge, charge, {}, {}, {}, rules={"max_days": 5, "rest_hours": 11}) | {
        "tasks": [{"name": "Desk"}, {"name": "Charge"}],
        "headcounts": [{"periods": NIGHTS, "min": 2, "max": 2}],
        "posts": [{"task": "Charge", "periods": NIGHTS, "min": 1}],
        **PATIENT,
        **fields,
    }


def assert_two_a_night_with_one_in_charge(on_duty):
    for night in NIGHTS:
        there = {name for name, periods in on_duty.items() if night in periods}
        assert len(there) == 2 and there & {"Ana", "Ben"}


def test_exactly_two_on_each_night_one_of_them_in_charge():
    assert_two_a_night_with_one_in_charge(solved(charge_nurse_at_night()).on_duty)


def test_cp_sat_finds_and_chooses_lines_that_keep_the_hard_rules():
    budget = Budget(1e12, Stop(600))
    instance = Instance(parse_problem(charge_nurse_at_night()), budget)
    idle = np.zeros((5, 7), int)
    valid = exact.keep_hard_rules(instance, idle, budget)
    assert_two_a_night_with_one_in_charge(instance.duties.on_duty(valid))
    nights = np.where(valid == 3, 3, 0)
    chosen = exact.choose(instance, idle, np.where(valid == 3, 3, 1), nights[:, None], budget)
    assert (chosen == nights).all()


def test_a_post_that_cannot_be_filled_is_named_with_who_is_away(monkeypatch):
    monkeypatch.setattr(planning, "_ROUNDS_FOR_ANY_ROSTER", (5,))
    document = charge_nurse_at_night()
    for worker in document["workers"][:2]:
        worker["unavailable"] = [8]
    result = solved(document)
    assert [(note.worker, note.rule, note.date) for note in result.conflict] == [
        (None, "post", date(2100, 3, 3)),
        ("Ana", "unavailable", date(2100, 3, 3)),
        ("Ben", "unavailable", date(2100, 3, 3)),
    ]
    assert "Night on Wed 3 Mar has posts to fill: 1 for Charge (the team has 2)." in result.reason


def test_a_year_keeps_a_rule_on_every_window():
    rules = [{"type": "total", "of": "shifts", "max": 17, "within": 28}]
    document = dated(shifts=SHIFTS[:1], constraints=rules, periods=364, time_limit=4)
    document["calendar"]["days"], document["demand"] = 364, {"Desk": [1] * 364}
    assert len(solved(document).on_duty["Ana"]) == 13 * 17


def by_rules_alone(*workers, **fields):
    document = dated(*workers, **PATIENT, **fields)
    del document["demand"]
    return document


def test_too_few_contract_hours_are_told_in_two_figures():
    own = {"contract_hours": 32, "balance_hours": 8}
    document = by_rules_alone(own, own, headcounts=[{"periods": NIGHTS, "min": 1}])
    assert not too_few_hours(Instance(parse_problem(document), Budget(1e12, Stop(600))))
    own["balance_hours"] = 9
    result = solved(by_rules_alone(own, own, headcounts=document["headcounts"]))
    assert [note.message for note in result.conflict] == [
        "The shifts that must be filled take 56 hours.",
        "The contracts allow at most 54 hours, after leave and 18 hours worked ahead in earlier "
        "rosters.",
    ]


def test_spare_hours_go_to_weekday_days():
    people = [{"contract_hours": 40}] * 5
    result = solved(by_rules_alone(*people, headcounts=[{"periods": list(range(21)), "min": 1}]))
    worked = [period for own in result.on_duty.values() for period in own]
    assert len(worked) == 25
    assert {worked.count(period) for period in (*NIGHTS, *range(15, 21))} == {1}
