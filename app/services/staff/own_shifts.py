"""A person's published shifts: when, on which tasks, with which breaks and with whom."""

import datetime as dt
from dataclasses import dataclass, replace

from sqlalchemy import select

from app.db.models.matrix import Worker
from app.db.models.rosters import CalendarFeed
from app.problems.dates import WallClock
from app.services.access import Own
from app.services.roster import feeds, published
from app.services.roster.published import Duty
from app.services.staff import own_requests
from app.services.staff.own_requests import FreePlace
from app.services.staff.own_tasks import OwnTasks, Stretch
from app.services.staff.requests import Asked, leave_in_words
from app.services.staff.rota import Rota


@dataclass(frozen=True)
class Span:
    start: WallClock
    end: WallClock


@dataclass(frozen=True)
class OwnLeave(Span):
    summary: str


@dataclass(frozen=True)
class OwnShift:
    team_id: int
    team: str
    timezone: str
    date: dt.date
    shift: str
    start: WallClock
    end: WallClock
    breaks: list[Span]
    tasks: list[Stretch]
    """Empty until a manager has planned that shift on Today."""


@dataclass(frozen=True)
class ComingShift(OwnShift):
    colleagues: list[str]
    has_begun: bool
    on_offer: bool


@dataclass(frozen=True)
class Ahead:
    worker: str
    usual_task: str | None
    shifts: list[ComingShift]
    published_until: dt.date | None
    leave: list[OwnLeave]
    offers: list[Asked]
    open_shifts: list[FreePlace]
    has_calendar_link: bool


def listing(own: Own, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> list[OwnShift]:
    duties = published.duties(own.access, first, last, own.worker.id)
    return _described(own, [duty for duty in duties if own.worker.id in duty.worker_ids])


def ahead(own: Own) -> Ahead:
    """All that their page shows of the days to come."""
    access, me, rota = own.access, own.worker, Rota(own.access, breaks_of=own.worker)
    duties = [duty for duty in rota.duties.values() if me.id in duty.worker_ids]
    others = select(Worker.id, Worker.name).filter_by(team_id=access.team.id, archived=False)
    names = access.db.execute(others.where(Worker.id != me.id).order_by(Worker.name)).all()
    offered = own_requests.in_question(own)
    shifts = [
        ComingShift(
            **vars(shift),
            colleagues=[name for key, name in names if key in there],
            has_begun=rota.has_begun(duty),
            on_offer=(shift.date, shift.shift) in offered,
        )
        for duty, shift, there in zip(
            duties, _described(own, duties), map(rota.at_work, duties), strict=True
        )
    ]
    return Ahead(
        worker=me.name,
        usual_task=me.primary_task.name if me.primary_task else None,
        shifts=shifts,
        published_until=max((duty.day for duty in rota.duties.values()), default=None),
        leave=[OwnLeave(*spell.span, leave_in_words(spell)) for spell in rota.leave_of(me)],
        offers=own_requests.offers(own, rota),
        open_shifts=own_requests.open_shifts(own, rota),
        has_calendar_link=bool(access.db.scalar(access.rows(CalendarFeed).filter_by(worker=me))),
    )


def new_calendar_link(own: Own) -> str:
    """Its path. Their earlier link stops working."""
    return feeds.issue(replace(own.access, role="planner"), own.worker.id)


def revoke_calendar_link(own: Own) -> None:
    feeds.revoke(replace(own.access, role="planner"), own.worker.id)


def _described(own: Own, duties: list[Duty]) -> list[OwnShift]:
    team, tasks = own.access.team, OwnTasks(own, {duty.day for duty in duties})
    return [
        OwnShift(
            team_id=team.id,
            team=team.name,
            timezone=team.timezone,
            date=duty.day,
            shift=duty.shift.name,
            **vars(duty.shift.on(duty.day)),
            breaks=[Span(**vars(pause)) for pause in duty.breaks.get(own.worker.id, ())],
            tasks=tasks.during(duty),
        )
        for duty in duties
    ]
