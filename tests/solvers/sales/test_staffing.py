from itertools import product

import numpy as np
import pytest

from app.errors import Invalid
from app.problems.kinds import parse_problem
from app.services.sales import wording
from app.solvers.dispatch import solve
from app.solvers.sales.staffing import sample, search
from app.solvers.sales.staffing import solve as solver
from app.solvers.sales.staffing.instance import Found, Plan
from app.solvers.stop import Stop
from tests.given import EXPECTED, case, solved
from tests.solvers.sales.by_the_book import over_all_periods, poisson

TOURS = [[0, 1], [1, 2], [0, 2]]


def small(seed=0, **changes):
    rng = np.random.default_rng(seed)
    limits = {"max_on_duty": 2, "max_people": 2}
    return {
        "kind": "staffing",
        "tasks": [{"name": "A", "revenue": 30}, {"name": "B", "revenue": 24}],
        "groups": [
            {"name": "a", "skills": {"A": 1}, "cost_per_period": 7, **limits},
            {"name": "ab", "skills": {"A": 0.7, "B": 0.9}, "cost_per_period": 8, **limits},
        ],
        "absence_rate": 0.15,
        "periods": 3,
        "tours": {"work_periods": 2},
        "demand": {task: [poisson(round(rng.uniform(0, 2), 1)) for _ in "123"] for task in "AB"},
    } | changes


def every_team(document):
    """The contribution of each choice of people per group and tour."""
    groups, tours = document["groups"], document["tours"]
    extras = [tour["cost"] for tour in tours] if isinstance(tours, list) else [0] * 3
    works = np.array([[period in tour for period in range(3)] for tour in TOURS])
    premiums = [1, 1 + document.get("premium", 0)]
    wages = np.array([group["cost_per_period"] for group in groups]) * premiums
    choices = [counts for counts in product(range(3), repeat=3) if sum(counts) <= 2]
    skills, values = [group["skills"] for group in groups], {}
    for team in product(choices, repeat=2):
        on_duty = np.array(team) @ works
        sales = over_all_periods(document, skills, on_duty.T.tolist())
        values[team] = (
            sales
            - wages @ on_duty @ document.get("lengths", [1] * 3)
            - (np.array(team) @ extras).sum()
        )
    return values


@pytest.mark.parametrize("name", ["staffing-1", "staffing-2"])
def test_the_cases_are_proven(name):
    result = solved(case(name))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(EXPECTED[name]["objective"], abs=1e-3)
    averages = result.alternatives["averages"]
    assert averages.promised > result.objective > averages.total.contribution
    assert all(margin.one_more.value < 0 for margin in result.margins.values())


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"seed": 1, "tours": {"work_periods": 2, "consecutive_off": True}, "premium": 0.3},
        {"seed": 2, "tours": [{"name": str(t), "periods": t, "cost": 3 * t[0]} for t in TOURS]},
        {"seed": 3, "max_people": 1, "lengths": [8, 4, 0.25]},
        {"seed": 4, "min_people": 4, "demand": {"A": [0.2, 0, 0]}},
        {"absence_rate": 0, "lengths": [1, 2, 3], "demand": {"A": [1.4, 0.3, 2], "B": [0.5, 1, 0]}},
    ],
)
def test_the_best_team_and_its_comparisons_match_brute_force(changes):
    document = small(**changes)
    document["groups"][0]["present"] = document["groups"][1]["present"] = 1
    values = every_team(document)
    sizes = range(document.get("min_people", 0), document.get("max_people", 4) + 1)
    allowed = {team: value for team, value in values.items() if np.sum(team) in sizes}

    result = solved(document)

    assert (result.status, result.objective) == ("optimal", pytest.approx(max(allowed.values())))
    present = max(value for (a, ab), value in values.items() if sum(a) == sum(ab) == 1)
    assert result.alternatives["present"].total.contribution == pytest.approx(present)
    assert result.alternatives["present"].behind.value == pytest.approx(result.objective - present)
    if specialists := [value for (_, ab), value in allowed.items() if not any(ab)]:
        assert result.alternatives["specialists"].total.contribution == pytest.approx(
            max(specialists)
        )
    else:
        assert "specialists only: none fits the limits" in result.notes[0]


def test_one_more_or_fewer_is_the_best_single_change():
    document = small(5)
    document["groups"][0] |= {"max_on_duty": 9, "max_people": 9}
    document["groups"][1] |= {"max_on_duty": 9, "max_people": 9, "cost_per_period": 12}
    result = solved(document)
    skills, on_duty = (
        [g["skills"] for g in document["groups"]],
        np.array([*result.on_duty.values()]),
    )

    def change(tour, people):
        counts = on_duty.copy()
        counts[0, tour] += people
        return (
            over_all_periods(document, skills, counts.T.tolist()) - result.total.sales - 14 * people
        )

    worked = [tour.periods for tour in result.tours if tour.group == "a"]
    assert result.margins["a"].one_more.value == pytest.approx(max(change(t, 1) for t in TOURS))
    assert result.margins["a"].one_fewer.value == pytest.approx(max(change(t, -1) for t in worked))


def test_the_sampled_search_comes_close_and_its_bound_holds(monkeypatch):
    monkeypatch.setattr(search, "tabulate", lambda *_: None)
    monkeypatch.setattr(sample, "_MOST_NUMBERS", 400_000)
    result, best = solved(case("staffing-1", compare=False)), EXPECTED["staffing-1"]["objective"]
    assert (result.status, result.bound_sampled) == ("feasible", True)
    assert 0.997 * best <= result.objective <= best + 1e-3 <= result.bound <= 1.02 * best


def test_a_pattern_with_too_many_tours_to_list():
    demand = {"A": [poisson(1 + period % 3) for period in range(30)]}
    result = solved(small(periods=30, tours={"work_periods": 15}, demand=demand, compare=False))
    assert result.status == "optimal"
    assert {len(tour.periods) for tour in result.tours} == {15}


def test_quarter_hours_within_shifts():
    shifts = [
        {"name": f"From {first}", "periods": [*range(first, first + 32)]} for first in (24, 56)
    ]
    demand = {"A": [1 if 24 <= period < 56 or period < 4 else 0 for period in range(96)]}
    result = solved(small(periods=96, tours=shifts, demand=demand, compare=False))
    assert [(tour.group, tour.name, tour.count) for tour in result.tours] == [("a", "From 24", 1)]
    assert result.objective == pytest.approx(32 * (0.85 * 30 - 7))
    assert result.schedule[0].lost_sales == 30


def test_the_steps_train_before_they_hire():
    document = small(demand={"B": [3, 3, 3]})
    document["groups"][0]["present"] = 1
    steps = [(step.action, step.count, step.learn) for step in solved(document).steps]
    assert steps == [("hire", 1, []), ("train", 1, ["B"])]


@pytest.mark.parametrize(
    "changes",
    [
        {"demand": {}},
        {"demand": {"B": [poisson(0)] * 3}},
        {"tasks": [{"name": task, "revenue": 0} for task in "AB"]},
        {"max_people": 0},
        {"tours": [{"name": "Never", "periods": []}]},
        {"groups": [{"name": "none", "skills": {}, "cost_per_period": 0}]},
    ],
)
def test_nobody_is_hired_where_nothing_can_be_earned(changes):
    result = solved(small(**changes))
    assert (result.status, result.objective, result.total.cost) == ("optimal", 0, 0)


def test_limits_that_clash_are_explained():
    result = solved(small(min_people=5))
    assert result.status == "infeasible"
    assert "at least 5 people, but the groups allow only 4" in result.reason


def test_a_stop_keeps_a_checked_answer():
    stop = Stop(60)
    stop.request()
    result = solve(parse_problem(case("staffing-1", min_people=3)), stop)
    assert result.status == "feasible"
    assert result.objective <= EXPECTED["staffing-1"]["objective"] <= result.bound


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"absence_rate": 1.5}, "absence_rate: Enter a number below 1"),
        ({"groups": [{"name": "a", "skills": {"A": 1}, "cost_per_period": 0}]}, "is unbounded"),
        ({"min_people": 3, "max_people": 2}, "min_people: This is above the most allowed, 2"),
        ({"demand": {"A": [1]}}, "demand.A: Give 3 values"),
    ],
)
def test_refusals_name_the_place(changes, message):
    with pytest.raises(Invalid, match=message):
        parse_problem(small(**changes))


def test_tours_without_periods_employ_nobody():
    idle = [{"name": "Off", "periods": [], "cost": 1}]
    result = solved(small(tours=idle, absence_rate=0, demand={"A": [1, 2, 3]}))
    assert (result.status, result.objective, result.tours) == ("optimal", 0, [])


@pytest.mark.parametrize("seed", range(3))
def test_the_unit_of_money_changes_nothing(seed):
    document, tiny = small(seed), small(seed)
    for task in tiny["tasks"]:
        task["revenue"] *= 1e-7
    for group in tiny["groups"]:
        group["cost_per_period"] *= 1e-7
    result = solved(tiny)
    assert result.status == "optimal"
    assert result.objective * 1e7 == pytest.approx(solved(document).objective, abs=0.01)


def test_certain_demand_on_separate_shifts_has_a_close_bound():
    rng = np.random.default_rng(0)
    skills = [{"A": 1}, {"B": 1}, {"C": 1}, {"A": 0.9, "B": 0.7}, {"B": 0.95, "C": 0.8}]
    skills.append({"A": 0.8, "B": 0.9, "C": 0.7})
    document = small(
        tasks=[{"name": task, "revenue": int(rng.integers(200, 400))} for task in "ABC"],
        groups=[
            {"name": f"G{n}", "skills": own, "cost_per_period": 110 + 10 * len(own)}
            for n, own in enumerate(skills)
        ],
        absence_rate=0,
        periods=21,
        tours=[
            {"name": f"{first} {shift}", "periods": [(first + n) % 7 * 3 + shift for n in range(5)]}
            for first, shift in product(range(7), range(3))
        ],
        demand={task: rng.uniform(5, 11, 21).round(1).tolist() for task in "ABC"},
    )
    result = solved(document | {"time_limit": 6, "compare": False})
    assert result.bound <= 1.05 * result.objective


def test_a_poor_search_is_corrected_until_no_margin_beats_the_team(monkeypatch):
    monkeypatch.setattr(solver, "best_plan", lambda *_: (Found(Plan(), 1e6), None))
    monkeypatch.setattr(solver, "_variants", lambda *_: {})
    result = solved(small(time_limit=5))
    assert result.objective > 0
    for margin in result.margins.values():
        assert margin.more_is_barred or margin.one_more.value <= 0
        assert margin.one_fewer is None or margin.one_fewer.value <= 0


def test_a_step_does_not_name_the_task_again_as_the_group_to_join():
    groups = [
        {"name": "A (60%)", "skills": {"A": 0.6}, "present": 1, "members": ["Ann"]},
        {"name": "A", "skills": {"A": 1}},
    ]
    groups = [group | {"cost_per_period": 7, "max_people": 1} for group in groups]
    problem = parse_problem(small(groups=groups, demand={"A": [1, 1, 0]}))
    assert wording.steps(problem, solve(problem)) == ["Train Ann further in A."]
