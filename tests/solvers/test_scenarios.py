import numpy as np
import pytest
from scipy import stats

from app.problems.demand import NegativeBinomial, Normal, Poisson
from app.solvers import distributions, scenarios
from app.solvers.scenarios import Forecast, Sampler

POISSON = Poisson(type="poisson", mean=3.5)
BURSTY = NegativeBinomial(type="negative-binomial", mean=4, sd=4)
NORMAL = Normal(type="normal", mean=1, sd=2)
LAWS = [
    (POISSON, stats.poisson(3.5)),
    (Poisson(type="poisson", mean=1e9), stats.poisson(1e9)),
    (Poisson(type="poisson", mean=600), stats.poisson(600)),
    (BURSTY, stats.nbinom(4 / 3, 0.25)),
    (NORMAL, stats.truncnorm(-0.5, np.inf, loc=1, scale=2)),
]


@pytest.mark.parametrize(("demand", "law"), LAWS)
def test_means_and_quantiles_are_the_distributions(demand, law):
    shares = np.linspace(0.013, 0.987, 40)
    assert distributions.mean(demand) == pytest.approx(law.mean())
    assert scenarios.quantiles(demand, shares) == pytest.approx(law.ppf(shares))


@pytest.mark.parametrize("stratified", [False, True])
def test_draws_have_their_means_and_are_unrelated(stratified):
    forecast = Forecast([[POISSON, BURSTY, NORMAL], [NORMAL, POISSON, POISSON]])
    sampler = Sampler(1, 20_000, stratified, batches=4)
    demand, present = sampler.demand(forecast), sampler.present(0.1, 2, [0, 1])
    assert demand.min() >= 0
    assert demand.mean(axis=1) == pytest.approx(forecast.means, rel=0.002 if stratified else 0.03)
    assert present.mean(axis=1) == pytest.approx(0.9, abs=0.01)
    related = np.corrcoef(np.hstack([*demand, *present]).T) - np.eye(10)
    assert np.abs(related).max() < 0.03


@pytest.mark.parametrize("stratified", [False, True])
def test_a_period_gets_the_same_draws_whichever_others_are_asked_for(stratified):
    forecast, sampler = Forecast([[POISSON, NORMAL]] * 5), Sampler(3, 10, stratified)
    assert (sampler.demand(forecast, [3, 1]) == sampler.demand(forecast)[[3, 1]]).all()
    assert (sampler.present(0.3, 4, [2]) == sampler.present(0.3, 6, range(5))[[2], :, :4]).all()
    assert (Sampler(4, 10, stratified).demand(forecast) != sampler.demand(forecast)).any()


def test_stratified_draws_fill_every_slice_of_each_batch_and_of_the_whole():
    shares = Sampler(0, 12, True, batches=3).shares(1, [0]).ravel()
    assert sorted((shares * 12).astype(int)) == list(range(12))
    assert (np.sort((shares * 4).astype(int).reshape(3, 4)) == range(4)).all()


def test_stratified_absence_is_equally_frequent_in_every_period():
    absences = (~Sampler(0, 24, True).present(0.07, 50, range(9))).sum(axis=1)
    assert (absences == absences[0]).all()
    assert absences.mean() == pytest.approx(0.07 * 24, rel=0.03)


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
    assert distributions.table(demand).values.tolist() == [value]
    assert scenarios.draw(demand, np.random.default_rng(0), 2).tolist() == [value, value]


def test_a_table_folds_everything_above_the_cap_into_it():
    table = distributions.table(POISSON, cap=2.5)
    law = stats.poisson(3.5)
    assert table.values.tolist() == [0, 1, 2, 2.5]
    assert table.probabilities == pytest.approx([*law.pmf([0, 1, 2]), law.sf(2)])


def test_a_continuous_demand_has_no_table():
    assert distributions.table(NORMAL) is None


def test_a_negative_binomial_with_a_vast_spread_is_nearly_always_zero():
    table = distributions.table(NegativeBinomial(type="negative-binomial", mean=2, sd=1e9), cap=5)
    assert (table.values[0], table.probabilities[0]) == (0, pytest.approx(1))
