"""Whole rosters under random rules of every kind."""

from itertools import product
from math import inf

import pytest

from app.problems.kinds import parse_problem
from app.solvers.roster import exact
from tests.given import solved
from tests.solvers.roster import made_up


def least_cost(document):
    problem, (days, shifts) = parse_problem(document), (4, 1)
    rows = [made_up.periods_of(row, shifts) for row in made_up.every_row(days, shifts)]
    carers = [worker.name for worker in problem.workers if "Care" in worker.skills]
    costs = []
    for pair in product(rows, repeat=2):
        on_duty = dict(zip(("P0", "P1"), pair, strict=True))
        short = (
            max(need - sum(period in on_duty[name] for name in carers), 0)
            for period, need in enumerate(document["demand"]["Care"])
        )
        costs.append(made_up.checked_cost(problem, on_duty) + sum(2 * s**2 for s in short))
    return min(costs)


@pytest.mark.parametrize("seed", range(30))
def test_the_answer_and_the_bound_hold_against_trying_everything(seed, monkeypatch):
    document = made_up.document(seed, people=2, days=4, shifts=1)
    least, result = least_cost(document), solved(document)
    if least == inf:
        assert (result.status, bool(result.conflict)) == ("infeasible", True)
        return
    assert (result.status, result.cost) == ("optimal", pytest.approx(least))
    monkeypatch.setattr(exact, "solve_whole", lambda *_: None)
    searched = solved(document)
    assert searched.cost_bound - 1e-9 <= least <= searched.cost + 1e-9


def test_larger_ones_pass_the_checker_or_name_a_conflict():
    results = [
        solved(made_up.document(seed, people=4, days=10, shifts=3) | {"time_limit": 600})
        for seed in range(20)
    ]
    assert all(result.has_answer or result.conflict for result in results)
    assert sum(result.has_answer for result in results) >= 6
