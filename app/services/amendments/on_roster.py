"""What amendments add to a stored roster's page and report."""

from dataclasses import dataclass, field

from app.checks.roster import changes_between
from app.db.models.rosters import Leave, Roster
from app.forecast.periods import Period
from app.services.access import Access
from app.services.amendments import open_shifts, promised, record
from app.services.amendments.terms import OpenShift
from app.services.roster import leave
from app.services.roster.sheet import Sheet


@dataclass(frozen=True)
class Amended:
    days: dict[str, set[int]] = field(default_factory=dict)
    """By name: the days that differ from what was published."""
    hours_short: float | None = None
    """As expected on publishing."""
    open_shifts: list[OpenShift] = field(default_factory=list)
    clashes: list[Leave] = field(default_factory=list)
    """Leave, not yet over, of people who are still on the roster then."""
    lost: list[str] = field(default_factory=list)
    """Of a draft: the changes that publishing it would reverse."""


def of(access: Access, roster: Roster, shown: Sheet) -> Amended:
    if roster.published_at is None:
        return Amended(lost=record.lost_by(access, roster, shown.on_duty))
    changes = changes_between(promised.on_duty(access, roster, shown.on_duty), shown.on_duty)
    outlook, horizon = promised.outlook(access, roster), shown.problem.horizon
    broken = shown.review.broken if shown.is_current else []
    worked = [(n.worker, Period(*horizon.times[n.periods[0]])) for n in broken if n.rule == "leave"]
    return Amended(
        days={c.worker: {p // horizon.shifts for p in c.added + c.removed} for c in changes},
        hours_short=outlook["hours_short"] if outlook else None,
        open_shifts=[
            s for s in open_shifts.listing(access, last=roster.last) if s.date >= roster.first
        ],
        clashes=[
            spell
            for spell in (leave.listing(access, access.team.today) if worked else ())
            if any(name == spell.worker.name and leave.overlaps(spell, at) for name, at in worked)
        ],
    )
