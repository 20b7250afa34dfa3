"""A roster is published, and each of the staff opens their page on a phone with an empty cache."""

import random
import re
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from datetime import timedelta
from http.client import HTTPConnection

import numpy as np

from app.db.session import Database
from app.services import credentials, members, workers
from app.services.access import open_own, open_team
from app.services.demand import shifts
from app.services.roster import drafts, leave
from app.services.roster.documents import Frame
from app.services.staff import asking, own_shifts
from benchmarks.load.server import cpu_seconds, serving
from benchmarks.load.team import LoadTeam, make_team
from benchmarks.load.users import headers
from benchmarks.measure import print_table

_DAYS = 28
_SHIFTS = {"Early": ("06:00", "14:00"), "Late": ("14:00", "22:00"), "Night": ("22:00", "06:00")}
_BREAK = {"minutes": 30, "earliest": 180, "latest": 300}
_LEAVE_ONE_IN, _OFFERS_ONE_IN = 3, 15
_FONT = "/static/vendor/inter/inter-latin-wght-normal.woff2"


@dataclass(frozen=True)
class Visit:
    page: float
    whole: float
    """With its styles, scripts and font. Both in milliseconds."""
    is_right: bool


def publish(database: Database, team: LoadTeam) -> list[str]:
    """Four weeks of five days on and two off, with some leave and offers. Gives sessions."""
    with database.transaction() as db:
        owner = credentials.authenticate(db, "token", team.token).user
        access = open_team(db, owner, int(team.url.split("/")[-1]))
        day = [
            {"name": n, "start": a, "end": b, "breaks": [_BREAK]} for n, (a, b) in _SHIFTS.items()
        ]
        worked = shifts.replace(access, shifts.Shifts.model_validate({"shifts": day}))
        people = workers.listing(access)
        on_duty = {
            person.name: [3 * day + n % 3 for day in range(_DAYS) if (day + n) % 7 < 5]
            for n, person in enumerate(people)
        }
        frame = Frame.of_days(access.team.today + timedelta(1), _DAYS, worked, "utility", 0)
        roster = drafts.create(access, frame, on_duty)
        drafts.publish(
            access, roster.id, drafts.Publication(despite_broken_rules=True, version=None)
        )
        sessions = []
        for n, person in enumerate(people):
            new = members.MemberFields(
                email=f"staff{n}@example.org", role="staff", worker=person.id
            )
            user = members.add(access, new)[0].user
            sessions.append(credentials.issue(db, user, "session", "Load", 1)[1])
            if n % _LEAVE_ONE_IN == 0:
                free = frame.first + timedelta((5 - n) % 7)
                leave.add(access, leave.LeaveFields(worker=person.name, first=free, last=free))
            if n % _OFFERS_ONE_IN == 0:
                own = open_own(db, user, access.team.id)
                given = own_shifts.listing(own)[n % 20]
                asking.offer_swap(own, asking.SwapOffer(date=given.date, shift=given.shift))
        return sessions


def visit(port: int, team: LoadTeam, session: str) -> Visit:
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:

        def get(path: str) -> tuple[int, bytes]:
            connection.request("GET", path, headers=headers(session) | {"Accept-Encoding": "gzip"})
            answer = connection.getresponse()
            return answer.status, answer.read()

        started = time.perf_counter()
        status, page = get(f"{team.url}/me")
        shown = time.perf_counter()
        files = {_FONT, *re.findall(r'"(/static/[^"]+)"', page.decode())}
        statuses = {status, *(get(path)[0] for path in files)}
        is_right = statuses == {200} and page.count(b" colleagues</summary>") == _DAYS * 5 // 7
        return Visit(1000 * (shown - started), 1000 * (time.perf_counter() - started), is_right)


def arrive(port: int, team: LoadTeam, sessions: list[str], within: float) -> list[Visit]:
    """Each at a random moment, whatever the server is doing then."""
    chance, began = random.Random(0), time.monotonic()
    moments = sorted(chance.uniform(0, within) for _ in sessions)
    with ThreadPoolExecutor(len(sessions)) as crowd:
        visits = []
        for moment, session in zip(moments, sessions, strict=True):
            time.sleep(max(began + moment - time.monotonic(), 0))
            visits.append(crowd.submit(visit, port, team, session))
        return [one.result() for one in visits]


def after_publishing(database: Database, people: int, within: float) -> None:
    team = make_team(database, people, 30, 1)
    sessions = publish(database, team)
    with serving(database) as (port, server):
        visit(port, team, sessions[0])  # compiles the templates

        def row(label: str, alone: bool) -> list[object]:
            before = cpu_seconds(server)
            visits = (
                [visit(port, team, sessions[0]) for _ in range(30)]
                if alone
                else arrive(port, team, sessions, within)
            )
            times = [one.page for one in visits], [one.whole for one in visits]
            return [
                *(label, len(visits), sum(not one.is_right for one in visits)),
                *(f"{np.percentile(each, rank):.0f}" for each in times for rank in (50, 95)),
                f"{1000 * (cpu_seconds(server) - before) / len(visits):.0f}",
            ]

        print_table(
            f"{people} staff, four weeks published (ms)",
            [
                *("Who", "Visits", "Errors", "Page median", "Page p95"),
                *("With its files, median", "With its files, p95", "CPU a visit"),
            ],
            (row(*load) for load in (("One alone", True), (f"All within {within:g} s", False))),
        )
