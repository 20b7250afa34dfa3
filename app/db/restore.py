"""Restoring a backup, in one transaction."""

import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import psycopg
from alembic.script import ScriptDirectory
from psycopg import sql
from pydantic import ValidationError
from sqlalchemy import Connection

from app.db.backup import MANIFEST, Cursor, Manifest, data_tables, portable_cursor, revision_of
from app.db.migrate import alembic_config, upgrade
from app.db.session import Database, all_tables
from app.errors import Refusal

_SIGNS_OF_USE = ("users", "teams", "runs")
_DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, ValidationError, OSError)
_UNCHANGED = "Nothing was changed."
_DROP_QUEUE = """
    SELECT format('DROP TABLE IF EXISTS %I CASCADE', tablename) FROM pg_tables
    WHERE schemaname = current_schema AND starts_with(tablename, 'procrastinate_')
    UNION ALL
    SELECT format('DROP FUNCTION IF EXISTS %I CASCADE', proname) FROM pg_proc
    WHERE pg_function_is_visible(oid) AND starts_with(proname, 'procrastinate_')
    UNION ALL
    SELECT format('DROP TYPE IF EXISTS %I CASCADE', typname) FROM pg_type
    WHERE pg_type_is_visible(oid) AND starts_with(typname, 'procrastinate_job_')
"""


def restore_backup(database: Database, path: Path, *, overwrite: bool) -> Manifest:
    try:
        with ZipFile(path) as archive, database.engine.begin() as connection:
            manifest = Manifest.model_validate_json(archive.read(MANIFEST))
            cursor = _make_room(connection, manifest.revision, overwrite)
            _load(cursor, archive, manifest)
            upgrade(connection)
            cursor.execute("UPDATE runs SET job_id = NULL WHERE job_id IS NOT NULL")
            cursor.execute("ANALYZE")
    except _DAMAGE as error:
        raise Refusal(
            f"{path} is damaged, or is not a backup that this release can read. {_UNCHANGED}"
        ) from error
    except psycopg.Error as error:
        cause = error.diag.message_primary or error
        raise Refusal(f"The database did not take {path}: {cause}. {_UNCHANGED}") from error
    return manifest


def _make_room(connection: Connection, revision: str, overwrite: bool) -> Cursor:
    """Leave empty tables, as they were at the backup's revision."""
    scripts = ScriptDirectory.from_config(alembic_config()).walk_revisions()
    if revision not in {script.revision for script in scripts}:
        raise Refusal(f"This backup is from a newer Skillmix. Upgrade first. {_UNCHANGED}")
    upgrade(connection)
    cursor = portable_cursor(connection)
    ours = sql.SQL(", ").join(map(sql.Identifier, all_tables().tables))
    cursor.execute(sql.SQL("LOCK {}").format(ours))
    if not overwrite and any(_has_rows(cursor, table) for table in _SIGNS_OF_USE):
        raise Refusal(
            f"This database already holds data. {_UNCHANGED} To replace all of it with the "
            "backup, add --overwrite."
        )
    if revision == revision_of(connection):
        cursor.execute(sql.SQL("TRUNCATE {}").format(ours))
    else:
        cursor.execute(sql.SQL("DROP TABLE alembic_version, {}").format(ours))
        for (statement,) in cursor.execute(_DROP_QUEUE).fetchall():
            cursor.execute(statement)
        upgrade(connection, revision)
    return cursor


def _has_rows(cursor: Cursor, table: str) -> bool:
    query = sql.SQL("SELECT FROM {} LIMIT 1").format(sql.Identifier(table))
    return cursor.execute(query).rowcount > 0


def _load(cursor: Cursor, archive: ZipFile, manifest: Manifest) -> None:
    # Another program's tables, in a schema that it shares with Skillmix, are left alone.
    empty = {table.name for table in data_tables(cursor) if not _has_rows(cursor, table.name)}
    with _references_checked_last(cursor, sorted(empty)):
        for table in (table for table in manifest.tables if table.name in empty):
            with archive.open(table.member) as rows:
                with cursor.copy(table.copy_statement(sql.SQL("FROM STDIN"))) as copy:
                    shutil.copyfileobj(rows, copy)
                if cursor.rowcount != table.rows:
                    raise BadZipFile(table.member)
    for name, last in manifest.sequences.items():
        # Never backwards: a sequence is not rolled back if the restore fails after all.
        cursor.execute(
            "SELECT setval(id, greatest(%s, pg_sequence_last_value(id)))"
            " FROM to_regclass(quote_ident(%s)) AS id WHERE id IS NOT NULL",
            (last, name),
        )


@contextmanager
def _references_checked_last(cursor: Cursor, tables: list[str]) -> Iterator[None]:
    """So that the tables load in any order, without a superuser's rights."""
    references = cursor.execute(
        "SELECT format('ALTER TABLE %%s DROP CONSTRAINT %%I', conrelid::regclass, conname),"
        " format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s', conrelid::regclass, conname,"
        " pg_get_constraintdef(oid))"
        " FROM pg_constraint WHERE contype = 'f' AND conrelid::regclass::text = ANY(%s)",
        (tables,),
    ).fetchall()
    for drop, _ in references:
        cursor.execute(drop)
    yield
    for _, add in references:
        cursor.execute(add)
