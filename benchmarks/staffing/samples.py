"""The documents that the Staffing page makes of each sample team, one for each goal it can have."""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from app.db import embedded
from app.db.migrate import migrate
from app.db.session import Database
from app.services.access import Access
from app.services.demand import intervals
from app.services.sales import documents
from app.services.sales.options import StaffingOptions
from app.services.samples import adding


def sample_documents() -> dict[str, list[dict]]:
    found = {}
    with (
        TemporaryDirectory() as folder,
        embedded.running(Path(folder)) as url,
        closing(Database(url)) as database,
    ):
        migrate(database)
        with database.transaction() as db:
            for team in adding.add(db, None):
                access = Access(db, None, team, "owner")
                goals = [StaffingOptions(), StaffingOptions(goal="served", min_served=0.95)]
                goals += [StaffingOptions(goal="service")] * bool(intervals.queues(access))
                found[team.name] = [
                    documents.staffing(access, goal).model_dump() | {"time_limit": goal.time_limit}
                    for goal in goals
                ]
    return found
