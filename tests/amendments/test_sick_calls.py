"""Sick calls, their stand-ins, and what follows them: Today, the absence rate, the export."""

import random
from datetime import UTC, datetime

import pytest

from app.checks.roster import review
from app.db.models.rosters import Roster
from app.services.roster import sheet
from tests.amendments.ward import LEVELS, WEEK, Ward, day, turn
from tests.rosters import SHIFTS, by_hand, periods_of, stated
from tests.world import solve_queued

CHARGE = {"type": "post", "task": "Charge", "shifts": ["Early"], "min": 1}


@pytest.fixture
def clock(monkeypatch):
    def set_to(number, hour):
        moment = datetime.fromisoformat(day(number)).replace(hour=hour, tzinfo=UTC)
        for module in ("app.services.today.duty", "app.db.models.teams"):
            monkeypatch.setattr(f"{module}.now", lambda: moment)

    return set_to


def sick(ward, worker, first, last=None, **more):
    dates = {"first": None if first is None else day(first), "last": day(last or first or 0)}
    return ward.call("POST", "sick-calls", worker=worker, **dates, **more)


def stand_ins(ward, number, shift):
    return ward.call("GET", f"stand-ins?date={day(number)}&shift={shift}")


def names(people):
    return [one["worker"] for one in people]


def test_a_call_opens_the_shifts_and_later_rosters_respect_it(ward):
    ward.publish(**WEEK)
    call = sick(ward, "Ana", 1, 8)
    assert call["sentence"] == "Ana is off sick from Tue 2 Mar to Tue 9 Mar."
    assert [one["date"] for one in ward.call("GET", "open-shifts")["items"]] == [day(1), day(2)]
    assert ward.rows() == WEEK | {"Ana": "E......"}
    assert str(stated(ward, start=day(7)).workers[0].leave[0].last) == day(8)
    assert "already recorded" in sick(ward, "Ana", 1, 8, status=409)["detail"]


@pytest.mark.parametrize(
    ("hour", "first", "left"), [(3, None, "......."), (7, None, "N......"), (3, 1, "N......")]
)
def test_a_call_takes_the_night_under_way_but_not_one_that_was_worked(
    ward, clock, hour, first, left
):
    ward.publish(**WEEK)
    clock(1, hour)
    sick(ward, "Cho", first, 1)
    assert ward.rows().get("Cho", ".......") == left
    today = ward.call("GET", f"today?date={day(0)}&shift=Night")
    assert ("Cho" in today["on_duty"]) == (left[0] == "N")


def test_the_post_comes_first_then_the_shortage_and_the_others_are_told_why(ward):
    ward.rules(CHARGE)
    ward.publish(Ana="E.E....", Ben="..N....", Cho=".N.....")
    ward.fill({"Fay": {"Care": 3}}).call(
        "POST", "shift-requests", worker="Fay", kind="unavailable", shift="Early"
    )
    sick(ward, "Ana", 2)
    found = stand_ins(ward, 2, "Early")
    assert (found["open_posts"], found["hours_short"]) == (["Charge"], 8)
    ranked = [(one["worker"], one["fills"], one["less_hours_short"]) for one in found["ranked"]]
    assert ranked == [("Dev", ["Charge"], 8), ("Eli", [], pytest.approx(4.8))]
    (tired,) = found["against_rules"]
    assert tired["broken"] == ["Cho needs 11 hours of rest after Night on Tue 2 Mar."]
    assert {one["worker"]: one["reason"] for one in found["unable"]} == {
        "Ana": "On leave or unavailable.",
        "Ben": "Works Night on Wed 3 Mar.",
        "Fay": "On leave or unavailable.",
    }


def test_among_equals_it_is_the_turn_of_who_owes_hours_and_has_stood_in_least(ward):
    ward.publish(Ana="E.E....")
    sick(ward, "Ana", 0, 2)
    assert names(stand_ins(ward, 0, "Early")["ranked"]) == ["Ben", "Cho", "Dev", "Eli"]
    ward.call("POST", "roster-changes", reason="stand-in", on=[turn("Ben", 0, "Early")])
    ward.call("POST", "shift-requests", worker="Cho", kind="wish-off", date=day(2))
    assert names(stand_ins(ward, 2, "Early")["ranked"]) == ["Dev", "Ben", "Cho", "Eli"]
    ward.call("PATCH", f"workers/{ward.workers['Cho']}", contract_hours=20)
    ward.publish(Ana="E.E....")
    assert names(stand_ins(ward, 2, "Early")["ranked"])[0] == "Cho"


def test_someone_to_spare_on_another_shift_is_offered_as_a_move(ward):
    ward.rules(CHARGE)
    ward.publish(Ana="E......", Ben="L......", Dev="L......", Cho="N......")
    sick(ward, "Ana", 0)
    found = stand_ins(ward, 0, "Early")
    moves = [(one["worker"], one["moves_from"]) for one in found["ranked"]]
    assert moves == [("Dev", "Late"), ("Ben", "Late"), ("Eli", None)]
    assert "Cho" in names(found["unable"])


def test_those_who_are_ranked_are_just_those_with_whom_the_checker_finds_no_fault(ward):
    chance = random.Random(3)
    ward.rules(
        {"type": "rest-after", "shifts": ["Night"], "days": 2},
        {"type": "run", "of": "work", "max": 3},
        max_days=3,
    )
    with ward.access() as access:
        empty = by_hand(ward, **dict.fromkeys(LEVELS, "." * 14))
        problem = sheet.of_roster(access, access.get(Roster, empty)).problem

    def is_fine(name, row):
        return not review(problem, {name: periods_of(row)}, [name]).broken

    rows = dict.fromkeys(LEVELS, "." * 14)
    for _ in range(40):
        name, at = chance.choice(list(rows)), chance.randrange(14)
        row = rows[name][:at] + chance.choice("ELN") + rows[name][at + 1 :]
        rows[name] = row if is_fine(name, row) else rows[name]
    for start in (0, 7):  # two rosters, which the checker above sees as one
        ward.publish(start, **{name: row[start : start + 7] for name, row in rows.items()})
    verdicts = set()
    for at, shift in [(5, "Night"), (6, "Night"), (6, "Early"), (7, "Early"), (8, "Late")]:
        ranked = names(stand_ins(ward, at, shift)["ranked"])
        for name, row in rows.items():
            if row[at] == ".":
                verdicts.add(fine := is_fine(name, row[:at] + shift[0] + row[at + 1 :]))
                assert (name in ranked) == fine
    assert verdicts == {True, False}


def test_back_sooner_gives_back_what_nobody_took_and_later_is_a_further_call(ward):
    ward.publish(Ana="EEEEE..")
    call = sick(ward, "Ana", 0, 3)["id"]
    ward.apply(on=[turn("Dev", 2, "Early")])
    ward.call("PATCH", f"sick-calls/{call}", last=day(0))
    assert ward.rows() == {"Ana": ".E.EE..", "Dev": "..E...."}
    assert ward.call("PATCH", f"sick-calls/{call}", last=day(1))["id"] != call
    assert ward.rows()["Ana"] == "...EE.."


def test_sickness_does_not_make_the_other_shifts_break_a_rule(ward):
    ward.rules(max_days=4)
    ward.call("PATCH", f"workers/{ward.workers['Ana']}", contract_hours=32)
    roster = ward.publish(Ana="EEEE...")
    sick(ward, "Ana", 3, 6)
    assert ward.call("GET", f"rosters/{roster}")["broken"] == []


def test_today_offers_only_who_keeps_the_rules_and_adding_reaches_the_roster(ward):
    ward.publish(Ana="N......", Ben=".E.....", Dev=".L.....")
    asked = {"date": day(0), "shift": "Night"}
    ward.ask("allocation", **asked, pins={"Ana": "Care"})
    call = sick(ward, "Ana", 0)
    solve_queued(ward.owner.database)

    def latest():
        solve_queued(ward.owner.database)
        return ward.owner.api.get(f"/runs/{ward.call('GET', 'runs')['items'][0]['id']}").json()

    run = latest()
    assert (names(run["result"]["call_in"]), run["outdated"]) == (["Cho", "Eli"], False)
    add = f"{ward.url}/today/{run['id']}/call-in"
    refused = ward.owner.web.post(add, data={"worker": "Ben"})
    assert (refused.status_code, "11 hours of rest" in refused.text) == (409, True)
    ward.owner.web.post(add, data={"worker": "Cho"})
    assert (ward.rows()["Cho"], latest()["result"]["assignments"]) == ("N......", {"Cho": "Care"})
    ward.call("POST", f"roster-changes/{call['id']}/undo")
    assert latest()["result"]["assignments"] == {"Ana": "Care"}


def test_a_whole_day_adds_someone_for_the_rest_of_a_shift_that_their_rules_allow(owner, clock):
    ward = Ward(owner, SHIFTS, interval=60)
    ward.publish(Ana="E......", Ben="N......", Cho=".E.....", Dev=".N.....")
    clock(0, 16)
    run = ward.ask("day-plan", replan_from="16:00")
    assert names(run["result"]["call_in"]) == ["Dev", "Eli"]  # Cho starts at six tomorrow
    owner.web.post(f"{ward.url}/today/{run['id']}/call-in", data={"worker": "Dev"})
    assert ward.rows()["Dev"] == "LN....."
    again = owner.api.get(f"/runs/{ward.call('GET', 'runs')['items'][0]['id']}").json()
    assert again["options"]["hours"] == [{"worker": "Dev", "start": "16:00:00", "end": "22:00:00"}]


def test_the_absence_rate_counts_past_sick_shifts_since_calls_were_recorded(ward, clock):
    ward.publish(-7, Ana="EEEEEEE")
    ward.publish(**dict.fromkeys(LEVELS, "E" * 28))
    assert ward.call("GET", "absence-rate") == {"used": 0, "recorded": None}
    sick(ward, "Ana", 2, 6)
    sick(ward, "Ben", 19, 25)
    ward.undo(sick(ward, "Cho", 3)["id"])
    ward.apply(reason="leave", leave={"worker": "Dev", "first": day(0), "last": day(4)})
    clock(10, 12)
    assert not ward.call("GET", "absence-rate")["recorded"]["is_enough"]
    clock(21, 12)
    recorded = ward.call("GET", "absence-rate")["recorded"]
    assert (recorded["missed"], recorded["shifts"], recorded["rate"]) == (7, 100, 0.07)
    assert "7 of 100" in ward.owner.web.get(f"{ward.url}/settings").text
    ward.owner.web.post(f"{ward.url}/roster/absence-rate", data={"absence_rate": 0.07})
    assert ward.call("GET", "absence-rate")["used"] == 0.07
