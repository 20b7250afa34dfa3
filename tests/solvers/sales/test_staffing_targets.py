from itertools import product

import numpy as np
import pytest

from app.errors import Invalid
from app.problems.base import Queue
from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve
from app.solvers.queues import agents_needed
from app.solvers.stop import Stop
from tests.forging import forged, verdict_on
from tests.given import solved
from tests.solvers.sales.by_the_book import expected_sales
from tests.solvers.sales.test_staffing import TOURS, small

TERMS = {"handle_seconds": 180, "answer_seconds": 20, "target": 0.8, "patience_seconds": 120}


def ward(seed=0, **changes):
    tasks = [{"name": "A"}, {"name": "B"}]
    return small(seed, **{"goal": "served", "min_served": 0.5, "tasks": tasks} | changes)


def centre(**changes):
    """One day: a shift of six hours, and eight that overlap it."""
    load = [0] * 8 + [6] * 6 + [0] * 10
    return {
        "kind": "staffing",
        "goal": "service",
        "time_limit": 10,
        "compare": False,
        "tasks": [{"name": "Sales", "queue": TERMS}, {"name": "Help", "queue": TERMS}],
        "groups": [
            {"name": "sales", "skills": {"Sales": 1}, "cost_per_period": 10},
            {"name": "help", "skills": {"Help": 1}, "cost_per_period": 10},
            {"name": "both", "skills": {"Sales": 1, "Help": 1}, "cost_per_period": 10.5},
        ],
        "interval": 60,
        "periods": 24,
        "tours": [
            {"name": "Short", "periods": [*range(8, 14)]},
            {"name": "Long", "periods": [*range(8, 16)]},
        ],
        "demand": {"Sales": load, "Help": load},
    } | changes


def cheapest(document, least):
    works = np.array([[period in tour for period in range(3)] for tour in TOURS])
    skills, costs = [group["skills"] for group in document["groups"]], [np.inf]
    choices = [counts for counts in product(range(3), repeat=3) if sum(counts) <= 2]
    for team in product(choices, repeat=2):
        on_duty = np.array(team) @ works
        for period, counts in enumerate(on_duty.T.tolist()):
            demand = {task: series[period] for task, series in document["demand"].items()}
            asked = sum(d["mean"] if isinstance(d, dict) else d for d in demand.values())
            if expected_sales(document, skills, counts, demand) < least * asked - 1e-9:
                break
        else:
            costs.append(on_duty.sum(axis=1) @ [7, 8])
    return min(costs)


@pytest.mark.parametrize("seed", range(5))
def test_the_cheapest_team_for_a_share_served_matches_brute_force(seed):
    document = ward(seed, min_served=0.35, time_limit=20, compare=False)
    result = solved(document)
    assert all(target.is_met for target in result.targets)
    assert cheapest(document, 0.34) <= result.total.cost <= cheapest(document, 0.36)
    assert (result.objective, result.total.sales) == (-result.total.cost, 0)


def test_with_nothing_random_the_cheapest_team_is_proven():
    document = ward(absence_rate=0, min_served=1, demand={"A": [1, 0.5, 1], "B": [0.5, 0.9, 0]})
    result = solved(document)
    assert (result.status, result.total.cost) == ("optimal", cheapest(document, 1))
    assert all(margin.fewer_is_barred for margin in result.margins.values() if margin.one_fewer)


def test_a_least_share_keeps_people_who_do_not_pay():
    document = small(tasks=[{"name": "A", "revenue": 9}, {"name": "B", "revenue": 9}], time_limit=9)
    free, held = solved(document), solved(document | {"min_served": 0.3})
    assert (sum(free.people.values()), free.targets) == (0, [])
    assert held.objective < 0 < 0.3 <= min(row.share_served for row in held.schedule)


def test_a_target_out_of_reach_gives_the_nearest_team_and_says_when():
    document = ward(min_served=0.9, demand={"A": [1, 9, 1]}, period_names=["Mon", "Tue", "Wed"])
    result = solved(document | {"time_limit": 10})
    assert result.status == "feasible"
    assert [counts[1] for counts in result.on_duty.values()] == [2, 2]
    assert "90% of demand is served" in result.notes[0]
    assert "in Tue" in result.notes[0]


def test_one_queue_gets_the_agents_that_erlang_a_asks_for():
    document = centre()
    result = solved(document | {"demand": {"Sales": document["demand"]["Sales"]}})
    needed = agents_needed(6, Queue(**TERMS))
    assert [(t.group, t.name, t.count) for t in result.tours] == [("sales", "Short", needed)]


def test_cross_trained_agents_meet_the_targets_with_fewer_people():
    document = centre(compare=True)
    result = solved(document)
    assert [(target.task, target.is_met) for target in result.targets] == [
        ("Sales", True),
        ("Help", True),
    ]
    assert result.people["both"] > 0
    assert result.total.cost < result.alternatives["specialists"].total.cost
    forgery = forged(result.model_dump(mode="json"), "targets.0.reached", 0.999)
    assert "answered in time" in verdict_on(document, forgery).cause


def test_a_search_that_was_cut_short_says_so_first():
    stop = Stop(60)
    stop.request()
    result = solve(parse_problem(ward()), stop)
    assert result.cut_short
    assert "Time ran out" in result.notes[0]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (ward(min_served=None), "min_served: Give the least share"),
        (ward(goal="service"), "goal: This goal needs a task that is a queue"),
        (centre(interval=None), "interval: Queues need periods that are intervals"),
        (centre(demand={"Help": [1e5] * 24}), "demand: That is about 48,000,000 calls"),
    ],
)
def test_refusals_name_the_place(document, message):
    with pytest.raises(Invalid, match=message):
        parse_problem(document)
