"""Cover and Training for a stored team. The tiny team has 480 hours of work with one away."""

import csv
import io
from datetime import date, timedelta

import pytest

from tests.given import solved


def pairs(run):
    return {(training["worker"], training["task"]) for training in run["result"]["train"]}


def set_skill(team, worker, task, **fields):
    url = f"{team.url}/skills/{team.workers[worker]}/{team.tasks[task]}"
    assert team.owner.api.put(url, json=fields).is_success


def stated(team, run, worker):
    problem = team.owner.api.get(f"/runs/{run['id']}/problem").json()
    return next(entry for entry in problem["workers"] if entry["name"] == worker)


def test_cover_names_the_worst_case(team):
    result = team.ask("stress-test")["result"]
    # Half the time on aprons puts 120 hours on Cutting, and shirts in the other half 60 more.
    assert (result["holds"], result["objective"]) == (False, pytest.approx(180))
    assert result["worst_case"]["absent"] == ["Ana"]
    assert result["worst_case"]["short_tasks"] == ["Cutting"]
    assert result["key_people"][0]["worker"] == "Ana"


def test_holders_needed_come_without_a_run(team, viewer):
    cover = viewer.api.get(f"{team.url}/cover").json()
    assert [(t["task"], t["holders"], t["needed"]) for t in cover["holders"]] == [
        ("Cutting", 1, 3),
        ("Sewing", 3, 3),
        ("Packing", 1, 2),
    ]
    assert cover["key_people"][0]["only_holder_of"] == ["Cutting"]


def test_a_plan_that_is_ticked_off_makes_cover_hold(team, owner):
    run = team.ask("training")
    first, *rest = run["result"]["train"]
    assert owner.api.post(f"{team.url}/trainings/done", json={"trainings": [first]}).is_success
    listed = owner.api.get(f"{team.url}/runs/{run['id']}/trainings").json()["trainings"]
    assert [(t["worker"], t["task"]) for t in listed if t["done"]] == [tuple(first.values())]
    assert not team.ask("stress-test")["result"]["holds"]
    owner.api.post(f"{team.url}/trainings/done", json={"trainings": rest})
    assert team.ask("stress-test")["result"]["holds"]


def test_one_bad_training_leaves_all_unticked(team, owner):
    trainings = [{"worker": "Ben", "task": "Cutting"}, {"worker": "Eve", "task": "Cutting"}]
    refused = owner.api.post(f"{team.url}/trainings/done", json={"trainings": trainings})
    assert refused.status_code == 422
    assert "no person named “Eve”" in refused.text
    assert owner.api.get(f"{team.url}/cover").json()["holders"][0]["holders"] == 1


def test_someone_part_way_costs_less_and_is_chosen(team):
    run = team.ask("training")
    assert stated(team, run, "Ben")["training_costs"] == {"Packing": pytest.approx(1 / 3)}
    assert {("Ben", "Packing"), ("Dev", "Cutting")} <= pairs(run)


def test_a_skill_that_lapses_by_the_day_of_the_plan_is_renewed(team):
    set_skill(team, "Ana", "Cutting", level=4, expires_on=str(date.today() + timedelta(days=30)))
    assert ("Ana", "Cutting") not in pairs(team.ask("training"))
    later = team.ask("training", on=str(date.today() + timedelta(days=90)))
    assert ("Ana", "Cutting") in pairs(later)
    assert stated(team, later, "Ana")["training_costs"] == {"Cutting": 0.25}


def test_a_run_can_try_other_absences_and_shares_without_storing_them(team, owner):
    result = team.ask("stress-test", absences=0, workload=200, shares={"Apron": 0.1})["result"]
    assert result["holds"]
    assert owner.api.get(team.url).json()["absences"] == 1


def test_a_team_without_products_goes_by_the_shares_of_its_tasks(empty_team, owner):
    team = empty_team.fill({"Ana": {"Tills": 3}, "Ben": {"Tills": 3}, "Cho": {"Floor": 3}})
    assert owner.api.get(f"{team.url}/cover").json()["holders"] == []
    for task, share in (("Tills", 0.5), ("Floor", 0.6)):
        owner.api.patch(f"{team.url}/tasks/{team.tasks[task]}", json={"max_share": share})
    result = team.ask("stress-test")["result"]
    assert (result["objective"], result["worst_case"]["mix"]) == (192, {"Floor": 192})


def test_the_kept_document_gives_the_same_plan_by_itself(team, owner):
    run = team.ask("training", pinned=[{"worker": "Cho", "task": "Sewing"}])
    again = solved(owner.api.get(f"/runs/{run['id']}/problem").json())
    assert {(t.worker, t.task) for t in again.train} == pairs(run) >= {("Cho", "Sewing")}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"absences": 4}, "at most 3 can be away"),
        ({"shares": {"Hat": 0.5}}, "no product named “Hat”"),
        ({"on": "2001-01-01"}, "today or a later day"),
        ({"pinned": [{"worker": "Ana", "task": "Ironing"}]}, "no task named “Ironing”"),
    ],
)
def test_bad_options_are_refused(team, owner, options, message):
    refused = owner.api.post(f"{team.url}/runs", json={"kind": "training"} | options)
    assert (refused.status_code, message in refused.text) == (422, True)


def test_the_report_lists_the_plan_in_order_with_reasons(team, owner):
    run = team.ask("training")
    url = f"{team.url}/runs/{run['id']}/report"
    text = owner.api.get(url, params={"format": "csv"}).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert {(row["Person"], row["Task"]) for row in rows} == pairs(run)
    assert all(row["Why"].startswith("Without it") for row in rows)
    assert owner.api.get(url, params={"format": "xlsx"}).content.startswith(b"PK")
    assert owner.api.get(url, params={"format": "pdf"}).content.startswith(b"%PDF")
