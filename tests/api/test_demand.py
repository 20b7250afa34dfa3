import pytest

from tests.forecast.made_up import day

NIGHT = {"name": "Night", "start": "22:00:00", "end": "06:00:00"}


def history(days):
    return [
        {"date": str(day(n)), "time": None, "task": "Sewing", "amount": 80} for n in range(days)
    ]


def test_history_is_stored_listed_forecast_and_deleted(owner, team):
    url, sewing = f"{team.url}/demand", team.tasks["Sewing"]
    assert owner.api.get(f"{url}/tasks/{sewing}/forecast").status_code == 404
    assert owner.api.post(f"{url}/history", json={"rows": history(42)}).json()["added"] == 42
    page = owner.api.get(f"{url}/history", params={"offset": 40, "limit": 5}).json()
    assert (page["items"], page["total"]) == (history(42)[40:], 42)

    forecast = owner.api.get(f"{url}/tasks/{sewing}/forecast").json()
    assert forecast["usual"] == pytest.approx([80] * 7)
    assert forecast["days_held"] == forecast["days_tested"] == 21

    owner.api.patch(f"{url}/handling-times", json={"minutes": {"Sewing": 6}})
    assert owner.api.get(url).json()["hours"] == pytest.approx(56)
    assert owner.api.delete(f"{url}/history", params={"task": "Sewing"}).json() == {"rows": 42}


def test_a_removed_shift_takes_its_demand_along(owner, team):
    url = f"{team.url}/demand/tasks/{team.tasks['Sewing']}/typed"
    entries = [{"weekday": 0, "shift": "Day", "demand": {"type": "normal", "mean": 3, "sd": 1}}]
    assert owner.api.put(url, json={"entries": entries}).json()["entries"] == entries
    assert owner.api.put(f"{team.url}/shifts", json={"shifts": [NIGHT]}).json()["shifts"] == [NIGHT]
    assert owner.api.get(url).json()["entries"] == []


def test_an_override_replaces_the_one_before(owner, team):
    url = f"{team.url}/demand/overrides"
    for amount in (50, 0):
        assert owner.api.post(url, json={"date": "2030-01-01", "amount": amount}).status_code == 201
    assert [one["amount"] for one in owner.api.get(url).json()["items"]] == [0]


@pytest.mark.parametrize(
    ("method", "path", "body", "complaint"),
    [
        ("PUT", "shifts", {"shifts": [NIGHT, NIGHT | {"name": "Late"}]}, "same hours"),
        ("PUT", "shifts", {"shifts": [NIGHT | {"start": "22:00:00Z"}]}, "hours and minutes"),
        ("PUT", "shifts", {"shifts": [NIGHT | {"was": "Dusk"}]}, "no shift named"),
        ("POST", "demand/overrides", {"date": "9999-12-31", "amount": 1}, "Enter a date"),
        ("POST", "demand/overrides", {"date": "2030-01-01", "amount": 1, "unit": "people"}, "task"),
        ("POST", "demand/handling-times/estimate", {"weekly_hours": 9}, "no recent history"),
        ("GET", "demand?start=0001-01-01", None, "Enter a date"),
    ],
)
def test_bad_input_is_refused(owner, team, method, path, body, complaint):
    refused = owner.api.request(method, f"{team.url}/{path}", json=body)
    assert refused.status_code == 422
    assert complaint in refused.text


def test_shifts_saved_over_an_unseen_change_are_refused(owner, team):
    url = f"{team.url}/shifts"
    seen = owner.api.get(url).json()
    night = {"name": "Night", "start": "22:00", "end": "06:00"}
    assert owner.api.put(url, json=seen | {"shifts": [*seen["shifts"], night]}).status_code == 200
    assert owner.api.put(url, json=seen).status_code == 409
    assert len(owner.api.get(url).json()["shifts"]) == 2


def test_history_says_from_what_to_what_a_typed_week_changed(owner, team):
    cell = {"tasks": ["Sewing"], "weekdays": [1], "shifts": ["Day"]}
    for demand in (2, {"type": "normal", "mean": 3, "sd": 0.5}):
        owner.api.post(f"{team.url}/demand/fill", json=cell | {"demand": demand})
    latest = owner.api.get(f"{team.url}/history").json()["items"][0]
    assert latest["fields"] == {"Tuesday, Day": ["2", "3 ± 0.5 (normal)"]}
