"""A sick call: leave without notice, which takes the person off their published shifts."""

import datetime as dt

from pydantic import Field

from app import words
from app.db.models.amendments import Amendment
from app.errors import Conflict, Invalid
from app.forecast.periods import Period
from app.problems.base import Document, Name
from app.problems.dates import Day
from app.services.access import Access
from app.services.amendments import applying, undoing
from app.services.amendments.terms import Proposal
from app.services.roster import people, published
from app.services.roster.leave import LeaveFields
from app.services.today.duty import wall_clock

_DAY = dt.timedelta(1)


class Until(Document):
    last: Day = Field(description="The last day on which they miss a shift that starts then.")


class SickCall(Until):
    worker: Name
    first: Day | None = Field(
        default=None, description="Default: from now on, with any shift that is under way."
    )


def record(access: Access, call: SickCall) -> Amendment:
    """The leave starts after the last shift that they did work, such as last night's."""
    access.begin_change()
    worker, clock = people.named(access, call.worker), wall_clock(access.team)
    first = call.first or clock.date()
    duties = published.duties(access, first - _DAY, first, worker.id)
    own = [duty.shift.on(duty.day) for duty in duties if duty.worker_ids]

    def is_worked(shift: Period) -> bool:
        return shift.day < first if call.first else shift.end <= clock

    first = min([first, *(shift.day for shift in own if not is_worked(shift))])
    if first < (call.first or clock.date()):  # a night is under way
        start = own[0].start
    else:
        start = max([dt.datetime.combine(first, dt.time()), *(s.end for s in own if is_worked(s))])
    if call.last < first:
        raise Invalid(f"Enter {words.day(first)} or a later day.", "last")
    spell = LeaveFields(
        worker=worker.name,
        first=first,
        last=call.last,
        start=None if start.time() == dt.time() else start.time(),
    )
    return applying.apply(access, Proposal(reason="sick", leave=spell))


def move_end(access: Access, amendment_id: int, until: Until) -> Amendment:
    """Sooner: they get back those shifts that nobody has taken. Later: it is a further call."""
    access.begin_change()
    call = access.get(Amendment, amendment_id)
    if call.reason != "sick" or (spell := call.leave) is None:
        raise Conflict("This is not a sick call that stands.")
    if until.last > spell.last:
        return record(
            access, SickCall(worker=spell.worker.name, first=spell.last + _DAY, **dict(until))
        )
    if until.last < spell.first:
        raise Invalid(f"Enter {words.day(spell.first)} or a later day, or undo the call.", "last")
    spell.last, spell.end = until.last, None
    access.db.flush()
    later = [row for row in call.shifts if row.kind == "away" and row.date > until.last]
    taken = {row.fills_id for row in undoing.fillers(access, later) if row.worker}
    free = [row for row in later if row.id not in taken]
    undoing.take_back(access, undoing.in_force(access, free + undoing.fillers(access, free)))
    return call
