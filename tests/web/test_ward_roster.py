"""A ward that is staffed by rules alone."""

import re
from datetime import date, timedelta

import pytest

from app.checks.roster import Review
from app.db.models.rosters import Roster
from app.problems.kinds import parse_problem
from app.problems.roster.timetable import Timetable
from app.services import runs, workers
from app.services.roster import findings, gaps, sheet
from app.solvers.roster.judge import judge
from app.web import rule_form
from tests.given import solved
from tests.rosters import MONDAY, SHIFTS, by_hand, dated
from tests.world import Team


@pytest.fixture
def ward(owner):
    team = Team(owner, "Ward").fill({"Ana": {"Charge": 3}, "Ben": {"Care": 3}})
    assert owner.api.put(f"{team.url}/shifts", json={"shifts": SHIFTS}).is_success
    return team


def test_a_roster_of_which_nothing_is_asked_says_so_and_counts_split_weekends(ward):
    made = by_hand(ward, Ana="EE...E.", Ben="LL...LL")
    with ward.access() as access:
        shown = sheet.of_roster(access, access.get(Roster, made))
        summary = shown.summary
    assert "no demand or work rule says how many" in summary.sentence
    assert (summary.good, summary.figures["Split weekends"], shown.notes) == (False, "1", [])


def test_a_conflict_offers_a_roster_with_gaps(ward):
    api, web = ward.owner.api, ward.owner.web
    api.post(f"{ward.url}/rules", json={"type": "post", "task": "Charge", "min": 1})
    run = ward.ask("roster", start=MONDAY, weeks=1)
    address = f"{ward.url}/roster/runs/{run['id']}/gaps"
    assert address in web.get(f"{ward.url}/roster").text
    web.post(address)
    with ward.access() as access:
        assert runs.options_of(runs.latest(access, "roster")).gaps
    ward.ask("roster", start=MONDAY, weeks=1, gaps=True, compare=False)
    page = web.get(f"{ward.url}/roster").text
    assert "16 shifts are short of people" in page and "qualified for Charge" in page


def test_gaps_are_spread_over_the_shifts():
    counts = [{"periods": list(range(7)), "min": 3}]
    document = dated({}, {}, {}, shifts=SHIFTS[:1], rules={"max_days": 5}, headcounts=counts)
    del document["demand"]
    problem = parse_problem(document)
    gaps.allow(problem)
    result = solved(problem.model_dump(mode="json", exclude_unset=True))
    short = findings.short_shifts(problem, result.on_duty, result.outlook, Review())
    assert [shift.people for shift in short] == [1] * 6


def test_only_a_night_is_dark():
    shifts = [SHIFTS[0], {"name": "Day", "start": "09:00", "end": "17:00"}, *SHIFTS[1:]]
    problem, on_duty = parse_problem(dated(shifts=shifts)), {"Ana": []}
    assert Timetable(problem, on_duty, judge(problem, on_duty, [])).colours == [0, 1, 3, 2]


def test_today_holds_a_shift_against_its_posts_and_its_headcount(ward):
    for rule in ({"type": "post", "task": "Charge", "min": 1}, {"type": "headcount", "min": 2}):
        ward.owner.api.post(f"{ward.url}/rules", json=rule)
    run = ward.ask("allocation", date=MONDAY, shift="Night", absent=["Ana"])
    page = ward.owner.web.get(f"{ward.url}/today?run={run['id']}").text
    assert "ask for 2 people, and the shift has 1. You are 1 person short, on Charge." in page


def publish(ward, start, **rows):
    made = by_hand(ward, start=start, **rows)
    choice = {"despite_broken_rules": True}
    assert ward.owner.api.post(f"{ward.url}/rosters/{made}/publication", json=choice).is_success


def test_home_holds_the_published_week_against_headcounts_and_posts(ward):
    api, web = ward.owner.api, ward.owner.web
    with ward.access() as access:
        tomorrow = access.team.today + timedelta(1)
    publish(ward, str(tomorrow), Ana="EEEE...", Ben="..EEE..")
    rule = {"type": "headcount", "min": 1}
    assert api.post(f"{ward.url}/rules", json=rule).is_success
    assert "13 shifts are short of people" in web.get(ward.url).text
    api.post(f"{ward.url}/rules", json={"type": "post", "task": "Charge", "min": 1})
    assert "14 shifts are short of people" in web.get(ward.url).text
    assert {gap["task"] for gap in api.get(f"{ward.url}/standing").json()["gaps"]} == {
        None,
        "Charge",
    }


def test_the_form_offers_neither_a_published_month_nor_aims_without_demand(ward):
    ward.owner.api.post(f"{ward.url}/rules", json={"type": "headcount", "min": 1})
    publish(ward, MONDAY, Ana="EEEE...")
    page = ward.owner.web.get(f"{ward.url}/roster").text
    assert 'value="2100-04"' in page and 'value="2100-03"' not in page
    assert 'name="goal"' not in page and "uncertain" not in page
    assert "run=" in str(ward.owner.web.post(f"{ward.url}/roster", data={"weeks": "1"}).url)


def test_the_draft_before_is_named_until_published_and_then_its_hours_are_brought_forward(ward):
    api, web = ward.owner.api, ward.owner.web
    api.post(f"{ward.url}/rules", json={"type": "headcount", "min": 1, "shifts": ["Early"]})
    with ward.access() as access:
        for worker in workers.listing(access):
            worker.contract_hours = 30
    made = by_hand(ward, Ana="....NNN", Ben="EEEE...")
    assert f'saved/{made}">draft for' in web.get(f"{ward.url}/roster").text
    after = str(date.fromisoformat(MONDAY) + timedelta(7))
    ward.ask("roster", start=after, weeks=1, compare=False)
    page = web.get(f"{ward.url}/roster").text
    assert page.count("is not counted until it is published") == 2
    assert "Brought forward" not in page
    api.post(f"{ward.url}/rosters/{made}/publication", json={"despite_broken_rules": True})
    assert "is not counted" not in web.get(f"{ward.url}/roster").text
    following = by_hand(ward, start=after, Ana="...EEEE")
    assert "Brought forward" in web.get(f"{ward.url}/roster/saved/{following}").text
    with ward.access() as access:
        assert sheet.of_roster(access, access.get(Roster, following)).brought_forward["Ana"] == -6


def test_a_rule_form_starts_with_the_numbers_of_its_example():
    for sentence in rule_form.SENTENCES.values():
        assert set(map(int, re.findall(r"\d+", sentence.example))) <= set(sentence.start.values())


def test_a_strong_preference_gives_way_to_a_headcount_and_the_page_says_why(ward):
    api, web = ward.owner.api, ward.owner.web
    publish(ward, MONDAY, Ana=".....EE", Ben=".....EE")
    weekends = {"type": "total", "of": "weekends", "max": 1, "within": 14, "reach_back": True}
    api.post(f"{ward.url}/rules", json=weekends | {"penalty": 2})
    api.post(f"{ward.url}/rules", json={"type": "headcount", "min": 1, "shifts": ["Early"]})
    ward.ask("roster", start=str(date.fromisoformat(MONDAY) + timedelta(7)), weeks=1, compare=False)
    page = web.get(f"{ward.url}/roster").text
    assert "works 2 weekends" in page and "gives way to a rule that must hold" in page


def test_the_shifts_page_says_that_a_published_roster_keeps_its_names(ward):
    assert "published keeps the names" in ward.owner.web.get(f"{ward.url}/demand/shifts").text
