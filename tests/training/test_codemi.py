import pytest

from app.solvers.stop import Stop
from app.solvers.training.planner import Planner
from tests.given import EXPECTED, case, solved


def test_the_papers_example_has_9691_maximal_mixes():
    result = solved(case("training-six-workers", method="codemi"))
    assert (result.scenario_count, result.status, result.objective) == (9691, "optimal", 18)
    assert (result.iterations[-1].unmet, result.approximate) == (0, False)


@pytest.mark.parametrize("name", ["training-fixed-3", "training-leveled-2", "training-mixed-3"])
def test_it_adds_scenarios_until_it_reaches_the_optimum(name):
    settings = {"first_scenarios": 2, "added_scenarios": 3}
    result = solved(case(name, method="codemi", codemi=settings, time_limit=600))
    assert (result.status, result.objective) == ("optimal", EXPECTED[name]["objective"])
    assert [iteration.scenarios for iteration in result.iterations[:2]] == [2, 5]


@pytest.mark.parametrize("blocks", ["continuous", "fixed"])
def test_too_many_mixes_point_to_the_exact_method(blocks):
    result = solved(case("training-large-200", method="codemi", blocks=blocks))
    assert (result.status, result.iterations) == ("unknown", [])
    assert "too many" in result.reason
    assert "exact method" in result.reason


@pytest.fixture
def two_time_outs(monkeypatch):
    run, calls = Planner.run, iter([True, True])

    def slow_at_first(planner, stop, *arguments, **options):
        return run(planner, Stop(0) if next(calls, False) else stop, *arguments, **options)

    monkeypatch.setattr(Planner, "run", slow_at_first)


def test_time_outs_lower_s1_then_shorten_the_horizon(shop, two_time_outs):
    result = solved(shop | {"method": "codemi", "blocks": "fixed"})
    assert [iteration.change for iteration in result.iterations[:2]] == [
        "Start again from 10 scenarios.",
        "A quarter off the horizon.",
    ]
    assert (result.approximate, result.approximation.horizon_factor) == (True, 0.75)
    assert (result.objective, result.approximation.shortfall) == (3, 0)


def test_an_approximate_plan_that_fails_the_real_problem_is_not_an_answer(shop, two_time_outs):
    shop["products"][0] |= {"hours": {"Cut": 16}}  # fits in 18 hours, not in three quarters of that
    result = solved(shop | {"method": "codemi", "blocks": "fixed"})
    assert (result.status, result.approximate, result.train) == ("unknown", True, [])
    assert result.approximation.worst_case.short_tasks == ["Cut"]
    assert "6.0 hours short" in result.reason


def test_leveled_blocks_are_coarsened(shop, two_time_outs):
    blocks = {"min_blocks": 3, "max_block_share": 0.05}
    result = solved(shop | {"method": "codemi", "blocks": blocks})
    assert result.approximation.blocks.max_block_share == 0.15
