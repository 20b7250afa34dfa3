import itertools
import json
import socket
import threading
from contextlib import contextmanager, suppress

import httpx
import psutil
import psycopg

from tests.operations.installation import (
    ended,
    eventually,
    is_gone,
    new_token,
    reaches,
    solver_of,
    submit,
)
from tests.operations.problems import ENDLESS, QUICK


@contextmanager
def writing(api):
    """Makes teams without a pause. Yields the names acknowledged and the statuses seen."""
    acknowledged, statuses, done = [], set(), threading.Event()

    def write():
        for number in itertools.takewhile(lambda _: not done.wait(0.1), range(5000)):
            with suppress(httpx.TransportError):
                answer = api.post("/teams", json={"name": f"Team {number}"})
                statuses.add(answer.status_code)
                if answer.status_code == 201:
                    acknowledged.append(f"Team {number}")

    writer = threading.Thread(target=write)
    writer.start()
    try:
        eventually(lambda: len(acknowledged) >= 10)
        yield acknowledged, statuses
    finally:
        done.set()
        writer.join()


def team_names(api):
    pages = range(0, api.get("/teams").json()["total"], 1000)
    lists = (api.get("/teams", params={"limit": 1000, "offset": at}).json() for at in pages)
    return {team["name"] for found in lists for team in found["items"]}


def postmaster(site):
    record = site.folder / "my data/postgres/postmaster.pid"
    return psutil.Process(int(record.read_text().split()[0]))


def test_embedded_installation_survives_kills_and_stops_whole_on_ctrl_c(embedded_site):
    site = embedded_site
    server = site.serve(workers=1)
    token = new_token(site)
    api = site.api(server, token)
    with writing(api) as (acknowledged, statuses):
        postmaster(site).kill()
        server.says("postgres restarted")
        so_far = len(acknowledged)
        eventually(lambda: len(acknowledged) > so_far + 5)
        assert ended(api, submit(api, QUICK))["state"] == "done"

        everything = [*server.family(), postmaster(site)]
        server.process.kill()
        eventually(lambda: all(map(is_gone, everything)))
    assert statuses <= {201, 503}

    server = site.serve(workers=1)
    api = site.api(server, token)
    assert team_names(api) >= set(acknowledged)
    reaches(api, submit(api, ENDLESS), "running")
    everything = [*server.family(), postmaster(site)]
    assert server.press_ctrl_c() == 0
    assert is_gone(everything[-1])
    eventually(lambda: all(map(is_gone, everything)))
    assert all(json.loads(line) for line in server.output.splitlines()[1:])


def test_crash_of_an_outside_postgres_loses_no_write_and_no_solve(outside_site, outside):
    outside_site.set(stalled_after_seconds=12)
    server, worker = outside_site.serve(), outside_site.start("worker")
    api = outside_site.api(server, new_token(outside_site))
    run = submit(api, ENDLESS)
    eventually(lambda: api.get(run).json()["progress"])
    solver = solver_of(worker.process)
    with writing(api) as (acknowledged, statuses):
        outside.stop("immediate")
        try:
            page = api.get(f"{server.address}/sign-in")
            assert page.status_code == 503 and "database is away" in page.text
            assert api.get(f"{server.address}/readyz").status_code == 503
            assert api.get(f"{server.address}/healthz").status_code == 200
            worker.says("database away")
        finally:
            outside.start()
        so_far = len(acknowledged)
        eventually(lambda: len(acknowledged) > so_far + 5)
    assert statuses <= {201, 503}
    assert team_names(api) >= set(acknowledged)
    assert ended(api, submit(api, QUICK))["state"] == "done"
    assert not is_gone(solver)
    api.post(f"{run}/cancel")
    assert ended(api, run)["state"] == "cancelled"


def test_two_servers_that_start_at_once_migrate_once(outside_site):
    url = outside_site.environment["SKILLMIX_DATABASE_URL"]
    with psycopg.connect(url, autocommit=True) as watcher, psycopg.connect(url) as gate:
        # An uncommitted table of this name holds the first migration up until both have begun.
        gate.execute("CREATE TABLE procrastinate_workers ()")
        servers = [outside_site.serve(), outside_site.serve()]
        waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted"
        eventually(lambda: watcher.execute(waiting).fetchone() == (2,))
        gate.rollback()
        for server in servers:
            assert outside_site.api(server, "none").get(f"{server.address}/readyz").is_success
        assert watcher.execute("SELECT count(*) FROM alembic_version").fetchone() == (1,)


def test_port_in_use_is_refused_with_the_way_forward(site):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        second = site.run("serve", "--port", taken.getsockname()[1])
    assert second.returncode == 2
    assert "--port" in second.stderr and "Traceback" not in second.stderr
