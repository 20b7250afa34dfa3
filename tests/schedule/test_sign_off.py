"""How tasks are learned, and a training's way from planned to signed off."""

import html
from datetime import date, timedelta

import pytest

from app.services.training.sign_off import last_valid_day
from tests.schedule.stored import expiry, learned, set_skill, sign, trainings


@pytest.mark.parametrize(
    ("signed", "months", "until"),
    [
        ("2027-03-01", 12, "2028-02-29"),
        ("2027-01-31", 1, "2027-02-28"),
        ("2027-12-15", 25, "2030-01-14"),
    ],
)
def test_a_certificate_ends_on_the_eve_of_its_anniversary(signed, months, until):
    assert str(last_valid_day(date.fromisoformat(signed), months)) == until


def test_prerequisites_in_a_circle_are_named_and_not_stored(team, owner):
    learned(team, "Cutting", prerequisites=["Sewing"], hours_to_learn=12).raise_for_status()
    learned(team, "Sewing", prerequisites=["Packing"]).raise_for_status()
    form = {"prerequisites": "Cutting", "hours_to_learn": "7"}
    refused = owner.web.post(f"{team.url}/training/learning/{team.tasks['Packing']}", data=form)
    assert refused.status_code == 422 and 'value="7"' in refused.text
    for link in ("“Cutting”", "“Sewing”", "“Packing”"):
        assert f"needs {link}" in refused.text
    assert "“Sewing” needs “Sewing”" in learned(team, "Sewing", prerequisites=["Sewing"]).text
    assert learned(team, "Cutting", hours_to_learn=3, version=0).status_code == 409
    ways = owner.api.get(f"{team.url}/learning").json()["items"]
    stored = [(way["prerequisites"], way["hours_to_learn"]) for way in ways]
    assert stored == [(["Sewing"], 12), (["Packing"], None), ([], None)]


def test_a_training_is_planned_started_and_signed_off(team, owner, planner, today):
    learned(team, "Cutting", months_valid=24)
    page, new = f"{team.url}/training", {"worker": "Ben", "task": "Cutting", "teacher": "Ana"}
    assert "Planned Cutting for Ben" in owner.web.post(f"{page}/trainings", data=new).text
    assert "already planned" in owner.api.post(f"{team.url}/trainings", json=new).text
    number = trainings(team, state="planned")[0]["id"]
    owner.web.post(f"{page}/records", data={"start": number})
    assert [t["started_on"] for t in trainings(team, state="under way")] == [str(today)]

    ticks = {"done": number, "signed_by": "Ana", "note": "Cut <b>20</b> shirts"}
    for days, cause in ((1, "today or an earlier day"), (-1, "Ben began Cutting only on")):
        day = {"signed_on": str(today + timedelta(days))}
        assert cause in owner.web.post(f"{page}/records", data=ticks | day).text
    assert "Signed off 1 training" in planner.web.post(f"{page}/records", data=ticks).text
    until = str(last_valid_day(today, 24))
    (record,) = trainings(team, worker_id=team.workers["Ben"])
    evidence = {"teacher": "Ana", "signed_by": "Ana", "entered_by": planner.email, "level": 3}
    assert record.items() >= (evidence | {"state": "signed off", "expires_on": until}).items()
    assert expiry(team, "Ben", "Cutting") == until
    own = f"{page}/records/{team.workers['Ben']}"
    assert "Cut &lt;b&gt;20" in owner.web.get(own).text
    assert (
        f"Ben,Cutting,3,{until},{today},Ana,Ana" in owner.web.get(f"{own}/report?format=csv").text
    )

    url = f"{team.url}/trainings/{number}"
    assert planner.api.patch(url, json={"teacher": "Dev"}).status_code == 409
    assert (planner.api.delete(url).status_code, owner.api.delete(url).status_code) == (403, 204)


def test_marking_all_as_done_asks_until_when_a_licence_is_valid(team, owner, today):
    set_skill(team, "Ana", "Cutting", 4, today - timedelta(1))
    run = team.ask("training")
    url, steps = f"{team.url}/training/plans/{run['id']}", run["result"]["steps"]
    cutters = {s["worker"]: n for n, s in enumerate(steps, 1) if s["task"] == "Cutting"}
    refused = html.unescape(owner.web.post(url, data={"all": "true"}).text)
    assert all(f"{name}, Cutting: Enter the day until which" in refused for name in cutters)
    assert trainings(team) == []

    until = str(today + timedelta(200))
    answers = {f"expires_on.{cutters.pop('Ana')}": until, "permanent": list(cutters.values())}
    assert "Signed off" in owner.web.post(url, data={"all": "true"} | answers).text
    assert (expiry(team, "Ana", "Cutting"), expiry(team, "Dev", "Cutting")) == (until, None)


def test_the_api_never_makes_a_licence_permanent_unless_told(team, today):
    set_skill(team, "Ana", "Cutting", 4, today - timedelta(1))
    assert sign(team, "Ana", "Cutting", without_date="refuse").status_code == 422
    assert sign(team, "Ana", "Cutting").status_code == 204
    assert expiry(team, "Ana", "Cutting") == str(last_valid_day(today, 12))
    assert "a year was assumed" in trainings(team)[0]["note"]
    sign(team, "Ana", "Cutting", {"permanent": True}).raise_for_status()
    assert expiry(team, "Ana", "Cutting") is None
