"""What surrounds the cheapest plan: choices, reasons, load, stopping and prices."""

from collections import Counter

import pytest

from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve
from app.solvers.stop import Stop
from app.solvers.training import search
from app.solvers.training.crews import Crews
from app.solvers.training.findings import SearchOver
from app.solvers.training.planner import Planner
from app.solvers.training.steps import explain
from app.solvers.training.team import Team
from benchmarks.training.teams import large_team, queue_team, uneven
from tests.given import case, solved
from tests.training.paper import literal_optimum, small_team


def pairs(result):
    return {(training.worker, training.task) for training in result.train}


def test_pins_rule_outs_and_personal_costs_steer_the_plan(shop):
    shop["workers"][3]["training_costs"] = {"Cut": 0.5}
    result = solved(shop | {"ruled_out": [{"worker": "Ana", "task": "Sew"}]})
    assert (pairs(result), result.objective) == ({("Ben", "Sew"), ("Dev", "Cut")}, 1.5)
    result = solved(shop | {"pinned": [{"worker": "Cho", "task": "Cut"}]})
    assert (("Cho", "Cut") in pairs(result), result.objective) == (True, 3)


def test_each_training_comes_with_a_case_that_breaks_without_it():
    document = case("training-six-workers")
    result = solved(document | {"explain": True})
    for step in result.steps:
        broken = step.breaks_without
        others = pairs(result) - {(step.worker, step.task)}
        holders = {worker for worker, task in others if task in broken.short_tasks}
        assert step.task in broken.short_tasks
        assert 160 * len(holders - set(broken.absent)) < broken.hours_needed
    curve = [result.shortfall_before, *(step.shortfall_after for step in result.steps)]
    assert curve == sorted(curve, reverse=True)
    assert (curve[0], curve[-1]) == (800, 0)


def test_the_training_that_helps_most_comes_first(shop):
    shop["products"][0]["max_share"] = 0.4
    result = solved(shop | {"explain": True})
    assert [(step.task, step.shortfall_after) for step in result.steps] == [("Sew", 2), ("Cut", 0)]


def test_trainings_for_the_spread_say_so(shop):
    result = solved(shop | {"max_spread": 0, "explain": True})
    assert [step.why for step in result.steps] == ["spread"] * 4


@pytest.mark.parametrize("name", ["training-fixed-1", "training-translators", "training-leveled-1"])
def test_equally_cheap_plans_share_the_load_evenly(name):
    document = case(name)
    load = Counter(training.worker for training in solved(document).train)
    assert len(load) == len(document["workers"])
    assert max(load.values()) - min(load.values()) <= 1


def test_stopping_keeps_the_first_verified_plan_with_its_bound():
    stop = Stop(600)

    def stop_at_a_plan(progress):
        if progress.objective is not None:
            stop.request()

    document = uneven(large_team(0, 60, 30, 10, 3), 0) | {"time_limit": 600, "explain": True}
    result = solve(parse_problem(document), stop, stop_at_a_plan)
    assert result.status == "feasible"
    assert 0.8 * result.objective < result.bound < result.objective
    assert len(result.steps) == len(result.train)


def test_a_plan_whose_verification_does_not_finish_is_not_an_answer(shop, monkeypatch):
    stop = Stop(600)

    def out_of_time(findings):
        stop.request()
        raise SearchOver

    monkeypatch.setattr(search, "_proven_bars", {})
    monkeypatch.setattr(search, "_exhaust", out_of_time)
    result = solve(parse_problem(shop), stop)
    assert (result.status, result.train, len(result.unverified_train)) == ("unknown", [], 2)
    assert "verification did not finish" in result.reason
    unsure = solve(parse_problem(shop | {"kind": "stress-test"}))
    assert (unsure.status, unsure.holds) == ("unknown", None)


def test_a_fully_loaded_team_of_many_queues_is_proven():
    result = solved(queue_team(0, 20, 12, 2) | {"time_limit": 600})
    assert result.status == "optimal"


@pytest.mark.parametrize("seed", range(500, 520))
def test_the_pattern_bound_never_cuts_off_the_optimum(seed, monkeypatch):
    run = Planner.run

    def relax_first(planner, stop, *arguments, **options):
        if not planner.finished:
            planner._relax(stop)
        return run(planner, stop, *arguments, **options)

    monkeypatch.setattr(Planner, "run", relax_first)
    document = small_team(seed)
    assert solved(document).objective == pytest.approx(literal_optimum(document), abs=1e-6)


def test_the_price_of_resilience_is_each_variants_optimum(shop):
    result = solved(shop | {"kind": "resilience", "workload": 20, "share_factors": [0.5, 1]})
    assert [(price.absences, price.status, price.cost) for price in result.by_absences] == [
        (0, "optimal", 0),
        (1, "optimal", 3),
        (2, "optimal", 6),
        (3, "infeasible", None),
    ]
    assert [price.cost for price in result.by_shares] == [0, 3]
    assert result.objective == 3


def test_the_stress_test_ranks_absences(shop):
    shop["workers"][1]["skills"] = {"Sew": 1}
    result = solved(shop | {"kind": "stress-test", "explain": True})
    ranking = [(p.worker, p.shortfall, p.proven, p.only_holder_of) for p in result.key_people]
    assert ranking[:2] == [("Ana", 18, True, ["Cut"]), ("Ben", 8, True, [])]


def test_with_no_time_left_every_training_is_still_listed_and_no_figure_is_called_proven():
    problem = parse_problem(case("training-large-25"))
    team, crews = Team.of(problem), Crews(problem)
    plan = Planner(team, crews.needs[0], 0).run(Stop(600)).best
    (_, is_proven), steps = explain(crews, plan, 0, Stop(0))
    assert len({(step.worker, step.task) for step in steps}) == (plan & ~team.present).sum()
    assert not any([is_proven, *(step.proven for step in steps[:-1])])
