"""Connecting to Postgres."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import psycopg
from psycopg.types.json import set_json_dumps
from sqlalchemy import MetaData, create_engine, event
from sqlalchemy.orm import Session, sessionmaker

from app.db import audit
from app.db.base import Base
from app.discovery import modules_of

CONNECTIONS = 10
"""The most that one process opens through SQLAlchemy."""
CONNECTION_OPTIONS: dict[str, Any] = {
    "client_encoding": "UTF8",
    "connect_timeout": 5,
    # A server that vanishes without closing its connections is noticed within about 20 seconds.
    "keepalives_idle": 10,
    "keepalives_interval": 3,
    "keepalives_count": 3,
    "tcp_user_timeout": 20_000,
}
_dumps = partial(json.dumps, ensure_ascii=False)


def _connect(url: str) -> psycopg.Connection[Any]:
    connection = psycopg.connect(url, **CONNECTION_OPTIONS)
    connection.execute("SET DateStyle = ISO")  # the only style that psycopg reads
    connection.commit()
    # A database in SQL_ASCII cannot look inside JSON that has escapes for non-ASCII letters.
    set_json_dumps(_dumps, connection)
    return connection


def all_tables() -> MetaData:
    modules_of("app.db.models")
    return Base.metadata


class Database:
    """One Postgres database, named by a libpq URL."""

    def __init__(self, url: str) -> None:
        all_tables()
        self.url = url
        self.engine = create_engine(
            "postgresql+psycopg://",
            creator=lambda: _connect(url),
            pool_size=CONNECTIONS,
            max_overflow=0,
            pool_pre_ping=True,
            query_cache_size=2000,  # the pages have more statements than the default holds
            hide_parameters=True,  # staff records stay out of the logs
        )
        self.session = sessionmaker(self.engine, expire_on_commit=False)
        event.listen(self.session, "before_flush", audit.note_deletions)
        event.listen(self.session, "after_flush", audit.write_history)

    @contextmanager
    def transaction(self) -> Iterator[Session]:
        """A session that commits on leaving, or rolls back on an exception."""
        with self.session() as db:
            yield db
            db.commit()

    def close(self) -> None:
        self.engine.dispose()
