"""Rosters and allocations against trying everything, on small random teams."""

import random
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

from app.problems.kinds import parse_problem
from app.solvers.roster import exact
from app.solvers.roster.budget import Budget
from app.solvers.roster.coverage import Coverage
from app.solvers.roster.demand import demand_need, skills_of
from app.solvers.roster.duties import Duties
from app.solvers.roster.sample import building_sample
from app.solvers.stop import Stop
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
def test_the_bound_from_the_multipliers_alone_is_true(seed, monkeypatch):
    monkeypatch.setattr(exact, "solve_whole", lambda *_: None)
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

    need = demand_need(problem, Duties(problem), building_sample(problem, 1), skills_of(problem))
    kept, budget = Coverage([need], 6, 3, 2), Budget(0, Stop(0))
    nobody = kept.cost(budget)
    for person in rng.integers(6, size=14):
        kept.set(person, (rng.random(3) < 0.6).astype(int))
        me, rows = np.arange(6) == person, kept.lines.T > 0
        assert nobody - kept.cost(budget) == pytest.approx(sum(map(value, range(3), rows)))
        more = [value(period, on | me) - value(period, on & ~me) for period, on in enumerate(rows)]
        assert kept.worth(person, budget)[:, 1] == pytest.approx(more, abs=1e-8)
