"""A real Postgres, an application over it, and a tiny team with a member in each role."""

import gc
import uuid
from contextlib import closing

import pytest
from sqlalchemy import text

import app.garbage as _  # noqa: F401
from app.config import Settings
from app.db import embedded
from app.db.migrate import migrate
from app.db.session import Database, all_tables
from app.main import create_app
from tests.world import Person, Team, new_database, tiny_team


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """These folders start servers of their own: each goes to one process, ahead of the rest."""
    for item in items:
        if (folder := item.path.parent.name) in ("browser", "operations"):
            item.add_marker(pytest.mark.xdist_group(folder))


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session")
def postgres(tmp_path_factory):
    """The URL of a server on which tests may create databases."""
    with embedded.running(tmp_path_factory.mktemp("postgres")) as url:
        yield url


@pytest.fixture(scope="session")
def shared_database(postgres):
    with closing(Database(new_database(postgres))) as database:
        migrate(database)
        yield database


@pytest.fixture
def database(shared_database):
    """Migrated, and empty."""
    tables = [table.name for table in reversed(all_tables().sorted_tables)]
    with shared_database.transaction() as db:
        db.execute(
            text("; ".join(f"DELETE FROM {name}" for name in [*tables, "procrastinate_jobs"]))
        )
    return shared_database


@pytest.fixture(scope="session")
def app(shared_database):
    return create_app(Settings(), shared_database)


@pytest.fixture
def configure(app):
    """Gives the application other settings for one test."""
    usual = app.state.settings
    yield lambda **values: setattr(app.state, "settings", Settings(**values))
    app.state.settings = usual


@pytest.fixture
def person(app, database):
    """Makes someone with an account and no team."""
    return lambda name="someone", **flags: Person(
        app, database, f"{name}-{uuid.uuid4().hex[:6]}@example.org", **flags
    )


@pytest.fixture
def owner(person):
    return person("owner")


@pytest.fixture
def outsider(person):
    return person("outsider")


@pytest.fixture
def planner(person, team):
    return team.add_member(person("planner"), "planner")


@pytest.fixture
def viewer(person, team):
    return team.add_member(person("viewer"), "viewer")


@pytest.fixture
def empty_team(owner):
    return Team(owner, "New team")


@pytest.fixture
def team(owner):
    return tiny_team(owner)
