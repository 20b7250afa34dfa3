"""From a stored team's plan to a schedule, and from that to trainings on record."""

import html
from datetime import timedelta

from app import words
from tests.schedule.stored import join, learned, set_skill, sign, trainings
from tests.world import solve_queued


def lessons(team, run):
    listed = team.owner.api.get(f"{team.url}/runs/{run['id']}/lessons").json()
    return {(one["worker"], one["task"]): one for one in listed["lessons"]}, listed["left_out"]


def scheduled(team, **fields):
    sent = team.owner.web.post(f"{team.url}/training/schedule", data=fields)
    solve_queued(team.owner.database)
    return html.unescape(team.owner.web.get(str(sent.url)).text)


def test_a_first_schedule_needs_no_typing_and_says_when_nobody_can_teach(team, owner):
    assert "nothing to schedule" in owner.web.post(f"{team.url}/training/schedule").text
    team.ask("training")
    page = scheduled(team)
    assert "Cover holds from" in page and "Left out" not in page
    assert "a teacher below level 4." in page and "The teacher is below level 4." in page
    assert "Use only level 4 teachers" in page and "Not entered" in page
    page = scheduled(team, teacher_level="4")
    assert "Nobody can teach Packing to Ben" in page and "Cover does not hold by" in page
    assert "Let anyone at level 3 teach" in page
    assert "Cover holds from" in scheduled(team, teacher_level="3")


def test_what_has_expired_is_named_and_renewed_on_request(team, today):
    set_skill(team, "Cho", "Cutting", 3, today - timedelta(9))
    team.ask("training", ready_for="holders", min_holders=1, absences=0)
    assert (
        "nothing to schedule, unless" in team.owner.web.post(f"{team.url}/training/schedule").text
    )
    set_skill(team, "Ben", "Sewing", 3, today + timedelta(70))
    assert "Cutting for Cho. What has expired" in scheduled(team)
    page = scheduled(team, renew_expired="True")
    assert "Cutting for Cho. What has expired" not in page and "2 of 2" in page
    assert f"Added, as it expired on {words.day(today - timedelta(9))}." in page
    assert page.index("No outside course is set for") < page.index("Timeline")


def test_leave_lapses_and_late_prerequisites_shape_the_schedule(team, owner, today):
    plan = team.ask("training", pinned=[{"worker": "Cho", "task": "Cutting"}])
    learned(team, "Cutting", prerequisites=["Sewing"], hours_to_learn=12)
    learned(
        team, "Packing", taught_by="course", course_fee=50, course_wait_weeks=2, months_valid=24
    )
    set_skill(team, "Cho", "Packing", 3, today + timedelta(7 * 20 - 1))
    holiday = {"worker": "Ana", "first": str(today), "last": str(today + timedelta(9))}
    owner.api.post(f"{team.url}/leave", json=holiday).raise_for_status()
    run = team.ask("training-schedule", start=str(today), teacher_level=3)
    found, left_out = lessons(team, run)

    assert left_out == [] and run["result"]["holds_until"] == str(today + timedelta(52 * 7 - 1))
    assert found["Cho", "Sewing"]["last"] < found["Cho", "Cutting"]["first"]
    assert found["Cho", "Sewing"]["remark"] == "Added, as it is needed first."
    assert min(one["first"] for one in found.values() if one["teacher"] == "Ana") >= str(
        today + timedelta(14)
    )
    renewal = found["Cho", "Packing"]
    assert (renewal["hours"], renewal["cost"], renewal["fee"]) == ({"12": 6}, 0.25, 50)
    for step in plan["result"]["steps"]:
        assert found[step["worker"], step["task"]]["cost"] == step["cost"]
    report = owner.api.get(f"{team.url}/runs/{run['id']}/report", params={"format": "csv"})
    assert "Cho,Packing,Outside course" in report.text


def test_a_teacher_is_of_the_learners_crew_unless_others_are_allowed(empty_team):
    team = empty_team.fill({"Ana": {"Laser": 4}, "Ben": {"Laser": 3}, "Cho": {}, "Dev": {}})
    join(team, Ana="Early", Ben="Early", Cho="Late", Dev="Late")
    team.ask("training", ready_for="holders", min_holders=2)
    _, left_out = lessons(team, team.ask("training-schedule", teachers="crew"))
    assert [one["cause"] for one in left_out] == [
        "Nobody in crew Late can teach Laser to Cho and Dev."
    ]
    assert "Ana can teach it, in another crew." in scheduled(team, teachers="crew")
    assert "2 trainings have a teacher from another crew." in scheduled(team)
    run = team.ask("training-schedule", teachers="team")
    assert "with Ana (Early)" in team.owner.web.get(f"{team.url}/training/schedule").text
    assert [week["missing_holders"] == [] for week in run["result"]["cover"]].index(True) == 6


def test_adopting_again_keeps_what_has_begun_and_drops_what_is_no_longer_planned(
    team, owner, today
):
    def adopt(run):
        return owner.api.post(f"{team.url}/runs/{run['id']}/adopt").status_code

    team.ask("training")
    first = team.ask("training-schedule", teacher_level=3)
    assert adopt(first) == adopt(first) == 204
    planned = {(one["worker"], one["task"]): one for one in trainings(team, state="planned")}
    assert planned.keys() == lessons(team, first)[0].keys()
    begun = {"started_on": str(today - timedelta(7))}
    owner.api.patch(f"{team.url}/trainings/{planned['Dev', 'Cutting']['id']}", json=begun)
    assert adopt(first) == 409

    team.ask("training", ruled_out=[{"worker": "Ben", "task": "Packing"}])
    second = team.ask("training-schedule", teacher_level=3, start=str(today))
    assert lessons(team, second)[0]["Dev", "Cutting"]["hours"] == {"0": 8}
    owner.web.post(f"{team.url}/training/schedules/{second['id']}/adopt").raise_for_status()
    states = {(one["worker"], one["task"]): one["state"] for one in trainings(team)}
    assert states["Dev", "Cutting"] == "under way" and ("Ben", "Packing") not in states


def test_records_are_copied_told_in_the_history_and_erased(team, owner):
    learned(team, "Cutting", prerequisites=["Sewing"], months_valid=12, taught_by="either")
    for worker in ("Ben", "Dev"):
        new = {"worker": worker, "task": "Cutting", "teacher": "Ana"}
        owner.api.post(f"{team.url}/trainings", json=new).raise_for_status()
    sign(team, "Ben", "Cutting", signed_by="Ana", note="Watched by Ana").raise_for_status()
    exported = owner.api.get(f"{team.url}/export").json()["training"]
    assert (len(exported["records"]), [*exported["learning"]]) == (2, ["Cutting"])
    copy = owner.api.post(f"{team.url}/copies", json={"name": "Copy"}).json()
    assert owner.api.get(f"/teams/{copy['id']}/export").json()["training"] == exported
    history = owner.web.get(f"{team.url}/settings/history").text
    assert all(
        label in history
        for label in ("Sewing before Cutting", "Signed off by", "A certificate lasts")
    )

    for person in ("Ana", "Dev"):
        owner.api.post(f"{team.url}/workers/{team.workers[person]}/erase").raise_for_status()
    left = str(trainings(team)) + owner.web.get(f"{team.url}/settings/history").text
    assert "Watched by Erased person" in left and "Ana" not in left and "Dev" not in left
