"""What a roster document refuses, and what its checker does."""

import pytest

from app.errors import Invalid
from app.problems.base import CheckFailed
from app.problems.kinds import KINDS, parse_problem
from app.solvers.dispatch import solve
from tests.given import case
from tests.rosters import dated

PLAIN = case("roster-campbell-figure-3")


@pytest.mark.parametrize(
    ("document", "place"),
    [
        (PLAIN | {"demand": {"D1": [1] * 7}}, "scenarios"),
        (PLAIN | {"scenarios": [{"D1": [1] * 6}]}, "scenarios[0].D1"),
        (PLAIN | {"scenarios": [{"D9": [1] * 7}]}, "scenarios[0]"),
        (PLAIN | {"tours": None}, "tours"),
        (PLAIN | {"tours": {"work_periods": 8}}, "tours.work_periods"),
        (PLAIN | {"rules": {"max_days": 5}}, "rules"),
        (PLAIN | {"absence_rate": 1}, "absence_rate"),
        (dated(weeks=7), "periods"),
        (dated(zone="Nowhere/Land"), "calendar.timezone"),
        (dated(rules={"min_days": 5, "max_days": 4}), "rules.min_days"),
        (dated({"pinned": [21]}), "workers[0].pinned"),
        (dated({"tours": ["None such"]}), "workers[0].tours"),
        (dated(minimums=[{"task": "Till", "people": 1}]), "minimums[0].task"),
        (dated(replan={"on_duty": {"Zed": []}}), "replan.on_duty"),
    ],
)
def test_a_fault_is_named_with_its_place(document, place):
    with pytest.raises(Invalid) as refusal:
        parse_problem(document)
    assert refusal.value.faults[0].path == place


@pytest.mark.parametrize(
    "spoil",
    [
        lambda result: result.on_duty.pop("Ana"),
        lambda result: result.on_duty["Ana"].pop(),
        lambda result: result.on_duty.update(Ana=list(range(0, 21, 3))),
        lambda result: setattr(result, "objective", result.objective - 0.01),
        lambda result: setattr(result, "bound", result.objective - 0.01),
    ],
)
def test_the_checker_refuses_a_spoiled_answer(spoil):
    problem = parse_problem(dated(rules={"max_days": 5}))
    result = solve(problem)
    spoil(result)
    with pytest.raises(CheckFailed):
        KINDS["roster"].check(problem, result)
