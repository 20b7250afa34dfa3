from datetime import date

from app.services.demand.shifts import list_shifts
from app.services.roster import documents, leave
from app.services.roster.frame import Frame
from tests.api.test_imports import imported, listed, send
from tests.sheets.sheet_files import IMPORTS

WEEK = "Name,2027-03-01,2027-03-02,2027-03-03¶Ana,E,E,AL¶Ben,L,X,N"
CODES = ["E=Early 06:00-14:00", "L=14:00-22:00", "N=Night 10pm-6am", "X=off"]


def get(team, path, **query):
    response = team.owner.api.get(f"{team.url}/{path}", params=query)
    assert response.status_code == 200, response.text
    return response.json()


def shifts(team):
    return {s["name"]: f"{s['start'][:5]}-{s['end'][:5]}" for s in get(team, "shifts")["shifts"]}


def absences(team):
    with team.access() as access:
        return [(row.worker.name, row.first.day, row.last.day) for row in leave.listing(access)]


def test_an_empty_team_gets_a_draft_that_today_and_the_next_roster_stand_on(empty_team):
    team, data = empty_team, (IMPORTS / "roster-month-title-day-numbers.xlsx").read_bytes()
    draft = imported(team, "roster", data)["roster_id"]
    assert shifts(team) == {"E": "07:00-15:00", "L": "13:30-21:30", "N": "21:00-07:30"}
    assert ("Mai Torvik", 3, 3) in absences(team)
    assert get(team, f"rosters/{draft}")["state"] == "draft"
    assert not get(team, "today", date="2027-02-02")["has_roster"]

    address = f"{team.url}/rosters/{draft}/publication"
    assert team.owner.api.post(address, json={"despite_broken_rules": True}).is_success
    today = get(team, "today", date="2027-02-03", shift="N")
    assert (today["on_duty"], today["on_leave"]) == (["Rui Salgado"], ["Mai Torvik"])
    with team.access() as access:
        frame = Frame(date(2027, 3, 1), 1, list_shifts(access), "served", 0)
        oda = documents.state(access, frame).problem.workers[0]
    assert str(oda.other_shifts[-1].end) == "2027-03-01 07:30:00"


def test_codes_are_asked_for_once(team):
    preview = imported(team, "roster/preview", WEEK)
    assert preview["problem"]["option"] == "codes"
    assert {code["code"]: code["kind"] for code in preview["codes"] if code["kind"]} == {
        "AL": "leave"
    }
    assert send(team, "roster", WEEK, codes=[*CODES, "X=11-7"]).status_code == 422
    first = imported(team, "roster", WEEK, codes=CODES)["roster_id"]
    assert list(shifts(team)) == ["Early", "L", "Night"]
    assert get(team, f"rosters/{first}")["on_duty"] == {
        "Ana": [0, 3],
        "Ben": [1, 8],
        "Cho": [],
        "Dev": [],
    }

    again = imported(team, "roster", "Date,Name,Shift¶2027-03-08,ana,N¶2027-03-09,Ana,early")
    assert again["counts"]["added"] == {"draft roster": 1}
    assert get(team, f"rosters/{again['roster_id']}")["on_duty"]["Ana"] == [2, 3]
    lines = [line for line in get(team, "history")["items"] if line["subject"] == "roster codes"]
    assert lines[-1]["fields"]["code “E”"] == [None, "Early"]
    assert send(team, "roster", WEEK, remembered="ignore").status_code == 422


def test_the_teams_shifts_people_and_leave_are_kept(team):
    own = [{"name": "Day", "start": "06:00", "end": "14:00"}]
    assert team.owner.api.put(f"{team.url}/shifts", json={"shifts": own}).is_success
    imported(team, "people", "Name¶Eli Roy")
    imported(team, "leave", "Name,From,To¶Ana,2027-02-20,2027-03-01")
    text = 'Name,2027-03-01,2027-03-02,2027-03-03¶Ana,AL,AL,6-14¶"ROY, Eli (RN)",Day 8-16¶Zed,6-14'
    done = imported(team, "roster", text, missing="remove")
    assert shifts(team) == {"Day": "06:00-14:00", "Day 08:00–16:00": "08:00-16:00"}
    assert absences(team) == [("Ana", 20, 1), ("Ana", 2, 2)]
    assert list(listed(team, "workers")) == ["Ana", "Ben", "Cho", "Dev", "Eli Roy", "Zed"]
    assert "added without skills: Zed" in done["warnings"][0]


def test_two_shifts_on_one_day_are_kept_and_reported(team):
    text = "Date,Name,Shift¶2027-03-01,Ana,07:00-11:00¶2027-03-01,Ana,15:00-19:00"
    draft = get(team, f"rosters/{imported(team, 'roster', text)['roster_id']}")
    assert draft["on_duty"]["Ana"] == [0, 1]
    assert draft["broken"][0]["worker"] == "Ana"
