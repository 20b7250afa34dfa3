"""Each rule is taken out of the roster solver in turn, and the checker refuses what it finds."""

import pytest

from app.problems.base import CheckFailed
from app.solvers.roster import instance, rules
from tests.given import solved
from tests.rosters import MONDAY, dated, periods_of


def tempted(row, worker=None, **fields):
    """Ana alone, with work for her on exactly these shifts."""
    demand = [float(period in periods_of(row)) for period in range(21)]
    return dated(worker or {}, demand={"Desk": demand}, time_limit=2, **fields)


def unfair(burden):
    """Ana is pinned to all the nights, both weekends and both holidays."""
    ana, ben = ({"pinned": periods_of(row * 2)} for row in ("....NNN", "EEE...."))
    document = dated(ana, ben, weeks=2, rules={"max_days": 3, f"fair_{burden}": True}, time_limit=2)
    document["calendar"]["holidays"] = {"2100-03-05": "One", "2100-03-12": "Another"}
    return document


def closed_on_friday():
    document = tempted("EEEE...", {"pinned": periods_of("....E..")})
    document["calendar"]["holidays"] = {"2100-03-05": "One"}
    return document


EVERY_DAY = "EEEEEEE"
BROKEN = "rule is broken"
RULES = {
    "one_tour": (tempted(EVERY_DAY, tours={"work_periods": 3}), BROKEN),
    "availability": (tempted(EVERY_DAY, {"leave": [{"first": MONDAY, "last": MONDAY}]}), BROKEN),
    "pinned_shifts": (tempted(EVERY_DAY, {"pinned": [1]}), BROKEN),
    "wishes": (tempted(EVERY_DAY, {"wishes": [{"periods": [0]}]}), "penalty"),
    "few_changes": (tempted(EVERY_DAY, replan={"on_duty": {"Ana": []}}), "penalty"),
    "shift_costs": (tempted(EVERY_DAY, shift_penalty=0.1), "penalty"),
    "days_per_week": (tempted(EVERY_DAY, rules={"max_days": 5}), BROKEN),
    "hours_per_week": (tempted(EVERY_DAY, rules={"max_hours": 40}), BROKEN),
    "consecutive_days_off": (tempted(EVERY_DAY, rules={"consecutive_days_off": 2}), BROKEN),
    "longest_run": (tempted(EVERY_DAY, rules={"longest_run": 3}), BROKEN),
    "rest_between_shifts": (tempted("LE.....", rules={"rest_hours": 11}), BROKEN),
    "contract_hours": (tempted(EVERY_DAY, {"contract_hours": 24}), BROKEN),
    "fair_nights": (unfair("nights"), "penalty"),
    "closed_shifts": (closed_on_friday(), "penalty"),
    "fair_holidays": (unfair("holidays"), "penalty"),
    "fair_weekends": (unfair("weekends"), "penalty"),
}
CONSTRAINTS = {
    "total": (EVERY_DAY, {"of": "shifts", "max": 4}),
    "run": (EVERY_DAY, {"of": "work", "max": 3}),
    "succession": ("EL.....", {"after": ["Early"], "not": ["Late"]}),
    "whole-weekends": (".....EL", {"shifts": ["Early"]}),
    "rest-after": ("N.E....", {"shifts": ["Night"], "days": 2}),
    "steady-starts": ("EL.....", {}),
    "rotation": (EVERY_DAY, {"days": ["Early", None], "start": MONDAY}),
}


def test_no_rule_is_left_out_here():
    assert set(RULES) == {rule.__name__ for rule in rules.ALWAYS + rules.WITH_A_CALENDAR}
    assert set(CONSTRAINTS) == set(rules.CONSTRAINTS)


@pytest.mark.parametrize("name", RULES)
def test_without_a_rule(name, monkeypatch):
    document, cause = RULES[name]
    assert solved(document).has_answer
    for listing in ("ALWAYS", "WITH_A_CALENDAR"):
        others = [rule for rule in getattr(rules, listing) if rule.__name__ != name]
        monkeypatch.setattr(rules, listing, others)
    with pytest.raises(CheckFailed, match=cause):
        solved(document)


@pytest.mark.parametrize("penalty", [None, 0.1])
@pytest.mark.parametrize("name", CONSTRAINTS)
def test_without_a_constraint(name, penalty, monkeypatch):
    row, fields = CONSTRAINTS[name]
    document = tempted(row, constraints=[{"type": name, "penalty": penalty} | fields])
    assert solved(document).has_answer
    monkeypatch.setitem(rules.CONSTRAINTS, name, lambda person, rule: [])
    with pytest.raises(CheckFailed, match="penalty" if penalty else BROKEN):
        solved(document)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"minimums": [{"task": "Desk", "people": 1, "periods": [1]}]}, BROKEN),
        ({"headcounts": [{"periods": [0], "max": 0}]}, BROKEN),
        ({"headcounts": [{"periods": [1], "min": 1, "penalty": 0.1}]}, "penalty"),
        ({"posts": [{"task": "Desk", "periods": [1], "min": 1}]}, BROKEN),
        ({"posts": [{"task": "Desk", "periods": [1], "target": 1, "penalty": 0.1}]}, "penalty"),
        ({"surplus_penalty": 0.1}, "penalty"),
    ],
)
def test_without_the_rules_across_people(fields, cause, monkeypatch):
    document = tempted(EVERY_DAY, **fields)
    assert solved(document).has_answer
    monkeypatch.setattr(instance, "needs_of_rules", lambda *_: [])
    with pytest.raises(CheckFailed, match=cause):
        solved(document)
