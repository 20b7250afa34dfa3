"""The database that the settings name: an outside Postgres, or else the embedded one."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

from sqlalchemy.exc import DBAPIError

from app.config import Settings
from app.db import embedded
from app.db.migrate import migrate
from app.db.session import Database
from app.errors import Refusal


@contextmanager
def open_database(settings: Settings, *, migrated: bool = True) -> Iterator[Database]:
    with ExitStack() as stack:
        if settings.database_url:
            url = settings.database_url.replace("postgresql+psycopg://", "postgresql://", 1)
        else:
            data_dir = settings.data_dir or embedded.default_data_dir()
            url = stack.enter_context(embedded.running(data_dir))
        database = stack.enter_context(closing(Database(url)))
        try:
            database.engine.connect().close()
        except DBAPIError as error:
            raise Refusal(f"The database cannot be reached: {error.orig}") from error
        if migrated:
            migrate(database)
        yield database
