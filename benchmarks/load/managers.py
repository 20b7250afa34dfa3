"""Managers on their pages: a crowd of them during a solve, and one on a large team."""

import json
import random
import time
from collections.abc import Iterator
from contextlib import contextmanager

import httpx
import numpy as np
from fastapi.testclient import TestClient
from sqlalchemy import event

from app.config import Settings
from app.db.session import Database
from app.main import create_app
from benchmarks.load.server import cpu_seconds, serving
from benchmarks.load.team import LoadTeam, make_team
from benchmarks.load.users import CELL_EDIT, PAGES, Tally, browse, headers, request_for
from benchmarks.measure import CASES, print_table


@contextmanager
def solving(port: int, team: LoadTeam) -> Iterator[None]:
    problem = json.loads((CASES / "roster-112.json").read_text()) | {"time_limit": 3600}
    bearer = {"Authorization": f"Bearer {team.token}"}
    base = f"http://127.0.0.1:{port}/api/v1"
    with httpx.Client(base_url=base, headers=bearer, timeout=60, trust_env=False) as api:
        # Enough of them that the worker goes from one to the next until the load has ended.
        runs = [api.post("/runs", json=problem).raise_for_status().json()["id"] for _ in range(60)]
        while api.get(f"/runs/{runs[0]}").json()["state"] == "queued":
            time.sleep(0.2)
        yield
        assert api.get(f"/runs/{runs[-1]}").json()["state"] == "queued", "The solves ran out."
        for run in reversed(runs):
            api.post(f"/runs/{run}/cancel")


def summary(tally: Tally) -> list[object]:
    pages = [spent for page in PAGES for spent in tally.milliseconds[page]]
    edits = tally.milliseconds[CELL_EDIT]
    figures = (f"{np.percentile(times, rank):.0f}" for times in (pages, edits) for rank in (50, 95))
    return [len(pages) + len(edits), len(tally.errors), *figures]


def queries(database: Database, team: LoadTeam) -> dict[str, int]:
    """Statements per request, counted in this process."""
    client = TestClient(create_app(Settings(), database), headers=headers(team.sessions[0]))
    statements, counts = [], {}
    event.listen(database.engine, "before_cursor_execute", lambda *_: statements.append(None))
    for action in (*PAGES, CELL_EDIT):
        method, path, body = request_for(action, team, random.Random(0))
        client.request(method, path, content=body and "level=0")  # so that the edit is a change
        statements.clear()
        client.request(method, path, content=body).raise_for_status()
        counts[action] = len(statements)
    return counts


def crowd(database: Database, users: int, seconds: float) -> None:
    team = make_team(database, 100, 30, users)
    with serving(database) as (port, server):

        def row(count: int, pause: float, length: float) -> list[object]:
            before = cpu_seconds(server)
            tally = browse(port, team, count, length, pause)
            each = (cpu_seconds(server) - before) / sum(map(len, tally.milliseconds.values()))
            return [
                count,
                pause,
                *summary(tally),
                f"{1000 * each:.1f}",
                server.memory_info().rss >> 20,
            ]

        browse(port, team, 1, 3, 0)  # compiles the templates
        loads = (
            (1, 0, seconds / 4),
            (users, 1, seconds),
            (users, 3, seconds / 2),
            (users, 0, seconds / 4),
        )
        with solving(port, team):
            print_table(
                "100 people by 30 tasks, during a solve (ms)",
                [
                    *("Users", "Mean pause (s)", "Requests", "Errors"),
                    *("Page median", "Page p95", "Edit median", "Edit p95"),
                    *("CPU a request", "Web process (MB)"),
                ],
                (row(*load) for load in loads),
            )


def sizes(database: Database, seconds: float) -> None:
    teams = make_team(database, 100, 30, 1), make_team(database, 1000, 30, 1)
    with serving(database) as (port, server):
        browse(port, teams[0], 1, 3, 0)
        tallies = [browse(port, team, 1, seconds / 3, 0) for team in teams]
        counts = [queries(database, team) for team in teams]
        print_table(
            "One user, 100 against 1,000 people by 30 tasks",
            [
                *("Request", "Median at 100 (ms)", "Median at 1,000 (ms)"),
                *("Queries at 100", "Queries at 1,000"),
            ],
            (
                [
                    action.removeprefix("/") or "home",
                    *(f"{np.median(tally.milliseconds[action]):.0f}" for tally in tallies),
                    *(count[action] for count in counts),
                ]
                for action in (*PAGES, CELL_EDIT)
            ),
        )
        errors = sum(len(tally.errors) for tally in tallies)
        print(f"\nErrors: {errors}. Web process: {server.memory_info().rss >> 20} MB.")
