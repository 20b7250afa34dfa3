"""Writing a backup: a zip file with a manifest, and each table in the text format of COPY.

It holds no schema and nothing of one Postgres version: a restore builds the tables by running the
migrations up to the manifest's revision. The queue is left out; workers refill it from the runs.
"""

import os
import tempfile
from pathlib import Path
from typing import Any, Literal
from zipfile import ZIP_DEFLATED, ZipFile

import psycopg
from alembic.runtime.migration import MigrationContext
from psycopg import sql
from pydantic import AwareDatetime, BaseModel
from sqlalchemy import Connection

from app.db.base import now
from app.db.session import Database
from app.errors import Refusal

MANIFEST = "manifest.json"
Cursor = psycopg.Cursor[Any]


class StoredTable(BaseModel):
    name: str
    columns: list[str]
    rows: int = 0

    @property
    def member(self) -> str:
        return f"tables/{self.name}.tsv"

    def copy_statement(self, direction: sql.SQL) -> sql.Composed:
        columns = sql.SQL(", ").join(map(sql.Identifier, self.columns))
        return sql.SQL("COPY {} ({}) {}").format(sql.Identifier(self.name), columns, direction)


class Manifest(BaseModel):
    format: Literal["skillmix-backup-1"] = "skillmix-backup-1"
    made_at: AwareDatetime
    revision: str
    tables: list[StoredTable]
    sequences: dict[str, int]

    @property
    def summary(self) -> str:
        rows = {table.name: table.rows for table in self.tables}
        counts = (f"{name}: {rows.get(name, 0):,}" for name in ("users", "teams", "runs"))
        return f"{sum(rows.values()):,} rows ({', '.join(counts)})"


def write_backup(database: Database, path: Path) -> Manifest:
    """Readable by its owner only. An older file is replaced only once the new one is whole."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".skillmix-") as folder:
            draft = Path(folder, "backup")
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                with ZipFile(file, "w", ZIP_DEFLATED) as archive:
                    manifest = _fill(archive, database)
                os.fsync(file)
            draft.replace(path)
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror}.") from error
    return manifest


def _fill(archive: ZipFile, database: Database) -> Manifest:
    snapshot = database.engine.execution_options(isolation_level="REPEATABLE READ")
    with snapshot.begin() as connection:
        revision = revision_of(connection)
        if revision is None:
            raise Refusal(
                "This database holds nothing of Skillmix, so there is nothing to back up. "
                "Check SKILLMIX_DATA_DIR or SKILLMIX_DATABASE_URL."
            )
        cursor = portable_cursor(connection)
        tables = data_tables(cursor)
        for table in tables:
            with (
                archive.open(table.member, "w", force_zip64=True) as member,
                cursor.copy(table.copy_statement(sql.SQL("TO STDOUT"))) as rows,
            ):
                for row in rows:
                    member.write(row)
            table.rows = cursor.rowcount
        cursor.execute(
            "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema"
            " AND last_value IS NOT NULL AND NOT starts_with(sequencename, 'procrastinate_')"
        )
        sequences = dict(cursor.fetchall())
    manifest = Manifest(made_at=now(), revision=revision, tables=tables, sequences=sequences)
    archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def portable_cursor(connection: Connection) -> Cursor:
    """In the connection's transaction, with values spelled alike however the server is set."""
    cursor: Cursor = connection.connection.cursor()  # type: ignore[assignment]
    cursor.execute(
        "SET LOCAL TimeZone = UTC; SET LOCAL IntervalStyle = iso_8601;"
        "SET LOCAL extra_float_digits = 3; SET LOCAL statement_timeout = 0"
    )
    return cursor


def data_tables(cursor: Cursor) -> list[StoredTable]:
    """From the catalogue and not the models, since the schema may be an earlier release's."""
    cursor.execute(
        "SELECT table_name::text, array_agg(column_name::text ORDER BY ordinal_position)"
        " FROM information_schema.columns JOIN information_schema.tables"
        " USING (table_schema, table_name)"
        " WHERE table_schema = current_schema AND table_type = 'BASE TABLE'"
        " AND is_generated = 'NEVER' AND table_name <> 'alembic_version'"
        " AND NOT starts_with(table_name, 'procrastinate_') GROUP BY 1 ORDER BY 1"
    )
    return [StoredTable(name=name, columns=columns) for name, columns in cursor.fetchall()]
