"""A private calendar link per person, which gives their published shifts to whoever holds it."""

from datetime import date, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.db.models.matrix import Worker
from app.db.models.rosters import CalendarFeed
from app.db.models.teams import Team
from app.errors import NotFound
from app.reports import calendar_feed
from app.reports.download import Download
from app.services import credentials
from app.services.access import Access
from app.services.roster import published

_LOOKING_BACK = timedelta(days=366)


def listing(access: Access) -> dict[int, CalendarFeed]:
    """By worker id."""
    return {feed.worker_id: feed for feed in access.db.scalars(access.rows(CalendarFeed))}


def issue(access: Access, worker_id: int) -> str:
    """The link's path, given this once. The person's earlier link stops working."""
    revoke(access, worker_id)
    secret, worker = credentials.new_secret(), access.get(Worker, worker_id)
    access.db.add(
        CalendarFeed(team_id=access.team.id, worker=worker, secret_hash=credentials.digest(secret))
    )
    access.db.flush()
    return f"/calendar/{secret}.ics"


def revoke(access: Access, worker_id: int) -> None:
    access.begin_change()
    if feed := listing(access).get(access.get(Worker, worker_id).id):
        access.db.delete(feed)
        access.db.flush()


def read(db: Session, secret: str) -> Download:
    feed = db.scalar(select(CalendarFeed).filter_by(secret_hash=credentials.digest(secret)))
    if feed is None or feed.worker.archived:
        raise NotFound("This calendar link does not work any more. Ask your planner for another.")
    team = db.get_one(Team, feed.team_id)
    access = Access(db, None, team, "viewer")
    events = [
        calendar_feed.Event(
            f"{team.id}-{feed.worker_id}-{duty.day}@skillmix",
            f"{duty.shift.name} shift, {team.name}",
            *calendar_feed.shift_times(duty.day, duty.shift.start, duty.shift.end, team.timezone),
            changed=duty.roster.published_at,
            description="\n".join(
                f"Break from {pause.start:%H:%M} to {pause.end:%H:%M}"
                for pause in duty.breaks.get(feed.worker_id, ())
            ),
        )
        for duty in published.duties(access, team.today - _LOOKING_BACK, date.max, feed.worker_id)
        if duty.worker_ids and duty.roster.published_at
    ]
    return calendar_feed.render(f"{feed.worker.name}, {team.name}", events)
