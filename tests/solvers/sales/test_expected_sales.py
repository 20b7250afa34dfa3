import numpy as np
import pytest
from scipy import stats

from app.errors import Invalid
from app.problems.kinds import parse_problem
from tests.given import EXPECTED, case, solved
from tests.solvers.sales.by_the_book import outcomes, poisson

EASTON = "expected-sales-easton"


@pytest.mark.parametrize("name", [EASTON, "expected-sales-chain-1", "expected-sales-chain-2"])
def test_the_cases(name):
    result = solved(case(name))
    assert (result.status, result.sampled) == ("optimal", False)
    assert result.objective == pytest.approx(EXPECTED[name]["objective"], abs=1e-6)


@pytest.mark.parametrize(
    ("method", "row"),
    [
        ("exact", [2.148185, 1.589401, 0.515661, 0.485567, 4.738813]),
        ("priority", [2.154832, 1.590894, 0.551674, 0.500091, 4.797491]),
        ("averages", [2.7, 1.8, 0.3, 1.06875, 5.86875]),
    ],
)
def test_eastons_example_to_six_places(method, row):
    result = solved(case(EASTON, method=method))
    done = result.completions
    found = [done["a"]["A"], done["b"]["B"], done["ab"]["A"], done["ab"]["B"], result.objective]
    assert [round(figure, 6) for figure in found] == row
    assert result.lost_sales == pytest.approx(6 - row[-1], abs=1e-6)
    assert result.overstatement == pytest.approx(5.86875 - 4.738813, abs=1e-6)


def test_exact_is_the_lp_where_the_greedy_order_is_wrong():
    groups = [
        {"name": "both", "skills": {"A": 1, "B": 0.9}, "scheduled": 1},
        {"name": "one", "skills": {"A": 0.8}, "scheduled": 1},
    ]
    given = {"present": {"both": 1, "one": 1}, "demand": {"A": 1, "B": 1}}
    result = solved(
        case(EASTON, groups=groups, absence_rate=0, demand=given["demand"], given=given)
    )
    assert result.objective == pytest.approx(1.72)
    assert result.methods["priority"].sales == pytest.approx(1)
    assert result.allocation.people["both"] == pytest.approx({"A": 0.2, "B": 0.8})
    assert result.allocation.short == pytest.approx({"A": 0, "B": 0.28})


@pytest.mark.parametrize("seed", range(6))
def test_mean_and_spread_match_one_lp_per_outcome(seed):
    rng = np.random.default_rng(seed)
    skills = [
        {task: round(rng.uniform(0.3, 1), 2) for task in "ABC" if rng.random() < 0.6} for _ in "123"
    ]
    document = case(
        EASTON,
        tasks=[{"name": task, "revenue": int(rng.integers(0, 9))} for task in "ABC"],
        groups=[{"name": f"G{i}", "skills": s, "scheduled": 1} for i, s in enumerate(skills)],
        demand={"A": poisson(1.3), "B": poisson(0.7), "C": 0.45},
    )
    sales, chances = np.array(list(outcomes(document, skills, [1, 1, 1], document["demand"]))).T
    result = solved(document)
    spread = result.distribution
    assert result.objective == pytest.approx(sales @ chances)
    assert spread.sd == pytest.approx(np.sqrt((sales - sales @ chances) ** 2 @ chances), rel=1e-4)
    assert sum(band.probability for band in spread.bands) == pytest.approx(1)
    median = np.quantile(sales, 0.5, weights=chances, method="inverted_cdf")
    assert spread.percentiles[50] == pytest.approx(median, abs=0.01)


def test_with_no_time_to_list_the_outcomes_it_samples_and_says_so():
    result = solved(case("expected-sales-chain-2", time_limit=0.01))
    assert (result.status, result.sampled) == ("feasible", True)
    assert "standard error" in result.notes[0]
    assert 0 < abs(result.objective - 221.953216) < 4 * result.standard_error


def test_a_normal_demand_is_sampled_from_above_zero():
    demand = {"A": {"type": "normal", "mean": 1, "sd": 2}}
    groups = [{"name": "a", "skills": {"A": 1}, "scheduled": 2}]
    result = solved(case(EASTON, groups=groups, demand=demand, absence_rate=0, time_limit=1))
    truth = stats.truncnorm(-0.5, np.inf, 1, 2).expect(lambda amount: min(amount, 2))
    assert result.sampled
    assert result.objective == pytest.approx(truth, abs=4 * result.standard_error)


def test_many_specialists_are_counted_exactly_task_by_task():
    names = [f"T{number}" for number in range(30)]
    bursty = {"type": "negative-binomial", "mean": 4, "sd": 4}
    result = solved(
        case(
            EASTON,
            tasks=[{"name": name} for name in names],
            groups=[{"name": name, "skills": {name: 1}, "scheduled": 5} for name in names],
            demand=dict.fromkeys(names, bursty),
        )
    )
    each = sum(stats.binom.sf(k, 5, 0.9) * stats.nbinom.sf(k, 4 / 3, 0.25) for k in range(5))
    assert (result.status, result.objective) == ("optimal", pytest.approx(30 * each))


@pytest.mark.parametrize(
    ("changes", "sales", "lost"),
    [
        ({"demand": {"A": 0, "B": poisson(0)}}, 0, 0),
        ({"groups": []}, 0, 6),
        ({"groups": [{"name": "none", "skills": {}, "scheduled": 4}]}, 0, 6),
        ({"absence_rate": 0, "demand": {"A": 3.4, "B": 9}}, 6.525, 5.875),
        ({"demand": {"A": poisson(1e9)}}, 4.14, 1e9 - 4.14),
        ({"groups": [{"name": "a", "skills": {"A": 1}, "scheduled": 10**9}]}, 3, 3),
    ],
)
def test_corner_cases(changes, sales, lost):
    result = solved(case(EASTON, time_limit=2, **changes))
    assert (result.objective, result.lost_sales) == pytest.approx((sales, lost), abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"absence_rate": 1}, "absence_rate: Enter a number below 1"),
        ({"demand": {"Z": 1}}, "demand: There is no task named “Z”"),
        ({"given": {"present": {"z": 1}, "demand": {}}}, "given.present: There is no group"),
    ],
)
def test_refusals_name_the_place(changes, message):
    with pytest.raises(Invalid, match=message):
        parse_problem(case(EASTON, **changes))


def test_a_very_slow_group_does_not_sell_more_than_is_asked_for():
    groups = [
        {"name": "quick", "skills": {"A": 2 / 3}, "scheduled": 3},
        {"name": "slow", "skills": {"A": 0.001}, "scheduled": 2},
    ]
    result = solved(case(EASTON, tasks=[{"name": "A"}], groups=groups, demand={"A": 0.001}))
    assert result.objective == pytest.approx(0.001, rel=1e-4)
