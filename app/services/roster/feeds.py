"""A private calendar link per person, which gives their published shifts to whoever holds it."""

from datetime import date, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.db.models.matrix import Worker
from app.db.models.rosters import CalendarFeed, Roster
from app.db.models.teams import Change, Team
from app.errors import NotFound
from app.reports import calendar_feed
from app.reports.download import Download
from app.services import credentials
from app.services.access import Access
from app.services.roster import drafts, published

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
    revisions = _Revisions(access)
    events = [
        calendar_feed.Event(
            f"{team.id}-{feed.worker_id}-{duty.day}@skillmix",
            f"{duty.shift.name} shift, {team.name}",
            *calendar_feed.shift_times(duty.day, duty.shift.start, duty.shift.end, team.timezone),
            changed=max([duty.roster.published_at, *revisions.of_all_days]),
            description="\n".join(
                f"Break from {pause.start:%H:%M} to {pause.end:%H:%M}"
                for pause in duty.breaks.get(feed.worker_id, ())
            ),
            sequence=revisions.number(duty.day),
        )
        for duty in published.duties(access, team.today - _LOOKING_BACK, date.max, feed.worker_id)
        if duty.worker_ids and duty.roster.published_at
    ]
    return calendar_feed.render(f"{feed.worker.name}, {team.name}", events)


class _Revisions:
    """What can have changed a day's event: a roster published for it or withdrawn, or the team's
    name or time zone. The history does not say which days a withdrawn roster had."""

    def __init__(self, access: Access) -> None:
        spans = select(Roster.first, Roster.last).filter_by(team_id=access.team.id)
        self._published = access.db.execute(spans.where(Roster.published_at.is_not(None))).all()
        lines = access.rows(Change).where(
            (Change.action == drafts.WITHDREW)
            | ((Change.subject == Team.noun) & (Change.action == "changed"))
        )
        self.of_all_days = [
            line.at
            for line in access.db.scalars(lines)
            if line.action == drafts.WITHDREW or line.fields.keys() & {"name", "timezone"}
        ]

    def number(self, day: date) -> int:
        """Those of all days count twice, as a withdrawal also takes a publication away."""
        editions = sum(first <= day <= last for first, last in self._published)
        return editions - 1 + 2 * len(self.of_all_days)
