import random

import pytest

from app.errors import Invalid
from app.problems.base import Queue
from app.problems.kinds import parse_problem
from app.solvers.queues import erlang
from tests.allocation.test_solver import random_day
from tests.forging import forged, verdict_on
from tests.given import solved

BOTH = {"Till": 1, "Shelves": 1}


def shop(**changes):
    """Ann covers the till during Bo's lunch; Cy is missed at the end."""
    return {
        "kind": "day-plan",
        "tasks": [{"name": "Till", "weight": 3}, {"name": "Shelves"}],
        "interval": 30,
        "intervals": 6,
        "workers": [
            {"name": "Ann", "skills": BOTH, "primary": "Shelves", "at_work": [0, 1, 2, 3, 4, 5]},
            {"name": "Bo", "skills": {"Till": 1}, "at_work": [0, 1, 3, 4, 5]},
        ],
        "off_duty": [{"name": "Cy", "skills": {"Shelves": 1}, "at_work": [4, 5]}],
        "demand": {"Till": [1] * 6, "Shelves": [1, 1, 1, 1, 1, 2]},
    } | changes


def path(result, name):
    return [(stint.first, stint.end, *stint.shares) for stint in result.timeline[name]]


def test_a_break_is_covered_and_the_shortage_is_in_hours():
    result = solved(shop())
    assert path(result, "Ann") == [(0, 2, "Shelves"), (2, 3, "Till"), (3, 6, "Shelves")]
    assert path(result, "Bo") == [(0, 2, "Till"), (3, 6, "Till")]
    assert (result.status, result.switches, result.hours_short) == ("optimal", 2, 1)
    assert [(call.worker, call.less_hours_short) for call in result.call_in] == [("Cy", 0.5)]


def test_a_switch_that_saves_too_little_is_not_made():
    result = solved(shop(switch_minutes=20))
    assert (result.status, result.switches) == ("feasible", 0)


def test_someone_needed_later_starts_there_rather_than_switch():
    result = solved(shop(demand={"Till": [1, 1, 1, 2, 2, 2]}))
    assert path(result, "Ann") == [(0, 6, "Till")]


def test_replanning_keeps_the_past_and_counts_from_now():
    day = shop(first_open=3, earlier=solved(shop()).work)
    day["workers"][1]["at_work"] = [0, 1]
    result = solved(day)
    assert path(result, "Ann") == [(0, 2, "Shelves"), (2, 6, "Till")]
    assert (result.switches, result.hours_short) == (0, 2)


@pytest.mark.parametrize("sharing", [False, True])
def test_each_interval_is_worth_what_its_allocation_is(sharing):
    for seed in range(12):
        rng, one = random.Random(seed), random_day(seed, "fifths") | {"sharing": sharing}
        demand = {task: [rng.choice([0, 1, rng.uniform(0, 3)]) for _ in range(4)] for task in "ABC"}
        at_work = {w["name"]: [at for at in range(4) if rng.random() < 0.8] for w in one["workers"]}
        workers = [worker | {"at_work": at_work[worker["name"]]} for worker in one["workers"]]
        day = {"kind": "day-plan", "interval": 15, "intervals": 4, "workers": workers}
        result = solved(one | day | {"demand": demand})
        alone = [
            one
            | {"workers": [w for w in one["workers"] if at in at_work[w["name"]]]}
            | {"demand": {task: series[at] for task, series in demand.items()}}
            for at in range(4)
        ]
        best = sum(solved(each).objective for each in alone) / 4
        assert (result.status, result.objective) == ("optimal", pytest.approx(best, abs=1e-5)), seed


def test_a_queue_is_short_in_calls_and_has_a_service_level():
    terms = {"handle_seconds": 120, "answer_seconds": 20, "target": 0.8, "patience_seconds": 90}
    agents = [{"name": f"A{n}", "skills": {"Calls": 1}, "at_work": [*range(8)]} for n in range(4)]
    day = shop(tasks=[{"name": "Calls", "queue": terms}], workers=agents, off_duty=[])
    result = solved(day | {"intervals": 8, "first_open": 2, "demand": {"Calls": [4.5] * 8}})
    assert result.calls_short == {"Calls": pytest.approx(0.5 * 3 * 30)}
    in_time, _ = erlang(4, 4.5, Queue(**terms))
    assert result.service["Calls"].in_time == pytest.approx(float(in_time), abs=0.02)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"demand": {"Till": [1]}}, "demand.Till: Give 6 values, one per interval"),
        ({"first_open": 6}, "first_open: Intervals run from 0 to 5"),
        ({"off_duty": [{"name": "Cy", "at_work": [9]}]}, "at_work: Intervals run from 0 to 5"),
        ({"first_open": 3, "earlier": {"Bo": [{"Till": 1}] * 6}}, "Bo was not at work then"),
        ({"first_open": 1, "earlier": {"Bo": [{"Shelves": 1}] * 6}}, "Bo cannot do “Shelves”"),
    ],
)
def test_refusals_name_the_place(changes, message):
    with pytest.raises(Invalid, match=message):
        parse_problem(shop(**changes))


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("work.Bo.2", {"Till": 1}, "not at work"),
        ("work.Ann.0", {"Till": 0.5, "Shelves": 0.5}, "more than one task"),
        ("timeline.Ann.0.end", 3, "timeline"),
        ("switches", 0, "switches"),
        ("hours_short", 0, "hours short"),
        ("short.Shelves.2", 0, "shortage"),
    ],
)
def test_a_forged_plan_is_refused(place, value, cause):
    result = forged(solved(shop()).model_dump(mode="json"), place, value)
    assert cause in verdict_on(shop(), result).cause
