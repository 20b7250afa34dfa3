"""Rosters and allocations against trying everything, on small random teams."""

import random
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

from app.problems.kinds import parse_problem
from app.solvers.roster import solve as solving
from app.solvers.roster.allocations import Allocations
from app.solvers.roster.goal import Worth
from app.solvers.roster.posts import Posts
from app.solvers.roster.sample import building_sample
from tests.given import solved

TASKS = ["A", "B", "C"]


def random_team(seed, people=4, levels=None):
    rng = random.Random(seed)
    levels = levels or rng.choice([[1], [1, 0.6], [1, 0.85, 1 / 3]])
    listed = [
        {"name": str(on), "periods": list(on), "cost": rng.choice([0, 0.7, 2.5])}
        for on in rng.sample([(), (0,), (1,), (2,), (0, 1), (1, 2), (0, 1, 2)], 3)
    ]
    return {
        "kind": "roster",
        "goal": rng.choice(["utility", "revenue"]),
        "tasks": [
            {"name": name, "weight": rng.choice([0, 1, 2.5]), "revenue": rng.randint(1, 4)}
            for name in TASKS
        ],
        "workers": [
            {
                "name": f"W{number}",
                "skills": {t: rng.choice(levels) for t in rng.sample(TASKS, rng.randint(0, 3))},
            }
            for number in range(people)
        ],
        "periods": 3,
        "tours": rng.choice([listed, {"work_periods": 2}]),
        "scenarios": [
            {task: [rng.choice([0, 0.4, 1, 1.7, 3.2]) for _ in range(3)] for task in TASKS}
            for _ in range(rng.randint(1, 3))
        ],
    }


def period_worth(document):
    """Equations 3 to 6, by trying every allocation."""

    def worth(scenario, period, sent):
        total = 0
        for task in document["tasks"]:
            need = scenario[task["name"]][period]
            labour = sum(level for name, level in sent if name == task["name"])
            if document["goal"] == "revenue":
                total += task["revenue"] * min(need, labour)
            else:
                total += task["weight"] * (need**2 - max(need - labour, 0) ** 2)
        return total

    @cache
    def mean(period, people):
        choices = [document["workers"][p]["skills"].items() or [(None, 0)] for p in people]
        scenarios = document["scenarios"]
        return np.mean([max(worth(s, period, a) for a in product(*choices)) for s in scenarios])

    return mean


def best_roster(document):
    tours, worth = document["tours"], period_worth(document)
    if isinstance(tours, dict):
        tours = [{"periods": on, "cost": 0} for on in combinations(range(3), 2)]
    return max(
        sum(
            worth(t, tuple(p for p, tour in enumerate(chosen) if t in tour["periods"]))
            for t in range(3)
        )
        - sum(tour["cost"] for tour in chosen)
        for chosen in product(tours, repeat=len(document["workers"]))
    )


@pytest.mark.parametrize("seed", range(20))
def test_small_rosters_are_proven_optimal(seed):
    document = random_team(seed)
    result = solved(document)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(best_roster(document), abs=1e-6)


@pytest.mark.parametrize("seed", range(20, 40))
def test_the_bound_from_cuts_alone_is_true(seed, monkeypatch):
    monkeypatch.setattr(solving, "solve_whole", lambda *_: None)
    document = random_team(seed)
    result = solved(document)
    assert result.objective - 1e-7 <= best_roster(document) <= result.bound + 1e-7


@pytest.mark.parametrize("seed", range(12))
def test_allocations_and_their_marginal_values_stay_exact_as_people_come_and_go(seed):
    document = random_team(seed, people=6, levels=[1])
    problem, worth = parse_problem(document), period_worth(document)
    rng = np.random.default_rng(seed)

    def value(period, on):
        return worth(period, tuple(np.flatnonzero(on).tolist()))

    rows = rng.random((6, 3)) < 0.6
    kept = Allocations(Posts.of(problem), Worth.of(problem), building_sample(problem, 1), rows)
    for person in rng.integers(6, size=8):
        kept.change(person, rng.random(3) < 0.6)
        me, other = np.arange(6) == person, (person + 1) % 6
        for period, on in enumerate(kept.rows.T):
            assert kept.values[period].mean() == pytest.approx(value(period, on))
            more = value(period, on | me) - value(period, on & ~me)
            assert kept.marginal(person)[period] == pytest.approx(more, abs=1e-9)
            swapped = on.copy()
            swapped[[person, other]] = on[[other, person]]
            gain = value(period, swapped) - value(period, on)
            assert kept.exchanges(person)[other, period] == pytest.approx(gain, abs=1e-9)
