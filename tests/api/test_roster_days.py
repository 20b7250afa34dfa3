"""Stored rosters with intervals, breaks and queues."""

import pytest

from tests.centre import AGENTS, CALLS, centre, monday_draft, volumes
from tests.rosters import MONDAY, SHIFTS, draft, give_demand, stated
from tests.world import Team

ONE_DAY = {"days": 1, "time_limit": 2}
HANDOVER = [
    {"name": "Early", "start": "07:00", "end": "15:00"},
    {"name": "Late", "start": "13:30", "end": "21:30"},
    {"name": "Night", "start": "21:00", "end": "07:30"},
]


def lunches(roster):
    return {pause["worker"]: pause["after"] for pause in roster["breaks"]}


def edit(team, url, worker, shift, **more):
    change = {"worker": worker, "date": MONDAY, "shift": shift} | more
    return team.owner.api.put(f"{url}/cells", json=change)


@pytest.mark.parametrize("interval", [None, 30, 60])
def test_the_people_typed_for_overlapping_shifts_fully_staff_them(owner, interval):
    crew = dict(zip([*AGENTS, "Ida"], [0, 0, 0, 0, 1, 1, 1, 2, 2], strict=True))
    team = Team(owner, "Ward", absence_rate=0, interval=interval)
    team.fill({name: {"Care": 3} for name in crew})
    owner.api.put(f"{team.url}/shifts", json={"shifts": HANDOVER})
    for shift, need in zip(HANDOVER, (4, 3, 2), strict=True):
        fill = {"tasks": ["Care"], "weekdays": list(range(7)), "shifts": [shift["name"]]}
        owner.api.post(f"{team.url}/demand/fill", json=fill | {"demand": need})
    url = monday_draft(team, **crew)
    assert owner.api.get(url).json()["outlook"]["hours_short"] == 0
    assert edit(team, url, "Ida", None).json()["hours_short"] > 0


def test_a_plan_meets_the_target_and_its_breaks_reach_everything(owner):
    team, api = centre(owner), owner.api
    made = draft(team, **ONE_DAY)
    url = f"{team.url}/rosters/{made['id']}"
    at_work = {name for name, periods in made["on_duty"].items() if periods}
    assert "paid hours meet each day's target" in made["sentence"]
    assert made["outlook"]["service"]["Calls"]["in_time"] >= 0.8
    assert set(lunches(made)) == at_work < set(AGENTS)

    name = min(at_work)
    shift = made["shifts"][made["on_duty"][name][0]]
    lunch = f"{int(shift['start'][:2]) + 3}:00"
    edit(team, url, name, shift["name"], breaks=[lunch])
    expected = lunches(made) | {name: 180}
    assert lunches(api.post(f"{url}/publication").json()) == expected
    assert lunches(api.post(f"{team.url}/rosters", json={"roster": made["id"]}).json()) == expected
    assert lunches(draft(team, replan=made["id"], time_limit=1)) == expected

    link = api.post(f"{team.url}/workers/{team.workers[name]}/calendar-link").json()["url"]
    assert f"Break from {lunch} to {lunch[:2]}:30" in owner.web.get(link).text
    assert f"{lunch}–{lunch[:2]}:30" in api.get(f"{url}/report", params={"format": "csv"}).text
    assert api.get(f"{url}/report", params={"format": "pdf"}).content.startswith(b"%PDF")
    export = api.get(f"{team.url}/export").json()
    again = api.post("/team-imports", json=export).json()["id"]
    assert api.get(f"/teams/{again}/export").json() == export
    assert lunches(export["roster"]["published"][0]) == expected
    export["roster"]["published"][0]["breaks"][0]["after"] = 0
    assert "This break starts from" in api.post("/team-imports", json=export).json()["detail"]


def test_an_edited_day_gets_its_break_in_the_lull_and_a_bad_one_is_refused(owner):
    team = centre(owner, queue={})
    url = monday_draft(team, Ana=0, Ben=2)
    (pause,) = edit(team, url, "Cho", "08:00–16:00").json()["breaks"]
    assert CALLS[pause["after"] // 30] == min(CALLS)
    for start, said in (("10:00", "from 11:00 to 13:00"), ("11:10", "on an interval of 30")):
        assert said in edit(team, url, "Cho", "08:00–16:00", breaks=[start]).json()["detail"]
    assert "A day off has no" in edit(team, url, "Cho", None, breaks=["11:00"]).json()["detail"]
    assert set(lunches(owner.api.get(url).json())) == {"Ana", "Ben", "Cho"}
    edit(team, url, "Cho", None)
    assert set(lunches(owner.api.get(url).json())) == {"Ana", "Ben"}


def test_a_missed_target_takes_the_tick_and_says_what_is_missing(owner):
    team = centre(owner)
    url = monday_draft(team, "service", Ana=0, Ben=1, Cho=2)
    roster = owner.api.get(url).json()
    assert (roster["good"], "miss a target on 1 of 1 day" in roster["sentence"]) == (False, True)
    assert "lacks about" in roster["missed_targets"][0]
    why = owner.api.get(f"{url}/why", params={"worker": "Dev", "date": MONDAY}).json()
    assert {other["verdict"] for other in why["alternatives"]} == {"better"}
    assert why["alternatives"][0]["reasons"][0].startswith("Calls rises from")


def test_the_answer_says_when_contracts_set_the_hours(owner):
    team = centre(owner)
    url = monday_draft(team, "service", **{name: 2 * (n % 2) for n, name in enumerate(AGENTS)})
    assert "Contracts" not in owner.api.get(url).json()["sentence"]
    for key in team.workers.values():
        owner.api.patch(f"{team.url}/workers/{key}", json={"contract_hours": 55})
    assert "Contracts, not calls, set these hours" in owner.api.get(url).json()["sentence"]


def test_a_published_roster_outlives_its_queue_and_its_interval(owner):
    team, api = centre(owner), owner.api
    url = monday_draft(team, "service", Ana=0, Ben=1, Cho=2)
    before = api.post(f"{url}/publication").json()
    no_queue = {"name": "Desk", "service_target": None, "answer_seconds": None}
    api.patch(f"{team.url}/tasks/{team.tasks['Calls']}", json=no_queue)
    api.patch(team.url, json={"interval": None})
    api.put(f"{team.url}/shifts", json={"shifts": HANDOVER})
    after = api.get(url).json()
    assert [after[part] for part in ("outlook", "breaks")] == [before["outlook"], before["breaks"]]
    assert "expect to serve" in after["sentence"]
    assert owner.web.get(url.replace("rosters", "roster/saved")).status_code == 200


@pytest.mark.parametrize("interval", [None, 30])
def test_a_good_total_does_not_hide_a_bad_hour(owner, interval):
    team = Team(owner, "Desk", absence_rate=0, interval=interval)
    team.fill({name: {"Calls": 3} for name in AGENTS})
    rows = volumes(calls=[0, 0, 42, 42] + [22] * 14)
    owner.api.post(f"{team.url}/demand/history", json={"rows": rows})
    owner.api.patch(f"{team.url}/demand/handling-times", json={"minutes": {"Calls": 6}})
    roster = owner.api.get(monday_draft(team, **dict.fromkeys(AGENTS[:6], 0))).json()
    assert roster["outlook"]["served"] > (0.9 if interval else 0.95)
    assert roster["good"] is False
    assert "09:00" in roster["sentence"] or "09:30" in roster["sentence"]


def test_contracts_are_met_although_fewer_hours_would_do(owner):
    team = centre(owner)
    for worker in team.workers.values():
        owner.api.patch(f"{team.url}/workers/{worker}", json={"contract_hours": 48})
    assert stated(team).goal == "service"
    assert {tally["hours"] for tally in draft(team, **ONE_DAY)["tallies"].values()} == {7.5}


def test_a_draft_keeps_its_typed_need_when_its_shift_is_renamed(team):
    give_demand(team, demand=1).owner.api.patch(team.url, json={"interval": 60})
    url = monday_draft(team, Ana=0)
    before = team.owner.api.get(url).json()["outlook"]["demand"]
    renamed = [SHIFTS[0] | {"was": "Early", "name": "Morning"}, SHIFTS[1]]
    team.owner.api.put(f"{team.url}/shifts", json={"shifts": renamed})
    assert team.owner.api.get(url).json()["outlook"]["demand"] == before
    assert sum(before["Sewing"]) == 16
