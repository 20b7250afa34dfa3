"""What a release stored still opens. Each folder here is from one, and never changes.

`0.1` has a backup, a team export and the routes. The others were written by pin.py.
"""

import gzip
import json
import re
from collections import Counter
from contextlib import closing
from functools import cached_property
from pathlib import Path
from zipfile import ZipFile

import pytest
from sqlalchemy import select

from app.db.backup import write_backup
from app.db.models.runs import Run
from app.db.restore import restore_backup
from app.db.session import Database
from app.problems.kinds import KINDS, parse_problem
from tests.released import answers
from tests.world import new_database, visitor

HERE = Path(__file__).parent
PINNED = sorted(path.parent for path in HERE.glob("*/answers.json.gz"))
STORED = re.compile(
    r"/(me|tokens|users|teams|members|export|workers|tasks|products|skills|shifts|tours|leave"
    r"|work-rules|rules|shift-requests|history|overrides|pay|added-groups|rosters|runs|problem"
    r"|crews|events|spells|timings|learning)(/\d+)?$"
)
"""Other answers are worked out as they are read, often for today: only their shape is held."""
COMPUTED = {"outlook", "unmet", "forecast", "last_used_at"}


class Restored:
    def __init__(self, folder, database):
        self.folder, self.database = folder, database

    @cached_property
    def account(self):
        return json.loads((self.folder / "made-up-account.json").read_text())


@pytest.fixture(scope="module", params=PINNED, ids=lambda path: path.name)
def restored(request, postgres):
    with closing(Database(new_database(postgres))) as database:
        restore_backup(database, request.param / "backup.zip", overwrite=False)
        yield Restored(request.param, database)


@pytest.fixture
def client(restored, app):
    """The release's owner, with the token and the session that it gave them."""
    usual, app.state.database = app.state.database, restored.database
    client = visitor(app)
    client.headers["Authorization"] = f"Bearer {restored.account['token']}"
    client.cookies.set("skillmix_session", restored.account["session"])
    yield client
    app.state.database = usual


def assert_kept(old, new, place, values=True):
    """Later releases may add fields, and nothing else."""
    if not values and None in (old, new):
        return
    if isinstance(old, dict):
        for name, value in old.items():
            if values or name[:1].islower():  # a field, and not a date or someone's name
                assert_kept(value, new[name], f"{place}.{name}", values and name not in COMPUTED)
    elif isinstance(old, list):
        for index, (before, after) in enumerate(zip(old, new, strict=values)):
            assert_kept(before, after, f"{place}[{index}]", values)
    elif values:
        assert old == new, place
    else:
        assert isinstance(old, str) == isinstance(new, str), place


def tables(backup):
    with ZipFile(backup) as archive:
        for table in json.loads(archive.read("manifest.json"))["tables"]:
            lines = archive.read(f"tables/{table['name']}.tsv").decode().split("\n")[:-1]
            rows = [dict(zip(table["columns"], line.split("\t"), strict=True)) for line in lines]
            yield table["name"], (table["columns"], rows)


@pytest.mark.parametrize("backup", sorted(HERE.glob("*/backup.zip")), ids=lambda p: p.parent.name)
def test_every_stored_value_is_kept(backup, postgres, tmp_path):
    with closing(Database(new_database(postgres))) as database:
        restore_backup(database, backup, overwrite=False)
        write_backup(database, tmp_path / "again.zip")
        assert_runs_are_read(database)
    now = dict(tables(tmp_path / "again.zip"))
    for name, (columns, rows) in tables(backup):
        kept = [column for column in columns if column != "job_id"]
        before, after = (
            Counter(tuple(row[column] for column in kept) for row in side)
            for side in (rows, now[name][1])
        )
        assert before == after, name


def assert_runs_are_read(database):
    with database.transaction() as db:
        runs = db.scalars(select(Run).filter_by(state="done")).all()
        assert len(runs) >= 8
        for run in runs:
            assert isinstance(parse_problem(run.problem), KINDS[run.kind].problem)
            result = KINDS[run.kind].result.model_validate(run.result)
            assert_kept(run.result, result.model_dump(mode="json"), run.kind)


def test_the_api_answers_as_it_did(restored, client):
    said = json.loads(gzip.decompress((restored.folder / "answers.json.gz").read_bytes()))
    for address, old in said.items():
        answer = client.get(address)
        assert answer.is_success, f"{address}: {answer.text}"
        assert_kept(old, answer.json(), address, values=bool(STORED.search(address)))


def test_its_pages_and_reports_open(restored, client, app):
    team_ids = [team["id"] for team in client.get("/api/v1/teams").json()["items"]]
    opened = Counter()
    for team_id in team_ids:
        for route, address in answers.addresses(app, restored.database, team_id):
            if not address.startswith("/api/"):
                status = client.get(address).status_code
                assert status < 500, address
                opened[route] += status == 200
    assert opened["/teams/{team_id}/runs/{run_id}/report"] >= 10
    assert opened["/teams/{team_id}/roster/saved/{roster_id}"] >= 3
    assert "BEGIN:VEVENT" in client.get(restored.account["calendar"]).text


def test_its_questions_can_be_asked_again(restored, client):
    with restored.database.transaction() as db:
        asked = db.execute(select(Run.team_id, Run.options).filter(Run.team_id > 0)).all()
    for team_id, options in asked:
        answer = client.post(f"/api/v1/teams/{team_id}/runs", json=options)
        assert answer.status_code == 202, f"{options}: {answer.text}"
        client.post(f"/api/v1/runs/{answer.json()['id']}/cancel")


@pytest.mark.parametrize(
    "export", sorted(HERE.glob("*/team*.json")), ids=lambda path: str(path.relative_to(HERE))
)
def test_its_team_export_imports_whole(export, owner):
    exported = json.loads(export.read_text())
    team = owner.api.post("/team-imports", json=exported).json()
    assert_kept(exported, owner.api.get(f"/teams/{team['id']}/export").json(), export.name)
