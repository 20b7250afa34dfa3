"""Alembic's entry point. `skillmix` passes its own connection; `alembic` uses the settings."""

from alembic import context
from sqlalchemy import Connection

from app.config import load_settings
from app.db.connect import open_database
from app.db.migrate import is_ours
from app.db.session import all_tables


def run(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=all_tables(), include_name=is_ours)
    with context.begin_transaction():
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    with open_database(load_settings(), migrated=False) as database, database.engine.begin() as own:
        run(own)
