"""People and teams for tests, made through the services that the product uses."""

import atexit
import uuid
from contextlib import ExitStack, contextmanager
from functools import cache, cached_property

import psycopg
from anyio.from_thread import start_blocking_portal
from fastapi.testclient import TestClient
from psycopg.conninfo import make_conninfo
from sqlalchemy import select

from app.db import audit
from app.db.models.accounts import User
from app.db.models.runs import Run
from app.problems.kinds import parse_problem
from app.services import (
    accounts,
    attempts,
    credentials,
    members,
    products,
    skills,
    tasks,
    teams,
    workers,
)
from app.services.access import open_team
from app.solvers.dispatch import solve

PASSWORD = "correct horse battery"


def new_database(server_url):
    """An empty database on that server, as a connection string."""
    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(server_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        connection.execute(f"ALTER DATABASE {name} SET synchronous_commit = off")
    return make_conninfo(server_url, dbname=name)


def solve_queued(database):
    """Do a worker's job in this process, for tests that are not about the worker."""
    with database.transaction() as db:
        for run_id in db.scalars(select(Run.id).filter_by(state="queued")).all():
            attempt = attempts.begin(db, run_id)
            result = solve(parse_problem(attempt.problem)).model_dump(mode="json")
            attempts.finish(db, attempt, "done", result, None)


@cache
def _event_loop():
    until_exit = ExitStack()
    atexit.register(until_exit.close)
    return until_exit.enter_context(start_blocking_portal())


def _client(*arguments, **options):
    """All share one event loop, as in a server. A loop per request would be slow."""
    client = TestClient(*arguments, **options)
    client.portal = _event_loop()
    return client


class Person:
    """An account, with `api` (a client below /api/v1) and `web` (a signed-in client)."""

    def __init__(self, app, database, email, *, is_admin=False, password=None):
        self.app, self.database, self.email = app, database, email
        with database.transaction() as db:
            user = accounts.create(
                db, accounts.AccountFields(email=email, is_admin=is_admin), password
            )
            self.id = user.id
            _, self.token = credentials.issue(db, user, "token", "Tests", None)
            _, self.session = credentials.issue(db, user, "session", "Tests", 1)

    @cached_property
    def api(self):
        headers = {"Authorization": f"Bearer {self.token}"}
        return _client(self.app, "http://testserver/api/v1", headers=headers)

    @cached_property
    def web(self):
        client = visitor(self.app)
        client.cookies.set("skillmix_session", self.session)
        return client


def visitor(app):
    """A client that is not signed in, and sends forms as a page of ours would."""
    return _client(app, headers={"X-CSRF-Token": "token"}, cookies={"skillmix_csrf": "token"})


class Team:
    """`url` is its path, both for pages and below /api/v1. Ids are kept by name."""

    def __init__(self, owner, name, **fields):
        self.owner = owner
        self.workers, self.tasks, self.products = {}, {}, {}
        with owner.database.transaction() as db:
            user = db.get(User, owner.id)
            self.id = teams.create(db, user, teams.TeamFields(name=name, **fields)).team.id
        self.url = f"/teams/{self.id}"

    @contextmanager
    def access(self):
        """The owner's hold on the team, committed on leaving."""
        with self.owner.database.transaction() as db:
            db.info[audit.AUTHOR] = self.owner.email
            yield open_team(db, db.get(User, self.owner.id), self.id)

    def add_member(self, person, role):
        with self.access() as access:
            members.add(access, members.MemberFields(email=person.email, role=role))
        return person

    def fill(self, levels, recipes=None):
        """Levels by person and task; (hours by task, largest share) by product."""
        with self.access() as access:
            for name, row in levels.items():
                self.workers[name] = workers.create(access, workers.WorkerFields(name=name)).id
                for task, level in row.items():
                    if task not in self.tasks:
                        self.tasks[task] = tasks.create(access, tasks.TaskFields(name=task)).id
                    change = skills.SkillChange(level=level)
                    skills.change(access, self.workers[name], self.tasks[task], change)
            for name, (hours, share) in (recipes or {}).items():
                fields = products.ProductFields(name=name, hours=hours, max_share=share)
                self.products[name] = products.create(access, fields).id
        return self

    def ask(self, kind, **options):
        """Start a run through the API, solve it, and return it."""
        started = self.owner.api.post(f"{self.url}/runs", json={"kind": kind, **options})
        assert started.status_code == 202, started.text
        solve_queued(self.owner.database)
        return self.owner.api.get(f"/runs/{started.json()['id']}").json()


def tiny_team(owner):
    """Small enough to check by hand: 160 hours each, and one person away."""
    return Team(owner, "Tiny team").fill(
        {
            "Ana": {"Cutting": 4, "Sewing": 3},
            "Ben": {"Sewing": 3, "Packing": 2},
            "Cho": {"Packing": 3},
            "Dev": {"Sewing": 3, "Cutting": 1},
        },
        {
            "Shirt": ({"Cutting": 1, "Sewing": 2, "Packing": 1}, 0.8),
            "Apron": ({"Cutting": 1, "Sewing": 1}, 0.5),
        },
    )
