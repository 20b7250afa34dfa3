import json
import zipfile
from contextlib import closing

import pytest
from sqlalchemy import select, text

from app.config import Settings
from app.db.backup import revision_of, write_backup
from app.db.migrate import migrate
from app.db.restore import restore_backup
from app.db.session import Database, all_tables
from app.errors import Refusal
from app.main import create_app
from app.services import attempts, first_start
from tests.operations.installation import new_token, submit
from tests.operations.problems import QUICK
from tests.world import Person, Team, new_database, solve_queued


def contents(database):
    with database.engine.connect() as connection:
        return {
            name: connection.execute(
                select(*(column for column in table.c if column.name != "job_id")).order_by(
                    *table.primary_key
                )
            ).all()
            for name, table in all_tables().tables.items()
        }


@pytest.fixture
def blank(postgres):
    with closing(Database(new_database(postgres))) as database:
        yield database


@pytest.fixture
def backup(database, team, tmp_path):
    write_backup(database, tmp_path / "backup")
    return tmp_path / "backup"


def rewritten(backup, member, change):
    copy = backup.with_name("changed")
    with zipfile.ZipFile(backup) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return copy


def test_everything_moves_to_an_outside_postgres_and_back(
    database, owner, outside, blank, tmp_path
):
    with database.transaction() as db:
        first_start.prepare(db, demo=True)
    Team(owner, "Zoë's \\N \\. 山田").fill({"O'Neil": {"Lathe": 3}})
    submit(owner.api, QUICK)
    solve_queued(database)
    with closing(Database(outside.new_database())) as company:
        for source, target in ((database, company), (company, blank)):
            write_backup(source, tmp_path / "backup")
            restore_backup(target, tmp_path / "backup", overwrite=False)
    assert contents(blank) == contents(database)
    newcomer = Person(create_app(Settings(), blank), blank, "new@example.org")
    assert Team(newcomer, "Made after the restore").id > max(
        t.id for t in contents(database)["teams"]
    )


def test_waiting_run_is_queued_again_after_a_restore(database, owner, blank, tmp_path):
    submit(owner.api, QUICK)
    write_backup(database, tmp_path / "backup")
    restore_backup(blank, tmp_path / "backup", overwrite=False)
    with blank.transaction() as db:
        attempts.recover(db, Settings())
        assert db.scalar(text("SELECT count(*) FROM procrastinate_jobs")) == 1


def test_restore_overwrites_only_when_asked(database, owner, backup):
    before = contents(database)
    Team(owner, "Newer")
    with pytest.raises(Refusal, match="--overwrite"):
        restore_backup(database, backup, overwrite=False)
    assert len(contents(database)["teams"]) == 2
    restore_backup(database, backup, overwrite=True)
    assert contents(database) == before


@pytest.mark.parametrize(
    ("member", "change", "cause"),
    [
        ("tables/skills.tsv", lambda rows: rows.partition(b"\n")[2], "damaged"),
        ("tables/workers.tsv", lambda rows: b"x" + rows, "did not take"),
        ("manifest.json", lambda _: b"{}", "not a backup"),
        ("manifest.json", lambda old: json.dumps(json.loads(old) | {"revision": "x"}), "newer"),
    ],
)
def test_bad_backup_changes_nothing(database, owner, backup, member, change, cause):
    Team(owner, "Newer")
    before = contents(database)
    with pytest.raises(Refusal, match=cause):
        restore_backup(database, rewritten(backup, member, change), overwrite=True)
    assert contents(database) == before


def test_backup_of_an_earlier_schema_is_migrated(postgres, database, blank, tmp_path):
    with closing(Database(new_database(postgres))) as earlier:
        migrate(earlier, "0001")
        write_backup(earlier, tmp_path / "backup")
    restore_backup(blank, tmp_path / "backup", overwrite=False)
    with blank.engine.connect() as restored, database.engine.connect() as present:
        assert revision_of(restored) == revision_of(present)


def test_empty_database_does_not_replace_a_good_backup(blank, backup):
    good = backup.read_bytes()
    with pytest.raises(Refusal, match="nothing to back up"):
        write_backup(blank, backup)
    assert backup.read_bytes() == good


def test_commands_move_an_embedded_database(embedded_site, site, tmp_path):
    token = new_token(embedded_site)
    assert embedded_site.run("backup", tmp_path / "my backup").returncode == 0
    assert (tmp_path / "my backup").stat().st_mode & 0o077 == 0
    server = site.serve()
    api = site.api(server, token)
    assert api.get("/teams").status_code == 401
    assert "users: 1" in site.run("restore", tmp_path / "my backup").stdout
    assert api.get("/teams").status_code == 200
    assert site.run("restore", tmp_path / "my backup").returncode == 2
