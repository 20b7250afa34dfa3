"""What a release stored and offered still works. Each folder here is from one, and never changes.

It has a backup of a made-up team with a run of every kind, the team's export, and the API's routes.
"""

import json
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import select

from app.config import Settings
from app.db.models.accounts import User
from app.db.models.teams import Team as StoredTeam
from app.db.restore import restore_backup
from app.db.session import Database
from app.main import create_app
from app.problems.kinds import KINDS, parse_problem
from app.services import members
from app.services.access import open_team
from tests.world import Person, new_database

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def assert_kept(old, new, place=""):
    """Later releases may add fields, and nothing else."""
    if isinstance(old, dict):
        for name, value in old.items():
            assert_kept(value, new[name], f"{place}.{name}")
    elif isinstance(old, list):
        for index, (before, after) in enumerate(zip(old, new, strict=True)):
            assert_kept(before, after, f"{place}[{index}]")
    else:
        assert old == new, place


@each_release
def test_its_backup_opens_whole(release, postgres):
    with closing(Database(new_database(postgres))) as database:
        restore_backup(database, release / "backup.zip", overwrite=False)
        reader = Person(create_app(Settings(), database), database, "reader@example.org")
        with database.transaction() as db:
            team_id, owner = (
                db.scalar(select(StoredTeam.id)),
                db.scalar(select(User).order_by("id")),
            )
            joining = members.MemberFields(email=reader.email, role="planner")
            members.add(open_team(db, owner, team_id), joining)
        team = f"/teams/{team_id}"
        exported = json.loads((release / "team.json").read_text())
        assert_kept(exported, reader.api.get(f"{team}/export").json())

        runs = reader.api.get(f"{team}/runs").json()["items"]
        assert len(runs) >= 8
        for run in runs:
            assert reader.api.get(f"/runs/{run['id']}").json()["result"]["objective"] is not None
            assert reader.api.get(f"{team}/runs/{run['id']}/summary").json()["sentence"]
            document = reader.api.get(f"/runs/{run['id']}/problem").json()
            assert isinstance(parse_problem(document), KINDS[run["kind"]].problem)
        for roster in reader.api.get(f"{team}/rosters").json()["items"]:
            assert "Who works when" in reader.web.get(f"{team}/roster/saved/{roster['id']}").text
        assert "Solver details" in reader.web.get(f"{team}/roster").text


@each_release
def test_its_team_export_imports_whole(release, owner):
    exported = json.loads((release / "team.json").read_text())
    team = owner.api.post("/team-imports", json=exported).json()
    assert_kept(exported, owner.api.get(f"/teams/{team['id']}/export").json())


@each_release
def test_its_routes_are_still_served(release, app):
    paths = app.openapi()["paths"]
    served = {f"{method.upper()} {path}" for path, methods in paths.items() for method in methods}
    assert set((release / "routes.txt").read_text().splitlines()) <= served
