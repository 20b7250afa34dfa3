from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from app.solvers.recourse import allocate

LEVELS = {"yes or no": [1.0], "levels": [0.6, 1.0], "any": np.linspace(0.2, 1, 33)}


def team(seed, levels, groups=6, tasks=4, cases=8, most=3):
    rng = np.random.default_rng(seed)
    productivity = rng.choice(LEVELS[levels], (groups, tasks)) * (rng.random((groups, tasks)) < 0.5)
    heads = rng.integers(0, most + 1, (cases, groups))
    demand = rng.random((cases, tasks)) * most * groups / tasks
    rates = rng.choice([0, 1, 1, 2, 3.7], tasks)
    return productivity, heads, demand.round(seed % 3), rates


def cost_of(labour, demand, rates, squared):
    return np.maximum(demand - labour, 0) ** (1 + squared) @ rates


def brute_force(productivity, heads, demand, rates, squared):
    people = [row for row in np.repeat(productivity, heads, axis=0) if row.any()]
    choices = [np.diag(row)[row > 0] for row in people]
    labour = np.array([sum(plan, np.zeros(len(rates))) for plan in product(*choices)])
    return cost_of(labour, demand, rates, squared).min()


def assert_is_real(found, productivity, heads, demand, rates, squared):
    assert (found.sent >= 0).all()
    assert not found.sent[:, productivity == 0].any()
    assert found.sent.sum(axis=2) == pytest.approx(heads * productivity.any(axis=1), abs=1e-9)
    assert (found.sent * productivity).sum(axis=1) == pytest.approx(found.labour, abs=1e-9)
    assert found.cost == pytest.approx(cost_of(found.labour, demand, rates, squared), abs=1e-8)


@pytest.mark.parametrize("levels", LEVELS)
def test_shared_time_matches_the_lp(levels):
    for seed in range(15):
        productivity, heads, demand, rates = team(seed, levels, cases=2)
        found = allocate(productivity, heads * 0.9, demand, rates, False, True)
        groups, tasks = productivity.shape
        rows = np.vstack(
            [np.kron(np.eye(groups), np.ones(tasks)), np.hstack(list(map(np.diag, productivity)))]
        )
        for case, cost in enumerate(found.cost):
            lp = linprog(-(productivity * rates).ravel(), rows, [*heads[case] * 0.9, *demand[case]])
            assert cost == pytest.approx(demand[case] @ rates + lp.fun, abs=1e-8)


@pytest.mark.parametrize("squared", [False, True])
@pytest.mark.parametrize("levels", LEVELS)
def test_the_prices_prove_shared_time_optimal(levels, squared):
    for seed in range(60):
        given = _, heads, demand, rates = team(seed, levels, 5 + seed, 2 + seed // 5, 30)
        found = allocate(*given, squared, True)
        assert_is_real(found, *given, squared)
        prices = found.prices
        if squared:
            short = np.minimum(demand, prices / np.maximum(2 * rates, 1e-300))
            of_tasks = rates * short**2 + prices * (demand - short)
        else:
            of_tasks = np.minimum(prices, rates) * demand
        dual = of_tasks.sum(axis=1) - (found.worth * heads).sum(axis=1)
        assert found.cost == pytest.approx(dual, rel=1e-9, abs=1e-7)


@pytest.mark.parametrize("squared", [False, True])
@pytest.mark.parametrize("levels", LEVELS)
def test_whole_people_against_brute_force(levels, squared):
    missed = []
    for seed in range(40):
        given = productivity, heads, demand, rates = team(seed, levels, 5, 3, 4, most=2)
        found = allocate(*given, squared, False)
        assert_is_real(found, *given, squared)
        assert not (found.sent % 1).any()
        for case, cost in enumerate(found.cost):
            best = brute_force(productivity, heads[case], demand[case], rates, squared)
            assert found.bound[case] - 1e-8 <= best <= cost + 1e-8
            missed.append(cost > best + 1e-8)
            assert not (found.exact and missed[-1])
    assert np.mean(missed) < 0.03


@pytest.mark.parametrize("sharing", [False, True])
@pytest.mark.parametrize("squared", [False, True])
@pytest.mark.parametrize("levels", LEVELS)
def test_marginal_values_and_cuts_against_solving_again(levels, squared, sharing):
    stated, true = [], []
    for seed in range(20):
        productivity, heads, demand, rates = team(seed, levels, 8, 5)
        found = allocate(productivity, heads, demand, rates, squared, sharing, marginals=True)
        for group, step in product(range(8), (1, -1)):
            other = np.maximum(heads + step * (np.arange(8) == group), 0)
            cost = allocate(productivity, other, demand, rates, squared, sharing).cost
            assert (cost >= found.bound - (found.worth * (other - heads)).sum(axis=1) - 1e-7).all()
            stated.append((found.gain if step > 0 else found.loss)[:, group])
            true.append(step * (found.cost - cost))
    error = np.abs(np.subtract(stated, true))
    if levels == "yes or no" and not sharing:
        assert error.max() < 1e-8
    assert error.sum() < 0.03 * np.sum(true)


@pytest.mark.parametrize("sharing", [False, True])
@pytest.mark.parametrize("squared", [False, True])
def test_spare_people_serve_a_task_that_counts_for_nothing(squared, sharing):
    found = allocate([[1, 0.5]], [3], [1, 1], [1, 0], squared, sharing)
    assert found.short.tolist() == [[0, 0]]


@pytest.mark.parametrize("sharing", [False, True])
def test_a_tie_leaves_people_at_home(sharing):
    found = allocate(np.ones((2, 2)), [2, 2], [1, 1], [1, 1], True, sharing, homes=[1, 0])
    assert found.sent.tolist() == [[[0, 2], [2, 0]]]


@pytest.mark.parametrize("sharing", [False, True])
def test_nobody_and_vast_numbers(sharing):
    nobody = allocate(np.zeros((0, 2)), np.zeros(0), [1, 2], [1, 1], True, sharing, marginals=True)
    assert (nobody.cost.tolist(), nobody.worth.shape) == ([5], (1, 0))
    vast = allocate([[1, 0.5], [0, 1]], [1e9, 1e8], [5e8, 1e9], [1, 1], False, sharing)
    assert vast.cost == pytest.approx([6.5e8])


def test_very_unequal_productivities_do_not_make_the_method_zigzag():
    for seed in range(150):
        rng = np.random.default_rng(seed)
        productivity = rng.choice([0, 1e-6, 1], (40, 8))
        given = productivity, rng.poisson(0.5, (20, 40)), rng.random((20, 8)) * 6, np.ones(8)
        assert_is_real(allocate(*given, True, True, marginals=True), *given, True)
