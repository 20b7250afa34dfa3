"""Conflicts and relaxations."""

import pytest

from app.problems.kinds import parse_problem
from app.solvers.training.limits import eased, limits_of
from tests.given import solved
from tests.training.paper import literal_optimum, small_team


def texts(limits):
    return [limit.text for limit in limits]


def test_only_the_limits_that_matter_are_named(shop):
    shop["workers"][0]["cannot_learn"] = ["Sew"]
    shop["workers"][1]["max_skills"] = 1
    shop["workers"][2]["cannot_learn"] = ["Cut"]
    result = solved(shop | {"max_spread": 1})
    assert texts(result.conflict) == [
        "Ana cannot learn Sew.",
        "Ben has a cap of 1 on skills.",
        "The team must cope with 1 away.",
    ]
    assert [(len(way.changes), way.smallest, way.cost) for way in result.relaxations] == [
        (1, True, 3)
    ]


def test_too_much_work_is_named_with_the_most_that_can_be_done(shop):
    result = solved(shop | {"workload": 35})
    assert [limit.field for limit in result.conflict] == ["absences", "workload"]
    assert [texts(way.changes) for way in result.relaxations] == [
        ["Plan for 0 away, not 1."],
        ["Plan for 30 hours of work, not 35."],
    ]


def test_a_pin_against_a_rule_out_is_a_conflict(shop):
    both = [{"worker": "Ana", "task": "Sew"}]
    result = solved(shop | {"pinned": both, "ruled_out": both})
    assert [limit.field for limit in result.conflict] == ["ruled_out", "pinned"]


def test_pins_beyond_the_budget_say_so(shop):
    result = solved(shop | {"pinned": [{"worker": "Cho", "task": "Cut"}], "budget": 1})
    assert (result.status, "budget" in result.reason) == ("infeasible", True)


@pytest.mark.parametrize("seed", range(610, 630))
def test_the_literal_model_confirms_conflicts_and_relaxations(seed):
    document = small_team(seed) | {"explain": True}
    for worker in document["workers"]:
        worker["max_skills"] = 1
    problem, result = parse_problem(document), solved(document)
    assert (result.status == "infeasible") == (literal_optimum(document) is None)
    for way in result.relaxations:
        assert literal_optimum(eased(problem, way.changes).model_dump()) <= way.cost + 1e-6
    if result.status == "infeasible":
        named = [limit.model_copy(update={"text": ""}) for limit in result.conflict]
        others = [limit for limit in limits_of(problem) if limit not in named]
        alone = eased(problem, others).model_dump() | {"workload": problem.planned_hours}
        assert literal_optimum(alone) is None
