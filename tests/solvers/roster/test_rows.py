"""One person's rules: the graph, the relaxed counts and CP-SAT against the checker."""

from math import inf

import numpy as np
import pytest

from app.problems.kinds import parse_problem
from app.solvers.roster.budget import Budget
from app.solvers.roster.instance import Instance
from app.solvers.roster.model import Model
from app.solvers.roster.rows import space
from app.solvers.stop import Stop
from tests.solvers.roster import made_up

ACROSS_PEOPLE = ("posts", "headcounts", "minimums", "surplus_penalty")


def compiled(seed, people, days, shifts):
    document = made_up.document(seed, people, days, shifts)
    problem = parse_problem({k: v for k, v in document.items() if k not in ACROSS_PEOPLE})
    return problem, Instance(problem, Budget(inf, Stop(inf)))


@pytest.mark.parametrize("most_arcs", [100_000, 60])
def test_a_row_costs_what_the_checker_says(most_arcs, monkeypatch):
    monkeypatch.setattr(space, "_MOST_ARCS", most_arcs)
    allowed = 0
    for seed in range(120):
        problem, instance = compiled(seed, people=2, days=9 + seed % 9, shifts=3)
        rng, rows = np.random.default_rng(seed), instance.spaces[0]
        for _ in range(3):
            found = rows.best(rng.normal(0, 5, rows.prices.shape), rows.new_multipliers())
            changed = found.row.copy()
            changed[rng.integers(len(changed))] = rng.integers(4)
            for row in (found.row, changed):
                on_duty = {"P0": made_up.periods_of(row, 3)}
                expected = made_up.checked_cost(problem, on_duty, ["P0"])
                assert rows.cost(row) == pytest.approx(expected), (seed, row)
                allowed += expected < inf
    assert 250 < allowed < 650


@pytest.mark.parametrize("most_arcs", [100_000, 40])
def test_the_best_row_is_the_best_of_all(most_arcs, monkeypatch):
    monkeypatch.setattr(space, "_MOST_ARCS", most_arcs)
    every = np.array(list(made_up.every_row(7, 2)))
    for seed in range(60):
        (rows,) = compiled(seed, people=1, days=7, shifts=2)[1].spaces
        prices = np.random.default_rng(seed).normal(0, 3, rows.prices.shape)
        least = min(rows.cost(r) + prices[range(7), r].sum() for r in every)
        narrow, wide = (rows.best(prices, rows.new_multipliers(), width=w) for w in (2, 3000))
        for found in (narrow, wide):
            assert found.bound - 1e-9 <= least <= found.cost + 1e-9, seed
        if most_arcs > 40:
            assert narrow.cost == pytest.approx(least), seed
        if wide.cost < inf:
            assert rows.cost(wide.row) + prices[range(7), wide.row].sum() == pytest.approx(
                wide.cost
            )


@pytest.mark.parametrize("seed", range(25))
def test_cp_sat_and_the_graph_agree(seed):
    _, instance = compiled(seed, people=1, days=12, shifts=2)
    (rows,), model = instance.spaces, Model(instance.duties)
    prices = np.random.default_rng(seed).integers(-6, 4, rows.prices.shape).astype(float)
    for has, price in zip(model.has(0), prices.ravel(), strict=True):
        model.charge(has, price)
    model.keep(0, instance.limits[0])
    status, bound = model.solve(Budget(inf, Stop(inf)), inf)
    best = rows.best(prices, rows.new_multipliers()).cost
    assert (bound if status == "optimal" else inf) == pytest.approx(best, abs=1e-4)
