"""Pins the present code as a release: python -m tests.released.pin NAME"""

import gzip
import json
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import func, select

from app.config import Settings
from app.db import embedded
from app.db.backup import write_backup
from app.db.migrate import migrate
from app.db.models.runs import Run
from app.db.session import Database, all_tables
from app.main import create_app
from app.problems.kinds import KINDS
from tests.every_table import MAIL
from tests.released import answers, filling, offers
from tests.world import PASSWORD, Team, new_database


def fill(app, database):
    """The owner, the teams, and a calendar link."""
    owner = filling.accounts(app, database)
    workshop, calendar = filling.workshop(owner)
    teams = [workshop, Team(owner, "Made-up empty team")]
    teams += [filling.ward(owner), filling.call_centre(owner)]
    filling.loose_ends(workshop)
    return owner, teams, calendar


def left_empty(database):
    """Columns without a value in any row, and kinds without a finished run."""
    with database.transaction() as db:
        for table in all_tables().sorted_tables:
            counts = db.execute(select(*map(func.count, table.c))).one()
            yield from (str(c) for c, count in zip(table.c, counts, strict=True) if not count)
        yield from set(KINDS) - set(db.scalars(select(Run.kind).filter_by(state="done")))


def pin(folder, database):
    app = create_app(Settings(**MAIL), database)
    owner, teams, calendar = fill(app, database)
    print(f"Left empty: {', '.join(left_empty(database)) or 'nothing'}.")
    said = answers.json_answers(app, owner, [team.id for team in teams])
    secrets = {"email": owner.email, "password": PASSWORD, "token": owner.token}
    secrets |= {"session": owner.session, "calendar": calendar}
    folder.mkdir()
    write_backup(database, folder / "backup.zip")
    (folder / "backup.zip").chmod(0o644)
    (folder / "made-up-account.json").write_text(json.dumps(secrets, indent=1) + "\n")
    for team in teams:
        export = owner.web.get(f"{team.url}/settings/export")
        (folder / f"team-{team.id}.json").write_bytes(export.content)
    for name, content in (("answers", said), ("offers", offers.current(app))):
        (folder / f"{name}.json.gz").write_bytes(gzip.compress(json.dumps(content).encode()))


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(__file__).parent / sys.argv[1]
    if folder.exists():
        sys.exit(f"{folder} is there already, and a release's folder never changes.")
    with (
        TemporaryDirectory() as data,
        embedded.running(Path(data)) as server,
        closing(Database(new_database(server))) as database,
    ):
        migrate(database)
        pin(folder, database)


if __name__ == "__main__":
    main()
