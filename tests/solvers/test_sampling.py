import numpy as np
import pytest
from scipy import stats

from app.problems.demand import NegativeBinomial, Normal, Poisson
from app.solvers import sampling

POISSON = Poisson(type="poisson", mean=3.5)
BURSTY = NegativeBinomial(type="negative-binomial", mean=4, sd=4)
NORMAL = Normal(type="normal", mean=1, sd=2)
LAWS = [
    (POISSON, stats.poisson(3.5)),
    (Poisson(type="poisson", mean=1e9), stats.poisson(1e9)),
    (BURSTY, stats.nbinom(4 / 3, 0.25)),
    (NORMAL, stats.truncnorm(-0.5, np.inf, loc=1, scale=2)),
]


@pytest.mark.parametrize(("demand", "law"), LAWS)
def test_means_and_quantiles_are_the_distributions(demand, law):
    shares = np.linspace(0.013, 0.987, 40)
    assert sampling.mean(demand) == pytest.approx(law.mean())
    assert sampling.quantiles(demand, shares) == pytest.approx(law.ppf(shares))


@pytest.mark.parametrize("draw", [sampling.draw, sampling.draw_evenly])
@pytest.mark.parametrize("demand", [POISSON, BURSTY, NORMAL])
def test_draws_follow_the_seed_and_are_never_negative(draw, demand):
    drawn = draw(demand, np.random.default_rng(1), 20_000)
    assert (drawn == draw(demand, np.random.default_rng(1), 20_000)).all()
    assert drawn.min() >= 0
    assert drawn.mean() == pytest.approx(sampling.mean(demand), rel=0.03)


@pytest.mark.parametrize(
    ("demand", "value"),
    [
        (2.5, 2.5),
        (Poisson(type="poisson", mean=0), 0),
        (Normal(type="normal", mean=3, sd=0), 3),
        (NegativeBinomial(type="negative-binomial", mean=0, sd=1), 0),
    ],
)
def test_a_demand_without_spread_has_one_value(demand, value):
    assert sampling.table(demand).values.tolist() == [value]
    assert sampling.draw(demand, np.random.default_rng(0), 2).tolist() == [value, value]


def test_a_table_folds_everything_above_the_cap_into_it():
    table = sampling.table(POISSON, cap=2.5)
    law = stats.poisson(3.5)
    assert table.values.tolist() == [0, 1, 2, 2.5]
    assert table.probabilities == pytest.approx([*law.pmf([0, 1, 2]), law.sf(2)])


def test_a_continuous_demand_has_no_table():
    assert sampling.table(NORMAL) is None


def test_a_negative_binomial_with_a_vast_spread_is_nearly_always_zero():
    table = sampling.table(NegativeBinomial(type="negative-binomial", mean=2, sd=1e9), cap=5)
    assert (table.values[0], table.probabilities[0]) == (0, pytest.approx(1))
