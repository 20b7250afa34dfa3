"""The roster solver on the given cases and on dated teams."""

import random
import subprocess
import sys
from datetime import date

import pytest

from app.problems.kinds import KINDS, parse_problem
from app.solvers.dispatch import solve
from app.solvers.roster.judge import judge, rejudge
from app.solvers.roster.solve import solve_roster
from app.solvers.stop import Stop
from benchmarks.roster.teams import ward
from tests.given import EXPECTED, case, solved
from tests.rosters import SHIFTS, dated, periods_of

PATIENT = {"time_limit": 600}


def with_effort(document, seconds):
    """As within this time limit on an ordinary machine, however slow the present one is."""
    problem = parse_problem(document | {"time_limit": seconds})
    result = solve_roster(problem, Stop(3600), lambda _: None)
    KINDS["roster"].check(problem, result)
    return result


def test_campbells_example_is_exact():
    result = solved(case("roster-campbell-figure-3", **PATIENT))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(EXPECTED["roster-campbell-figure-3"]["objective"])


@pytest.mark.parametrize("name", ["roster-28", "roster-56", "roster-112"])
def test_given_cases_come_close_with_a_true_bound(name):
    result, best = with_effort(case(name), 10), EXPECTED[name]["objective"]
    known = result.objective + result.cost - best
    assert result.cost_bound - 1e-3 <= known and result.cost <= known * 1.002
    assert result.cost <= result.cost_bound * 1.005


def test_every_rule_together_and_the_same_seed_gives_the_same_roster():
    document = ward(people=24, tasks=2, weeks=2)
    first, again = with_effort(document, 2), with_effort(document, 2)
    assert first.on_duty == again.on_duty
    assert (first.status, first.sampled, first.outlook.fresh) == ("feasible", True, True)


def test_drawn_demand_is_judged_on_fresh_scenarios():
    need = {"type": "poisson", "mean": 1}
    result = solved(dated(shifts=SHIFTS[:1], need=need, absence_rate=0.25, **PATIENT))
    short = 7 * 8 * (0.25 + 0.75 / 2.718281828)
    assert abs(result.outlook.hours_short - short) <= 2 * result.outlook.hours_short_margin < 8
    assert result.status == "feasible"


def free_pattern(people, periods, work_periods):
    rng = random.Random(0)
    return {
        "kind": "roster",
        "tasks": [{"name": task} for task in "ABCD"],
        "workers": [
            {
                "name": f"W{n}",
                "skills": {task: rng.uniform(0.4, 1) for task in rng.sample("ABCD", 2)},
            }
            for n in range(people)
        ],
        "periods": periods,
        "tours": {"work_periods": work_periods},
        "demand": {task: [{"type": "poisson", "mean": people / 6}] * periods for task in "ABCD"},
    }


def test_a_short_time_limit_takes_a_smaller_sample_which_an_edit_keeps():
    document = free_pattern(people=60, periods=7, work_periods=5) | {"time_limit": 0.5}
    problem, result = parse_problem(document), with_effort(document, 0.5)
    assert result.outlook.scenarios < judge(problem, result.on_duty).scenarios / 2
    edited = result.on_duty | {"W0": []}
    there = rejudge(problem, result.outlook, result.on_duty, edited)
    back = rejudge(problem, there, edited, result.on_duty)
    assert there.hours_short > back.hours_short == pytest.approx(result.outlook.hours_short)


def test_any_so_many_periods_are_the_busiest_ones():
    demand = random.Random(0).sample(range(1, 201), 200)
    document = free_pattern(people=1, periods=200, work_periods=80)
    document |= {"workers": [{"name": "Ana", "skills": {"A": 1}}], "demand": {"A": demand}}
    result = with_effort(document, 1)
    assert sorted(demand[period] for period in result.on_duty["Ana"]) == list(range(121, 201))


def test_demand_beyond_the_team_is_shortage_and_none_needs_nobody():
    swamped = solved(dated(need=50, rules={"max_days": 5}))
    assert (swamped.status, swamped.outlook.hours_short) == ("optimal", 8 * (21 * 50 - 5))
    assert solved(dated(need=0)).on_duty == {"Ana": []}


def test_spare_people_are_spread_over_the_days_with_demand():
    demand = {"Desk": [0.5] * 6 + [0]}
    document = dated({}, {}, {}, shifts=SHIFTS[:1], demand=demand, rules={"max_days": 4})
    worked = [day for days in solved(document).on_duty.values() for day in days]
    assert [worked.count(day) for day in range(7)] == [2, 2, 2, 2, 2, 2, 0]


def test_where_all_else_is_equal_the_weekend_is_off():
    result = solved(dated(shifts=SHIFTS[:1], start="2100-03-04", rules={"max_days": 5}))
    assert result.on_duty["Ana"] == [0, 1, 4, 5, 6]


def test_sales_and_utility_choose_differently():
    tasks = [{"name": "Desk", "weight": 5, "revenue": 1}, {"name": "Till", "revenue": 9}]
    document = dated({"skills": {"Desk": 1, "Till": 1}}, shifts=SHIFTS[:1], rules={"max_days": 1})
    document |= {"tasks": tasks, "demand": {"Desk": [1] + [0] * 6, "Till": [0] * 6 + [1]}}
    for goal, day, sales in (("utility", 0, 1), ("revenue", 6, 9)):
        result = solved(document | {"goal": goal})
        assert (result.on_duty["Ana"], result.outlook.sales) == ([day], sales)


def test_a_longer_shift_counts_for_more():
    shifts = [SHIFTS[0] | {"end": "10:00"}, SHIFTS[1] | {"end": "02:00"}]
    result = solved(dated(shifts=shifts, goal="revenue"))
    assert (result.on_duty["Ana"], result.objective) == (list(range(1, 14, 2)), 7 * 12 / 8)


def test_rules_hold_next_to_a_pin_and_across_the_join():
    last_night = [{"start": "2100-02-28T22:00", "end": "2100-03-01T06:00"}]
    ana = {"pinned": periods_of("...N..."), "other_shifts": last_night}
    result = solved(dated(ana, demand={"Desk": [3, 0, 0] * 7}, rules={"rest_hours": 11}))
    assert result.on_duty["Ana"] == periods_of(".EEN.EE")


def test_weekends_and_nights_are_shared_out():
    rules = {"max_days": 5, "rest_hours": 11, "fair_weekends": True, "fair_nights": True}
    result = with_effort(dated(*[{}] * 6, weeks=2, need=1.5, rules=rules), 5)
    for burden in ("nights", "weekends"):
        counts = [getattr(tally, burden) for tally in result.tallies.values()]
        assert max(counts) - min(counts) <= 1


def test_more_shifts_than_can_be_listed_by_the_week():
    shifts = [{"name": f"S{h}", "start": f"{h:02}:00", "end": f"{h + 8}:00"} for h in range(6, 14)]
    result = with_effort(dated({}, {}, {}, shifts=shifts, rules={"min_days": 4, "max_days": 4}), 3)
    assert len({period for periods in result.on_duty.values() for period in periods}) == 12


def test_a_persons_conflict_is_named_with_only_the_rules_in_it():
    rules = {"rest_hours": 11, "max_days": 5, "longest_run": 4}
    result = solved(dated({}, {"pinned": periods_of("..NE..L")}, rules=rules))
    assert result.status == "infeasible"
    assert [(note.worker, note.rule, note.date) for note in result.conflict] == [
        ("Ben", "pinned", date(2100, 3, 3)),
        ("Ben", "pinned", date(2100, 3, 4)),
        ("Ben", "rest_between_shifts", date(2100, 3, 3)),
    ]
    assert "Ben is pinned to Night on Wed 3 Mar" in result.reason


def test_a_conflict_with_a_minimum_names_the_date_and_who_is_away():
    away = {"leave": [{"first": "2100-03-04", "last": "2100-03-04"}]}
    minimums = [{"task": "Desk", "people": 2}]
    result = solved(dated({}, away, {"skills": {}}, shifts=SHIFTS[:1], minimums=minimums))
    assert [(note.worker, note.rule, note.date.day) for note in result.conflict] == [
        (None, "minimum_qualified", 4),
        ("Ben", "leave", 4),
    ]


def test_minimums_that_take_every_shift_of_the_team_are_met():
    rules = {"max_days": 5, "rest_hours": 11}
    minimums = [{"task": "Desk", "people": 1, "periods": list(range(20))}]
    document = dated(*[{}] * 4, demand={"Desk": [9, 0, 0] * 7}, rules=rules, minimums=minimums)
    worked = with_effort(document, 3).on_duty.values()
    assert sorted(period for periods in worked for period in periods) == list(range(20))


class TestReplanning:
    BEFORE = (("Ana", [0, 1, 2, 3]), ("Ben", [4, 5, 6]), ("Cho", [0, 1]))

    def changes(self, replan=None, **fields):
        away = {"leave": [{"first": "2100-03-03", "last": "2100-03-03"}]}
        replan = {"on_duty": dict(self.BEFORE)} | (replan or {})
        result = solved(dated(away, {}, {}, shifts=SHIFTS[:1], replan=replan, **fields))
        return sorted((change.removed, change.added) for change in result.changes)

    def test_only_what_must_change_does(self):
        assert self.changes() == [([2], [])]

    def test_a_minimum_is_restored_with_one_change(self):
        assert self.changes(minimums=[{"task": "Desk", "people": 1}]) == [([], [2]), ([2], [])]

    def test_a_change_that_pays_is_made_unless_it_is_past(self):
        assert self.changes({"change_cost": 0.5}) == [([], [2]), ([2], [])]
        assert self.changes({"change_cost": 0.5, "first_open": 3}) == [([2], [])]


def test_what_flexibility_is_worth():
    """One person, one day: Desk on Monday or Till on Monday or Till on Tuesday."""
    one, none = [1] + [0] * 6, [0] * 7
    scenarios = [{"Desk": one}, {"Till": one}, {"Desk": none, "Till": [0, 1, 0, 0, 0, 0, 0]}]
    document = dated({"skills": {"Desk": 1, "Till": 1}}, shifts=SHIFTS[:1], rules={"max_days": 1})
    document |= {"tasks": [{"name": "Desk"}, {"name": "Till"}], "compare": True}
    worth = solved(document | {"demand": None, "scenarios": scenarios}).flexibility
    assert (worth.v_cross, worth.v_pi) == pytest.approx((1, 1 / 3))
    assert (worth.hours_short_fixed, worth.hours_short_foreseen) == pytest.approx((16 / 3, 0))


def test_a_stop_keeps_the_best_roster_so_far():
    stop = Stop(600)
    problem = parse_problem(case("roster-112", **PATIENT))
    result = solve(problem, stop, lambda progress: progress.objective and stop.request())
    assert result.status == "feasible"
    assert result.bound >= EXPECTED["roster-112"]["objective"]
    assert "cut short" in result.notes[-1]


def test_judging_an_edit_agrees_with_judging_everything():
    problem = parse_problem(ward(people=12, tasks=3, weeks=1))
    before = {w.name: list(range(n % 3, 21, 3)) for n, w in enumerate(problem.workers)}
    after = before | {"Person 1": [1, 3, 8]}
    edited, whole = rejudge(problem, judge(problem, before), before, after), judge(problem, after)
    for figure in ("hours_short", "served", "utility", "sales"):
        assert getattr(edited, figure) == pytest.approx(getattr(whole, figure))


def test_judging_needs_no_solver():
    code = "import sys, app.solvers.roster.judge; sys.exit('ortools' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
