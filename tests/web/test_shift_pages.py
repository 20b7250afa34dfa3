"""The forms for shifts, breaks, queues and how people work."""

import re

from app.services.demand import intervals
from tests.centre import CALLS, LUNCH, centre, monday_draft
from tests.rosters import MONDAY, give_demand

RANGE = {"first_start": "08:00", "last_start": "09:00", "every": "60", "replace": "true"}
SECOND_BREAK = {
    "breaks.0.minutes": "",
    "breaks.1.minutes": "30",
    "breaks.1.earliest": "3",
    "breaks.1.latest": "5",
    "breaks.1.paid": "",
}


def marked(page):
    assert page.status_code == 422
    return re.findall(r'name="([^"]+)"\s+aria-invalid', page.text)


def shifts(team):
    return team.owner.api.get(f"{team.url}/shifts").json()["shifts"]


def test_a_range_is_refused_at_the_break_that_does_not_fit_and_then_made(team):
    web, url = team.owner.web, f"{team.url}/demand/shifts/range"
    sent = RANGE | SECOND_BREAK | {"hours": "4, 7,5"}
    assert marked(web.post(url, data=sent)) == ["breaks.1.latest"]
    assert marked(web.post(url, data=sent | {"hours": "long"})) == ["hours"]
    assert "now has 4 shifts" in web.post(url, data=sent | {"breaks.1.from_hours": "6"}).text
    assert [shift.get("breaks") for shift in shifts(team)] == [None, [LUNCH]] * 2
    assert shifts(team)[1]["end"][:5] == "15:30"


def test_a_shift_keeps_its_breaks_and_cannot_shrink_past_them(team):
    web, url = team.owner.web, f"{team.url}/demand/shifts"
    web.post(f"{url}/breaks", data=SECOND_BREAK | {"shifts": "Day"})
    row = {"shifts.0.was": "Day", "shifts.0.name": "Long", "shifts.0.start": "09:00"}
    assert marked(web.post(url, data=row | {"shifts.0.end": "12:00"})) == ["shifts.0.end"]
    web.post(url, data=row | {"shifts.0.end": "18:00"})
    assert (shifts(team)[0]["name"], shifts(team)[0]["breaks"]) == ("Long", [LUNCH])
    assert "30 minutes unpaid, after 3 to 5 hours" in web.get(f"{team.url}/settings/history").text


def test_demand_words_the_team_s_choice_and_saving_other_settings_makes_none(team):
    web, api = give_demand(team).owner.web, team.owner.api
    assert "parts of a person add up" in web.get(f"{team.url}/demand").text
    api.patch(team.url, json={"sharing": None})
    web.post(f"{team.url}/settings", data={"name": "Renamed"})
    assert "Choose one way in Settings" in web.get(f"{team.url}/demand").text
    web.post(f"{team.url}/settings", data={"sharing": "false"})
    assert "Each person stays on one task" in web.get(f"{team.url}/demand").text


def test_the_interval_is_chosen_and_given_up_on_the_shifts_page(team):
    for sent, stored in (("15", 15), ("", None)):
        team.owner.web.post(f"{team.url}/demand/shifts/interval", data={"interval": sent})
        assert team.owner.api.get(team.url).json()["interval"] == stored


def test_roster_offers_only_the_aims_that_suit_the_team(team):
    plain = team.owner.web.get(f"{give_demand(team).url}/roster").text
    assert '<option value="served" selected>' in plain
    assert not re.search("sales|queue|interval|break", plain, re.IGNORECASE)
    queues = team.owner.web.get(f"{centre(team.owner).url}/roster").text
    assert '<option value="service" selected>' in queues


def test_an_edit_tells_what_it_does_to_that_day_s_service(owner):
    url = monday_draft(centre(owner), "service", Ana=0, Ben=1).replace("rosters", "roster/saved")
    sent = {"worker": "Cho", "date": MONDAY, "shift": "10:00–18:00", "breaks": "14:30"}
    edited = owner.web.post(f"{url}/cell", data=sent).text
    assert 'data-breaks="14:30"' in edited
    assert re.search(r"that day: Calls [\d.]+% → [\d.]+%\. Below the target: Calls", edited)


def test_a_centre_sees_its_calls_and_a_range_from_its_hours_and_contracts(owner):
    team = centre(owner)
    for name, hours in (("Ana", 37.5), ("Ben", 20)):
        owner.api.patch(f"{team.url}/workers/{team.workers[name]}", json={"contract_hours": hours})
    page = owner.web.get(f"{team.url}/demand/shifts/range").text
    names = ("first_start", "last_start", "hours", "latest_end")
    filled = [re.search(rf'name="{name}"[^>]*value="([^"]*)"', page)[1] for name in names]
    assert filled == ["08:00", "14:00", "4, 8", "18:00"]
    assert f">{5 * sum(CALLS)}<" in owner.web.get(f"{team.url}/demand").text


def test_one_target_goes_to_every_task_with_a_handling_time(team):
    api, (first, second, *_) = team.owner.api, team.tasks.values()
    api.patch(f"{team.url}/tasks/{second}", json={"handling_minutes": 4})
    sent = {"handling_minutes": 5, "%service_target": 80, "answer_seconds": 20, "for_all": "true"}
    assert team.owner.web.post(f"{team.url}/tasks/{first}", data=sent).is_success
    with team.access() as access:
        assert [task.id for task in intervals.queues(access)] == [first, second]
