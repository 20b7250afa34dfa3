"""The Cover and Training pages, without a browser."""

import html
import re
from datetime import date, timedelta

import pytest

from tests.world import solve_queued

PAGES = ["cover", "training", "training/resilience"]
EVEN = {"%shares.Till": "75", "%shares.Shelves": "75"}


def ask(team, path, **fields):
    """Send a form, let the run finish, and read the page that shows it."""
    sent = team.owner.web.post(f"{team.url}/{path}", data=fields)
    assert sent.status_code == 200, sent.text
    solve_queued(team.owner.database)
    return html.unescape(team.owner.web.get(str(sent.url)).text)


def latest(team):
    run = team.owner.api.get(f"{team.url}/runs").json()["items"][0]
    return team.owner.api.get(f"/runs/{run['id']}").json()


@pytest.mark.parametrize("path", PAGES)
def test_an_empty_team_is_told_what_to_do(empty_team, owner, path):
    assert "Import your skill matrix" in owner.web.get(f"{empty_team.url}/{path}").text


@pytest.mark.parametrize("path", PAGES)
def test_a_viewer_sees_the_answer_and_no_form(team, viewer, path):
    ask(team, path)
    page = viewer.web.get(f"{team.url}/{path}").text
    assert "answer-sentence" in page
    assert f'action="{team.url}' not in page


def test_the_form_keeps_absences_hours_and_shares_for_the_team(team, owner):
    page = ask(team, "cover", absences="0", workload="200", **{"%shares.Apron": "10"})
    assert "Cover holds" in page
    assert "has changed" not in page
    assert owner.api.get(team.url).json()["workload"] == 200
    apron = owner.api.get(f"{team.url}/products/{team.products['Apron']}").json()
    assert apron["max_share"] == 0.1


def test_a_refused_form_keeps_what_was_typed_and_stores_nothing(team, owner):
    refused = owner.web.post(f"{team.url}/cover", data={"absences": "4", "workload": "123"})
    assert refused.status_code == 422
    assert "at most 3 can be away" in refused.text
    assert 'value="123"' in refused.text
    assert owner.api.get(team.url).json()["workload"] is None


def test_a_choice_carries_over_to_later_plans_until_it_is_undone(team):
    ask(team, "training")
    choice = {"worker": "Ben", "task": "Packing"}
    ask(team, f"training/plans/{latest(team)['id']}/choice", choice="rule-out", **choice)
    assert "Ruled out" in ask(team, "training", absences="1")
    assert choice not in latest(team)["result"]["train"]
    ask(team, f"training/plans/{latest(team)['id']}/choice", choice="free", **choice)
    assert choice in latest(team)["result"]["train"]


def test_limits_that_clash_are_named_with_a_way_out(team, owner):
    for name in ("Ben", "Cho"):
        url = f"{team.url}/workers/{team.workers[name]}"
        owner.api.patch(url, json={"cannot_learn": ["Cutting"]})
    page = ask(team, "training")
    assert "Ben cannot learn Cutting." in page
    assert "Let Ben learn Cutting." in page or "Let Cho learn Cutting." in page


def test_a_small_budget_shows_what_is_left_short(team):
    page = ask(team, "training", budget="1")
    assert "Within the budget, 1 training brings the worst shortfall down to 96 hours" in page
    assert "The worst case that is left" in page


def test_codemi_shows_its_rounds_or_points_to_the_exact_method(team):
    assert "CODEMI's rounds" in ask(team, "training", method="codemi", blocks="leveled")
    assert "Use the exact method" in ask(team, "training", method="codemi")


def test_a_renewal_takes_its_new_expiry_date(team, owner):
    url = f"{team.url}/skills/{team.workers['Ana']}/{team.tasks['Cutting']}"
    owner.api.put(url, json={"level": 4, "expires_on": "2020-01-01"})
    assert "Renewal" in ask(team, "training")
    run = latest(team)
    number = [step["worker"] for step in run["result"]["steps"]].index("Ana") + 1
    path, field = f"training/plans/{run['id']}", f"expires_on.{number}"

    refused = owner.web.post(f"{team.url}/{path}", data={"done": number, field: "2021-01-01"})
    assert "Ana, Cutting: Choose today or a later day." in refused.text
    until = str(date.today() + timedelta(days=365))
    assert "1 of " in ask(team, path, done=number, **{field: until})
    assert owner.api.get(url).json().items() >= {"level": 4, "expires_on": until}.items()


def test_a_matrix_alone_gets_a_first_guess_with_slack_and_a_full_load_is_pointed_out(empty_team):
    team = empty_team.fill({name: {"Till": 3, "Shelves": 1} for name in "ABCDEF"})
    form = team.owner.web.get(f"{team.url}/cover").text
    assert re.search(r'name="workload"[^>]*value="640"', form)
    assert "busy every hour" not in ask(team, "cover", absences="1", workload="640")
    assert "busy every hour" in ask(team, "cover", absences="1", workload="")


def test_hours_and_shares_can_be_taken_from_demand(empty_team):
    team = empty_team.fill({name: {"Till": 3, "Shelves": 3} for name in "ABCDEF"})
    assert "equally busy, which was only" in ask(team, "cover", absences="1", **EVEN)
    for task, people in {"Till": 3, "Shelves": 1}.items():
        fill = {"tasks": [task], "weekdays": [*range(5)], "shifts": ["Day"], "demand": people}
        team.owner.api.post(f"{team.url}/demand/fill", json=fill)
    assert "take them from your demand" in team.owner.web.get(f"{team.url}/cover").text
    form = team.owner.web.get(f"{team.url}/cover?guess=demand").text
    shown = dict(re.findall(r'name="(workload|%shares[^"]*)"[^>]*value="([^"]*)"', form))
    assert shown == {"workload": "640", "%shares.Till": "93.8", "%shares.Shelves": "31.2"}


def test_a_tasks_revenue_does_not_outdate_cover_and_its_cost_does(team, owner):
    run, task = f"/runs/{team.ask('stress-test')['id']}", f"{team.url}/tasks/{team.tasks['Sewing']}"
    for change, outdated in [({"revenue": 30}, False), ({"training_cost": 5}, True)]:
        owner.api.patch(task, json=change)
        assert owner.api.get(run).json()["outdated"] is outdated
