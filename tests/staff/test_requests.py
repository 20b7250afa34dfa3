"""From a person's request to the manager's answer."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest
from sqlalchemy import text

from app.services.access import Access
from app.services.amendments import applying
from app.services.staff import requests, rota
from tests.staff.ward import FRI, MON, SAT, SUN, THU, TUE, WED, done


def test_an_exchange_goes_from_colleague_to_manager_to_the_roster_and_can_be_undone(ward):
    back = {"return_date": FRI, "return_shift": "Early"}
    ward["Cho"]
    key = ward.ask("Ana", "swaps", date=WED, shift="Late", colleague="Cho", **back)
    assert ward.inbox() == []
    assert ward.answer(key).status_code == 409
    for verb in ("accept", "refuse", "withdraw"):
        assert ward.post("Dev", f"requests/{key}/{verb}").status_code == 404
    assert ward.post("Ana", f"requests/{key}/accept").status_code == 404
    (offer,) = ward.get("Cho")["offers"]
    assert offer["summary"] == "Take Late on Wed 3 Mar from Ana, and give Early on Fri 5 Mar"

    ward.ask("Cho", f"requests/{key}/accept")
    (waiting,) = ward.inbox()
    assert waiting["effect"]["broken"] == []
    assert ward.shifts("Cho") == [(FRI, "Early")]
    granted = done(ward.answer(key, answer="Gladly"))
    assert ward.shifts("Ana") == [(MON, "Early"), (FRI, "Early")]
    assert ward.shifts("Cho") == [(WED, "Late")]
    assert [ward.latest(name)["answer"] for name in ("Ana", "Cho")] == ["Gladly"] * 2
    assert ward.answer(key).status_code == 409
    assert ward.post("Ana", f"requests/{key}/withdraw").status_code == 409

    with ward.team.access() as access:
        applying.undo(access, granted["amendment_id"])
    assert ward.latest("Ana")["state"] == "undone"


def test_an_offer_to_anyone_reaches_those_who_are_free_and_returns_if_one_backs_out(ward):
    done(ward.api.post(f"{ward.url}/leave", json={"worker": "Dev", "first": MON, "last": MON}))
    key = ward.ask("Ana", "swaps", date=MON, shift="Early")
    assert [len(ward.get(name)["offers"]) for name in ("Ana", "Ben", "Cho", "Dev")] == [0, 0, 1, 0]
    assert ward.post("Ben", f"requests/{key}/accept").status_code == 409
    assert ward.post("Ana", "swaps", date=MON, shift="Early").status_code == 409
    assert "does not have" in ward.post("Ana", "swaps", date=FRI, shift="Early").text

    ward.ask("Cho", f"requests/{key}/accept")
    seen = ward.inbox()[0]["version"]
    ward.ask("Cho", f"requests/{key}/refuse")
    assert (ward.inbox(), ward.latest("Ana")["state"]) == ([], "offered")
    ward.ask("Cho", f"requests/{key}/accept")
    assert ward.answer(key, version=seen).status_code == 409
    ward.ask("Ana", f"requests/{key}/withdraw")
    assert (ward.inbox(), ward.latest("Cho")["state"]) == ([], "withdrawn")


def test_a_broken_rule_is_named_and_takes_the_managers_word(ward):
    done(ward.api.put(f"{ward.url}/work-rules", json={"rest_hours": 11}))
    key = ward.swap("Cho", FRI, "Early", "Ben")  # straight after his night
    (broken,) = ward.inbox()[0]["effect"]["broken"]
    assert (broken["worker"], "rest" in broken["rule"]) == ("Ben", True)
    assert "Grant anyway" in ward.team.owner.web.get(f"{ward.url}/inbox").text
    assert ward.answer(key).status_code == 422
    assert ward.latest("Cho")["state"] == "waiting"
    done(ward.answer(key, despite_broken_rules=True))
    assert (FRI, "Early") in ward.shifts("Ben")


def test_granted_leave_opens_its_shifts_and_one_who_is_free_takes_them(ward):
    key = ward.ask("Ana", "leave", first=MON, last=TUE, note="A wedding")
    effect = ward.inbox()[0]["effect"]
    assert (effect["more_hours_short"] > 0, len(effect["off"])) == (True, 1)
    done(ward.answer(key))
    (spell,) = done(ward.api.get(f"{ward.url}/leave"))["items"]
    assert (spell["worker"], spell["last"], spell["note"]) == ("Ana", TUE, None)
    assert "already" in ward.post("Ana", "leave", first=MON, last=MON).text
    assert [len(ward.get(name)["open_shifts"]) for name in ("Ana", "Ben", "Cho")] == [0, 0, 1]

    key = ward.ask("Cho", "open-shifts", date=MON, shift="Early")
    assert ward.get("Dev")["open_shifts"] == []
    done(ward.answer(key, "decline"))
    key = ward.ask("Dev", "open-shifts", date=MON, shift="Early")
    assert ward.inbox()[0]["effect"]["more_hours_short"] < 0
    done(ward.answer(key))
    assert ward.get("Ben")["shifts"][0]["colleagues"] == ["Dev"]
    assert (ward.latest("Cho")["state"], ward.get("Cho")["open_shifts"]) == ("declined", [])


def test_a_wish_becomes_a_shift_request_until_it_is_withdrawn(unrostered):
    ward = unrostered

    def stored():
        rows = done(ward.api.get(f"{ward.url}/shift-requests"))["items"]
        return [(row["worker"], row["kind"], row["weekday"]) for row in rows]

    for wrong in ({}, {"shift": "Dusk"}, {"date": "2001-01-01"}, {"kind": "pinned", "date": SAT}):
        assert ward.post("Ana", "wishes", **{"kind": "wish-off"} | wrong).status_code == 422
    key = ward.ask("Ana", "wishes", kind="wish-off", weekday=6)
    assert (ward.inbox()[0]["summary"], stored()) == ("Wish not to work every Sunday", [])
    done(ward.answer(key))
    assert stored() == [("Ana", "wish-off", 6)]
    ward.ask("Ana", f"requests/{key}/withdraw")
    assert stored() == []


def test_what_events_have_overtaken_says_so_and_cannot_be_granted(ward, monkeypatch):
    keys = [
        ward.swap("Ana", MON, "Early", "Cho"),
        ward.swap("Dev", TUE, "Late", "Cho"),
        ward.swap("Ana", WED, "Late", "Cho"),
        ward.swap("Cho", FRI, "Early", "Ana"),
    ]
    ward.publish(Ana="E......")
    done(ward.api.post(f"{ward.url}/leave", json={"worker": "Ana", "first": THU, "last": SUN}))
    done(ward.api.patch(f"{ward.url}/workers/{ward.team.workers['Dev']}", json={"archived": True}))
    monkeypatch.setattr(rota, "wall_clock", lambda _: datetime(2100, 3, 1, 6))
    assert [one["overtaken"] for one in ward.inbox()] == [
        "Early on Mon 1 Mar has begun, or is not in the published roster.",
        "Dev has left the team.",
        "Ana does not have Late on Wed 3 Mar.",
        "Ana is not free for Early on Fri 5 Mar.",
    ]
    assert {ward.answer(key).status_code for key in keys} == {409}
    assert "Overtaken" in ward["Cho"].web.get(f"{ward.url}/me/requests").text
    assert done(ward.answer(keys[0], "decline"))["state"] == "overtaken"


@pytest.mark.parametrize("takes_turns", [False, True])
def test_of_two_who_take_the_same_shift_at_once_one_wins(ward, database, monkeypatch, takes_turns):
    """Each is held between looking and writing, until the other is there too or waits its turn."""
    done(ward.answer(ward.ask("Ana", "leave", first=MON, last=MON)))
    offer = ward.ask("Ana", "swaps", date=WED, shift="Late")
    ward["Cho"], ward["Dev"]
    meeting, step = threading.Barrier(2), requests.step
    waiting = text("SELECT count(*) FROM pg_locks JOIN pg_stat_activity USING (pid) "
                   "WHERE NOT granted AND datname = current_database()")  # fmt: skip

    def held(*arguments):
        if not takes_turns:
            meeting.wait(120)
        for _ in range(12_000 * takes_turns):
            with database.transaction() as db:
                if db.scalar(waiting):
                    break
            time.sleep(0.01)
        step(*arguments)

    def race(path, **body):
        with ThreadPoolExecutor(2) as pool:
            answers = pool.map(lambda name: ward.post(name, path, **body), ("Cho", "Dev"))
            return sorted(answer.status_code for answer in answers)

    monkeypatch.setattr(requests, "step", held)
    if not takes_turns:
        monkeypatch.setattr(Access, "begin_change", lambda *_: None)
    assert race("open-shifts", date=MON, shift="Early") == [201, 409 if takes_turns else 201]
    if takes_turns:
        assert race(f"requests/{offer}/accept") == [200, 409]


def test_an_exchange_names_who_can_agree_and_warns_of_ones_own_rules(ward):
    ward["Cho"], ward["Dev"]
    web, address = ward["Ben"].web, f"{ward.url}/me/swaps?date={THU}&shift=Night"
    form = web.get(address).text
    assert "Late on Tue 2 Mar: Dev" in form and "Late on Wed 3 Mar" not in form
    assert "Early on Fri 5 Mar: Cho" in form
    assert "would break" not in web.post(address, data={}, follow_redirects=True).text
    key = ward.latest("Ben")["id"]
    told = ward["Cho"].web.post(f"{ward.url}/me/requests/{key}/accept", follow_redirects=True)
    assert "Cho needs 11 hours of rest after Night on Thu 4 Mar" in told.text
