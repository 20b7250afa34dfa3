"""Simulated users. They use http.client, which leaves the processor to the server."""

import random
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException

from benchmarks.load.team import LoadTeam

PAGES = ("", "/skills", "/people", "/tasks", "/products", "/cover", "/training", "/runs")
CELL_EDIT = "cell edit"
_EDIT_SHARE = 0.2


@dataclass
class Tally:
    milliseconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)


def headers(session: str) -> dict[str, str]:
    return {
        "Cookie": f"skillmix_session={session}; skillmix_csrf=load",
        "X-CSRF-Token": "load",
        "Content-Type": "application/x-www-form-urlencoded",
    }


def request_for(action: str, team: LoadTeam, chance: random.Random) -> tuple[str, str, str | None]:
    """Method, path and body."""
    if action != CELL_EDIT:
        return "GET", team.url + action, None
    cell = f"{chance.choice(team.worker_ids)}/{chance.choice(team.task_ids)}"
    return "POST", f"{team.url}/skills/{cell}/level", f"level={chance.randint(1, 4)}"


def browse(port: int, team: LoadTeam, users: int, seconds: float, pause: float) -> Tally:
    """Each user opens a page or edits a cell, waits `pause` seconds on average, and goes on."""
    tally, end = Tally(), time.monotonic() + seconds

    def user(number: int) -> None:
        chance = random.Random(number)
        connection = HTTPConnection("127.0.0.1", port, timeout=60)
        while time.monotonic() < end:
            time.sleep(chance.uniform(0, 2 * pause))
            action = CELL_EDIT if chance.random() < _EDIT_SHARE else chance.choice(PAGES)
            started = time.perf_counter()
            try:
                request = request_for(action, team, chance)
                connection.request(*request, headers(team.sessions[number]))
                answer = connection.getresponse()
                answer.read()
                if answer.status != 200:
                    tally.errors.append(f"{action}: {answer.status}")
            except (OSError, HTTPException) as error:
                tally.errors.append(f"{action}: {error!r}")
                connection.close()
            tally.milliseconds[action].append(1000 * (time.perf_counter() - started))
        connection.close()

    with ThreadPoolExecutor(users) as crowd:
        list(crowd.map(user, range(users)))
    return tally
