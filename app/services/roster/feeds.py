"""A private calendar link per person, which gives their published shifts to whoever holds it."""

from collections import defaultdict
from datetime import date, datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.db.models.amendments import AmendedShift, Amendment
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
    revisions = _Revisions(access, feed.worker_id)
    events = [
        calendar_feed.Event(
            f"{team.id}-{feed.worker_id}-{duty.day}@skillmix",
            f"{duty.shift.name} shift, {team.name}",
            *calendar_feed.shift_times(duty.day, duty.shift.start, duty.shift.end, team.timezone),
            changed=revisions.latest(duty.day),
            description="\n".join(
                f"Break from {pause.start:%H:%M} to {pause.end:%H:%M}"
                for pause in duty.breaks.get(feed.worker_id, ())
            ),
            sequence=revisions.number(duty.day),
        )
        for duty in published.duties(access, team.today - _LOOKING_BACK, date.max, feed.worker_id)
        if duty.worker_ids
    ]
    return calendar_feed.render(f"{feed.worker.name}, {team.name}", events)


class _Revisions:
    """What can have changed a person's event of a day: a roster published for it or withdrawn, an
    amendment or its undoing, or the team's name or time zone. The history does not say which days
    a withdrawn roster had."""

    def __init__(self, access: Access, worker_id: int) -> None:
        spans = select(Roster.first, Roster.last, Roster.published_at)
        spans = spans.filter_by(team_id=access.team.id).where(Roster.published_at.is_not(None))
        self._published = access.db.execute(spans).all()
        lines = access.rows(Change).where(
            (Change.action == drafts.WITHDREW)
            | ((Change.subject == Team.noun) & (Change.action == "changed"))
        )
        self._of_all_days = [
            line.at
            for line in access.db.scalars(lines)
            if line.action == drafts.WITHDREW or line.fields.keys() & {"name", "timezone"}
        ]
        self._amended: dict[date, set[datetime]] = defaultdict(set)
        amended = select(AmendedShift.date, Amendment.made_at, AmendedShift.undone_at)
        amended = amended.join(Amendment).where(AmendedShift.worker_id == worker_id)
        for day, *moments in access.db.execute(amended):
            self._amended[day].update(filter(None, moments))

    def _editions(self, day: date) -> list[datetime]:
        return [at for first, last, at in self._published if at and first <= day <= last]

    def number(self, day: date) -> int:
        """Those of all days count twice, as a withdrawal also takes a publication away."""
        return len(self._editions(day)) - 1 + 2 * len(self._of_all_days) + len(self._amended[day])

    def latest(self, day: date) -> datetime:
        """A calendar counts whole seconds, so each revision is at least one after the last."""
        latest, *later = sorted([*self._editions(day), *self._of_all_days, *self._amended[day]])
        for moment in later:
            latest = max(moment, latest + timedelta(seconds=1))
        return latest
