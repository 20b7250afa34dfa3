from datetime import time

import pytest

from app.services.demand.recorded import store_history
from tests.forecast.made_up import day, noisy, rows

TABS = ["", "/history", "/typed", "/events", "/dates", "/actual", "/shifts"]


@pytest.fixture
def recorded(team):
    with team.access() as access:
        store_history(access, rows(noisy([200] * 5 + [0, 0], 10), "Sewing", time(0)))
    return team


def people(team, task):
    week = team.owner.api.get(f"{team.url}/demand", params={"start": str(day(70))}).json()
    return next(row["people"] for row in week["tasks"] if row["task"] == task)


def test_every_tab_opens_without_tasks_and_for_a_viewer(owner, empty_team, viewer, recorded):
    assert "No tasks yet" in owner.web.get(f"{empty_team.url}/demand").text
    for tab in TABS:
        assert owner.web.get(f"{empty_team.url}/demand{tab}").status_code == 200
        seen = viewer.web.get(f"{recorded.url}/demand{tab}")
        assert seen.status_code == 200
        assert "btn-primary" not in seen.text


def test_history_asks_for_handling_times_and_can_estimate_them(owner, recorded):
    page = owner.web.get(f"{recorded.url}/demand").text
    assert "how long does the work take" in page
    assert "likely range on" in page
    answer = owner.web.post(f"{recorded.url}/demand/history/estimate", data={"weekly_hours": "80"})
    assert "Expect about 80" in answer.text or "Expect about 79.9" in answer.text
    assert people(recorded, "Sewing")[5] == [0]


def test_a_refused_handling_time_keeps_what_was_typed(owner, recorded):
    url = f"{recorded.url}/demand/history/handling-times"
    refused = owner.web.post(url, data={"minutes.Sewing": "-4"})
    assert refused.status_code == 422
    assert 'value="-4"' in refused.text
    assert "Expect about" in owner.web.post(url, data={"minutes.Sewing": "4,5"}).text


def test_history_is_deleted_by_date(owner, recorded):
    answer = owner.web.post(f"{recorded.url}/demand/history/delete", data={"last": str(day(6))})
    assert "Rows of history deleted: 5." in answer.text


def test_a_week_is_filled_at_once_and_then_changed_in_one_place(owner, team):
    fill = {"mean": "3", "type": "poisson", "tasks": ["Sewing", "Cutting"], "shifts": "Day"}
    owner.web.post(f"{team.url}/demand/typed", data=fill | {"weekdays": ["0", "1"]})
    assert people(team, "Cutting")[:3] == [[3], [3], [0]]

    url = f"{team.url}/demand/typed/{team.tasks['Cutting']}"
    row = {"rows.0.weekday": "2", "rows.0.shift": "Day", "rows.0.mean": "4", "version": "1"}
    bursts = row | {"rows.0.type": "negative-binomial"}
    assert "by how many people" in owner.web.post(url, data=bursts).text
    assert "above the square root" in owner.web.post(url, data=bursts | {"rows.0.sd": "1"}).text
    assert owner.web.post(url, data=bursts | {"rows.0.sd": "3"}).status_code == 200
    assert people(team, "Cutting")[:3] == [[0], [0], [4]]
    assert owner.web.post(url, data=row).status_code == 409


def test_a_date_is_overridden_and_set_back(owner, team):
    date = {"date": str(day(71)), "task": "Sewing", "amount": "6", "note": "<b>Fair</b>"}
    url = f"{team.url}/demand/dates"
    assert "no handling time" in owner.web.post(url, data=date | {"unit": "volume"}).text
    assert "&lt;b&gt;Fair" in owner.web.post(url, data=date | {"unit": "people"}).text
    assert people(team, "Sewing")[:2] == [[0], [6]]
    (saved,) = owner.api.get(f"{team.url}/demand/overrides").json()["items"]
    owner.web.post(f"{url}/{saved['id']}/delete")
    assert people(team, "Sewing")[1] == [0]


def test_a_renamed_shift_keeps_its_demand_and_a_fault_marks_its_own_row(owner, team):
    fill = {"tasks": ["Sewing"], "weekdays": [0], "shifts": ["Day"], "demand": 2}
    owner.api.post(f"{team.url}/demand/fill", json=fill)
    cells = {0: ("Day", "Early", "06:00", "14:00"), 1: ("",) * 4, 2: ("", "Night", "22:00", "")}
    form = {
        f"shifts.{index}.{field}": value
        for index, row in cells.items()
        for field, value in zip(("was", "name", "start", "end"), row, strict=True)
    }
    refused = owner.web.post(f"{team.url}/demand/shifts", data=form)
    assert 'name="shifts.2.end" aria-invalid' in refused.text
    owner.web.post(f"{team.url}/demand/shifts", data=form | {"shifts.2.end": "06:00"})
    assert people(team, "Sewing")[0] == [2, 0]
