"""Judging a change to the published rosters, making it and undoing it."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier

import icalendar
import pytest

from app.errors import Conflict, Invalid
from app.services.amendments import applying, open_shifts
from app.services.amendments.terms import Proposal
from app.services.roster import balances, feeds
from tests.amendments.ward import WEEK, Ward, day, turn
from tests.rosters import SHIFTS
from tests.world import visitor

DESPITE = {"despite_broken_rules": True}


def open_ones(ward):
    with ward.access() as access:
        return open_shifts.listing(access)


def test_the_effect_on_cover_is_what_the_roster_page_then_shows(ward):
    ward.owner.api.patch(ward.url, json={"absence_rate": 0.2})
    roster = ward.publish(**WEEK)
    before = ward.call("GET", f"rosters/{roster}")
    proposal = {"off": [turn("Ana", 0, "Early")], "on": [turn("Eli", 0, "Early")]}
    effect = ward.effect(**proposal)
    assert ward.rows() == WEEK
    made = ward.apply(**proposal)
    after = ward.call("GET", f"rosters/{roster}")
    more = after["outlook"]["hours_short"] - before["outlook"]["hours_short"]
    assert effect.more_hours_short == pytest.approx(more)
    assert more == pytest.approx(8 * 0.4 * 0.8, abs=0.5)  # Eli works at 60%
    ward.undo(made)
    assert ward.call("GET", f"rosters/{roster}") | {"version": 0} == before | {"version": 0}


def test_leave_takes_every_shift_that_it_touches_and_names_the_post(ward):
    ward.rules({"type": "post", "task": "Charge", "shifts": ["Early"], "min": 1})
    ward.publish(**WEEK)
    effect = ward.effect(leave={"worker": "Ana", "first": day(1), "last": day(3)})
    assert (len(effect.off), effect.more_hours_short) == (2, 16)
    posts = [(str(post.date), post.task) for post in effect.open_posts]
    assert posts == [(day(1), "Charge"), (day(2), "Charge")]
    assert [note.rule for note in effect.broken] == ["post", "post"]
    night = ward.effect(leave={"worker": "Cho", "first": day(2), "last": day(2)})
    assert [str(one.date) for one in night.off] == [day(1)]


def test_only_a_rule_that_is_broken_anew_or_by_more_counts(ward):
    ward.rules(min_days=2, max_days=2)
    ward.publish(**WEEK)
    (more,) = ward.effect(on=[turn("Ana", 4, "Early")]).broken
    assert more.message == "Ana may work at most 2 days in the week from Mon 1 Mar."
    assert not ward.effect(off=[turn("Ana", 0, "Early")], on=[turn("Ana", 4, "Early")]).broken
    assert not ward.effect(on=[turn("Dev", 4, "Early")]).broken  # nearer to his two days


def test_rules_hold_across_the_boundary_of_two_rosters_and_are_told_once(ward):
    ward.rules({"type": "succession", "after": ["Late"], "not": ["Night"]})
    ward.publish(**WEEK)
    ward.publish(7, Dev="E......", Eli="N......")
    (rest,) = ward.effect(on=[turn("Dev", 6, "Night")]).broken
    assert rest.rule == "rest_between_shifts"
    (later,) = ward.effect(on=[turn("Eli", 6, "Late")]).broken
    assert "works Night on Mon 8 Mar after Late on Sun 7 Mar" in later.message
    assert ward.effect(on=[turn("Ben", 7, "Early")]).broken
    assert not ward.effect(off=[turn("Ben", 6, "Night")], on=[turn("Ben", 7, "Early")]).broken


def test_a_roster_that_is_partly_replaced_is_judged_with_the_shifts_that_count(ward):
    ward.publish(Ana="....E..", Ben="...L...")
    ward.publish(4, Dev="E......")
    assert not ward.effect(on=[turn("Ana", 3, "Night")]).broken
    assert len(ward.effect(on=[turn("Dev", 3, "Night")]).broken) == 1


def test_a_broken_rule_needs_consent_and_what_is_impossible_is_refused(ward):
    ward.publish(**WEEK)
    with pytest.raises(Invalid, match="11 hours of rest"):
        ward.apply(on=[turn("Cho", 2, "Early")])
    ward.apply(on=[turn("Cho", 2, "Early")], **DESPITE)
    ward.call("POST", "leave", worker="Dev", first=day(0), last=day(0))
    for proposal, cause in [
        ({"on": [turn("Ana", 0, "Late")]}, "already works Early"),
        ({"on": [turn("Dev", 0, "Late")]}, "on leave"),
        ({"off": [turn("Ana", 0, "Late")]}, "not on Late"),
        ({"on": [turn("Dev", 9, "Late")]}, "No roster is published"),
    ]:
        with pytest.raises(Conflict, match=cause):
            ward.apply(**proposal, **DESPITE)
    assert ward.rows() == WEEK | {"Cho": "NNE...."}


def test_of_two_who_take_one_open_shift_at_once_one_wins(ward):
    ward.publish(**WEEK)
    ward.apply(open=[{"date": day(4), "shift": "Early"}])
    (place,), together = open_ones(ward), Barrier(2)

    def take(name):
        try:
            with ward.access() as access:
                together.wait()
                applying.apply(access, Proposal(on=[turn(name, 4, "Early", fills=place.id)]))
        except Conflict as refusal:
            return str(refusal)

    with ThreadPoolExecutor(2) as pool:
        answers = set(pool.map(take, ["Dev", "Eli"]))
    assert answers == {None, "Early on Fri 5 Mar is not open any more."}
    assert len(ward.rows().keys() & {"Dev", "Eli"}) == 1


def test_a_shift_is_open_until_it_is_filled_closed_or_replaced(ward):
    ward.publish(**WEEK)
    ward.apply(off=[turn("Ana", 0, "Early"), turn("Ben", 2, "Late")], on=[turn("Dev", 2, "Late")])
    (place,) = open_ones(ward)
    for ending in ({"on": [turn("Eli", 0, "Early")]}, {"close": [place.id]}):
        made = ward.apply(**ending)
        assert not open_ones(ward)
        ward.undo(made)
        assert open_ones(ward) == [place]
    ward.publish(**WEEK)
    assert not open_ones(ward)


def test_undoing_takes_the_stand_ins_back_unless_their_shifts_changed_since(ward):
    ward.publish(**WEEK)
    away = ward.apply(leave={"worker": "Ana", "first": day(0), "last": day(1)})
    ward.apply(on=[turn("Dev", 0, "Early")])
    later = ward.apply(off=[turn("Dev", 0, "Early")])
    with pytest.raises(Conflict, match="Undo that later change first"):
        ward.undo(away)
    ward.undo(later)
    ward.undo(away)
    assert (ward.rows(), ward.call("GET", "leave")["items"], open_ones(ward)) == (WEEK, [], [])
    with pytest.raises(Conflict, match="already been undone"):
        ward.undo(away)


def test_balances_follow_and_a_shift_missed_for_leave_still_counts(ward):
    for name in ("Ana", "Ben", "Dev"):
        ward.call("PATCH", f"workers/{ward.workers[name]}", contract_hours=28)
    ward.publish(Ana="EEEE...", Ben="LLL....", Dev=".....LL")

    def hours():
        with ward.access() as access:
            found = balances.on(access, date.fromisoformat(day(7)))
        return [found[ward.workers[name]] for name in ("Ana", "Ben", "Dev")]

    away = ward.apply(reason="sick", leave={"worker": "Ana", "first": day(3), "last": day(6)})
    ward.apply(off=[turn("Ben", 0, "Late")])
    ward.apply(on=[turn("Dev", 3, "Early")])
    assert hours() == [4, -12, -4]
    ward.undo(away)
    assert hours() == [4, -12, -12]


def test_a_calendar_event_has_a_later_revision_after_each_change_and_undo(ward):
    roster = ward.publish(**WEEK)
    with ward.access() as access:
        link = feeds.issue(access, ward.workers["Ana"])

    def monday():
        events = icalendar.Calendar.from_ical(visitor(ward.owner.app).get(link).content).events
        return events[0]["SUMMARY"][0], events[0].sequence, events[0]["LAST-MODIFIED"].dt

    seen = [monday()]
    made = ward.apply(off=[turn("Ana", 0, "Early")], on=[turn("Ana", 0, "Late")], **DESPITE)
    seen.append(monday())
    ward.undo(made)
    seen.append(monday())
    ward.publish(**WEEK)
    seen.append(monday())
    ward.call("DELETE", f"rosters/{roster}")
    shifts, numbers, times = zip(*seen, monday(), strict=True)
    assert "".join(shifts) == "ELEEE"
    assert list(numbers) == sorted(set(numbers))
    assert times[0] < times[1] < times[2] < times[3] <= times[4]


def test_a_stand_in_takes_over_the_breaks_and_undoing_gives_them_back(owner):
    pause = {"minutes": 30, "earliest": 120, "latest": 300}
    ward = Ward(owner, [shift | {"breaks": [pause]} for shift in SHIFTS], interval=30)
    roster = ward.publish(Ana="E......", Ben="E......")

    def breaks():
        return {b["worker"]: b["after"] for b in ward.call("GET", f"rosters/{roster}")["breaks"]}

    before = breaks()
    ward.apply(on=[turn("Cho", 0, "Early")])
    own = breaks()["Cho"]
    assert own not in before.values()  # where she is least missed
    made = ward.apply(off=[turn("Cho", 0, "Early")], on=[turn("Dev", 0, "Early")])
    assert breaks() == before | {"Dev": own}
    ward.undo(made)
    assert breaks() == before | {"Cho": own}
