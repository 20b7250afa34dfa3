"""Staffing and Next training for a least share served, and for queues."""

import html
import re
from datetime import date, time

import pytest

from app.db.models.runs import Run
from app.forecast.periods import A_MONDAY, Shift, shift_periods
from app.problems.roster.calendar import Break
from app.problems.tours import Tour
from app.services.sales import basis, interval_week
from app.services.sales.week import Week
from tests.centre import AGENTS, CALLS, centre, volumes
from tests.sales_world import with_demand, with_money
from tests.world import solve_queued


def ask(team, path, **form):
    answer = team.owner.web.post(f"{team.url}/{path}", data={"time_limit": "5"} | form)
    assert answer.status_code == 200, answer.text
    solve_queued(team.owner.database)
    run = team.owner.api.get(f"/runs/{answer.url.params['run']}").json()
    return run, content(team.owner.web.get(answer.url))


def content(page):
    return html.unescape(page.text[page.text.index('id="content"') :])


def summary(team, run):
    return team.owner.api.get(f"{team.url}/runs/{run['id']}/summary").json()


def amend(team, run, **result):
    with team.access() as access:
        stored = access.get(Run, run["id"])
        stored.result = stored.result | result


def test_a_team_that_sells_nothing_is_staffed_and_trained_without_sales(team, owner):
    blank = owner.web.get(f"{with_demand(team).url}/staffing").text
    assert re.search(r'name="%min_served"[^>]*value="95"', blank)
    for path, form in (("staffing", {"%min_served": "80"}), ("training/next", {})):
        run, page = ask(team, path, **form)
        report = owner.api.get(f"{team.url}/runs/{run['id']}/report?format=csv").text
        assert run["options"]["goal"] == "served"
        assert "sales" not in (page + report).lower()
    assert "hours a week to the work done" in page


def test_the_least_share_holds_and_bars_one_fewer(team):
    run = with_money(with_demand(team)).ask("staffing", min_served=0.95, time_limit=5)
    assert min(row["share_served"] for row in run["result"]["schedule"]) >= 0.95
    amend(team, run, cut_short=False, margins={"Packing": barred_margin()})
    amend(team, run, people=run["result"]["people"] | {"Packing": 1})
    page = content(team.owner.web.get(f"{team.url}/staffing"))
    assert "but under 95% would be served" in page and "The present team of 4 misses" in page


def barred_margin():
    change = {"value": 100, "low": 100, "high": 100}
    return {"one_more": change, "one_fewer": change, "fewer_is_barred": True}


def test_a_search_cut_short_says_so_first_and_calls_no_team_the_best(team):
    run = with_money(with_demand(team)).ask("staffing", keep_everyone=True, max_people=4)
    assert (run["options"]["min_served"], summary(team, run)["good"]) == (None, True)
    amend(team, run, status="feasible", cut_short=True)
    said = summary(team, run)
    assert said["sentence"].startswith("The search was cut short") and not said["good"]
    assert "best" not in said["sentence"] and "present" not in said["sentence"]


def test_a_step_that_someone_cannot_learn_is_flagged(team, owner):
    owner.api.patch(f"{team.url}/workers/{team.workers['Cho']}", json={"cannot_learn": ["Cutting"]})
    run = with_money(with_demand(team)).ask("staffing", keep_everyone=True, max_people=4)
    step = {"action": "train", "count": 1, "from_group": "Packing", "to_group": "Cutting"}
    amend(team, run, steps=[step | {"learn": ["Cutting"]}])
    assert "Cho cannot learn Cutting." in owner.web.get(f"{team.url}/staffing").text


def test_a_centre_is_staffed_for_its_targets(owner):
    run, page = ask(centre(owner), "staffing")
    assert [(t["task"], t["target"]) for t in run["result"]["targets"]] == [("Calls", 0.8)] * 5
    assert "Answered in time" in page and "min_served" not in page


def test_a_planner_learns_whom_to_cross_train(owner):
    team = centre(owner, AGENTS[:3])
    team.fill({name: {"Filing": 3} for name in AGENTS[3:]})
    run, _ = ask(team, "training/next")
    said = summary(team, run)
    assert (run["options"]["goal"], run["options"]["shifts"]) == ("service", "usual")
    assert said["sentence"].startswith("To reach 80% in 20 s on each day, train ") and said["good"]


def test_the_best_few_are_listed_and_a_thin_roster_is_called_that(owner):
    team = centre(owner, AGENTS[:1]).fill({name: {"Filing": 3} for name in AGENTS[1:3]})
    run, page = ask(team, "training/next")
    said = summary(team, run)["sentence"]
    assert said.startswith("Training alone will not reach 80% in 20 s: too few people are at work")
    assert "on Mon, Tue, Wed, Thu and Fri." in said and "After that, train " in said
    assert "The best few, in order" in page and "Everyone on every queue" in page


def test_a_pattern_keeps_to_a_short_saturday(owner):
    team = centre(owner)
    saturday = volumes(date(2100, 2, 27), CALLS[:8])[:8]
    assert owner.api.post(f"{team.url}/demand/history", json={"rows": saturday}).is_success
    shifts = [
        {"name": "Day", "start": "08:00", "end": "18:00"},
        {"name": "Morning", "start": "08:00", "end": "12:00"},
    ]
    assert owner.api.put(f"{team.url}/shifts", json={"shifts": shifts}).is_success
    with team.access() as access:
        tours = basis.load(access).week.tours
    on_saturday = {at % 48 for tour in tours for at in tour.periods if at // 48 == 5}
    assert on_saturday == set(range(16, 24))
    assert any("; Morning, Sat" in tour.name for tour in tours)


def test_met_targets_leave_what_a_training_gains(owner):
    team = centre(owner, [f"Agent {number}" for number in range(9)]).fill({"Zed": {"Filing": 3}})
    run, _ = ask(team, "training/next")
    assert summary(team, run)["sentence"].startswith("Every queue meets its target on each day")


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"kind": "staffing", "goal": "service"}, "a target first"),
        ({"kind": "staffing", "goal": "served"}, "least share"),
        ({"kind": "next-training", "goal": "served", "shifts": "planned"}, "No planned roster"),
    ],
)
def test_an_aim_without_its_means_is_refused(team, owner, options, complaint):
    refused = owner.api.post(f"{with_demand(team).url}/runs", json=options)
    assert (refused.status_code, complaint in refused.text) == (422, True)


def test_sunday_night_ends_on_monday_and_a_paid_break_is_paid():
    night = Shift("Night", time(22), time(2), [Break(minutes=60, earliest=60, latest=120)])
    sunday = Week(shift_periods([night], A_MONDAY, 7), [], [Tour(name="Sunday", periods=[6])])
    week = interval_week.of(sunday, [night], 60)
    assert {tour.name: tour.periods for tour in week.tours} == {
        "Sunday, early break": [0, 1, 166],
        "Sunday, late break": [1, 166, 167],
    }
    assert set(week.paid_beyond.values()) == {1}


def test_no_saving_is_claimed_on_hours_that_part_timers_do_not_work(team):
    with_money(with_demand(team))
    for key in list(team.workers.values())[:2]:
        team.owner.api.patch(f"{team.url}/workers/{key}", json={"contract_hours": 20})
    run = team.ask("staffing", time_limit=5)
    amend(team, run, cut_short=False)
    said = summary(team, run)["sentence"]
    assert "about 120 hours a week by its contracts, not 160" in said
    assert "than the present team" not in said
