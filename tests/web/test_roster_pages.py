"""The roster's forms, and what a viewer gets to see."""

import pytest

from tests.rosters import MONDAY, SHIFTS, draft, give_demand, publish, stated
from tests.world import solve_queued

PAGES = ["", "/saved", "/leave", "/requests", "/rules", "/tours", "/hours", "/calendars"]


@pytest.mark.parametrize("path", PAGES)
def test_each_page_opens_for_a_new_team(empty_team, path):
    assert empty_team.owner.web.get(f"{empty_team.url}/roster{path}").status_code == 200


def test_a_viewer_sees_rosters_and_nothing_to_change_them(team, viewer):
    give_demand(team).owner.api.patch(team.url, json={"absence_rate": 0})
    saved = [f"/saved/{made(team)['id']}" for made in (publish, draft)]
    for path in [*saved, *PAGES]:
        shown = viewer.web.get(f"{team.url}/roster{path}")
        assert shown.status_code == 200
        assert "data-edit" not in shown.text
        assert "btn-primary" not in shown.text


def test_rules_are_saved_from_their_forms(team, owner):
    minimum = {"minimums.0.task": "Sewing", "minimums.0.shift": "Day", "minimums.0.people": "2"}
    sent = {"max_days": "4", "max_hours": "37,5", "rest_hours": "", "fair_nights": ""} | minimum
    assert owner.web.post(f"{team.url}/roster/rules", data=sent).status_code == 200
    rules = owner.api.get(f"{team.url}/work-rules").json()
    assert (rules["max_hours"], rules["rest_hours"], rules["fair_nights"]) == (37.5, None, False)
    assert rules["minimums"] == [{"task": "Sewing", "shift": "Day", "people": 2}]
    refused = owner.web.post(f"{team.url}/roster/rules", data=sent | {"min_days": "6"})
    assert (refused.status_code, 'value="37,5"' in refused.text) == (422, True)

    days = {f"days.{day}": "Day" if day < 2 else "" for day in range(7)}
    assert (
        "Added Short"
        in owner.web.post(f"{team.url}/roster/tours/new", data={"name": "Short"} | days).text
    )
    ana = team.workers["Ana"]
    own = {"fair_weekends": "", "fair_nights": "false", "tours": "Short", "tour_costs.Short": "9"}
    owner.web.post(f"{team.url}/roster/rules/{ana}", data=own)
    rules = owner.api.get(f"{team.url}/workers/{ana}/work-rules").json()
    assert [rules[name] for name in ("fair_weekends", "fair_nights", "tour_costs")] == [
        None,
        False,
        {"Short": 9},
    ]
    assert owner.web.get(f"{team.url}/roster/rules/{ana}").status_code == 200


def test_a_conflict_is_listed_with_where_to_change_it(team, owner, database):
    owner.web.post(f"{team.url}/roster/leave", data={"worker": "Ana", "first": MONDAY, "last": ""})
    pin = {"worker": "Ana", "kind": "pinned", "date": MONDAY, "weekday": "", "shift": "Early"}
    owner.web.post(f"{give_demand(team).url}/roster/requests", data=pin)
    owner.web.post(f"{team.url}/roster", data={"start": MONDAY, "weeks": "1"})
    solve_queued(database)
    shown = owner.web.get(f"{team.url}/roster").text
    assert "Ana is on leave during Early on Mon 1 Mar." in shown
    assert '/roster/requests">Requests</a></td>' in shown


def listed_rules(team):
    return team.owner.api.get(f"{team.url}/rules").json()["items"][6:]


@pytest.mark.parametrize(
    ("sentence", "blanks", "said"),
    [
        ("run", {"max": "3", "shifts": "Night"}, "At most 3 Night shifts in a row"),
        ("rest", {"min": "2", "who": "worker:Ana"}, "At least 2 days off in a row"),
        ("rest-after", {"days": "2", "shifts": "Night"}, "2 days off after Night shifts"),
        ("succession", {"after": "Late", "not_": "Early"}, "No Early on the day after Late"),
        ("weekends", {"max": "2", "within": "4"}, "At most 2 weekends in 4"),
        ("whole-weekends", {"penalty": "0.3"}, "Weekends worked whole or not at all"),
        ("shifts", {"min": "1", "max": "9"}, "1 to 9 shifts in a roster"),
        ("hours", {"max": "37,5", "within": "7"}, "At most 37.5 hours in any 7 days"),
        ("never", {"shifts": "Night"}, "No Night shifts"),
        ("steady-starts", {"minutes": "1.5"}, "A start within 1.5 hours of the day before's"),
        ("post", {"min": "2", "task": "Sewing", "weekdays": "0"}, "2 people for Sewing on each"),
    ],
)
def test_a_sentence_becomes_a_rule_that_opens_again(team, sentence, blanks, said):
    web, url = give_demand(team, SHIFTS).owner.web, f"{team.url}/roster/rule"
    assert web.get(f"{url}/new?sentence={sentence}").status_code == 200
    assert web.post(f"{url}/new?sentence={sentence}", data=blanks).status_code == 200
    (rule,) = listed_rules(team)
    assert rule["sentence"].startswith(said)
    assert web.get(f"{url}/{rule['id']}").status_code == 200
    web.post(f"{url}/{rule['id']}", data=blanks)
    assert listed_rules(team) == [rule | {"version": 2}]


@pytest.mark.parametrize(
    ("sentence", "blanks", "field"),
    [
        ("run", {"min": "4", "max": "3"}, "min"),
        ("run", {"max": "2.5"}, "max"),
        ("people", {"max": "1", "task": "Sewing", "post_min": "2"}, "post_min"),
        ("rest-after", {"days": "0", "shifts": "Day"}, "days"),
        ("rotation", {"length": "7", "pattern.0": "Day", "start": MONDAY}, "group"),
    ],
)
def test_a_bad_blank_is_marked(team, sentence, blanks, field):
    page = team.owner.web.post(f"{team.url}/roster/rule/new?sentence={sentence}", data=blanks)
    assert (page.status_code, f'name="{field}" aria-invalid' in page.text) == (422, True)
    assert listed_rules(team) == []


def test_a_changed_night_preference_still_follows_the_nights(team):
    web = give_demand(team, SHIFTS).owner.web
    url = f"{team.url}/rules"
    first = team.owner.api.get(url).json()["items"][0]["id"]
    web.post(f"{team.url}/roster/rule/{first}", data={"min": "2", "max": "3", "shifts": "Night"})
    changed = team.owner.api.get(f"{url}/{first}").json()
    assert (changed["nights"], changed["max"], changed["penalty"]) == (True, 3, None)


def test_a_one_shift_shop_meets_no_night_rules(team):
    page = team.owner.web.get(f"{team.url}/roster/rules").text
    assert ("2 to 5 working days in a row" in page, "night shifts" in page) == (True, False)


def test_a_rotation_and_the_week_are_saved_from_their_forms(team):
    web = team.owner.web
    web.post(f"{team.url}/roster/groups/new", data={"name": "Rota", "workers": ["Ana", "Ben"]})
    days = {f"pattern.{day}": "Day" if day % 2 else "" for day in range(84)}
    sent = days | {"length": "14", "start": "2100-03-03", "group": "Rota", "people.Ana": "2"}
    web.post(f"{team.url}/roster/rule/new?sentence=rotation", data=sent)
    (rule,) = listed_rules(team)
    assert (rule["pattern"], rule["start"]) == ([None, "Day"] * 7, MONDAY)
    assert rule["people"] == {"Ana": 2, "Ben": 1}
    assert web.get(f"{team.url}/roster/rule/{rule['id']}").status_code == 200

    week = {"weekend": ["4", "5"], "week_start": "6", "overtime_hours": "", "sparing": "true"}
    web.post(f"{team.url}/roster/week", data=week)
    problem = stated(give_demand(team))
    assert (problem.calendar.weekend, problem.calendar.week_start) == ([4, 5], 6)
    assert problem.shift_penalty == 0.2
