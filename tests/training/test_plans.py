"""What surrounds the cheapest plan: choices, reasons, load, stopping and prices."""

from collections import Counter
from itertools import product
from math import inf

import numpy as np
import pytest

from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve
from app.solvers.stop import Stop
from app.solvers.training import search
from app.solvers.training.crews import Crews
from app.solvers.training.findings import SearchOver
from app.solvers.training.planner import Planner
from app.solvers.training.pricing import Choices, cheapest_patterns
from app.solvers.training.steps import explain
from app.solvers.training.team import Team
from benchmarks.training.teams import large_team, queue_team, uneven
from tests.given import case, solved
from tests.training.paper import literal_optimum, real_team, small_team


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


@pytest.mark.parametrize("paced", [False, True])
@pytest.mark.parametrize(("cutter", "sewer"), [(2, 0), (2, 1), (3, 0), (3, 1)])
def test_equally_cheap_plans_teach_those_who_would_like_to_learn(shop, cutter, sewer, paced):
    shop |= {"count_productivity": paced, "trained_productivity": 0.9, "workload": 28}
    workers = shop["workers"]
    workers[cutter]["would_learn"], workers[sewer]["would_learn"] = ["Cut"], ["Sew"]
    wishes = {(workers[cutter]["name"], "Cut"), (workers[sewer]["name"], "Sew")}
    assert {(training.worker, training.task) for training in solved(shop).train} == wishes


def test_a_wish_is_not_granted_at_a_higher_cost(shop):
    shop["workers"][2] |= {"would_learn": ["Cut"], "training_costs": {"Cut": 2.5}}
    result = solved(shop)
    assert (result.cost, [t.worker for t in result.train if t.task == "Cut"]) == (3, ["Dev"])


def test_a_wish_may_change_which_task_is_taught(shop):
    """One more holder of either task would do."""
    shop |= {"products": [], "mixes": [{"Cut": 20, "Sew": 20}], "absences": 0}
    shop["tasks"] = [{"name": "Cut"}, {"name": "Sew"}, {"name": "Pack"}]
    shop["workers"][1]["skills"] = {"Cut": 1, "Sew": 1}
    shop["workers"][3]["skills"] = {"Pack": 1}
    shop["workers"][2]["skills"] = {"Cut": 1, "Sew": 1}
    for task in ("Cut", "Sew"):
        shop["workers"][3]["would_learn"] = [task]
        assert [(t.worker, t.task) for t in solved(shop).train] == [("Dev", task)]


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


@pytest.mark.parametrize("seed", range(500, 530))
def test_the_annealing_and_its_bound_enclose_the_literal_optimum(seed):
    document = small_team(seed) if seed % 3 else real_team(seed, paces=False, crews=False)
    problem, optimum = parse_problem(document), literal_optimum(document)
    team, crews = Team.of(problem), Crews(problem)
    planner = Planner(team, crews.needs[0], seed)
    if not planner.finished:
        planner.bound = 0
        for _ in range(2):
            planner._anneal(1, Stop(600))
    if optimum is None:
        assert planner.best is None
    else:
        assert (
            planner.cost_bound - 1e-6
            <= optimum
            <= (inf if planner.best is None else team.cost(planner.best)) + 1e-6
        )


@pytest.mark.parametrize("seed", range(10))
def test_pricing_finds_the_cheapest_of_all_patterns(seed):
    rng = np.random.default_rng(seed)
    sets, values = (rng.random((15, 7)) < 0.3) * 1.0, rng.random((8, 15))
    is_open, prices, reach = rng.random((8, 7)) < 0.8, rng.random((8, 7)) * 2, rng.random((8, 7))
    room, needed = rng.integers(1, 8, 8), rng.random(8) * (seed % 2)
    least = cheapest_patterns(
        Choices(is_open, prices, room, reach, needed), sets, values, np.zeros_like(is_open)
    )
    every = np.array(list(product([0, 1], repeat=7)))
    reduced = every @ prices.T - (every @ sets.T > 0) @ values.T
    fits = (every @ ~is_open.T == 0) & (every.sum(axis=1)[:, None] <= room)
    fits &= every @ reach.T >= needed
    assert least == pytest.approx(reduced.min(axis=0, where=fits, initial=inf))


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
