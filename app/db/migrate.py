"""Bringing a database's schema up to date."""

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, select

from app import resources
from app.db.session import Database
from app.errors import Refusal

_MIGRATION_LOCK = 0x536B_4D69
_OLDEST_POSTGRES = 15


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option(
        "script_location", str(resources.folder("migrations")).replace("%", "%%")
    )
    return config


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Migrate in the connection's transaction. Of two at once, the second finds nothing to do."""
    if (connection.dialect.server_version_info or ()) < (_OLDEST_POSTGRES,):
        raise Refusal(f"Skillmix needs Postgres {_OLDEST_POSTGRES} or newer.")
    connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
    config = alembic_config(connection)
    current = MigrationContext.configure(connection).get_current_revision()
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    if current is not None and current not in known:
        raise Refusal("This database was written by a newer Skillmix. Upgrade Skillmix to open it.")
    command.upgrade(config, revision)


def migrate(database: Database, revision: str = "head") -> None:
    with database.engine.begin() as connection:
        upgrade(connection, revision)


def is_ours(name: str | None, kind: str, _parents: object) -> bool:
    """For comparing models with a schema: the queue's tables have no models."""
    return not (kind == "table" and (name or "").startswith("procrastinate_"))
