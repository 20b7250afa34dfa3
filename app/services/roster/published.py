"""Who works when, by the published rosters. For each date, the one published last counts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import Literal

from sqlalchemy import case, select

from app.db.models.rosters import Roster, RosterLine
from app.forecast.periods import Period, Shift
from app.problems.roster.calendar import Break
from app.services.access import Access

Standing = Literal["draft", "published", "replaced"]


@dataclass(frozen=True)
class Duty:
    day: date
    shift: Shift
    worker_ids: list[int]
    roster: Roster
    break_starts: dict[int, list[int]] = field(default_factory=dict)
    """By worker id: minutes after the shift's start, in the order of its breaks."""

    @cached_property
    def breaks(self) -> dict[int, list[Period]]:
        """By worker id, in order of time."""
        begins, minute = self.shift.on(self.day).start, timedelta(minutes=1)
        lengths = [pause.minutes for pause in self.shift.breaks]
        return {
            worker_id: [
                Period(begins + after * minute, begins + (after + length) * minute)
                for after, length in sorted(zip(own, lengths, strict=True))
            ]
            for worker_id, own in self.break_starts.items()
            if own
        }


@dataclass(frozen=True)
class RosteredWeek:
    first: date
    last: date
    hours_short: float
    served: float
    has_demand: bool = True


def shifts_of(roster: Roster) -> list[Shift]:
    breaks = [
        tuple(Break(**pause) for pause in roster.shift_breaks.get(name, ()))
        for name in roster.shift_names
    ]
    return list(map(Shift, roster.shift_names, roster.shift_starts, roster.shift_ends, breaks))


def period_of(roster: Roster, day: date, shift: str) -> int:
    return (day - roster.first).days * len(roster.shift_names) + roster.shift_names.index(shift)


def in_force(access: Access, first: date = date.min, last: date = date.max) -> dict[date, Roster]:
    query = access.rows(Roster).where(Roster.last >= first, Roster.first <= last)
    query = query.where(Roster.published_at.is_not(None)).order_by(Roster.published_at, Roster.id)
    return {
        day: roster
        for roster in access.db.scalars(query)
        for day in _days(max(first, roster.first), min(last, roster.last))
    }


def duties(
    access: Access,
    first: date,
    last: date,
    worker_id: int | None = None,
    *,
    breaks_of: int | None = None,
) -> list[Duty]:
    """Every shift that starts on these days, in order. A day without a roster has none.

    `breaks_of` leaves out everyone else's breaks, which take most of the time.
    """
    rosters, line = in_force(access, first, last), RosterLine
    breaks = line.breaks if breaks_of is None else case((line.worker_id == breaks_of, line.breaks))
    query = select(line.roster_id, line.worker_id, line.periods, breaks).order_by(line.worker_id)
    query = query.where(line.roster_id.in_({roster.id for roster in rosters.values()}))
    people: dict[tuple[int, int], dict[int, list[int]]] = defaultdict(dict)
    for roster_id, key, periods, pauses in access.db.execute(
        query.where(line.worker_id == worker_id) if worker_id else query
    ):
        for period in periods:
            people[roster_id, period][key] = pauses.get(str(period), []) if pauses else []
    daily = {roster.id: shifts_of(roster) for roster in set(rosters.values())}
    return [
        Duty(day, shift, list(people[roster.id, period]), roster, people[roster.id, period])
        for day, roster in sorted(rosters.items())
        for period, shift in enumerate(
            daily[roster.id], (day - roster.first).days * len(roster.shift_names)
        )
    ]


def week_ahead(access: Access) -> RosteredWeek | None:
    """For the rostered ones of the seven days from today, as last judged."""
    today = access.team.today
    rosters = in_force(access, today, today + timedelta(6))
    if not rosters:
        return None
    short, needed = (
        sum(_hours(roster, day, table) for day, roster in rosters.items())
        for table in ("short", "demand")
    )
    served = 1 - short / needed if needed else 1
    return RosteredWeek(min(rosters), max(rosters), short, served, needed > 0)


def _hours(roster: Roster, day: date, table: str) -> float:
    lengths = [shift.hours for shift in shifts_of(roster)]
    lengths = [roster.interval / 60] * (1440 // roster.interval) if roster.interval else lengths
    first = (day - roster.first).days * len(lengths)
    tasks = roster.outlook[table].values() if roster.outlook else ()
    return sum(people[first + n] * hours for people in tasks for n, hours in enumerate(lengths))


def standing(access: Access, rosters: Iterable[Roster]) -> dict[int, Standing]:
    """By id. A published roster is replaced once later ones cover all its days."""
    current = {roster.id for roster in in_force(access).values()}
    return {
        roster.id: "published"
        if roster.id in current
        else "replaced"
        if roster.published_at
        else "draft"
        for roster in rosters
    }


def _days(first: date, last: date) -> Iterator[date]:
    return (first + timedelta(days) for days in range((last - first).days + 1))
