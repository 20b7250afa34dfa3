import pytest
from sqlalchemy import text

from app.db.models.runs import Run
from tests.operations.installation import ended, eventually, is_gone, solver_of, submit
from tests.operations.problems import ENDLESS, QUICK, greedy


@pytest.fixture
def stored(database):
    def read(run):
        with database.transaction() as db:
            return db.get(Run, int(run.rpartition("/")[2]))

    return read


def test_killed_worker_leaves_no_process_and_another_finishes_its_run(site, owner, stored):
    doomed = site.start("worker")
    run = submit(owner.api, ENDLESS)
    eventually(lambda: stored(run).progress)
    solver_of(doomed.process).suspend()  # like one deep in native code, it cannot end itself
    family = doomed.family()
    heir = site.start("worker")
    doomed.process.kill()
    eventually(lambda: all(map(is_gone, family)))
    eventually(lambda: stored(run).attempt == 2 and stored(run).progress)
    owner.api.post(f"{run}/cancel")
    assert ended(owner.api, run)["result"]["kind"] == ENDLESS["kind"]
    heir.says('"run ended"')


def test_worker_that_was_only_frozen_cannot_overwrite_the_result(site, owner, stored):
    sleeper = site.start("worker")
    run = submit(owner.api, ENDLESS)
    eventually(lambda: stored(run).progress)
    solver = solver_of(sleeper.process)
    sleeper.process.suspend()
    site.start("worker")
    eventually(lambda: stored(run).attempt == 2)
    owner.api.post(f"{run}/cancel")
    first = ended(owner.api, run)
    sleeper.process.resume()
    sleeper.says('"run ended"')
    assert owner.api.get(run).json() == first
    assert is_gone(solver)


def test_run_that_outlives_every_worker_fails_after_the_last_try(site, owner, stored):
    site.set(max_attempts=2)
    run = submit(owner.api, ENDLESS)
    server = site.serve(workers=1)

    def worker():
        return next((child for child in server.process.children() if not is_gone(child)), None)

    for attempt in (1, 2):
        eventually(lambda number=attempt: stored(run).attempt == number)
        worker().kill()
    assert "each of 2 tries" in ended(owner.api, run)["error"]
    assert ended(owner.api, submit(owner.api, QUICK))["state"] == "done"


def test_worker_outlives_a_killed_solver_and_hands_its_run_back_on_ctrl_c(site, owner, stored):
    worker = site.start("worker")
    run = submit(owner.api, ENDLESS)
    eventually(lambda: stored(run).progress)
    solver_of(worker.process).kill()
    assert "ended without an answer" in ended(owner.api, run)["error"]

    run = submit(owner.api, ENDLESS)
    eventually(lambda: stored(run).progress)
    family = worker.family()
    assert worker.press_ctrl_c() == 0
    assert (stored(run).state, stored(run).attempt) == ("queued", 0)
    eventually(lambda: all(map(is_gone, family)))
    assert "Traceback" not in worker.output


def test_solve_over_its_memory_cap_fails_alone(site, owner):
    site.set(solver_memory_mb=160)
    worker = site.start("worker")
    run = ended(owner.api, submit(owner.api, greedy()))
    assert run["state"] == "failed" and "its 160 MB of memory" in run["error"]
    assert ended(owner.api, submit(owner.api, QUICK))["state"] == "done"
    assert not is_gone(worker.process)


def test_today_does_not_wait_behind_a_long_solve(site, owner, stored):
    site.start("worker")
    long, waiting = submit(owner.api, ENDLESS), submit(owner.api, ENDLESS)
    eventually(lambda: stored(long).progress)
    assert ended(owner.api, submit(owner.api, QUICK))["state"] == "done"
    assert (stored(long).state, stored(waiting).state) == ("running", "queued")


def test_failed_heartbeats_are_logged_and_resume_without_costing_the_run(
    site, owner, stored, database
):
    site.set(stalled_after_seconds=600)
    worker = site.start("worker")
    run = submit(owner.api, ENDLESS)
    eventually(lambda: stored(run).progress)

    def ask(query):
        with database.transaction() as db:
            answer = db.execute(text(query))
            return answer.scalar() if answer.returns_rows else None

    lanes = "procrastinate_workers"
    ask(f"ALTER TABLE {lanes} ADD CONSTRAINT jammed CHECK (false) NOT VALID")
    try:
        worker.says(r"(?s)(heartbeat failed[^\n]*jammed.*){2}")
    finally:
        ask(f"ALTER TABLE {lanes} DROP CONSTRAINT jammed")
    mended = ask("SELECT now()")
    eventually(lambda: ask(f"SELECT count(*) FROM {lanes} WHERE last_heartbeat > '{mended}'") == 2)
    worker.says("heartbeat resumed")
    assert (stored(run).state, stored(run).attempt) == ("running", 1)
