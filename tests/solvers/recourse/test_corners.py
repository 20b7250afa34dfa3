import numpy as np
import pytest

from app.solvers.recourse import allocate
from app.solvers.recourse.corners import corners_of


@pytest.mark.parametrize("seed", range(24))
def test_corners_value_and_pool_a_grid_as_allocating_each_outcome_does(seed):
    rng = np.random.default_rng(seed)
    shape = groups, tasks = rng.integers(1, 8), rng.integers(1, 5)
    levels = [1.0, rng.choice([0.6, 1], shape), rng.random(shape), 10 ** rng.uniform(-4, 0, shape)]
    productivity = (rng.random(shape) < 0.5) * levels[seed % 4]
    rates = [np.ones(tasks), rng.integers(1, 4, tasks) * 1.0, 10 ** rng.uniform(-2, 5, tasks)]
    rates = rates[seed % 3]
    heads, demand = rng.integers(0, 4, (30, groups)) * 1.0, rng.poisson(3, (20, tasks)) * 0.37
    grid = np.repeat(heads, 20, axis=0), np.tile(demand, (30, 1))
    each = allocate(productivity, *grid, rates, False, True).served @ rates

    corners = corners_of(productivity, rates)

    assert corners.values(heads, demand).ravel() == pytest.approx(each, abs=1e-8 * rates.max())
    *cases, weights = corners.pool(heads, np.ones(30), demand, np.ones(20))
    pooled = allocate(productivity, *cases, rates, False, True).completions(weights)
    assert pooled.sum(axis=0) @ rates == pytest.approx(each.sum())
