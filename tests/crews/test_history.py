"""Being ready for the team's own past days or weeks, and the evidence from replaying them."""

from datetime import date, timedelta

import pytest

from tests.crews.shop import Shop, trained

MONDAY = date(2025, 1, 6)
WEEKDAYS = [MONDAY + timedelta(n) for n in range(7 * 12) if n % 7 < 5]
"""Twelve weeks: a plan is made on 40 days, and tried on 20."""


@pytest.fixture
def kitchen(owner):
    """Four people with 8 hours a day, so 24 with one away. One unit of demand is an hour."""
    levels = {"Ana": {"Grill": 3}, "Ben": {"Grill": 3, "Salad": 3}, "Cho": {"Salad": 3}}
    team = Shop(owner, levels | {"Dev": {"Salad": 3}}, {})
    for task in team.tasks.values():
        team.send("patch", f"tasks/{task}", handling_minutes=60)
    return team


def record(team, grill=(), days=WEEKDAYS):
    """6 hours of each task, but for the grill's hours by the number of the day."""
    hours = {"Grill": dict(grill), "Salad": {}}
    rows = [
        {"date": str(day), "task": task, "amount": own.get(number, 6)}
        for number, day in enumerate(days)
        for task, own in hours.items()
    ]
    team.send("post", "demand/history", rows=rows)


def test_each_past_day_is_checked_and_those_beyond_the_hours_stand_apart(kitchen):
    record(kitchen, {3: 12, 10: 10, 20: 30})
    page = kitchen.submit("cover", absences="1", ready_for="days", history_share="1")
    assert (
        "2 of 60 past days fall short with one person away, and in the worst case the team is "
        "4 hours short. 1 day is beyond the whole team's hours"
    ) in page
    assert f"Mon 3 Feb 2025 36 {30 - 8}" in page
    assert kitchen.get("cover")["holders"][0]["needed"] == 3
    assert kitchen.ask("stress-test", history_share=0.95)["result"]["holds"]
    assert not kitchen.ask("stress-test", history_share=0.95, growth=0.5)["result"]["holds"]
    kitchen.ask("stress-test", growth=5)
    assert not kitchen.get("standing")["cover"]["holds"], "no day is left to check"
    record(kitchen, {0: 7})
    assert kitchen.get("standing")["cover"]["outdated"]


def test_hours_follow_the_day_or_the_week(kitchen):
    record(kitchen, days=WEEKDAYS[2:])

    def stated(**options):
        problem = kitchen.problem(kitchen.ask("stress-test", history_share=1, **options))
        return problem["workers"][0]["hours"], len(problem["mixes"]), problem["mixes"][0]["Grill"]

    assert stated(ready_for="days") == (8, 58, 6)
    assert stated(ready_for="days", days_a_week=4) == (10, 58, 6)
    assert stated(ready_for="weeks") == (40, 11, 30), "the first week is not whole"


def test_the_evidence_is_of_days_that_the_plan_never_saw(kitchen):
    record(kitchen, {3: 12, 41: 12, 45: 11, 50: 17, 55: 30})
    plan = kitchen.ask("training", ready_for="days", history_share=1)
    problem = kitchen.problem(plan)
    assert max(problem["mix_names"]) < min(problem["replay_names"]) == str(WEEKDAYS[40])
    assert [task for _, task in trained(plan)] == ["Grill"]
    sentence = (
        "Of the last 20 days, today's matrix falls short on 4 with one person away; with this "
        "training, on 2. Of those, 1 is beyond the whole team's hours, which no training mends."
    )
    assert kitchen.get(f"runs/{plan['id']}/evidence")["sentence"] == sentence
    assert sentence in kitchen.page("training")
    page = kitchen.submit(f"cover/plans/{plan['id']}", replay="")
    assert "2 trainings make the team ready for 59 past days of 60" in page
    assert "none is left to try it on" in page


def test_what_a_history_lacks_is_named(kitchen):
    assert "no demand history" in kitchen.refusal("training", ready_for="days")
    record(kitchen, days=WEEKDAYS[1:4])
    assert "no whole week" in kitchen.refusal("training", ready_for="weeks")
    kitchen.ask("training", ready_for="days")
    assert "The history is too short" in kitchen.page("training")
    kitchen.send("patch", f"tasks/{kitchen.tasks['Salad']}", handling_minutes=None)
    assert "Salad needs a handling time" in kitchen.refusal("training", ready_for="days")


def test_a_task_with_a_typed_week_brings_its_usual_hours(kitchen):
    record(kitchen)
    kitchen.send("post", "demand/fill", tasks=["Salad"], weekdays=[0], shifts=["Day"], demand=1.5)
    mixes = kitchen.problem(kitchen.ask("stress-test", ready_for="days", history_share=1))["mixes"]
    assert mixes[:2] == [{"Grill": 6, "Salad": 12}, {"Grill": 6}]
