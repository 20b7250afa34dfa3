"""Export, backup, history and erasing reach every table.

A new table fails here until tests/every_table.py gives it a row, or it is listed with a reason.
"""

from collections import Counter
from contextlib import closing

import pytest
from sqlalchemy import String, select, text

from app.db.backup import write_backup
from app.db.base import Audited, Base
from app.db.restore import restore_backup
from app.db.session import Database, all_tables
from app.services.erasure import FREE_TEXT
from tests.every_table import MAIL, fill_every_table
from tests.operations.test_backup import contents
from tests.staff.ward import done
from tests.world import new_database

NOT_EXPORTED = {
    "memberships": "accounts belong to an installation",
    "calendar_feeds": "secret",
    "runs": "can be asked again",
    "changes": "a copy has a history of its own",
    "uploads": "waiting to be imported",
    "mails": "waiting to be sent",
    "lapse_warnings": "says only which mail was sent",
}
OTHERWISE_IN_A_COPY = {
    "roster_rules.terms",  # they hold the ids of shifts
    "rosters.outlook_key",  # read only of drafts
    "staff_requests.amendment_id",  # a copy undoes a change from the list of changes
}
TOLD_AS = {
    "amended_shifts": "published roster",
    "amendments": "published roster",
    "demand_history": "demand history",
    "demand_timings": "handling times and waits",
    "import_layouts": "remembered layout",
    "promises": "published roster",
    "roster_codes": "roster codes",
    "roster_lines": "roster",
    "roster_rules": "work rule",
    "rosters": "roster",
    "staff_requests": "the request",
    "typed_demand": "typed-in demand",
}
"""The subject of their lines of history, where the rows do not write their own."""
NO_CHANGE_TO_THE_TEAM = {"changes", "runs", "uploads", "mails", "lapse_warnings"}
NAMES_NOBODY = {
    *("name", "shift", "return_shift", "path", "secret_hash", "outlook_key"),
    *("kind", "type", "state", "reason", "role", "goal", "unit", "source", "repeat"),
    *("ready_for", "taught_by", "action", "subject", "topic"),
}
LEFT_BY_ERASING = {
    *("leave.note", "demand_overrides.note", "odd_spells.note"),  # as docs/security.md says
    *("changes.author", "training_records.entered_by"),  # a manager's account
}


def team_tables():
    return [table for table in all_tables().sorted_tables if "team_id" in table.c]


@pytest.fixture
def full(team, person, app, database, configure):
    configure(**MAIL)
    fill_every_table(team, person, app)
    assert [name for name, rows in contents(database).items() if not rows] == []
    return team


def test_every_table_is_exported_backed_up_told_and_erased(full, database, postgres, tmp_path):
    """One test, as filling the tables takes longer than all four checks."""
    check_history(full, database)
    check_backup(database, postgres, tmp_path)
    check_export(full, database)
    check_erasing(full, database)


def check_history(team, database):
    models = {mapper.local_table.name: mapper.class_ for mapper in Base.registry.mappers}
    told = {
        table.name: model.noun if issubclass(model, Audited) else TOLD_AS.get(table.name)
        for table in team_tables()
        if table.name not in NO_CHANGE_TO_THE_TEAM and (model := models[table.name])
    }
    with database.transaction() as db:
        subjects = set(db.scalars(text("SELECT subject FROM changes")))
    assert {name: subject for name, subject in told.items() if subject not in subjects} == {}


def check_backup(database, postgres, folder):
    write_backup(database, folder / "backup")
    with closing(Database(new_database(postgres))) as blank:
        restore_backup(blank, folder / "backup", overwrite=False)
        assert contents(blank) == contents(database)


def check_export(team, database):
    """Column by column. Of a reference, only whether it is there."""
    api = team.owner.api
    copy = done(api.post("/team-imports", json=done(api.get(f"{team.url}/export"))))["id"]

    def values(db, column, team_id):
        found = db.scalars(select(column).where(column.table.c.team_id == team_id))
        is_key = column.foreign_keys or column.name == "id"
        return Counter(repr(value is None if is_key else value) for value in found)

    with database.transaction() as db:
        differing = {
            str(column)
            for table in team_tables()
            for column in table.c
            if table.name not in NOT_EXPORTED and column.name != "version"
            if values(db, column, team.id) != values(db, column, copy)
        }
    assert differing == OTHERWISE_IN_A_COPY
    done(api.delete(f"/teams/{copy}"))


def check_erasing(team, database):
    typed = {
        str(column)
        for table in team_tables()
        for column in table.c
        if isinstance(column.type, String)
        and column.name not in {*NAMES_NOBODY, *FREE_TEXT.get(table.name, ())}
    }
    assert typed == LEFT_BY_ERASING
    cho, personal = team.workers["Cho"], [t for t in team_tables() if "worker_id" in t.c]

    def holding():
        with database.transaction() as db:
            return {
                t.name for t in personal if db.execute(select(t).filter_by(worker_id=cho)).all()
            }

    assert holding() == {table.name for table in personal}
    done(team.owner.api.post(f"{team.url}/workers/{cho}/erase"))
    assert holding() == set()
    people = {name: repr(rows) for name, rows in contents(database).items() if name != "users"}
    assert [name for name, rows in people.items() if "Cho" in rows] == []
