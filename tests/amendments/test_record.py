"""What is kept of changes, who may read it, and how a plan that is not published is marked."""

import io
import zipfile

import pytest

from app.errors import Invalid
from app.services.transfer import whole
from tests.amendments.ward import WEEK, Ward, day, turn
from tests.rosters import by_hand


@pytest.fixture
def call(ward):
    ward.roster = ward.publish(**WEEK)
    made = ward.call("POST", "sick-calls", worker="Ana", first=day(0), last=day(1))["id"]
    ward.apply(reason="stand-in", on=[turn("Dev", 0, "Early")])
    return made


def test_what_was_published_stays_known(ward, call):
    now, then = (ward.call("GET", f"rosters/{ward.roster}{path}") for path in ("", "/as-published"))
    assert (then["on_duty"]["Ana"], then["on_duty"]["Dev"]) == ([0, 3, 6], [])
    assert (now["on_duty"]["Ana"], now["on_duty"]["Dev"]) == ([6], [0])
    assert now["outlook"]["hours_short"] == then["outlook"]["hours_short"] + 8
    page = ward.owner.web.get(f"{ward.url}/roster/saved/{ward.roster}").text
    assert "3 days differ from what was published, which expected to be 96 hours short" in page
    report = ward.owner.api.get(f"{ward.url}/rosters/{ward.roster}/report?format=csv")
    assert "with-2-changes" in report.headers["content-disposition"]


def test_a_copy_of_the_team_has_the_changes_and_can_undo_them(ward, call):
    copy = Ward.__new__(Ward)
    copy.owner, copy.url = ward.owner, f"/teams/{ward.call('POST', 'copies', name='Copy')['id']}"
    document = ward.call("GET", "export")
    assert copy.call("GET", "export")["amendments"] == document["amendments"]
    assert [one["date"] for one in copy.call("GET", "open-shifts")["items"]] == [day(1)]
    copy.call("POST", f"roster-changes/{copy.call('GET', 'roster-changes')['items'][1]['id']}/undo")
    assert copy.call("GET", f"today?date={day(0)}&shift=Early")["on_duty"] == ["Ana"]
    document["amendments"]["made"][1]["shifts"][0]["shift"] = "Dawn"
    with ward.access() as access, pytest.raises(Invalid, match=r"made\[1\].shifts\[0\].shift"):
        whole.create(access.db, access.user, whole.TeamDocument(**document))


def test_erasing_a_person_leaves_no_trace_and_their_stand_in_stays(ward, call):
    ward.call("POST", f"workers/{ward.workers['Ana']}/erase")
    for path in ("export", "history", "roster-changes"):
        assert "Ana" not in str(ward.call("GET", path))
    assert ward.rows()["Dev"] == "E......"


def test_the_history_has_each_shift_and_a_viewer_learns_no_reason(ward, call, person):
    ward.undo(call)
    lines = [
        (line["action"], line["label"], line["fields"])
        for line in ward.call("GET", "history")["items"]
    ]
    assert ("changed", "Dev, Mon 1 Mar 2100", {"shift": [None, "Early"]}) in lines
    assert ("changed back", "Dev, Mon 1 Mar 2100", {"shift": ["Early", None]}) in lines
    ward.call("POST", "sick-calls", worker="Ben", first=day(0), last=day(0))
    viewer = ward.add_member(person("viewer"), "viewer")
    for path in ("export", "history", "leave", "open-shifts"):
        assert "sick" not in viewer.api.get(f"{ward.url}/{path}").text.lower()
    for path in ("roster/leave", f"roster/saved/{ward.roster}", f"today?date={day(0)}&shift=Late"):
        assert "sick" not in viewer.web.get(f"{ward.url}/{path}").text.lower()


def test_a_draft_says_which_changes_publishing_it_would_reverse(ward, call):
    draft = by_hand(ward, **WEEK | {"Ana": "..E...."})
    page = ward.owner.web.get(f"{ward.url}/roster/saved/{draft}").text
    assert "would reverse them: Dev was put on Early on Mon 1 Mar." in page


def test_the_pages_confirm_move_open_and_refuse(ward, call):
    web, shift = ward.owner.web, {"date": day(1), "shift": "Early"}
    page = web.get(f"{ward.url}/roster/changes/{call}").text
    assert "Dev stands in." in page
    assert "Confirm Eli for Early on Tue 2 Mar" in page
    (place,) = ward.call("GET", "open-shifts")["items"]
    take = shift | {"do": "on", "place": place["id"], "back": call}
    assert (
        "No shift is left open"
        in web.post(f"{ward.url}/roster/shift", data=take | {"worker": "Eli"}).text
    )
    late = web.post(f"{ward.url}/roster/shift", data=take | {"worker": "Dev"})
    assert (late.status_code, "is not open any more" in late.text) == (422, True)
    move = shift | {"do": "on", "worker": "Cho", "moves_from": "Night", "despite_broken_rules": 1}
    assert "1 shift is open" in web.post(f"{ward.url}/roster/shift", data=move).text
    spell = ward.call("POST", "leave", worker="Ben", first=day(6), last=day(6))["id"]
    assert "still on the roster" in web.get(f"{ward.url}/roster/saved/{ward.roster}").text
    web.post(f"{ward.url}/roster/leave/{spell}/take-off")
    assert ward.rows() == {
        "Ana": "..E....",
        "Ben": "LLL....",
        "Cho": "NE.....",
        "Dev": "E......",
        "Eli": ".E.....",
    }
    wrong = web.post(
        f"{ward.url}/roster/sick-calls", data={"worker": "Ben", "first": day(2), "last": day(1)}
    )
    assert "Enter Wed 3 Mar 2100 or a later day." in wrong.text


def test_a_plan_that_is_not_published_says_so_wherever_it_is_seen(ward):
    api, web = ward.owner.api, ward.owner.web
    run = ward.ask("roster", start=day(0), days=2, compare=False)["id"]
    assert api.get(f"/runs/{run}").headers["Skillmix-Roster-State"] == "proposal"
    assert "Not published" in web.get(f"{ward.url}/roster?run={run}").text
    ward.ask("roster", start=day(0), days=1, compare=False)
    assert "not published" in web.get(f"{ward.url}/runs/compare").text
    draft = ward.call("POST", "rosters", run=run)["id"]
    assert "Not published" in web.get(f"{ward.url}/roster/saved/{draft}").text
    for path in (f"runs/{run}", f"rosters/{draft}"):
        table, book = (api.get(f"{ward.url}/{path}/report?format={to}") for to in ("csv", "xlsx"))
        assert "not-published" in table.headers["content-disposition"]
        assert table.content.decode("utf-8-sig").startswith("Person,Mon 1 Mar")
        texts = zipfile.ZipFile(io.BytesIO(book.content)).read("xl/sharedStrings.xml")
        assert b"not published \xc2\xb7 Ward" in texts
    ward.call("POST", f"rosters/{draft}/publication")
    assert "ot published" not in web.get(f"{ward.url}/roster/saved/{draft}").text
