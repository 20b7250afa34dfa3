"""The roster's forms, and what a viewer gets to see."""

import pytest

from tests.rosters import MONDAY, draft, give_demand, publish
from tests.world import solve_queued

PAGES = ["", "/saved", "/leave", "/requests", "/rules", "/tours", "/calendars"]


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
    assert "Open requests" in shown
