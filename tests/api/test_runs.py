import json

import pytest
from sqlalchemy import text

from app.db.models.accounts import User
from app.problems.kinds import parse_problem
from app.services import runs
from tests.given import case
from tests.world import solve_queued

TRANSLATORS = case("training-translators")


def jobs(database):
    with database.transaction() as db:
        return db.scalar(text("SELECT count(*) FROM procrastinate_jobs"))


def test_a_posted_document_is_queued_solved_and_kept(owner, outsider, database):
    posted = owner.api.post("/runs", json=TRANSLATORS)
    url = f"/runs/{posted.json()['id']}"
    assert (posted.status_code, posted.headers["location"]) == (202, f"/api/v1{url}")
    assert owner.api.get(url).json()["state"] == "queued"
    solve_queued(database)
    run = owner.api.get(url).json()
    assert (run["state"], run["result"]["status"], run["result"]["objective"]) == (
        "done",
        "optimal",
        25,
    )
    assert parse_problem(owner.api.get(f"{url}/problem").json()) == parse_problem(TRANSLATORS)
    assert outsider.api.get(url).status_code == 404
    assert outsider.api.get("/runs").json()["total"] == 0


def test_a_run_and_its_job_are_one_transaction(owner, database):
    with database.session() as db:
        runs.submit(db, db.get(User, owner.id), parse_problem(TRANSLATORS))
        db.rollback()
    assert (jobs(database), owner.api.get("/runs").json()["total"]) == (0, 0)
    owner.api.post("/runs", json=TRANSLATORS)
    assert jobs(database) == 1


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"kind": "magic"}, "kind"),
        ({"absences": 15}, "absences: "),
        ({"colour": "red"}, "colour: There is no such field."),
        ({"tasks": [{"name": "A"}, {"name": "A"}]}, "tasks[1].name: "),
        ({"workers": [{"name": "A", "hours": 1, "skills": {"Dutch": 1}}]}, "workers[0].skills: "),
        ({"time_limit": 80_000}, "time_limit: Allow at most"),
    ],
)
def test_a_bad_document_is_refused_with_its_place(owner, database, change, said):
    answer = owner.api.post("/runs", json=TRANSLATORS | change)
    assert answer.status_code == 422
    assert said in answer.json()["detail"]
    assert jobs(database) == 0


def test_a_repeated_key_is_refused(owner):
    body = json.dumps(TRANSLATORS).replace('{"Spanish": 1}', '{"Spanish": 1, "Spanish": 2}')
    answer = owner.api.post("/runs", content=body, headers={"Content-Type": "application/json"})
    assert (answer.status_code, "twice" in answer.text) == (422, True)


def test_a_waiting_run_is_cancelled_at_once_and_can_then_be_deleted(owner):
    url = f"/runs/{owner.api.post('/runs', json=TRANSLATORS).json()['id']}"
    assert owner.api.delete(url).status_code == 409
    assert owner.api.post(f"{url}/cancel").json()["state"] == "cancelled"
    assert owner.api.delete(url).status_code == 204


def test_runs_per_user_are_capped(owner, outsider, monkeypatch):
    monkeypatch.setenv("SKILLMIX_ACTIVE_RUNS_PER_USER", "2")
    assert [owner.api.post("/runs", json=TRANSLATORS).status_code for _ in range(3)] == [
        202,
        202,
        429,
    ]
    assert outsider.api.post("/runs", json=TRANSLATORS).status_code == 202


def test_a_run_is_out_of_date_only_when_what_it_read_changes(owner, team, person):
    url = f"/runs/{team.ask('stress-test')['id']}"
    team.add_member(person(), "viewer")
    assert owner.api.get(url).json()["outdated"] is False
    owner.api.patch(f"{team.url}/workers/{team.workers['Ana']}", json={"hours": 80})
    assert owner.api.get(url).json()["outdated"] is True
    assert "The team has changed since" in owner.web.get(f"{team.url}/cover").text
