"""Every method against the paper's literal model, on small random teams."""

import pytest

from app.problems.kinds import parse_problem
from benchmarks.training import printed_codemi
from tests.given import solved
from tests.training.paper import literal_optimum, literal_shortfall, maximal_mixes, small_team


def close(value):
    return pytest.approx(value, abs=1e-4)


@pytest.mark.parametrize("seed", range(60))
def test_the_exact_method_finds_the_literal_optimum(seed):
    document = small_team(seed)
    result, optimum = solved(document), literal_optimum(document)
    if optimum is None:
        assert result.status == "infeasible"
        assert result.conflict
    else:
        assert (result.status, result.objective) == ("optimal", close(optimum))
        assert literal_shortfall(document, result.train) == close(0)


@pytest.mark.parametrize("seed", range(100, 130))
def test_the_stress_test_finds_the_literal_shortfall(seed):
    document = small_team(seed)
    result, shortfall = solved(document | {"kind": "stress-test"}), literal_shortfall(document)
    assert (result.status, result.objective) == ("optimal", close(shortfall))
    assert result.holds == (shortfall < 1e-6)


@pytest.mark.parametrize("seed", range(200, 220))
def test_codemi_lists_the_maximal_mixes_and_reaches_the_exact_optimum(seed):
    blocks = "fixed" if seed % 2 else {"min_blocks": 3, "max_block_share": 0.2}
    document = small_team(seed) | {"blocks": blocks}
    settings = {"first_scenarios": 1, "added_scenarios": 1}
    codemi, exact = solved(document | {"method": "codemi", "codemi": settings}), solved(document)
    assert codemi.scenario_count == len(maximal_mixes(document))
    assert (codemi.status, codemi.objective) == (exact.status, close(exact.objective))


@pytest.mark.parametrize("seed", range(310, 335))
def test_a_budget_buys_the_literal_least_shortfall(seed):
    document = small_team(seed)
    result, least = solved(document | {"budget": 2}), literal_optimum(document, budget=2)
    if least is None:
        assert result.status == "infeasible"
    else:
        assert (result.status, result.shortfall) == ("optimal", close(least))
        assert result.cost <= 2


@pytest.mark.parametrize("seed", range(400, 410))
def test_the_order_of_training_states_the_literal_shortfall_after_each_step(seed):
    document = small_team(seed) | {"workload": None, "max_spread": None}
    document["workers"] = [
        w | {"max_skills": None, "cannot_learn": []} for w in document["workers"]
    ]
    result = solved(document | {"explain": True})
    assert result.shortfall_before == close(literal_shortfall(document))
    for done, step in enumerate(result.steps, 1):
        assert step.shortfall_after == close(literal_shortfall(document, result.steps[:done]))


@pytest.mark.parametrize("cap", [None, 1])
def test_the_benchmarks_baseline_agrees_with_the_exact_method(shop, cap):
    document = shop | {"blocks": "fixed", "codemi": {"first_scenarios": 1}}
    for worker in document["workers"]:
        worker["max_skills"] = cap
    exact = solved(document)
    assert printed_codemi.solve(parse_problem(document), 600) == (exact.status, exact.objective)
