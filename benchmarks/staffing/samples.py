"""The document that the Staffing page makes of each sample team."""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from app.db import embedded
from app.db.migrate import migrate
from app.db.session import Database
from app.services.access import Access
from app.services.sales import documents
from app.services.sales.options import StaffingOptions
from app.services.samples import adding


def sample_documents() -> dict[str, dict]:
    options, found = StaffingOptions(), {}
    with (
        TemporaryDirectory() as folder,
        embedded.running(Path(folder)) as url,
        closing(Database(url)) as database,
    ):
        migrate(database)
        with database.transaction() as db:
            for team in adding.add(db, None):
                problem = documents.staffing(Access(db, None, team, "owner"), options)
                found[team.name] = problem.model_dump() | {"time_limit": options.time_limit}
    return found
