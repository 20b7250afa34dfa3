"""Export, backup, history and erasing reach every table.

A new table fails here until `full` gives it a row, or it is listed with the reason why not.
"""

from collections import Counter
from contextlib import closing
from datetime import timedelta

import pytest
from sqlalchemy import String, select, text

from app.db.backup import write_backup
from app.db.base import Audited, Base, now
from app.db.restore import restore_backup
from app.db.session import Database, all_tables
from app.jobs import postman
from app.services.erasure import FREE_TEXT
from tests.api.test_imports import imported
from tests.operations.test_backup import contents
from tests.staff.ward import FRI, MON, SAT, SUN, WED, Ward, done
from tests.world import new_database, visitor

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
    """A row in every table, and one of Cho's wherever a row can be a person's."""
    mail = {"smtp_host": "127.0.0.1", "mail_from": "rosters@example.org"}  # only queued here
    configure(public_url="http://testserver", **mail)
    ward, cho, sewing = Ward(team, person).publish(), team.workers["Cho"], team.tasks["Sewing"]

    def send(method, path, **body):
        return done(ward.api.request(method, f"{ward.url}/{path}", json=body))

    team.ask("stress-test")
    done(ward["Cho"].api.put(f"{ward.url}/me/would-learn", json={"tasks": ["Sewing"]}))
    done(ward.answer(ward.swap("Ana", WED, "Late", "Cho"), answer="Thanks, Cho"))
    ward.ask("Ana", "leave", first=SAT, last=SAT, start="08:00", note="With Cho")
    ward.ask("Cho", "wishes", kind="wish-work", shift="Night")
    send("POST", "sick-calls", worker="Cho", first=FRI, last=FRI)
    send("POST", f"workers/{cho}/calendar-link")
    send("PATCH", f"workers/{cho}", cannot_learn=["Cutting"], contract_hours=30)
    lapses = str(now().date() + timedelta(5))
    send("PUT", f"skills/{cho}/{team.tasks['Packing']}", level=3, expires_on=lapses)
    postman.look_ahead(database)

    send("POST", "tours", name="Weekdays", days=["Early"] * 5 + [None] * 2)
    least = [{"task": "Sewing", "shift": "Late", "people": 1}]
    send("PUT", "work-rules", minimums=least, fair_holidays=False)
    send("PUT", f"workers/{cho}/work-rules", tours=["Weekdays"])
    send("POST", "groups", name="Seniors", workers=["Ana", "Cho"])
    send("POST", "rules", type="run", of="work", max=6, worker="Cho")
    pattern = ["Early"] * 7 + [None] * 7
    send("POST", "rules", type="rotation", pattern=pattern, start=MON, people={"Cho": 2})
    send("POST", "hours-balances", date=MON, hours={"Cho": -4})
    send("POST", "shift-requests", worker="Cho", kind="unavailable", date=SUN)

    past = {"date": "2026-03-02", "task": "Sewing"}
    send("POST", "demand/history", rows=[past | {"amount": 5}])
    send("POST", "demand/timings", rows=[past | {"handled": 2, "handle_seconds": 600}])
    send("PUT", f"demand/tasks/{sewing}/source", source="history")
    send("POST", "demand/overrides", date=MON, amount=50)
    send("POST", "demand/events", name="Pay day", date=MON)
    send("POST", "demand/spells", first=MON, last=MON)

    send("PATCH", "staffing/pay", wage=16)
    send("POST", "staffing/added-groups", name="Floaters", skills={"Sewing": 1})
    send("PATCH", "cover/aim", min_holders=2)
    send("PATCH", f"learning/{sewing}", hours_to_learn=8, prerequisites=["Packing"])
    send("POST", "trainings", worker="Cho", task="Sewing")
    send("POST", "trainings", worker="Ana", task="Packing", teacher="Cho")
    send("POST", "crews", name="Upstairs")

    imported(team, "matrix", "Task,Ana,Cho¶Cutting,4,2", columns=["Cho=ignore"])
    days = "Name,2100-06-01,2100-06-02,2100-06-03¶Ana,E,E,With Cho¶Ben,E,E,E"
    draft = imported(team, "roster", days, codes=["E=Early", "With Cho=Early"])
    send("DELETE", f"rosters/{draft['roster_id']}")  # a draft is not exported
    team.owner.web.post(f"{team.url}/import/matrix", data={"cells": "Name,Cutting\nCho,3"})
    done(person("admin", is_admin=True).api.post("/users", json={"email": "new@example.org"}))
    visitor(app).post("/sign-in", data={"email": "new@example.org", "password": "not the one"})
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
