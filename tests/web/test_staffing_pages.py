import pytest

from tests.sales_world import REVENUE, with_demand, with_money
from tests.world import solve_queued

PAGES = ["staffing", "staffing/expected-sales", "training/next"]


@pytest.mark.parametrize("path", PAGES)
def test_a_page_says_what_to_do_first(path, owner, team, empty_team):
    assert "This needs your skill matrix" in owner.web.get(f"{empty_team.url}/{path}").text
    assert "This needs your demand" in owner.web.get(f"{team.url}/{path}").text
    assert 'name="revenue.Sewing"' in owner.web.get(f"{with_demand(team).url}/{path}").text


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("staffing", "Whom to hire or train"),
        ("staffing/expected-sales", "Planning on averages overstates"),
        ("training/next", "Every possible training"),
    ],
)
def test_missing_money_is_entered_in_place_and_viewers_see_the_answer(
    path, words, owner, viewer, team, database
):
    url = f"{with_demand(team).url}/{path}"
    typed = {f"revenue.{task}": str(amount) for task, amount in REVENUE.items()}
    typed |= {"wage": "15", "max_people": "3", "time_limit": "10"}

    refused = owner.web.post(url, data=typed | {"revenue.Sewing": ""})
    assert refused.status_code == 422
    assert "Enter what an hour of it earns" in refused.text
    assert 'name="revenue.Cutting"' in refused.text and 'value="50"' in refused.text

    assert owner.web.post(url, data=typed).status_code == 200
    solve_queued(database)
    assert 'name="revenue.Cutting"' not in owner.web.get(url).text
    seen = viewer.web.get(url).text
    assert words in seen and 'name="time_limit"' not in seen


def test_a_new_wage_outdates_the_answer(owner, team):
    with_money(with_demand(team)).ask("staffing", max_people=0)
    page = owner.web.get(f"{team.url}/staffing").text
    assert "No team was found" in page and "has changed since" not in page
    owner.api.patch(f"{team.url}/staffing/pay", json={"wage": 16})
    assert "has changed since" in owner.web.get(f"{team.url}/staffing").text


def test_a_limit_below_those_who_stay_is_marked(owner, team):
    typed = {"wage": "15", "keep_everyone": "true", "group_max_people.Sewing": "0"}
    refused = owner.web.post(f"{with_money(with_demand(team)).url}/staffing", data=typed)
    assert (refused.status_code, "must keep at least 1" in refused.text) == (422, True)
