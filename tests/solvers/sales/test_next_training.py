from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from app.solvers.sales.next_training import solve as solver
from tests.given import solved
from tests.solvers.sales.by_the_book import over_all_periods, poisson


def team(seed=0, **changes):
    rng = np.random.default_rng(seed)
    return {
        "kind": "next-training",
        "tasks": [
            {"name": task, "revenue": int(rng.integers(5, 30)), "training_cost": cost}
            for task, cost in zip("ABC", (0.1, 0.2, 0.1), strict=True)
        ],
        "workers": [
            {"name": "Ana", "skills": {"A": 1}, "max_skills": 2},
            {"name": "Ben", "skills": {"A": 1, "B": 0.6}},
            {"name": "Cy", "skills": {"B": 1}, "cannot_learn": ["A"]},
        ],
        "absence_rate": 0.2,
        "periods": 2,
        "lengths": [1.5, 0.5],
        "demand": {task: rng.choice([0, 0.5, 1, 1.7], 2).tolist() for task in "ABC"},
    } | changes


PAIRS = [("Ana", "B"), ("Ana", "C"), ("Ben", "B"), ("Ben", "C"), ("Cy", "C")]


def sales_after(document, trainings):
    skills = {worker["name"]: dict(worker["skills"]) for worker in document["workers"]}
    for name, task in trainings:
        skills[name][task] = 1
    duty = [document.get("duty", {}).get(name, [1, 1]) for name in skills]
    return over_all_periods(document, list(skills.values()), list(zip(*duty, strict=True)))


@pytest.mark.parametrize("seed", range(6))
def test_ranking_and_best_set_match_brute_force(seed):
    document = team(seed, budget=[0.1, 0.3, 0.6][seed % 3], duty={"Ben": [1, seed % 2]})
    costs, before = {"B": 0.2, "C": 0.1}, sales_after(document, [])
    gains = {
        trainings: sales_after(document, trainings) - before
        for size in range(5)
        for trainings in combinations(PAIRS, size)
        if Counter(name for name, _ in trainings)["Ana"] <= 1
        and (size == 1 or sum(costs[task] for _, task in trainings) <= document["budget"] + 1e-9)
    }
    best = max(
        g for t, g in gains.items() if sum(costs[k] for _, k in t) <= document["budget"] + 1e-9
    )

    result = solved(document)

    ranked = {(row.worker, row.task): row.gain.value for row in result.ranking}
    assert ranked == pytest.approx({pair: gains[pair,] for pair in PAIRS})
    assert np.all(np.diff(list(ranked.values())) <= 1e-9)
    assert (result.status, result.objective) == ("optimal", pytest.approx(best))
    assert np.all(np.diff([point.gain.value for point in result.curve]) > 0)


def test_two_trainings_that_only_pay_together_are_found():
    workers = [
        {"name": "Idle", "skills": {}, "cannot_learn": ["B", "C"]},
        {"name": "Busy", "skills": {"A": 1}, "cannot_learn": ["B"]},
    ]
    tasks = [{"name": task, "revenue": 10} for task in "ABC"]
    demand = {"A": [1, 1], "C": [1, 1]}
    result = solved(team(workers=workers, tasks=tasks, demand=demand, absence_rate=0, budget=2))
    assert [(row.gain.value, row.payback_periods) for row in result.ranking] == [(0, None)] * 2
    assert (result.status, result.objective, len(result.train)) == ("optimal", 20, 2)
    assert result.chosen.payback_periods == pytest.approx(0.2)


def test_sampled_gains_have_intervals_that_hold_the_truth(monkeypatch):
    document = team(1, demand={task: [poisson(1.2), poisson(0.5)] for task in "ABC"}, budget=0.2)
    exact = solved(document)
    monkeypatch.setattr(solver, "all_situations", lambda *_: None)
    result = solved(document)
    truth = {(row.worker, row.task): row.gain.value for row in exact.ranking}
    assert (exact.status, result.status, result.sampled) == ("optimal", "feasible", True)
    for row in result.ranking:
        assert row.gain.low < row.gain.value < row.gain.high
        assert abs(row.gain.value - truth[row.worker, row.task]) < 4 * row.gain.standard_error
    assert result.objective == pytest.approx(exact.objective, rel=0.03)
    assert result.bound >= exact.objective


def test_a_person_on_duty_half_the_time_gains_half():
    alone = {"workers": [{"name": "Ana", "skills": {}}], "demand": {"A": [1, 1]}}
    full, half = solved(team(**alone)), solved(team(**alone, duty={"Ana": [0.5, 0.5]}))
    assert [(training.worker, training.task) for training in half.train] == [("Ana", "A")]
    assert half.objective == pytest.approx(full.objective / 2, rel=0.05)


@pytest.mark.parametrize(
    "changes",
    [
        {"demand": {}},
        {"demand": {}, "budget": 5},
        {"budget": 0},
        {"workers": [{"name": "All", "skills": dict.fromkeys("ABC", 1)}], "budget": 1},
        {"tasks": [{"name": task, "revenue": 0} for task in "ABC"], "budget": 1},
    ],
)
def test_nothing_is_trained_where_nothing_can_be_gained(changes):
    result = solved(team(**changes))
    assert (result.status, result.objective, result.train) == ("optimal", 0, [])


def test_a_team_that_sells_nothing_gains_weighted_demand_served():
    document = team(1)
    as_weights = [task | {"weight": task["revenue"], "revenue": 0} for task in document["tasks"]]
    result = solved(document | {"goal": "served", "tasks": as_weights})
    assert result.objective == pytest.approx(solved(document).objective)
    assert result.chosen.payback_periods is None


def test_the_agent_to_train_is_one_with_slack_who_is_there_at_the_peak():
    terms = {"handle_seconds": 180, "answer_seconds": 20, "target": 0.8, "patience_seconds": 120}
    queues = {"Busy": 6, "Quiet": 4}
    workers = [{"name": f"{q} {n}", "skills": {q: 1}} for q in queues for n in range(queues[q])]
    result = solved(
        {
            "kind": "next-training",
            "goal": "service",
            "time_limit": 5,
            "budget": 3,
            "tasks": [{"name": queue, "queue": terms} for queue in queues],
            "workers": workers,
            "interval": 60,
            "periods": 4,
            "demand": {"Busy": [2, 2, 6, 6], "Quiet": [1, 1, 0.5, 0.5]},
            "duty": {"Quiet 0": [1, 1, 0, 0]},
        }
    )
    gains = {row.worker: row.gain.value for row in result.ranking if row.task == "Busy"}
    assert (result.ranking[0].task, min(gains, key=gains.get)) == ("Busy", "Quiet 0")
    assert result.service.in_time["Busy"] < 0.8 < min(result.chosen.service.worst_day.values())
    assert result.chosen.service.calls_missing == 0 < result.service.calls_missing
    assert "Quiet 0" not in {training.worker for training in result.train}


def test_given_loads_are_simulated_in_place_of_the_demand():
    terms = {"handle_seconds": 180, "answer_seconds": 20, "target": 0.8, "patience_seconds": 120}
    document = {
        "kind": "next-training",
        "goal": "service",
        "time_limit": 2,
        "tasks": [{"name": "Calls", "queue": terms}],
        "workers": [{"name": name, "skills": {"Calls": 1}} for name in "ABCD"],
        "interval": 60,
        "periods": 2,
        "demand": {"Calls": [2, 2]},
    }
    swinging = solved(document | {"scenarios": [{"Calls": [0, 0]}, {"Calls": [4, 4]}]})
    assert swinging.service.in_time["Calls"] < 0.8 < solved(document).service.in_time["Calls"]
    assert swinging.all_trained.days_short == [0]
