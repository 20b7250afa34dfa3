"""Demand in intervals, breaks, shared time and queues."""

from collections import Counter
from itertools import product

import pytest

from app.problems.kinds import KINDS, parse_problem
from app.solvers.roster.judge import judge, rejudge
from app.solvers.roster.solve import solve_roster
from app.solvers.stop import Stop
from tests.given import solved

LUNCH = {"minutes": 60, "earliest": 120, "latest": 240}
SHIFTS = [
    {"name": "Early", "start": "08:00", "end": "14:00", "breaks": [LUNCH]},
    {"name": "Late", "start": "12:00", "end": "18:00"},
]


def day(people, demand, shifts=SHIFTS, **fields):
    """One day in hours. `demand` starts at 08:00."""
    return {
        "kind": "roster",
        "tasks": [{"name": name} for name in demand],
        "workers": [{"name": f"P{n}", "skills": dict.fromkeys(demand, 1)} for n in range(people)],
        "periods": len(shifts),
        "calendar": {"start": "2100-03-01", "days": 1, "interval": 60, "shifts": shifts},
        "demand": {task: ([0] * 8 + list(need) + [0] * 16)[:24] for task, need in demand.items()},
        "time_limit": 600,
    } | fields


@pytest.mark.parametrize(
    "need", [(2, 2, 1, 2, 3, 3, 1, 1, 1, 1), (1, 3, 3, 0.5, 2, 1, 2, 2.5, 0, 1)]
)
def test_shifts_and_breaks_are_the_best_of_all(need):
    duties = [set(), set(range(4, 10)), *(set(range(6)) - {lunch} for lunch in (2, 3, 4))]
    least = min(
        sum(
            max(people - sum(hour in duty for duty in chosen), 0) ** 2
            for hour, people in enumerate(need)
        )
        for chosen in product(duties, repeat=3)
    )
    result = solved(day(3, {"Desk": need}))
    assert (result.status, result.cost) == ("optimal", pytest.approx(least / 6))
    assert len(result.breaks) == sum(periods == [0] for periods in result.on_duty.values())


def test_last_nights_shift_serves_the_first_morning():
    document = day(2, {"Desk": [2, 2]})
    document["workers"][0]["other_shifts"] = [
        {"start": "2100-02-28T23:00", "end": "2100-03-01T09:00"}
    ]
    assert solved(document).outlook.short["Desk"][8:10] == [0, 1]


@pytest.mark.parametrize(("sharing", "hours_short"), [(True, 0), (False, 1)])
def test_halves_of_two_tasks_take_one_person_only_where_time_is_shared(sharing, hours_short):
    result = solved(day(1, {"Desk": [0.5, 0.5], "Till": [0.5, 0.5]}, sharing=sharing))
    assert result.outlook.hours_short == pytest.approx(hours_short)


def centre(people, goal="service"):
    queue = {"handle_seconds": 600, "answer_seconds": 20, "target": 0.8, "patience_seconds": 300}
    load = {"Sales": [1, 2, 2, 2, 2, 2, 1.5, 1, 0.5, 0.3]}
    problem = parse_problem(
        day(people, load, goal=goal, tasks=[{"name": "Sales", "queue": queue}], time_limit=1.5)
    )
    return problem, solve_roster(problem, Stop(600), lambda _: None)


def test_a_target_is_met_on_few_hours_without_closing_early():
    problem, result = centre(12)
    KINDS["roster"].check(problem, result)
    assert result.notes == [] and result.cost_bound < result.cost <= 6 * 7
    fresh = judge(problem, result.on_duty, result.breaks).service["Sales"]
    assert fresh.in_time >= 0.8 and min(fresh.in_time_by_interval[8:18]) > 0.3


@pytest.mark.parametrize("goal", ["service", "served"])
def test_a_target_out_of_reach_uses_everyone_and_says_what_is_missing(goal):
    _, result = centre(3, goal)
    assert all(result.on_duty.values())
    assert "Sales misses its target of 80% in 20 seconds on 1 day. On Mon 1 Mar" in result.notes[0]
    assert "lacks about" in result.notes[0]


def test_the_fewest_paid_hours_are_not_found_by_leaving_contracts_short():
    queue = {"handle_seconds": 600, "answer_seconds": 20, "target": 0.5}
    document = day(4, {"Sales": [0.1] * 3}, goal="service", time_limit=1)
    document["tasks"] = [{"name": "Sales", "queue": queue}]
    document["calendar"]["shifts"] = [
        {"name": str(end), "start": "08:00", "end": f"{end}:00"} for end in (13, 16)
    ]
    document["periods"] = 2
    for worker in document["workers"]:
        worker["contract_hours"] = 7 * 8
    problem = parse_problem(document)
    result = solve_roster(problem, Stop(600), lambda _: None)
    KINDS["roster"].check(problem, result)
    assert [tally.balance_hours for tally in result.tallies.values()] == [0] * 4


def test_an_edit_is_simulated_again():
    problem, result = centre(12)
    gone = next(name for name, periods in result.on_duty.items() if periods)
    after = result.on_duty | {gone: []}
    edited = rejudge(problem, result.outlook, result.on_duty, after, result.breaks, result.breaks)
    whole = judge(problem, after, result.breaks)
    assert edited.hours_short == pytest.approx(whole.hours_short)
    level = edited.service["Sales"].in_time
    assert level == pytest.approx(whole.service["Sales"].in_time, abs=0.01)
    assert level < result.outlook.service["Sales"].in_time - 0.03


def test_a_target_out_of_reach_does_not_give_up_closing_time():
    queue = {"handle_seconds": 300, "answer_seconds": 20, "target": 0.8}
    shifts = [
        {"name": str(hour), "start": f"{hour:02}:00", "end": f"{hour + 8}:00"}
        for hour in (8, 9, 10)
    ]
    load = {"Sales": [4, 7, 11, 11, 11, 11, 11, 11, 5, 3]}
    tasks = [{"name": "Sales", "queue": queue}]
    problem = parse_problem(day(12, load, shifts, goal="service", tasks=tasks, time_limit=3))
    result = solve_roster(problem, Stop(600), lambda _: None)
    starts = Counter(period for periods in result.on_duty.values() for period in periods)
    assert "misses its target" in result.notes[0] and min(starts[0], starts[2]) >= 4
