import datetime as dt
from io import BytesIO

import openpyxl
import pypdf
import pytest

from app.db.base import now
from app.db.models.rosters import Roster, RosterLine
from app.services.demand import typed
from app.services.roster import leave
from app.services.today import duty
from tests.world import solve_queued

MONDAY = dt.date(2030, 1, 7)
ON_MONDAY = {"date": str(MONDAY)}


@pytest.fixture
def team(team):
    """Each task needs one person."""
    with team.access() as access:
        week = typed.Fill(tasks=[*team.tasks], weekdays=[*range(7)], shifts=["Day"], demand=1)
        typed.fill(access, week)
    return team


@pytest.fixture
def published(team):
    """Ana, Ben and Cho work on Monday, and Dev is off."""
    with team.access() as access:
        hours = {"shift_starts": [dt.time(9)], "shift_ends": [dt.time(17)], "shift_names": ["Day"]}
        last = MONDAY + dt.timedelta(days=6)
        roster = Roster(team_id=team.id, first=MONDAY, last=last, goal="utility", seed=0, **hours)
        roster.published_at = now()
        access.db.add(roster)
        access.db.flush()
        for name, worker_id in team.workers.items():
            line = {"worker_id": worker_id, "periods": [1] if name == "Dev" else [0]}
            access.db.add(RosterLine(team_id=team.id, roster_id=roster.id, **line))
    return team


def ask(team, **form):
    answer = team.owner.web.post(f"{team.url}/today", data=ON_MONDAY | form)
    solve_queued(team.owner.database)
    return team.owner.web.get(answer.url) if answer.is_success else answer


def test_an_empty_team_is_told_what_to_do(owner, empty_team):
    assert "Import your skill matrix" in owner.web.get(f"{empty_team.url}/today").text


def test_without_a_roster_everyone_is_at_work(team):
    result = team.ask("allocation")["result"]
    assert (len(result["assignments"]), result["short"]) == (4, 0)


def test_a_sick_call_shows_the_shortage_and_who_would_help(published, viewer):
    page = ask(published, absent="Ben")
    assert "You are 1 person short" in page.text
    assert "<strong>Dev</strong> on Sewing" in page.text
    seen = viewer.web.get(f"{published.url}/today", params=ON_MONDAY).text
    assert "You are 1 person short" in seen
    assert "/call-in" not in seen

    called = f"{published.url}/today/{page.url.params['run']}/call-in"
    again = published.owner.web.post(called, data={"worker": "Dev"})
    solve_queued(published.owner.database)
    assert "All the work is covered" in published.owner.web.get(again.url).text


def test_part_of_a_person_is_told_in_hours(published):
    page = ask(published, **{"demand.Cutting": "2.26"}).text
    assert "You are 1 to 2 people short, on Cutting. That is 10.1 hours of work." in page
    assert "Needs 18.1 hours, has 8 hours" in page and "1.26" not in page
    page = ask(published, **{"demand.Cutting": "1.25"}).text
    assert "You are 2 hours of work short, on Cutting." in page


def test_an_answer_says_when_the_roster_has_moved_on(published):
    address = ask(published).url
    assert "roster has changed" not in published.owner.web.get(address).text
    with published.access() as access:
        access.db.delete(access.db.scalar(access.rows(Roster)))
    assert "roster has changed" in published.owner.web.get(address).text


def test_leave_counts_and_everyone_can_be_asked_for(published):
    with published.access() as access:
        leave.add(access, leave.LeaveFields(worker="Cho", first=MONDAY, last=MONDAY))
    api, url = published.owner.api, f"{published.url}/today"
    due = api.get(url, params=ON_MONDAY).json()
    assert (due["on_duty"], due["off_duty"], due["on_leave"]) == (["Ana", "Ben"], ["Dev"], ["Cho"])
    assert len(api.get(url, params=ON_MONDAY | {"everyone": True}).json()["on_duty"]) == 3


def test_actual_demand_and_pins_are_obeyed(team):
    team.owner.api.patch(f"{team.url}/demand/handling-times", json={"minutes": {"Sewing": 12}})
    run = team.ask(
        "allocation", volume={"Sewing": 100}, demand={"Packing": 0}, pins={"Ana": "Sewing"}
    )
    short = {row["task"]: row["short"] for row in run["result"]["cover"]}
    assert short == {"Cutting": 1, "Sewing": 0, "Packing": 0}
    assert run["result"]["cover"][1]["demand"] == 2.5


@pytest.mark.parametrize(
    ("form", "complaint"),
    [
        ({"pinned.0.person": "Cho", "pinned.0.task": "Sewing"}, "Cho cannot do “Sewing”"),
        ({"pinned.0.person": "Cho", "pinned.1.person": "Cho"}, "pinned twice"),
        ({"demand.Sewing": "lots"}, "Enter a number"),
        ({"volume.Sewing": "4"}, "no handling time"),
        ({"absent": "Zed"}, "no person named"),
        ({"shift": "Dusk"}, "no shift named"),
        ({"goal": "revenue"}, "No task has a revenue"),
    ],
)
def test_a_refused_form_says_why(team, form, complaint):
    refused = ask(team, **form)
    assert refused.status_code == 422
    assert complaint in refused.text


def test_in_the_small_hours_it_is_still_last_night(team, monkeypatch):
    shifts = [("Day", "06:00", "22:00"), ("Night", "22:00", "06:00")]
    wanted = [dict(zip(("name", "start", "end"), shift, strict=True)) for shift in shifts]
    team.owner.api.put(f"{team.url}/shifts", json={"shifts": wanted})
    monkeypatch.setattr(duty, "now", lambda: dt.datetime(2030, 1, 8, 2, tzinfo=dt.UTC))
    due = team.owner.api.get(f"{team.url}/today").json()
    assert (due["date"], due["shift"]["name"]) == (str(MONDAY), "Night")


def test_the_report_lists_each_person_in_every_format(team):
    team.fill({"=1+1": {"Packing": 3}})
    run = team.ask("allocation", absent=["Dev"], **ON_MONDAY)

    def report(format):
        url = f"{team.url}/runs/{run['id']}/report"
        return team.owner.api.get(url, params={"format": format}).content

    assert "Ana,Cutting" in report("csv").decode()
    sheet = openpyxl.load_workbook(BytesIO(report("xlsx"))).worksheets[0]
    assert [cell.data_type for cell in sheet["A"] if cell.value == "=1+1"] == ["s"]
    text = pypdf.PdfReader(BytesIO(report("pdf"))).pages[0].extract_text()
    assert "7 Jan 2030" in text
    assert "Dev" not in text
