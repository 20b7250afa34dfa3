import numpy as np
import pytest

from app.solvers.sales.corners import corners_of
from app.solvers.sales.network import Network
from app.solvers.sales.simplex import allocate, prices
from tests.solvers.sales.by_the_book import best_sales


@pytest.mark.parametrize("seed", range(36))
def test_sales_are_the_lps_and_the_prices_prove_it(seed):
    rng = np.random.default_rng(seed)
    shape = groups, tasks = rng.integers(1, 12), rng.integers(1, 7)
    levels = [1.0, rng.choice([0.6, 1], shape), rng.random(shape), 10 ** rng.uniform(-4, 0, shape)]
    rates = (rng.random(shape) < 0.5) * levels[seed % 4]
    revenue = [np.ones(tasks), rng.integers(0, 4, tasks) * 1.0, 10 ** rng.uniform(-2, 5, tasks)][
        seed % 3
    ]
    present = rng.integers(0, 4, (groups, 200)) * 1.0
    demand = rng.poisson(3, (tasks, 200)) * rng.choice([1, 0.37])
    network, close = Network(rates, revenue), {"abs": 1e-6 * revenue.max()}

    found = allocate(network, present, demand)

    at = prices(network, found.bases)
    most = (network.worth(at) * present).sum(0) + ((revenue[:, None] - at) * demand).sum(0)
    assert found.sales() == pytest.approx(most, **close)
    first = tuple(revenue), tuple(present[:, 0]), tuple(demand[:, 0])
    assert found.sales()[0] == pytest.approx(best_sales(tuple(map(tuple, rates)), *first), **close)
    if corners := corners_of(network):
        assert np.diag(corners.sales(present, demand, np.eye(200))) == pytest.approx(most, **close)
