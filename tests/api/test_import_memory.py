"""What a team chose for one file holds for the next with the same layout."""

from tests.api.test_imports import imported, levels, listed, send
from tests.api.test_roster_import import CODES, WEEK, get

REPORT = "Pvm,Jono,Puhelut,Kesto¶2026-03-16,Cutting,40,310¶2026-03-16,Sewing,18,280"
ROLES = ["Puhelut=amount", "D=handling"]


def test_roles_are_remembered_by_heading_and_for_one_team(team, empty_team):
    assert send(team, "demand", REPORT).status_code == 422
    imported(team, "demand", REPORT, columns=ROLES)
    moved = "Pvm,Kesto,Jono,Puhelut¶2026-03-17,300,Packing,7"
    done = imported(team, "demand", moved)
    assert done["layout"]["remembered"]
    assert done["records"]["rows"] == [{"date": "2026-03-17", "task": "Packing", "amount": 7}]
    assert listed(team, "tasks")["Packing"]["handling_minutes"] == 5
    assert send(empty_team, "demand", moved).status_code == 422
    assert send(team, "demand", moved.replace("Kesto", "Muu")).status_code == 422
    (line,) = (one for one in get(team, "history")["items"] if "layout" in one["subject"])
    assert line["fields"]["column “Kesto”"] == [None, "handling"]


def test_a_new_choice_replaces_a_remembered_one_and_they_can_be_forgotten(team):
    text = "Name,Cutting,Sewing¶Ana,x,o"
    imported(team, "matrix", text, marks=["x=3", "o=1"])
    imported(team, "matrix", text, marks=["o=2"])
    imported(team, "matrix", "Name,Cutting,Sewing,Packing¶Cho,o,,x")
    assert (levels(team)["Cho", "Cutting"], levels(team)["Cho", "Packing"]) == (2, 3)
    imported(team, "matrix", "Name,Cutting,Sewing,Packing¶Cho,1,,3", remembered="ignore")
    assert send(team, "matrix", text).status_code == 422


def test_what_is_remembered_is_exported_and_erased(team):
    api = team.owner.api
    imported(team, "matrix", "Task,Ana,Ben¶Cutting,4,2", columns=["Ben=ignore"])
    imported(team, "roster", WEEK.replace("X", "With Ben"), codes=[*CODES, "With Ben=Early"])
    exported = get(team, "export")
    assert exported["imports"]["roster_codes"]["E"] == {"kind": "shift", "shift": "Early"}
    assert exported["imports"]["layouts"][0]["choices"] == {"columns": {"Ben": "ignore"}}
    copy = api.post("/team-imports", json=exported).json()["id"]
    assert api.get(f"/teams/{copy}/export").json()["imports"] == exported["imports"]
    assert api.post(f"{team.url}/workers/{team.workers['Ben']}/erase").is_success
    assert "Ben" not in str([get(team, "export"), get(team, "history")])


def test_stamps_go_to_the_teams_zone_and_timings_to_its_tasks(team):
    assert team.owner.api.patch(team.url, json={"timezone": "America/New_York"}).is_success
    text = "Queue,Start,Offered,AHT¶Cutting,2026-03-17T01:30:00Z,10,4:30"
    done = imported(team, "demand", text)
    assert done["records"]["rows"] == [
        {"date": "2026-03-16", "time": "21:30", "task": "Cutting", "amount": 10}
    ]
    assert listed(team, "tasks")["Cutting"]["handling_minutes"] == 4.5
    assert imported(team, "demand", text)["changes"] == []


def test_leave_for_parts_of_a_day_stands_side_by_side(team):
    text = "Name,Date,From,To¶Ana,2026-03-12,08:00,10:00"
    imported(team, "leave", text)
    assert imported(team, "leave", text)["changes"] == []
    (change,) = imported(team, "leave", text.replace("08:00,10:00", "14:00,16:00"))["changes"]
    assert (change["action"], change["detail"]) == ("added", "Thu 12 Mar 2026, 14:00 to 16:00")
