from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import insert, text

from app.config import Settings
from app.db.migrate import is_ours, migrate
from app.db.models.members import Membership
from app.db.session import Database, all_tables
from app.errors import Refusal
from app.main import create_app
from tests.world import Person, new_database

EARLY_TEAM = """
INSERT INTO teams (id, name, timezone, currency, cover_level, level_productivity, absences,
    absence_rate, is_sample, version)
    VALUES (1, 'Early', 'UTC', '', 3, '{0,0,1,1,1}', 1, 0, false, 1);
INSERT INTO tasks (team_id, id, name, training_cost, weight, version)
    VALUES (1, 1, 'Cutting', 1, 1, 1);
INSERT INTO workers (team_id, id, name, hours, archived, version)
    VALUES (1, 1, 'Ana', 90, false, 1);
INSERT INTO skills (team_id, worker_id, task_id, level, version) VALUES (1, 1, 1, 4, 1);
INSERT INTO products (team_id, id, name, max_share, version) VALUES (1, 1, 'Shirt', 1, 1);
INSERT INTO product_steps (team_id, product_id, task_id, hours) VALUES (1, 1, 1, 2)
"""


def test_migrations_from_empty_give_the_models_schema(database):
    with database.engine.connect() as connection:
        options = {"include_name": is_ours, "compare_server_default": True}
        context = MigrationContext.configure(connection, opts=options)
        assert compare_metadata(context, all_tables()) == []


def test_a_populated_database_of_an_earlier_schema_opens_whole(postgres):
    with closing(Database(new_database(postgres))) as database:
        migrate(database, "0002")
        with database.transaction() as db:
            db.execute(text(EARLY_TEAM))
        migrate(database)
        owner = Person(create_app(Settings(), database), database, "early@example.org")
        with database.transaction() as db:
            db.execute(insert(Membership).values(team_id=1, user_id=owner.id, role="owner"))
        kept = owner.api.get("/teams/1/export").json()
    assert (kept["team"]["weekend"], kept["team"]["week_start"]) == ([5, 6], None)
    assert (kept["team"]["offer_usual_rules"], kept["roster"]["typed_rules"]) == (True, [])
    assert (kept["workers"][0]["hours"], kept["workers"][0]["contract_hours"]) == (90, None)
    assert [kept["team"][n] for n in ("sharing", "interval", "roster_goal")] == [
        None,
        None,
        "utility",
    ]
    assert kept["workers"][0]["skills"]["Cutting"]["level"] == 4
    assert kept["products"] == [{"name": "Shirt", "hours": {"Cutting": 2}, "max_share": 1}]


def test_a_newer_schema_is_left_alone(postgres):
    with closing(Database(new_database(postgres))) as database:
        migrate(database, "0001")
        with database.transaction() as db:
            db.execute(text("UPDATE alembic_version SET version_num = '9999'"))
        with pytest.raises(Refusal, match="newer Skillmix"):
            migrate(database)
