"""Crews, mixes, paces, holders, posts, prerequisites and moves, against the literal model."""

from itertools import product

import pytest

from app.checks.dispatch import check
from app.problems.kinds import parse_problem, parse_result
from app.solvers.training.limits import eased, limits_of
from tests.given import solved
from tests.training.paper import literal_optimum, literal_shortfall, real_team


def close(value):
    return pytest.approx(value, abs=1e-4)


def checked(document):
    """As `skillmix check` would take it: from JSON, and thoroughly."""
    result = solved(document)
    verdict = check(parse_problem(document), parse_result(result.model_dump(mode="json")))
    assert verdict.cause is None
    return result


def as_it_is(document):
    tasks = [task["name"] for task in document["tasks"]]
    workers = [w | {"cannot_learn": tasks, "max_skills": None} for w in document["workers"]]
    return document | {"workers": workers, "max_spread": None}


@pytest.mark.parametrize("seed", range(24))
def test_the_plan_is_the_literal_optimum_or_its_conflict_is_real(seed):
    document = real_team(seed) | {"explain": True}
    problem, result, optimum = parse_problem(document), checked(document), literal_optimum(document)
    if optimum is not None:
        assert (result.status, result.objective) == ("optimal", close(optimum))
        assert result.shortfall_before == close(literal_shortfall(document))
        return
    assert (result.status, bool(result.conflict)) == ("infeasible", True)
    named = [limit.model_copy(update={"text": ""}) for limit in result.conflict]
    others = [limit for limit in limits_of(problem) if limit not in named]
    assert literal_optimum(eased(problem, others).model_dump()) is None


@pytest.mark.parametrize("seed", range(100, 116))
def test_the_stress_test_finds_the_literal_shortfall_of_the_team_and_of_each_mix(seed):
    document = real_team(seed, paces=seed % 2 == 0) | {"kind": "stress-test", "explain": True}
    result = checked(document)
    assert (result.status, result.objective) == ("optimal", close(literal_shortfall(document)))
    assert result.holds == (literal_optimum(as_it_is(document)) is not None)
    for mix, stated in zip(document.get("mixes", []), result.mixes, strict=True):
        assert stated.shortfall == close(literal_shortfall(document | {"mixes": [mix]}))


@pytest.mark.parametrize("seed", range(200, 210))
def test_a_budget_buys_the_literal_least_shortfall(seed):
    document = real_team(seed)
    result = checked(document | {"budget": 4, "explain": True})
    if (least := literal_optimum(document, budget=4)) is None:
        assert result.status == "infeasible"
    else:
        assert (result.status, result.shortfall) == ("optimal", close(least))


@pytest.mark.parametrize("seed", range(300, 306))
def test_the_offer_of_moves_is_the_best_of_all_assignments(seed):
    document = real_team(seed, crews=True) | {"move_cost": seed % 2 / 2}
    workers = document["workers"]
    for worker in workers[2:-1]:
        worker["stays"] = True
    costs = []
    for crews in product(*([w["crew"]] if w.get("stays") else ["Early", "Late"] for w in workers)):
        moved = [worker | {"crew": crew} for worker, crew in zip(workers, crews, strict=True)]
        moves = sum(new != old for new, old in zip(moved, workers, strict=True))
        if (cost := literal_optimum(document | {"workers": moved})) is not None:
            costs.append(cost + moves * document["move_cost"])
    result = checked(document)
    cost = result.with_moves.cost if result.with_moves else result.cost
    assert cost == (close(min(costs)) if costs else None)
