"""Users on a real `skillmix serve` while it solves, and then a team ten times the size."""

import argparse
import json
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import httpx
import numpy as np
import psutil
from fastapi.testclient import TestClient
from sqlalchemy import event

from app.config import Settings
from app.db.connect import open_database
from app.db.session import Database
from app.main import create_app
from benchmarks.load.team import LoadTeam, make_team
from benchmarks.load.users import CELL_EDIT, PAGES, Tally, browse, headers, request_for
from benchmarks.measure import CASES, print_table


@contextmanager
def serving(database: Database) -> Iterator[tuple[int, psutil.Process]]:
    with psutil.Popen(
        [sys.executable, "-m", "app", "serve", "--port", "0"],
        env=os.environ | {"SKILLMIX_DATABASE_URL": database.url},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as server:
        try:
            yield int(re.findall(r":(\d+)", server.stdout.readline())[0]), server
        finally:
            server.send_signal(signal.SIGINT)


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=30, help="length of each row's load")
    chosen = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as folder,
        open_database(Settings(data_dir=Path(folder), database_url=None)) as database,
    ):
        team, large = make_team(database, 100, 30, chosen.users), make_team(database, 1000, 30, 1)
        with serving(database) as (port, server):
            browse(port, team, 1, 3, 0)  # compiles the templates
            with solving(port, team):
                print_table(
                    "100 people by 30 tasks, during a solve (ms)",
                    [
                        "Users",
                        "Mean pause (s)",
                        "Requests",
                        "Errors",
                        "Page median",
                        "Page p95",
                        "Edit median",
                        "Edit p95",
                        "Web process (MB)",
                    ],
                    (
                        [
                            users,
                            pause,
                            *summary(browse(port, team, users, chosen.seconds, pause)),
                            server.memory_info().rss >> 20,
                        ]
                        for users, pause in (
                            (1, 0),
                            (chosen.users, 3),
                            (chosen.users, 1),
                            (chosen.users, 0),
                        )
                    ),
                )
            sizes = [browse(port, each, 1, chosen.seconds / 2, 0) for each in (team, large)]
            counts = [queries(database, each) for each in (team, large)]
            print_table(
                "One user, 100 against 1,000 people by 30 tasks",
                [
                    "Request",
                    "Median at 100 (ms)",
                    "Median at 1,000 (ms)",
                    "Queries at 100",
                    "Queries at 1,000",
                ],
                (
                    [
                        action.removeprefix("/") or "home",
                        *(f"{np.median(tally.milliseconds[action]):.0f}" for tally in sizes),
                        *(count[action] for count in counts),
                    ]
                    for action in (*PAGES, CELL_EDIT)
                ),
            )
            errors = sum(len(tally.errors) for tally in sizes)
            print(f"\nErrors: {errors}. Web process: {server.memory_info().rss >> 20} MB.")


if __name__ == "__main__":
    main()
