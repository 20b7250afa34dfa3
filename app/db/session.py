"""Connecting to Postgres."""

from collections.abc import Iterator
from contextlib import contextmanager

import psycopg
from sqlalchemy import MetaData, create_engine, event
from sqlalchemy.orm import Session, sessionmaker

from app.db import audit
from app.db.base import Base
from app.discovery import modules_of

CONNECTIONS = 10
"""The most that one process opens through SQLAlchemy."""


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
            creator=lambda: psycopg.connect(url, connect_timeout=5),
            pool_size=CONNECTIONS,
            max_overflow=0,
            pool_pre_ping=True,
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
