"""Contract hours: one figure per person, imported, and carried from roster to roster."""

import re

import pytest

from app.checks.roster import review, tallies
from tests.rosters import MONDAY, SHIFTS, by_hand, give_demand, periods_of, stated

NEXT_MONDAY = "2100-03-08"


def change(team, name, **fields):
    return team.owner.api.patch(f"{team.url}/workers/{team.workers[name]}", json=fields).json()


def figures(team):
    people = team.owner.api.get(f"{team.url}/workers").json()["items"]
    return {one["name"]: (one["contract_hours"], one["hours"]) for one in people}


def balance(team, date=None):
    asked = {"date": date} if date else {}
    return team.owner.api.get(f"{team.url}/hours-balances", params=asked).json()["hours"]["Ana"]


def publish(team, row, **frame):
    made = by_hand(team, Ana=row, **frame)
    choice = {"despite_broken_rules": True}
    return team.owner.api.post(f"{team.url}/rosters/{made}/publication", json=choice).json()


@pytest.mark.parametrize(("others", "weeks"), [(160, 4), (37.5, 1), (1800, 52)])
def test_cover_counts_a_contract_in_the_period_of_everyone_else(team, others, weeks):
    team.owner.api.patch(f"{team.url}/workers", json={"hours": others})
    assert change(team, "Ana", contract_hours=20)["hours"] == 20 * weeks
    run = team.owner.api.post(f"{team.url}/runs", json={"kind": "stress-test"}).json()
    problem = team.owner.api.get(f"/runs/{run['id']}/problem").json()
    assert [worker["hours"] for worker in problem["workers"]] == [20 * weeks, *[others] * 3]


def test_the_two_figures_never_disagree(team):
    read = change(team, "Ana", contract_hours=20)
    assert change(team, "Ana", hours=120)["contract_hours"] == 30
    assert change(team, "Ana", hours=read["hours"], contract_hours=30)["contract_hours"] == 20
    team.owner.api.patch(team.url, json={"period_weeks": 2})
    assert (figures(team)["Ana"], figures(team)["Ben"]) == ((20, 40), (None, 160))
    assert change(team, "Ana", hours=1000)["errors"][0]["place"] == "hours"


def test_the_form_takes_one_figure_of_either_kind(team):
    web, url = team.owner.web, f"{team.url}/people/{team.workers['Ana']}"
    web.post(url, data={"hours": "22,5", "per": "week"})
    assert figures(team)["Ana"] == (22.5, 90)
    assert 'name="hours" aria-invalid' in web.post(url, data={"hours": "200", "per": "week"}).text
    web.post(url, data={"hours": "90", "per": "period"})
    assert figures(team)["Ana"] == (None, 90)


@pytest.mark.parametrize(
    ("kind", "text", "options", "read"),
    [
        ("people", "Name,Contract hours\nAna,22.5", {}, (22.5, 90)),
        ("people", "Name,Contract hours\nAna,120", {}, (None, 120)),
        ("people", "Name,Hours\nAna,22.5", {}, (None, 22.5)),
        ("people", "Name,FTE\nAna,0.6", {"full_time_hours": 37.5}, (22.5, 90)),
        ("matrix", "Name,Hours per week,Cutting,Sewing\nAna,30,4,3", {}, (30, 120)),
        ("matrix", "Name,WTE,Cutting,Sewing\nAna,50%,4,3", {}, (20, 80)),
    ],
)
def test_contracts_come_from_a_spreadsheet(team, kind, text, options, read):
    file = {"file": text.encode()}
    done = team.owner.api.post(f"{team.url}/imports/{kind}", files=file, params=options)
    assert (done.status_code, figures(team)["Ana"]) == (200, read)


def test_a_team_imported_in_weekly_hours_plans_by_the_week(empty_team):
    file = {"file": b"Name,Weekly hours\nAna,30\nBen,"}
    empty_team.owner.api.post(f"{empty_team.url}/imports/people", files=file)
    assert figures(empty_team) == {"Ana": (30, 30), "Ben": (None, 40)}


def test_unused_hours_take_the_tick_away_until_they_are_made_contracts(team):
    web = give_demand(team, SHIFTS, 0).owner.web
    change(team, "Ana", hours=96)
    draft = f"{team.url}/rosters/{by_hand(team, Ana='EEE....')}"
    said = team.owner.api.get(draft).json()
    assert said["sentence"].startswith("This roster ignores the hours entered for Ana.")
    assert not said["good"]
    assert "Use the hours as contracts" in web.get(f"{team.url}/roster").text
    web.post(f"{team.url}/roster/hours/contracts", data={"period_weeks": "4"})
    assert (figures(team)["Ana"], figures(team)["Ben"]) == ((24, 96), (40, 160))
    assert "ignores" not in team.owner.api.get(draft).json()["sentence"]


def test_the_balance_follows_the_rosters_in_force(team):
    give_demand(team, SHIFTS)
    change(team, "Ana", contract_hours=28)
    team.owner.api.post(
        f"{team.url}/leave", json={"worker": "Ana", "first": MONDAY, "last": MONDAY}
    )
    first = publish(team, ".EEEE..")
    assert (first["tallies"]["Ana"]["due_hours"], balance(team)) == (22.4, 9.6)
    assert stated(team, start=NEXT_MONDAY).workers[0].balance_hours == 8
    assert stated(team).workers[0].balance_hours == 0

    replacing = publish(team, "....", start="2100-03-04")
    assert balance(team) == -6.4
    change(team, "Ana", contract_hours=40)
    assert balance(team) == -6.4
    team.owner.api.delete(f"{team.url}/rosters/{replacing['id']}")
    assert balance(team) == 9.6


@pytest.mark.parametrize(("hours", "carried"), [(100, 16), (-100, -16), (5, 5)])
def test_a_roster_evens_out_part_of_a_balance_and_is_never_forbidden_by_it(team, hours, carried):
    api = give_demand(team, SHIFTS).owner.api
    change(team, "Ana", contract_hours=40)
    api.post(f"{team.url}/hours-balances", json={"date": MONDAY, "hours": {"Ana": hours}})
    problem, row = stated(team, days=28), {"Ana": periods_of("EEEEE.." * 4)}
    assert problem.workers[0].balance_hours == carried
    assert review(problem, row, ["Ana"]).broken == []
    assert tallies(problem, row)["Ana"].balance_hours == pytest.approx(hours)
    more = {"Ana": periods_of("EEEEEE." + "EEEEE.." * 3)}
    broken = {note.rule for note in review(problem, more, ["Ana"]).broken}
    assert ("contract_hours" in broken) == (hours > 0)


def test_a_correction_counts_from_its_date(team):
    give_demand(team, SHIFTS)
    change(team, "Ana", contract_hours=28)
    publish(team, "EEEEE..")
    team.owner.web.post(f"{team.url}/roster/hours/reset")
    assert (balance(team), balance(team, "2100-03-06")) == (0, 20)
    team.owner.web.post(f"{team.url}/roster/hours", data={"hours.Ana": "-2,5", "date": NEXT_MONDAY})
    second = publish(team, "EEEE...", start=NEXT_MONDAY)
    assert balance(team) == second["tallies"]["Ana"]["balance_hours"] == 1.5
    copy = team.owner.api.post(f"{team.url}/copies", json={"name": "Copy"}).json()
    team.url = f"/teams/{copy['id']}"
    assert balance(team) == 1.5


def test_a_contract_conflicts_with_neither_the_teams_fewest_days_nor_the_only_tour(team):
    api = give_demand(team, SHIFTS).owner.api
    change(team, "Ana", contract_hours=16)
    api.put(f"{team.url}/work-rules", json={"min_days": 4})
    row = {"Ana": periods_of("EE.....")}
    assert review(stated(team), row, ["Ana"]).broken == []

    change(team, "Ana", contract_hours=40)
    api.post(f"{team.url}/tours", json={"name": "Office", "days": ["Early"] * 5 + [None] * 2})
    row = {"Ana": periods_of("EEEEE.." * 4 + "EEE")}
    assert review(stated(team, days=31), row, ["Ana"]).broken == []


def test_another_full_time_week_is_previewed_before_it_is_imported(team):
    web = team.owner.web
    preview = web.post(f"{team.url}/import/people", data={"cells": "Name,FTE\nAna,0.6"})
    again = web.post(f"{preview.url.path}/confirm", data={"full_time_hours": "37,5"})
    assert ("22.5 a week" in again.text, figures(team)["Ana"]) == (True, (None, 160))
    sent = {
        "full_time_hours": "37.5",
        "fingerprint": re.search(r'print" value="(\w+)', again.text)[1],
    }
    web.post(f"{preview.url.path}/confirm", params=again.url.params, data=sent)
    assert figures(team)["Ana"] == (22.5, 90)
