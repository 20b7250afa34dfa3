import itertools
import json

import psycopg

from tests.operations.installation import eventually, new_token


def small_team(api, name):
    team = f"/teams/{api.post('/teams', json={'name': name}).json()['id']}"
    task = api.post(f"{team}/tasks", json={"name": "Desk", "max_share": 0.4}).json()["id"]
    for person in ("Zoë", "Ben"):
        worker = api.post(f"{team}/workers", json={"name": person}).json()["id"]
        api.put(f"{team}/skills/{worker}/{task}", json={"level": 3}).raise_for_status()
    return team


def test_two_servers_and_three_workers_finish_60_runs_once_each_and_fairly(outside_site):
    site = outside_site
    site.set(stalled_after_seconds=30)
    servers = [site.serve(), site.serve()]
    token = new_token(site)
    clients = [site.api(server, token) for server in servers]
    busy, modest = small_team(clients[0], "Busy"), small_team(clients[1], "Modest")
    runs = [
        api.post(f"{team}/runs", json={"kind": "stress-test"}).raise_for_status().json()["id"]
        for team, api in zip([busy] * 55 + [modest] * 5, itertools.cycle(clients))
    ]
    workers = [site.start("worker") for _ in range(3)]

    def endings():
        lines = [line for worker in workers for line in worker.output.split("\n")[:-1]]
        found = [json.loads(line) for line in lines if '"run ended"' in line]
        return len(found) >= len(runs) and found

    assert sorted(line["run_id"] for line in eventually(endings, seconds=600)) == runs
    with psycopg.connect(site.environment["SKILLMIX_DATABASE_URL"], client_encoding="UTF8") as db:
        facts = "SELECT DISTINCT state, attempt, result->>'status' FROM runs"
        assert db.execute(facts).fetchall() == [("done", 1, "optimal")]
        first = [id for (id,) in db.execute("SELECT id FROM runs ORDER BY started_at LIMIT 20")]
    assert set(runs[55:]) <= set(first)
    for server, api in zip(servers, clients, strict=True):
        metrics = api.get(f"{server.address}/metrics").text
        assert 'skillmix_solve_seconds_count{kind="stress-test"} 60.0' in metrics
        assert "skillmix_queue_depth 0.0" in metrics
