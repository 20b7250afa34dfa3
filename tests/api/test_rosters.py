"""Rosters of a stored team: planning, editing, publishing, re-planning, reports and feeds."""

import csv
import io
from datetime import UTC, datetime, timedelta
from typing import get_type_hints

import icalendar
import pytest

from app.services.roster import published
from app.services.transfer import demand, roster
from tests.rosters import MONDAY, SHIFTS, by_hand, draft, give_demand, publish
from tests.world import Team, visitor

WEEKDAY_EARLIES = ["Early"] * 5 + [None, None]


@pytest.fixture(autouse=True)
def _demand(team):
    give_demand(team)
    team.owner.api.patch(team.url, json={"absence_rate": 0})


def put(team, path, **fields):
    return team.owner.api.put(f"{team.url}/{path}", json=fields)


def post(team, path, **fields):
    return team.owner.api.post(f"{team.url}/{path}", json=fields)


def test_one_click_gives_everyone_five_days_a_week_and_at_most_six_in_a_row(team):
    result = team.ask("roster")["result"]
    for periods in result["on_duty"].values():
        days = "".join("x" if {2 * day, 2 * day + 1} & set(periods) else "." for day in range(14))
        assert days[:7].count("x") == days[7:].count("x") == 5
        assert "x" * 7 not in days
    assert result["outlook"]["fresh"]
    assert result["flexibility"]["hours_short_fixed"] >= result["outlook"]["hours_short"] > 0


@pytest.mark.parametrize(
    ("options", "cause"), [({"goal": "revenue"}, "revenue per hour"), ({"weeks": 7}, "6 or less")]
)
def test_a_roster_that_cannot_be_asked_for_says_why(team, options, cause):
    refused = post(team, "runs", kind="roster", **options)
    assert (refused.status_code, cause in refused.text) == (422, True)


def test_a_team_without_demand_is_sent_to_the_demand_page(owner):
    bare = Team(owner, "Bare").fill({"Ana": {"Cutting": 3}})
    assert "Demand page" in post(bare, "runs", kind="roster").text


def test_expected_sales_are_in_money(team):
    team.owner.api.patch(f"{team.url}/tasks/{team.tasks['Cutting']}", json={"revenue": 10})
    assert draft(team, goal="revenue")["outlook"]["sales"] == pytest.approx(5 * 8 * 0.5 * 10)


def test_stored_tours_follow_the_weekday_from_any_first_day(team):
    tour = post(team, "tours", name="Office", days=WEEKDAY_EARLIES).json()
    post(team, "tours", name="Weekend", days=[None] * 5 + ["Late", "Late"], cost=0.01)
    put(team, f"workers/{team.workers['Ana']}/work-rules", tours=["Weekend"])
    on_duty = draft(team, start="2100-03-03")["on_duty"]
    assert on_duty["Ana"] == [7, 9]
    assert set(map(tuple, on_duty.values())) == {(7, 9), (0, 2, 4, 10, 12)}
    changed = put(team, f"tours/{tour['id']}", name="Office", days=["Late"] + [None] * 6, version=1)
    assert (changed.json()["days"][:2], changed.json()["version"]) == (["Late", None], 2)
    assert post(team, "tours", name="Odd", days=["Dawn"] * 7).status_code == 422


def test_rules_leave_and_requests_reach_the_roster(team):
    minimums = [{"task": "Sewing", "shift": "Late", "people": 1}]
    assert put(team, "work-rules", max_days=5, minimums=minimums, version=0).is_success
    assert put(team, "work-rules", max_days=4, version=0).status_code == 409
    put(team, f"workers/{team.workers['Cho']}/work-rules", max_days=2)
    post(team, "leave", worker="Dev", first=MONDAY, last="2100-03-09")
    post(team, "shift-requests", worker="Cho", kind="pinned", weekday=6, shift="Early")
    post(team, "shift-requests", worker="Ana", kind="unavailable", date=MONDAY)
    on_duty = draft(team)["on_duty"]
    assert (on_duty["Dev"], len(on_duty["Cho"]), on_duty["Cho"][-1]) == ([], 2, 12)
    assert min(on_duty["Ana"]) >= 2
    assert set(on_duty["Ana"] + on_duty["Ben"]) >= set(range(1, 14, 2))


def test_the_next_roster_joins_the_published_one(team):
    pin = {"worker": "Ana", "kind": "pinned"}
    post(team, "shift-requests", **pin, date="2100-03-07", shift="Late")
    publish(team)
    post(team, "shift-requests", **pin, date="2100-03-08", shift="Early")
    reason = team.ask("roster")["result"]["reason"]
    assert "Ana needs 11 hours of rest next to the shift at 14:00 on Sun 7 Mar" in reason


def test_editing_a_cell_shows_the_shortage_and_the_broken_rules_at_once(team):
    team.owner.api.patch(team.url, json={"sharing": False})
    post(team, "shift-requests", worker="Ana", kind="pinned", date=MONDAY, shift="Early")
    made = draft(team)
    cells, cell = f"rosters/{made['id']}/cells", {"worker": "Ana", "date": MONDAY}
    off = put(team, cells, **cell, shift=None, version=made["version"]).json()
    assert off["more_hours_short"] == pytest.approx(4)
    assert [note["rule"] for note in off["broken"]] == ["pinned"]
    assert put(team, cells, **cell, shift="Late", version=made["version"]).status_code == 409
    assert put(team, cells, **cell | {"date": "2100-03-08"}, shift=None).status_code == 422

    publication = f"rosters/{made['id']}/publication"
    assert "Ana is pinned" in post(team, publication).text
    assert put(team, cells, **cell, shift=None, pinned=True).json()["broken"] == []
    assert post(team, publication).json()["outlook"]["hours_short"] == off["hours_short"]
    assert put(team, cells, **cell, shift="Early").status_code == 409


def test_replanning_after_leave_changes_one_shift_and_replaces_the_version(team):
    first = publish(team)
    period = first["on_duty"]["Ben"][0]
    day = f"2100-03-0{period // 2 + 1}"
    post(team, "leave", worker="Ben", first=day, last=day)
    frozen = team.owner.api.get(f"{team.url}/rosters/{first['id']}").json()
    assert (frozen["on_duty"], frozen["broken"][0]["rule"]) == (first["on_duty"], "leave")

    second = publish(team, replan=first["id"])
    assert second["on_duty"] == first["on_duty"] | {"Ben": first["on_duty"]["Ben"][1:]}
    listed = team.owner.api.get(f"{team.url}/rosters").json()["items"]
    assert [(r["edition"], r["state"]) for r in listed] == [(2, "published"), (1, "replaced")]
    with team.access() as access:
        date = datetime.fromisoformat(day).date()
        duties = published.duties(access, date, date)
        assert team.workers["Ben"] not in [id for duty in duties for id in duty.worker_ids]


def test_the_week_ahead_and_a_replan_that_leaves_the_past_alone(team):
    with team.access() as access:
        assert published.week_ahead(access) is None
        start = access.team.today - timedelta(3)
    made = publish(team, start=str(start))
    with team.access() as access:
        week = published.week_ahead(access)
    short = sum(8 * sum(people[6:]) for people in made["outlook"]["short"].values())
    assert (week.last, week.hours_short) == (start + timedelta(6), pytest.approx(short))

    give_demand(team, demand=3)
    again = team.ask("roster", replan=made["id"], changes="worthwhile")["result"]
    assert all(min(c["added"] + c["removed"]) >= 6 for c in again["changes"])


def test_a_published_roster_follows_a_new_name_and_keeps_who_has_left(team):
    made = publish(team)
    team.owner.api.patch(f"{team.url}/workers/{team.workers['Ana']}", json={"name": "=1+1"})
    team.owner.api.patch(f"{team.url}/workers/{team.workers['Ben']}", json={"archived": True})
    report = f"{team.url}/rosters/{made['id']}/report"
    text = team.owner.api.get(report, params={"format": "csv"}).content.decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text)))
    assert [row[0] for row in rows[:3]] == ["Person", "'=1+1", "Ben"]
    assert (rows[0][1], sum(map(bool, rows[2][1:8])), float(rows[2][8])) == ("Mon 1 Mar", 5, 40)
    for kind, start in (("xlsx", b"PK"), ("pdf", b"%PDF")):
        assert team.owner.api.get(report, params={"format": kind}).content.startswith(start)


def test_a_calendar_link_gives_one_persons_published_shifts_until_it_is_revoked(app, owner):
    ward = Team(owner, "Ward", timezone="Europe/Berlin").fill({"Ana": {"A": 3}, "Ben": {"A": 3}})
    give_demand(ward, SHIFTS)
    post(ward, "shift-requests", worker="Ana", kind="pinned", date="2100-03-27", shift="Night")
    link = f"{ward.url}/workers/{ward.workers['Ana']}/calendar-link"
    old, url = (owner.api.post(link).json()["url"] for _ in range(2))

    def events():
        return icalendar.Calendar.from_ical(visitor(app).get(url).content).events

    made = draft(ward, start="2100-03-22")
    assert events() == []
    post(ward, f"rosters/{made['id']}/publication")
    assert len(events()) == len(made["on_duty"]["Ana"])
    night = datetime(2100, 3, 27, 21, tzinfo=UTC), datetime(2100, 3, 28, 4, tzinfo=UTC)
    assert night in [(event.start, event.end) for event in events()]
    assert visitor(app).get(old).status_code == 404
    owner.api.delete(link)
    assert visitor(app).get(url).status_code == 404


def test_a_shifts_event_is_numbered_higher_after_each_change_to_it(app, team, owner):
    give_demand(team, SHIFTS)
    url = post(team, f"workers/{team.workers['Ana']}/calendar-link").json()["url"]
    seen = []

    def look():
        event = icalendar.Calendar.from_ical(visitor(app).get(url).content).events[0]
        seen.append((event["uid"], event.start.hour, event["sequence"], event["last-modified"].dt))

    for row in ("E......", "L......"):
        latest = by_hand(team, Ana=row)
        post(team, f"rosters/{latest}/publication", despite_broken_rules=True)
        look()
    owner.api.delete(f"{team.url}/rosters/{latest}")
    look()
    version = owner.api.get(team.url).json()["version"]
    assert owner.api.patch(team.url, json={"timezone": "Etc/GMT-1", "version": version}).is_success
    look()
    uids, hours, numbers, stamps = zip(*seen, strict=True)
    assert len(set(uids)) == 1 and hours == (6, 14, 6, 5)
    assert list(numbers) == sorted(set(numbers)) and list(stamps) == sorted(stamps)


def test_everything_moves_to_another_team(team, owner):
    post(team, "tours", name="Office", days=WEEKDAY_EARLIES)
    put(
        team,
        "work-rules",
        use_tours=False,
        minimums=[{"task": "Sewing", "shift": "Late", "people": 1}],
    )
    put(
        team,
        f"workers/{team.workers['Ana']}/work-rules",
        tours=["Office"],
        tour_costs={"Office": 2},
    )
    post(team, "leave", worker="Dev", first=MONDAY, last=MONDAY, note="Course")
    post(team, "shift-requests", worker="Cho", kind="wish-off", weekday=6)
    publish(team)
    other = Team(owner, "Copy").fill({name: dict.fromkeys(team.tasks, 3) for name in team.workers})
    with team.access() as access:
        parts = [(area, area.dump(access).model_dump_json()) for area in (demand, roster)]
    with other.access() as access:
        for area, text in parts:
            area.load(access, get_type_hints(area.dump)["return"].model_validate_json(text))
        assert roster.dump(access) == roster.RosterData.model_validate_json(parts[1][1])
