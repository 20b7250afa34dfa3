"""What is said of a roster: its tick, its counts, its short shifts, and why not otherwise."""

import csv
import io

import pytest

from app.db.models.runs import Run
from tests.rosters import MONDAY, SHIFTS, by_hand, periods_of, publish
from tests.world import Team


@pytest.fixture
def desk(owner):
    """One person is needed on each Early shift, and nobody is ever absent."""
    team = Team(owner, "Desk", absence_rate=0).fill({n: {"Desk": 3} for n in ("Ana", "Ben", "Cho")})
    owner.api.put(f"{team.url}/shifts", json={"shifts": SHIFTS})
    fill = {"tasks": ["Desk"], "weekdays": list(range(7)), "shifts": ["Early"], "demand": 1}
    post(team, "demand/fill", **fill)
    return team


def post(team, path, **fields):
    assert team.owner.api.post(f"{team.url}/{path}", json=fields).is_success


def read(team, roster, path="", **params):
    return team.owner.api.get(f"{team.url}/rosters/{roster}{path}", params=params)


def why(team, roster, worker, day):
    answer = read(team, roster, "/why", worker=worker, date=f"2100-03-0{day}").json()
    return {
        other["shift"]: (other["verdict"], *other["reasons"]) for other in answer["alternatives"]
    }


def test_a_draft_that_breaks_a_rule_has_no_tick(desk):
    roster = by_hand(desk, Ana="EEEE...", Ben="....EEE")
    assert read(desk, roster).json()["good"]
    post(desk, "rules", type="run", of="work", max=3)
    said = read(desk, roster).json()
    assert (said["good"], said["sentence"][:27]) == (False, "This roster breaks 1 rule. ")
    assert "answer-warn" in desk.owner.web.get(f"{desk.url}/roster/saved/{roster}").text


def test_short_shifts_and_open_posts_are_named(desk):
    post(desk, "rules", type="post", task="Desk", min=1, shifts=["Late"], date=MONDAY, penalty=1)
    said = read(desk, by_hand(desk, Ana="EEE....", Ben="....EEE")).json()
    assert [(s["date"], s["shift"], s["task"], s["against"]) for s in said["short_shifts"]] == [
        (MONDAY, "Late", "Desk", "post"),
        ("2100-03-04", "Early", "Desk", "demand"),
    ]
    assert said["sentence"].endswith("The largest gap is Late on Mon 1 Mar (1 person for Desk).")


def test_lone_days_are_counted_and_grouped_by_preference(desk):
    roster = by_hand(desk, Ana=".E.E.E.", Ben="E.E.E.E")
    assert read(desk, roster).json()["tallies"]["Ana"]["lone_days"] == 3
    page = desk.owner.web.get(f"{desk.url}/roster/saved/{roster}").text
    assert "2 to 5 working days in a row: missed 5 times" in page
    assert "Weekends worked whole or not at all: missed 2 times" in page


def test_each_other_choice_has_its_reason(desk):
    desk.owner.api.put(f"{desk.url}/work-rules", json={"rest_hours": 11})
    roster = by_hand(desk, Ana="EEE....", Ben="....EEE", Cho="LL.....")
    ana = why(desk, roster, "Ana", 1)
    assert (ana["Late"][0], "11 hours" in ana["Late"][1]) == ("breaks-a-rule", True)
    assert ana[None][:2] == (
        "worse",
        "Early on Mon 1 Mar is 8 hours shorter on average, most of all in Desk.",
    )
    assert why(desk, roster, "Ana", 4)["Early"] == (
        "better",
        "The expected shortage falls by 8 hours.",
    )
    assert why(desk, roster, "Cho", 3)["Late"] == ("as-good",)
    lone = why(desk, roster, "Cho", 5)["Late"]
    assert (lone[0], "2 to 5 working days in a row" in lone[1]) == ("worse", True)
    assert read(desk, roster, "/why", worker="Zed", date=MONDAY).status_code == 422
    assert read(desk, roster, "/why", worker="Ana", date="2100-03-08").status_code == 422


def test_leave_for_part_of_a_day_blocks_only_the_shifts_that_it_touches(desk):
    post(desk, "leave", worker="Ana", first=MONDAY, last=MONDAY, start="15:00", end="17:00")
    roster = by_hand(desk, Ana="EE.....")
    assert read(desk, roster).json()["broken"] == []
    assert "Ana is on leave during Late on Mon 1 Mar." in why(desk, roster, "Ana", 1)["Late"]
    page = desk.owner.web.get(f"{desk.url}/roster/saved/{roster}").text
    assert "On leave from 15:00 until 17:00" in page
    post(desk, f"rosters/{roster}/publication")
    today = {"kind": "allocation", "date": MONDAY, "shift": "Early"}
    run = desk.owner.api.post(f"{desk.url}/runs", json=today).json()
    assert desk.owner.api.get(f"/runs/{run['id']}/problem").json()["workers"][0]["name"] == "Ana"


def test_a_month_keeps_full_names_in_a_spreadsheet_and_shades_the_teams_weekend(desk):
    desk.owner.api.patch(desk.url, json={"weekend": [4]})
    roster = by_hand(desk, Ana="EEL" + "." * 28)
    text = read(desk, roster, "/report", format="csv").content.decode("utf-8-sig")
    head, ana = list(csv.reader(io.StringIO(text)))[:2]
    assert (head[31], ana[:4]) == ("Wed 31 Mar", ["Ana", "Early", "Early", "Late"])
    page = desk.owner.web.get(f"{desk.url}/roster/saved/{roster}").text
    assert 'title="Fri 5 Mar" class="weekend' in page
    assert 'title="Sat 6 Mar" class="weekend' not in page


def test_a_rule_that_is_broken_either_way_is_no_reason_against_easing_it(desk):
    post(desk, "rules", type="headcount", min=3, shifts=["Late"], date="2100-03-03")
    desk.owner.api.patch(f"{desk.url}/workers/{desk.workers['Ana']}", json={"contract_hours": 8})
    roster = by_hand(desk, Ana="EEE....", Ben="..LL...", Cho=".......")
    assert why(desk, roster, "Cho", 3)["Late"][0] == "better"
    assert why(desk, roster, "Ben", 3)[None][0] == "breaks-a-rule"
    assert why(desk, roster, "Ana", 1)[None][0] == "better"
    assert why(desk, roster, "Ana", 4)["Early"][0] == "breaks-a-rule"


def test_a_proposal_states_its_gap_and_loses_its_tick_if_it_was_cut_short(desk, database):
    run = desk.ask("roster", start=MONDAY, days=3, compare=False)
    url = f"{desk.url}/runs/{run['id']}"
    assert desk.owner.api.get(f"{url}/summary").json()["good"]
    assert "Gap on the cost" in desk.owner.web.get(f"{desk.url}/roster").text
    worker = next(name for name, periods in run["result"]["on_duty"].items() if 0 in periods)
    answer = desk.owner.api.get(f"{url}/why", params={"worker": worker, "date": MONDAY}).json()
    assert (answer["shift"], len(answer["alternatives"])) == ("Early", 3)

    with database.transaction() as db:
        stored = db.get(Run, run["id"])
        stored.state, stored.result = "cancelled", stored.result | {"status": "feasible"}
    said = desk.owner.api.get(f"{url}/summary").json()
    assert (said["good"], said["sentence"][:28]) == (False, "The search was stopped early")


def test_a_rotation_and_a_contract_run_on_from_one_roster_to_the_next(desk):
    pattern = ["Late"] * 3 + [None] * 4 + [None] * 2 + ["Night"] * 2 + [None] * 3
    post(desk, "rules", type="rotation", pattern=pattern, start=MONDAY, people={"Cho": 2})
    desk.owner.api.patch(f"{desk.url}/workers/{desk.workers['Ana']}", json={"contract_hours": 21})
    first = publish(desk, days=10, time_limit=5)
    second = publish(desk, start=None, days=11, time_limit=5)
    worked = first["on_duty"]["Cho"] + [30 + period for period in second["on_duty"]["Cho"]]
    assert worked == periods_of("..NN... LLL.... ..NN...")
    hours = first["tallies"]["Ana"]["hours"] + second["tallies"]["Ana"]["hours"]
    assert hours == 64
    assert second["tallies"]["Ana"]["balance_hours"] == pytest.approx(hours - 3 * 21)
