"""The checkers refuse each way in which an answer can be wrong."""

import pytest

from app.checks.training.plans import check_training
from app.checks.training.stress_test import check_stress_test
from app.problems.base import CheckFailed, Training
from app.problems.kinds import parse_problem
from app.problems.training.results import TrainingResult
from tests.given import solved

GOOD = [("Ana", "Sew"), ("Cho", "Cut")]
ANA_SEWS = [{"worker": "Ana", "task": "Sew"}]


def check(document, pairs=GOOD, cost=3):
    train = [Training(worker=worker, task=task) for worker, task in pairs]
    check_training(
        parse_problem(document), TrainingResult(status="optimal", objective=cost, train=train)
    )


def test_a_plan_must_cover_and_state_its_cost(shop):
    check(shop)
    with pytest.raises(CheckFailed, match="8 hours short"):
        check(shop, GOOD[:1], 1)
    with pytest.raises(CheckFailed, match="cost should be 3"):
        check(shop, cost=2)
    with pytest.raises(CheckFailed, match="already"):
        check(shop, [*GOOD, ("Ana", "Cut")], 5)


@pytest.mark.parametrize(
    ("change", "for_ana", "complaint"),
    [
        ({}, {"max_skills": 1}, "too many skills"),
        ({}, {"cannot_learn": ["Sew"]}, "cannot learn"),
        ({}, {"training_costs": {"Sew": 5}}, "cost should be 7"),
        ({"max_spread": 0}, {}, "spread"),
        ({"ruled_out": ANA_SEWS}, {}, "ruled out"),
        ({"pinned": [{"worker": "Ben", "task": "Sew"}]}, {}, "pinned"),
        ({"budget": 2.5}, {}, "budget"),
    ],
)
def test_a_plan_must_keep_each_limit(shop, change, for_ana, complaint):
    shop["workers"][0] |= for_ana
    with pytest.raises(CheckFailed, match=complaint):
        check(shop | change)


@pytest.mark.parametrize(
    ("claim", "case", "complaint"),
    [
        ({"holds": True, "objective": 0}, {}, "8 hours short"),
        ({}, {"absent": ["Ana", "Ben"]}, "Too many"),
        ({}, {"mix": {"Panels": 19}}, "exceeds its share"),
        ({}, {"mix": {"Panels": 18, "Seams": 18}}, "exceeds the workload"),
        ({"objective": 5}, {"mix": {"Panels": 15}, "hours_needed": 15}, "8 hours short"),
    ],
)
def test_a_worst_case_must_be_possible_and_the_worst(shop, claim, case, complaint):
    document = shop | {"kind": "stress-test"}
    result = solved(document)
    real = {"absent": ["Ana"], "mix": {"Panels": 18}, "short_tasks": ["Cut"]}
    result.worst_case = result.worst_case.model_copy(update=real | case)
    with pytest.raises(CheckFailed, match=complaint):
        check_stress_test(parse_problem(document), result.model_copy(update=claim))
