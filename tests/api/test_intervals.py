"""A stored team's interval, shifts from a range, breaks and queues."""

import json
from pathlib import Path

import pytest

from tests.centre import CALLS, EIGHTY_IN_TWENTY, LUNCH, RANGE, centre
from tests.rosters import MONDAY, give_demand, stated

RELEASED = Path(__file__).parent.parent / "released" / "0.1" / "team.json"


def refusal(answer):
    assert answer.status_code == 422, answer.text
    return answer.json()["detail"]


def test_a_new_team_shares_time_and_aims_at_hours_short(team):
    problem = stated(give_demand(team))
    assert (problem.sharing, problem.goal, problem.interval) == (True, "served", None)
    team.owner.api.patch(team.url, json={"sharing": False, "roster_goal": "utility"})
    assert (stated(team).sharing, stated(team).goal) == (False, "utility")


def test_an_older_export_keeps_what_it_had_and_the_shape_of_its_answers(owner):
    made = owner.api.post("/team-imports", json=json.loads(RELEASED.read_text())).json()
    url = f"/teams/{made['id']}"
    for address in (
        url,
        f"/teams/{owner.api.post(f'{url}/copies', json={'name': 'B'}).json()['id']}",
    ):
        kept = owner.api.get(address).json()
        assert (kept["sharing"], kept["interval"], kept["roster_goal"]) == (None, None, "utility")
    assert set(owner.api.get(f"{url}/shifts").json()["shifts"][0]) == {"name", "start", "end"}
    assert "curves" not in owner.api.get(f"{url}/demand").json()


def test_one_week_of_volumes_is_the_forecast(owner):
    team = centre(owner)
    week = owner.api.get(f"{team.url}/demand", params={"start": MONDAY}).json()
    people = [0] * 16 + [calls / 5 for calls in CALLS] + [0] * 12
    assert week["curves"]["people"][2] == pytest.approx(people)
    assert week["daily_hours"] == pytest.approx([sum(CALLS) / 10] * 5 + [0, 0])
    problem = stated(team)
    assert (problem.goal, problem.tasks[0].queue.handle_seconds) == ("service", 360)
    assert problem.fresh_scenarios[0]["Calls"][:48] == pytest.approx(people)


def test_a_range_makes_each_start_and_length_until_closing_time(team):
    wanted = RANGE | {"hours": [4, 8], "latest_end": "17:00", "breaks": [LUNCH | {"from_hours": 6}]}
    made = team.owner.api.post(f"{team.url}/shifts/range", json=wanted).json()["shifts"]
    assert [(shift["name"], shift.get("breaks")) for shift in made] == [
        ("08:00–12:00", None),
        ("08:00–16:00", [LUNCH]),
        ("Day", [LUNCH]),
        ("09:00–13:00", None),
        ("10:00–14:00", None),
    ]
    assert team.owner.api.get(team.url).json()["interval"] == 30


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"hours": [4], "breaks": [LUNCH]}, "breaks[0].latest: 08:00–12:00 (4 hours): Started so"),
        ({"every": 15, "last_start": "22:00", "hours": [4, 6]}, "every: That makes 114 shifts"),
        ({"latest_end": "09:00"}, "latest_end: Every shift would end later"),
        ({"breaks": [LUNCH | {"latest": 180}] * 2}, "breaks[1].earliest: "),
    ],
)
def test_a_range_that_does_not_fit_is_refused_and_changes_nothing(team, change, said):
    assert said in refusal(team.owner.api.post(f"{team.url}/shifts/range", json=RANGE | change))
    assert team.owner.api.get(team.url).json()["interval"] is None


def test_breaks_and_the_interval_must_suit_each_other(team):
    api, off_the_hour = team.owner.api, [LUNCH | {"earliest": 195, "latest": 225}]
    day = {"name": "Day", "start": "09:00", "end": "17:00", "breaks": off_the_hour}
    assert api.put(f"{team.url}/shifts", json={"shifts": [day]}).is_success
    assert "interval: The breaks of “Day”" in refusal(api.patch(team.url, json={"interval": 60}))
    api.put(f"{team.url}/shifts/breaks", json={"shifts": ["Day"], "breaks": []})
    assert api.patch(team.url, json={"interval": 60}).is_success
    answer = api.put(f"{team.url}/shifts", json={"shifts": [day]})
    assert "shifts[0].breaks[0].earliest: No interval" in refusal(answer)


def test_a_queue_is_whole_and_brings_intervals(team):
    api, task = team.owner.api, f"{team.url}/tasks/{team.tasks['Sewing']}"
    assert "answer_seconds: " in refusal(api.patch(task, json={"service_target": 0.8}))
    assert "handling_minutes: " in refusal(api.patch(task, json=EIGHTY_IN_TWENTY))
    assert api.patch(task, json=EIGHTY_IN_TWENTY | {"handling_minutes": 4}).is_success
    assert api.get(team.url).json()["interval"] == 30
    assert "“Sewing” is a queue" in refusal(api.patch(team.url, json={"interval": None}))
    cleared = api.patch(f"{team.url}/demand/handling-times", json={"minutes": {"Sewing": None}})
    assert "minutes.Sewing: A queue needs" in refusal(cleared)


def test_the_service_goal_needs_a_queue(team):
    asked = {"kind": "roster", "goal": "service"}
    answer = team.owner.api.post(f"{give_demand(team).url}/runs", json=asked)
    assert "goal: Give a task a target" in refusal(answer)
