import random
from itertools import product

import pytest

from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve
from app.solvers.stop import Stop
from tests.given import EXPECTED, case, solved

PRODUCTIVITIES = {
    "whole": lambda rng: 1,
    "fifths": lambda rng: rng.choice([0.4, 0.6, 0.8, 1]),
    "thirds": lambda rng: rng.choice([1 / 3, 0.333333, 2 / 3, 0.67, 1]),
    "any": lambda rng: rng.uniform(0.05, 1),
}


def random_day(seed, productivity, on_duty=6, off_duty=0):
    rng = random.Random(seed)
    tasks = "ABC"

    def person(name):
        known = rng.sample(tasks, rng.choice([0, 1, 2, 2, 3, 3]))
        skills = {task: PRODUCTIVITIES[productivity](rng) for task in known}
        return {"name": name, "skills": skills, "primary": rng.choice([*known, None, "A"])}

    return {
        "kind": "allocation",
        "goal": rng.choice(["utility", "revenue"]),
        "tasks": [
            {
                "name": task,
                "weight": rng.choice([0, 1, 1, 2.7]),
                "revenue": rng.choice([1, 1, 9.99]),
            }
            for task in tasks
        ],
        "workers": [person(f"On {n}") for n in range(rng.randint(0, on_duty))],
        "off_duty": [person(f"Off {n}") for n in range(off_duty)],
        "demand": {task: rng.choice([0, 1, 2, rng.uniform(0, 3), 40.5]) for task in tasks},
    }


def every_plan(day, workers):
    """(worth, people moved) of each way to place the workers."""
    for plan in product(*(list(worker["skills"]) or [None] for worker in workers)):
        placed = list(zip(workers, plan, strict=True))
        worth = 0
        for task in day["tasks"]:
            need = day["demand"][task["name"]]
            short = max(need - sum(w["skills"][t] for w, t in placed if t == task["name"]), 0)
            if day["goal"] == "utility":
                worth += task["weight"] * (need**2 - short**2)
            else:
                worth += task["revenue"] * (need - short)
        yield worth, sum(w["primary"] in w["skills"] and t != w["primary"] for w, t in placed)


def two_desks(**changes):
    return {
        "kind": "allocation",
        "tasks": [{"name": "Phone"}, {"name": "Mail"}],
        "workers": [
            {"name": "Ann", "primary": "Phone", "skills": {"Phone": 1, "Mail": 0.6}},
            {"name": "Bo", "primary": "Phone", "skills": {"Phone": 1, "Mail": 0.8}},
        ],
        "demand": {"Phone": 1, "Mail": 1},
    } | changes


@pytest.mark.parametrize("name", ["allocation-20", "allocation-80", "allocation-240"])
def test_given_cases_are_proven(name):
    result = solved(case(name))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(EXPECTED[name]["objective"], rel=1e-9)


@pytest.mark.parametrize("productivity", PRODUCTIVITIES)
def test_matches_brute_force_and_moves_fewest_on_ties(productivity):
    for seed in range(60):
        day = random_day(seed, productivity)
        plans = list(every_plan(day, day["workers"]))
        best = max(worth for worth, _ in plans)
        result = solved(day)
        assert result.status == "optimal", seed
        assert result.objective == pytest.approx(best, rel=1e-6, abs=1e-9), seed
        assert result.bound >= best - 1e-9, seed
        as_good = [moves for worth, moves in plans if worth >= result.objective - 1e-10]
        assert len(result.moved) == min(as_good), seed


@pytest.mark.parametrize("productivity", ["fifths", "any"])
def test_call_in_ranks_as_brute_force_does(productivity):
    for seed in range(25):
        day = random_day(seed, productivity, on_duty=4, off_duty=5)
        result = solved(day)
        gains = [
            max(every_plan(day, [*day["workers"], extra]))[0] - result.objective
            for extra in day["off_duty"]
        ]
        helpful = sorted((gain for gain in gains if gain > 1e-3), reverse=True)[:3]
        assert [call.gain for call in result.call_in] == pytest.approx(helpful, abs=1e-3), seed


def test_says_what_is_still_short():
    result = solved(two_desks())
    assert result.assignments == {"Ann": "Phone", "Bo": "Mail"}
    assert [row.short for row in result.cover] == pytest.approx([0, 0.2])
    assert result.moved == ["Bo"]


def test_pins_hold_even_where_they_cost():
    assert solved(two_desks(pins={"Bo": "Phone"})).assignments == {"Ann": "Mail", "Bo": "Phone"}
    assert solved(two_desks(pins={"Bo": None})).assignments == {"Ann": "Phone", "Bo": None}


def test_a_call_in_can_help_by_freeing_someone_else():
    day = two_desks(
        demand={"Phone": 2, "Mail": 0.5}, off_duty=[{"name": "Cy", "skills": {"Phone": 1}}]
    )
    day["tasks"][0]["weight"] = 10
    (call,) = solved(day).call_in
    assert (call.worker, call.task, call.less_short) == ("Cy", "Phone", 0.5)
    assert [(move.origin, move.to) for move in call.moves] == [("Phone", "Mail")]


@pytest.mark.parametrize("demand", [1e-7, 1e9])
def test_extreme_demand_is_proven(demand):
    result = solved(two_desks(demand={"Phone": demand, "Mail": demand}))
    assert result.status == "optimal"
    assert result.objective > 0


def test_a_stopped_solve_keeps_a_plan_and_a_true_bound():
    stop = Stop(60)
    stop.request()
    result = solve(parse_problem(case("allocation-80")), stop)
    assert result.status == "feasible"
    assert result.objective - 1e-9 <= EXPECTED["allocation-80"]["objective"] <= result.bound
