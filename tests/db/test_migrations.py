from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from app.config import Settings
from app.db.migrate import is_ours, migrate
from app.db.session import Database, all_tables
from app.errors import Refusal
from app.main import create_app
from tests.world import Person, Team, new_database


def test_migrations_from_empty_give_the_models_schema(database):
    with database.engine.connect() as connection:
        options = {"include_name": is_ours, "compare_server_default": True}
        context = MigrationContext.configure(connection, opts=options)
        assert compare_metadata(context, all_tables()) == []


def test_a_populated_database_of_an_earlier_schema_opens_whole(postgres):
    with closing(Database(new_database(postgres))) as database:
        migrate(database, "0002")
        owner = Person(create_app(Settings(), database), database, "early@example.org")
        team = Team(owner, "Early").fill({"Ana": {"Cutting": 4}}, {"Shirt": ({"Cutting": 2}, 1)})
        migrate(database)
        kept = owner.api.get(f"{team.url}/export").json()
    assert kept["workers"][0]["skills"]["Cutting"]["level"] == 4
    assert kept["products"] == [{"name": "Shirt", "hours": {"Cutting": 2}, "max_share": 1}]


def test_a_newer_schema_is_left_alone(postgres):
    with closing(Database(new_database(postgres))) as database:
        migrate(database, "0001")
        with database.transaction() as db:
            db.execute(text("UPDATE alembic_version SET version_num = '9999'"))
        with pytest.raises(Refusal, match="newer Skillmix"):
            migrate(database)
