"""The checker's own proof of cover, against every set, absence and mix."""

import random
from itertools import combinations, product

import pytest

from app.checks.training import task_sets
from app.checks.training.team import Team
from app.problems.base import CheckFailed
from app.problems.kinds import parse_problem
from app.solvers.training import search
from benchmarks.training.teams import large_team
from tests.forging import verdict_on
from tests.given import solved


def small_team(seed):
    rng, tasks = random.Random(seed), list("ABCDE")
    return {
        "kind": "stress-test",
        "tasks": [{"name": task} for task in tasks],
        "products": [
            {
                "name": f"P{n}",
                "hours": {task: rng.randint(2, 9) / 2 for task in rng.sample(tasks, 2)},
                "max_share": rng.choice([0.3, 0.5, 0.9]),
            }
            for n in range(3)
        ],
        "workers": [
            {
                "name": f"W{n}",
                "hours": rng.choice([0, 6, 10, 12]),
                "skills": dict.fromkeys(rng.sample(tasks, rng.randint(1, 4)), 1),
            }
            for n in range(5)
        ],
        "absences": rng.randint(0, 2),
        "blocks": "fixed",
    }


def by_brute_force(problem):
    workload, worst = problem.planned_hours, 0
    sizes = [sum(p.hours.values()) for p in problem.products]
    caps = [p.max_share * workload for p in problem.products]
    units = product(
        *(range(int(cap / size + 1e-9) + 1) for cap, size in zip(caps, sizes, strict=True))
    )
    mixes = [
        mix for mix in units if sum(n * s for n, s in zip(mix, sizes, strict=True)) <= workload
    ]
    for tasks in (set(s) for n in range(1, 6) for s in combinations("ABCDE", n)):
        each = [sum(p.hours.get(task, 0) for task in tasks) for p in problem.products]
        peak = max(sum(n * hours for n, hours in zip(mix, each, strict=True)) for mix in mixes)
        for present in combinations(problem.workers, len(problem.workers) - problem.absences):
            worst = max(worst, peak - sum(w.hours for w in present if tasks & set(w.skills)))
    return worst


@pytest.mark.parametrize(("at_once", "thorough"), [(20, False), (3, True), (3, False)])
def test_each_way_through_the_sets_finds_the_worst(at_once, thorough, monkeypatch):
    monkeypatch.setattr(task_sets, "TASKS_AT_ONCE", at_once)
    shortfalls = set()
    for seed in range(60):
        problem = parse_problem(small_team(seed))
        worst = Team(problem, thorough=thorough).worst(above=0)
        assert (worst.shortfall, worst.is_proven) == (pytest.approx(by_brute_force(problem)), True)
        shortfalls.add(worst.shortfall)
    assert 0 in shortfalls and len(shortfalls) > 10


@pytest.mark.parametrize("tasks", [10, 20, 40])
def test_a_solver_that_overlooks_every_shortfall_is_caught(tasks, monkeypatch):
    monkeypatch.setattr(search, "_proven_bars", {})
    monkeypatch.setattr(search, "_exhaust", lambda findings: None)
    monkeypatch.setattr(search, "climb", lambda findings: None)
    with pytest.raises(CheckFailed, match="hours short"):
        solved(large_team(1, 60, tasks, 4, 2) | {"kind": "stress-test"})


def test_a_short_set_in_the_middle_of_a_large_team_is_found_by_a_cut():
    """Six people know ten tasks, of which any few are covered, and all ten are not."""
    rng, names = random.Random(0), [f"T{n}" for n in range(60)]
    skills = [names[:10]] * 6 + [rng.sample(names[10:], 4) for _ in range(200)]
    problem = parse_problem(
        {
            "kind": "stress-test",
            "tasks": [{"name": name} for name in names],
            "products": [{"name": "All", "hours": dict.fromkeys(names, 1), "max_share": 1}],
            "workers": [
                {"name": f"W{n}", "hours": 10, "skills": dict.fromkeys(known, 1)}
                for n, known in enumerate(skills)
            ],
            "workload": 420,
        }
    )
    worst = Team(problem).worst(above=0)
    assert (worst.shortfall, worst.is_proven) == (pytest.approx(10), False)


def test_a_result_says_when_its_cover_was_not_proven_a_second_time():
    document = large_team(1, 200, 30, 3, 1) | {"kind": "stress-test", "workload": 100}
    result = solved(document)
    assert "separate check tried only" in result.notes[-1]
    verdict = verdict_on(document, result.model_dump(mode="json"))
    assert verdict.holds and "other sets of tasks" in verdict.unchecked[0]
    assert solved(document | {"workers": document["workers"][:10]}).notes == []
