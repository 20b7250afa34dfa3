"""Holidays, events, odd spells, timings and planned against actual, through the API and pages."""

from datetime import date, time, timedelta

import pytest

from app.db.backup import write_backup
from app.db.models.rosters import Roster
from app.services.demand import planning
from app.services.demand.recorded import store_history
from app.services.roster import drafts, sheet
from tests.forecast.made_up import day, rows
from tests.rosters import SHIFTS, by_hand, give_demand, stated


def sent(team, method, path, status=None, **body):
    answer = team.owner.api.request(method, f"{team.url}{path}", json=body or None)
    assert answer.status_code == status if status else answer.is_success, answer.text
    return answer.json() if answer.content else None


def record(team, history, **minutes):
    with team.access() as access:
        store_history(access, history)
    if minutes:
        sent(team, "PATCH", "/demand/handling-times", minutes=minutes)


def publish(team, start, **lines):
    roster_id = by_hand(team, start, **lines)
    with team.access() as access:
        access.get(Roster, roster_id).interval = access.team.interval
        drafts.publish(access, roster_id, drafts.Publication(despite_broken_rules=True))
    return roster_id


def review(team):
    return sent(team, "GET", f"/demand/tasks/{team.tasks['Sewing']}/forecast")


def test_a_team_has_a_country_and_region(team):
    assert sent(team, "PATCH", "", country="de", region="DE-BW")["region"] == "BW"
    assert sent(team, "PATCH", "", name="Renamed")["region"] == "BW"
    assert "BY (Bayern)" in str(sent(team, "PATCH", "", 422, region="WLS"))
    holidays = sent(team, "GET", "/demand/holidays?start=2027-01-02")
    assert holidays[0] == {"date": "2027-01-06", "name": "Epiphany"}
    assert sent(team, "PATCH", "", country="GB")["region"] is None
    assert "Wales" in team.owner.web.get(f"{team.url}/settings").text
    assert "Bayern" in team.owner.web.get(f"{team.url}/settings?country=DE").text
    form = {"name": "Renamed", "country": "", "region": ""}
    assert team.owner.web.post(f"{team.url}/settings", data=form).is_success
    assert sent(team, "GET", "")["country"] is None


def test_a_holiday_of_two_years_ago_shapes_the_week_and_is_explained(team):
    history = rows([40 if day(n) == date(2025, 5, 1) else 100 for n in range(830)], "Sewing")
    record(team, [row for row in history if not day(470) < row.date < day(490)], Sewing=6)
    sent(team, "PATCH", "", country="DE")
    week = sent(team, "GET", "/demand?start=2027-04-30")
    assert week["holidays"]["2027-05-01"] == "Labor Day"
    assert week["daily_hours"][:2] == pytest.approx([10, 4.5], abs=1)
    assert week["why"][1].startswith("A Saturday, a holiday (Labor Day). 5")
    assert week["why"][1] in team.owner.web.get(f"{team.url}/demand?start=2027-04-30").text


def test_the_error_stands_beside_that_of_the_last_four_same_weekdays(team):
    record(team, rows([100] * 21 + [200] * 14, "Sewing"))
    shown = review(team)
    assert shown["last_four_error"] == pytest.approx((100 + 75) / 400)
    assert shown["error"] < shown["last_four_error"]
    assert "was off by 43.8%" in team.owner.web.get(f"{team.url}/demand/history").text


def test_an_odd_spell_is_left_out_and_used_again(team):
    record(team, rows([100] * 56 + [30] * 21, "Sewing"))
    assert review(team)["usual"][0] < 50
    form = {"spell.first": str(day(56)), "spell.last": str(day(50)), "spell.task": ""}
    refused = team.owner.web.post(f"{team.url}/demand/history/spells", data=form)
    assert refused.status_code == 422 and "cannot be before" in refused.text
    form["spell.last"] = str(day(76))
    assert "21 days of" in team.owner.web.post(f"{team.url}/demand/history/spells", data=form).text
    assert review(team)["usual"][0] == pytest.approx(100)
    [spell] = sent(team, "GET", "/demand/spells")["items"]
    sent(team, "DELETE", f"/demand/spells/{spell['id']}")
    assert review(team)["usual"][0] < 50


def test_an_event_is_entered_learned_and_removed(team):
    record(team, rows([300 if day(n).day == 15 else 100 for n in range(150)], "Sewing"))
    form = {"name": "<b>Pay day", "date": "2030-01-15", "days": "1", "repeat": "month"}
    assert "&lt;b&gt;Pay day" in team.owner.web.post(f"{team.url}/demand/events", data=form).text
    [payday] = [one for one in review(team)["days"] if one["date"] == "2025-06-15"]
    assert payday["expected"] == pytest.approx(300, rel=0.1) and "Pay day" in payday["why"]
    sent(team, "POST", "/demand/events", 422, **form | {"days": 20})
    [event] = sent(team, "GET", "/demand/events")["items"]
    team.owner.web.post(f"{team.url}/demand/events/{event['id']}/delete")
    assert sent(team, "GET", "/demand/events")["items"] == []


def test_a_forecast_is_learned_once_until_its_history_changes(team):
    def forecast():
        with team.access() as access:
            return planning.load(access).forecast

    record(team, rows([10, 20], "Sewing"))
    first = forecast()
    assert forecast() is first
    record(team, rows([20, 10], "Sewing"))
    assert list(forecast().tasks["Sewing"].totals) == [20, 10]


def test_handling_times_and_patience_follow_the_history_unless_typed(team):
    task = f"/tasks/{team.tasks['Sewing']}"

    def store(number, seconds, **more):
        row = {
            "date": str(day(number)),
            "task": "Sewing",
            "handled": 100,
            "handle_seconds": seconds,
        }
        sent(team, "POST", "/demand/timings", rows=[row | more])
        return [sent(team, "GET", task)[key] for key in ("handling_minutes", "patience_seconds")]

    assert store(0, 24_000) == [4, None]
    sent(team, "PATCH", task, service_target=0.8, answer_seconds=20)
    assert store(1, 36_000, offered=120, abandoned=20, wait_seconds=3_000) == [5, 150]
    assert store(200, 18_000) == [3, 150]
    sent(team, "PATCH", task, handling_minutes=7)
    assert store(200, 12_000) == [7, 150]
    record(team, rows([100], "Sewing"))
    assert "Not in use" in team.owner.web.get(f"{team.url}/demand/history").text
    team.owner.web.post(f"{team.url}/demand/history/measured")
    assert sent(team, "GET", task)["handling_minutes"] == 2
    too_many = {"date": str(day(0)), "task": "Sewing", "abandoned": 1}
    assert "more calls were" in str(sent(team, "POST", "/demand/timings", 422, rows=[too_many]))
    sent(team, "DELETE", "/demand/history")
    assert sent(team, "GET", "/demand/timings") == []


def test_all_of_it_is_copied_backed_up_and_told_in_the_history(team, database, tmp_path):
    sent(team, "PATCH", "", country="DE", region="BW")
    sent(team, "POST", "/demand/events", name="Fair", date="2025-05-09", repeat="year-weekday")
    sent(team, "POST", "/demand/spells", first="2025-01-01", last="2025-01-09", task="Sewing")
    timing = {"date": "2025-01-01", "task": "Sewing", "handled": 2, "handle_seconds": 600}
    sent(team, "POST", "/demand/timings", rows=[timing])
    sent(team, "PUT", "/work-rules", fair_holidays=False)
    original, made = sent(team, "GET", "/export"), sent(team, "POST", "/copies", name="Copy")
    copy = team.owner.api.get(f"/teams/{made['id']}/export").json()
    assert all(copy["demand"][part] for part in ("events", "spells", "timings"))
    assert (copy["demand"], copy["team"]["region"]) == (original["demand"], "BW")
    assert team.owner.api.get(f"/teams/{made['id']}/work-rules").json()["fair_holidays"] is False
    kept = {table.name: table.rows for table in write_backup(database, tmp_path / "b.zip").tables}
    assert [kept[name] for name in ("demand_events", "odd_spells", "demand_timings")] == [2, 2, 2]
    told = team.owner.web.get(f"{team.url}/settings/history").text
    for line in ("Fair, Fri 9 May 2025", "Every year on this weekday", "Sewing, Wed 1 Jan 2025 to"):
        assert line in told


def test_rosters_mark_holidays_and_remember_who_worked_the_last(team):
    give_demand(team, SHIFTS)
    assert "holidays" not in stated(team, start="2027-03-22").calendar.model_dump()
    sent(team, "PATCH", "", country="DE")
    roster_id = publish(team, "2027-03-22", Ana="EEE.E..", Ben="EEEE...", Cho=".......")
    problem = stated(team, start="2027-03-29")
    assert problem.calendar.holidays == {date(2027, 3, 29): "Easter Monday"}
    assert problem.rules.fair_holidays
    assert [worker.holiday_balance for worker in problem.workers] == [0.5, -0.5, 0, 0]
    assert (
        "Fri 26 Mar, Good Friday" in team.owner.web.get(f"{team.url}/roster/saved/{roster_id}").text
    )
    with team.access() as access:
        grid, *_, counts = (
            t for t in sheet.report(access, roster_id).tables if "Person" in t.columns
        )
    assert "Fri 26 Mar, Good Friday" in grid.notes[-1]
    column = [head.title for head in counts.heads].index("Holidays")
    assert [row[column] for row in counts.rows] == [1, 0, 0, 0]


@pytest.mark.parametrize("interval", [None, 60])
def test_planned_against_actual(team, interval):
    """Ana sews on three mornings, which have work for one. On two of them more came."""
    sent(team, "PUT", "/shifts", shifts=SHIFTS)
    sent(team, "PATCH", "", absence_rate=0, interval=interval)

    def mornings(amounts, first):
        hours = [
            r._replace(time=time(h), amount=0)
            for r in rows(amounts, "Sewing", first=first)
            for h in (14, 22)
        ]
        return rows(amounts, "Sewing", time(6), first) + hours

    record(team, mornings([8] * 35, 0), Sewing=60)
    assert sent(team, "GET", "/demand/actual")["days"] == []
    publish(team, str(day(35)), Ana="EEE.", Ben="....")
    record(team, mornings([8, 12, 10, 6, 8], 35))
    sent(team, "POST", "/leave", worker="Ana", first=str(day(37)), last=str(day(37)))
    sent(team, "PATCH", f"/workers/{team.workers['Ana']}", archived=True)
    week = sent(team, "GET", "/demand/actual")
    figures = [
        [one[key] for one in week["days"]]
        for key in ("forecast", "came", "short_promised", "short_had")
    ]
    assert figures == [[8] * 4, [8, 12, 10, 6], [0, 0, 0, 8], [0, 4, 10, 6]]
    assert week["last"] == str(day(35) + timedelta(3))
    assert "about 8 hours short, and was 20 hours short" in week["sentence"]
    assert week["sentence"] in team.owner.web.get(f"{team.url}/demand/actual").text


def test_planned_against_actual_counts_breaks_and_last_nights_shift(team):
    pause = {"minutes": 60, "earliest": 240, "latest": 240}
    sent(team, "PATCH", "", absence_rate=0, interval=60)
    sent(team, "PUT", "/shifts", shifts=[SHIFTS[0] | {"breaks": [pause]}, *SHIFTS[1:]])
    record(team, [(day(n), time(h), "Sewing", 1) for n in range(37) for h in range(24)], Sewing=60)
    sent(team, "PATCH", f"/tasks/{team.tasks['Sewing']}", service_target=0.8, answer_seconds=20)
    publish(team, str(day(35)), Ana="NN", Ben="EE")
    [second] = sent(team, "GET", f"/demand/actual?start={day(36)}")["days"]
    assert (second["came"], second["short_had"]) == (24, 9)
    assert second["short_promised"] == pytest.approx(9)
