"""Today, for a team that counts in intervals."""

import datetime as dt

import pytest

from app.services.today import duty
from tests.centre import centre, monday_draft
from tests.rosters import MONDAY
from tests.world import Team, solve_queued

ON_MONDAY = {"date": MONDAY}


@pytest.fixture
def team(owner):
    """Ana and Ben work 08:00–16:00 and Cho 10:00–18:00, all with lunch four hours in."""
    team = centre(owner, ["Ana", "Ben", "Cho", "Dev"])
    draft = monday_draft(team, Ana=0, Ben=0, Cho=2)
    owner.api.post(f"{draft}/publication", json={"despite_broken_rules": True}).raise_for_status()
    return team


def ask(team, **form):
    answer = team.owner.web.post(f"{team.url}/today/day", data=ON_MONDAY | form)
    solve_queued(team.owner.database)
    return team.owner.web.get(answer.url) if answer.is_success else answer


def test_the_day_starts_from_the_rosters_shifts_and_breaks(team):
    due = team.owner.api.get(f"{team.url}/today/day", params=ON_MONDAY).json()
    assert (due["start"], due["intervals"], due["off_duty"]) == (f"{MONDAY}T08:00:00", 20, ["Dev"])
    assert due["at_work"]["Cho"] == [*range(4, 12), *range(13, 20)]
    page = ask(team).text
    assert 'title="10:00–14:00: Calls"' in page and 'title="14:00–14:30: Break"' in page


def test_the_shortage_is_counted_in_calls_and_someone_can_be_called_in(team, viewer):
    run = team.ask("day-plan", absent=["Ana", "Ben"], volume={"Calls": 100}, **ON_MONDAY)
    result = run["result"]
    assert sum(result["labour"]["Calls"]) == 15
    assert result["calls_short"]["Calls"] == pytest.approx(10 * result["hours_short"])
    page = viewer.web.get(f"{team.url}/today", params=ON_MONDAY).text
    assert "Expect to miss the target for Calls" in page and "/call-in" not in page

    team.owner.web.post(f"{team.url}/today/{run['id']}/call-in", data={"worker": "Dev"})
    solve_queued(team.owner.database)
    latest = team.owner.api.get(f"{team.url}/runs").json()["items"][0]["id"]
    after = team.owner.api.get(f"/runs/{latest}").json()["result"]
    gained = result["call_in"][0]["less_hours_short"]
    assert gained > 0 and after["hours_short"] == pytest.approx(result["hours_short"] - gained)


def test_the_rest_of_the_day_is_planned_again_after_someone_goes_home(team, monkeypatch):
    before = team.ask("day-plan", **ON_MONDAY)["result"]
    clock = dt.datetime.fromisoformat(f"{MONDAY}T13:10+00:00")
    monkeypatch.setattr(duty, "now", lambda: clock)
    assert 'value="13:00:00"' in team.owner.web.get(f"{team.url}/today").text

    page = ask(team, replan_from="13:00", **{"changed.1.worker": "Ben", "changed.1.end": "13:10"})
    assert "From 13:00 on, " in page.text and "roster has changed" not in page.text
    work = team.owner.api.get(f"/runs/{page.url.params['run']}").json()["result"]["work"]
    assert work["Ben"] == before["work"]["Ben"][:10] + [{}] * 10
    assert work["Ana"] == before["work"]["Ana"]
    report = team.owner.api.get(f"{team.url}/runs/{page.url.params['run']}/report?format=csv")
    assert "Ben,12:30–13:00,Calls" in report.text


@pytest.mark.parametrize(
    ("form", "field", "complaint"),
    [
        ({"changed.1.worker": "Dev", "changed.1.start": "12:00"}, "changed-1-end", "come and go"),
        ({"changed.0.worker": "Cho", "changed.0.end": "09:00"}, "changed-0-end", "come at 10:00"),
        ({"changed.0.end": "12:00"}, "changed-0-worker", "Choose the person"),
        ({"replan_from": "19:00"}, "replan_from", "runs from 08:00 to 18:00"),
    ],
)
def test_a_refusal_marks_its_field(team, form, field, complaint):
    refused = ask(team, **{"changed.0.worker": ""} | form)
    assert refused.status_code == 422
    assert complaint in refused.text.split(f'id="f-{field}-about"')[1][:200]


def test_a_day_without_calls_misses_no_target(team):
    run = team.ask("day-plan", volume={"Calls": 0}, **ON_MONDAY)
    said = team.owner.api.get(f"{team.url}/runs/{run['id']}/summary").json()
    assert said["sentence"].startswith("No demand is given") and said["good"]


def test_one_shift_can_still_be_asked_for(team):
    run = team.ask("allocation", shift="10:00–18:00", **ON_MONDAY)
    assert run["result"]["assignments"] == {"Cho": "Calls"}
    assert team.owner.web.get(f"{team.url}/today?run={run['id']}").status_code == 200


def test_the_api_plans_a_whole_day_for_a_team_that_counts_per_shift(owner):
    team = Team(owner, "Shop").fill({"Ana": {"Till": 3}})
    result = team.ask("day-plan", demand={"Till": 1.5})["result"]
    assert result["hours_short"] == pytest.approx(4)
