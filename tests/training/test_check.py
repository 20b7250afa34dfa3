"""The checkers refuse each way in which an answer can be wrong."""

import pytest

from app.checks.training.plans import check_training
from app.checks.training.stress_test import check_stress_test
from app.problems.base import CheckFailed, Training
from app.problems.kinds import parse_problem
from app.problems.training.results import TrainingResult
from tests.forging import forged, less, more, verdict_on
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


FIGURES = {
    "a plan": (
        {"explain": True},
        {
            "objective": less,
            "bound": more,
            "cost": less,
            "shortfall": more,
            "workload": less,
            "shortfall_before": less,
            "train": lambda train: train[1:],
            "steps": lambda steps: steps[1:],
            "steps.0.cost": less,
            "steps.0.why": "pinned",
            "steps.0.shortfall_after": less,
            "steps.1.shortfall_after": more,
            "steps.0.breaks_without": None,
            "steps.0.breaks_without.hours_needed": more,
        },
    ),
    "a budget": (
        {"budget": 1},
        {"objective": less, "shortfall": less, "cost": more, "worst_case.hours_available": more},
    ),
    "no plan": (
        {"max_spread": 0, "ruled_out": ANA_SEWS},
        {"relaxations.0.cost": less, "relaxations.0.changes": [], "relaxations.0.train": []},
    ),
    "a stress test": (
        {"kind": "stress-test", "explain": True},
        {
            "holds": True,
            "objective": less,
            "bound": less,
            "workload": more,
            "worst_case.absent": [],
            "worst_case.short_tasks": ["Glue"],
            "holders.0.holders": more,
            "holders.0.needed": less,
            "holders.1.needed": more,
            "holders.0.peak_hours": less,
            "key_people": lambda people: people[1:],
            "key_people.0.shortfall": less,
            "key_people.1.shortfall": more,
            "key_people.0.task_hours_lost": more,
            "key_people.0.only_holder_of": ["Cut"],
        },
    ),
    "prices": (
        {"kind": "resilience", "absence_counts": [0, 1], "share_factors": [1.4]},
        {
            "objective": less,
            "by_absences.0.cost": more,
            "by_absences.0.absences": 2,
            "by_shares.0.bound": less,
            "by_shares.0.train": [],
        },
    ),
}


@pytest.mark.parametrize("name", FIGURES)
def test_each_forged_figure_is_caught(shop, name):
    document, forgeries = shop | FIGURES[name][0], FIGURES[name][1]
    result = solved(document).model_dump(mode="json")
    assert verdict_on(document, result).cause is None
    for path, change in forgeries.items():
        assert not verdict_on(document, forged(result, path, change)).holds, path
