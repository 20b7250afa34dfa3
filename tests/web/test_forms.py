import html

import pytest

NASTY = "<b>\"x\"</b> =1+1 #x & 'q'. 50%"


def hours_after(team, typed):
    ana = team.workers["Ana"]
    page = team.owner.web.post(f"{team.url}/people/{ana}", data={"hours": typed})
    return page, team.owner.api.get(f"{team.url}/workers/{ana}").json()["hours"]


@pytest.mark.parametrize(
    ("typed", "read"),
    [("37.5", 37.5), (" 37,5 ", 37.5), ("1 200", 1200), ("1,200.5", 1200.5), ("6,000", 6000)],
)
def test_numbers_are_read_as_people_type_them(team, typed, read):
    assert hours_after(team, typed)[1] == read


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("1,125", "1125, or 1.125"),
        ("inf", "finite"),
        ("lots", "Enter a number"),
        ("-1", "0 or more"),
    ],
)
def test_a_refused_number_stays_in_its_marked_field(team, typed, said):
    page, stored = hours_after(team, typed)
    assert (page.status_code, stored) == (422, 160)
    assert said in page.text
    assert f'value="{typed}"' in page.text
    assert 'name="hours" aria-invalid="true"' in page.text


def test_a_name_stays_text_and_can_name_a_field(owner, team):
    added = owner.web.post(f"{team.url}/tasks/new", data={"name": NASTY})
    assert "<b>" not in added.text
    assert f"Added {NASTY}." in html.unescape(added.text)
    form = {"name": "Hat", "%max_share": "12,5", f"hours.{NASTY}": "2", "hours.Sewing": ""}
    owner.web.post(f"{team.url}/products/new", data=form)
    hat = owner.api.get(f"{team.url}/products").json()["items"][-1]
    assert (hat["max_share"], hat["hours"]) == (0.125, {NASTY: 2})


def test_an_error_without_a_field_of_its_own_is_still_shown(owner, team):
    page = owner.web.post(f"{team.url}/products/new", data={"name": "Hat", "hours.Sewing": ""})
    assert "Give the hours of at least one task." in page.text


def test_settings_are_saved_from_percentages(owner, team):
    form = {
        f"%level_productivity.{level}": value for level, value in enumerate([0, 10, 50, 90, 100])
    }
    owner.web.post(f"{team.url}/settings", data=form | {"%absence_rate": "7", "workload": ""})
    saved = owner.api.get(team.url).json()
    assert (saved["level_productivity"], saved["absence_rate"]) == ([0, 0.1, 0.5, 0.9, 1], 0.07)
    refused = owner.web.post(f"{team.url}/settings", data={"%absence_rate": "100"})
    assert "Enter a number below 100%." in refused.text


def test_shares_under_the_whole_get_a_note(owner, team):
    owner.api.patch(f"{team.url}/products/{team.products['Shirt']}", json={"max_share": 0.3})
    assert "20% of the team&#39;s time is unplanned" in owner.web.get(f"{team.url}/products").text
