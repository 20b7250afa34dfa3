"""Where each person's breaks lie in a stored roster, and where to put those of an edited day."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import time
from functools import cache

import numpy as np
from sqlalchemy import select

from app.db.models.matrix import Worker
from app.db.models.rosters import Roster, RosterLine
from app.errors import Invalid
from app.problems.roster.calendar import DailyShift
from app.problems.roster.curves import clock
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty, Outlook, PlacedBreak
from app.services.access import Access
from app.services.roster import published
from app.solvers.roster.duties import at_work
from app.solvers.roster.judgement import attendance

Starts = Mapping[tuple[str, int], Sequence[int]]
"""By person and period: the minutes after the shift's start, in the order of its breaks."""


def starts_of(placed: Iterable[PlacedBreak]) -> dict[tuple[str, int], list[int]]:
    starts = defaultdict(list)
    for pause in placed:
        starts[pause.worker, pause.period].append(pause.after)
    return dict(starts)


def placed(
    daily: Sequence[DailyShift], on_duty: OnDuty, starts: Starts, interval: int | None = None
) -> list[PlacedBreak]:
    """Every break of every shift worked. One without a start gets the middle of its window."""

    @cache
    def usual(shift: int) -> Sequence[int]:
        ways = daily[shift].placements(interval)
        return ways[(len(ways) - 1) // 2]

    return [
        PlacedBreak(worker=name, period=period, after=after, minutes=pause.minutes)
        for name, periods in on_duty.items()
        for period in periods
        for after, pause in zip(
            starts.get((name, period)) or usual(period % len(daily)),
            daily[period % len(daily)].breaks,
            strict=True,
        )
    ]


def stored(access: Access, roster: Roster, on_duty: OnDuty) -> list[PlacedBreak]:
    if not roster.shift_breaks:
        return []
    query = select(Worker.name, RosterLine.breaks).join(Worker, Worker.id == RosterLine.worker_id)
    rows = access.db.execute(query.where(RosterLine.roster_id == roster.id))
    starts = {(row.name, int(period)): own for row in rows for period, own in row.breaks.items()}
    return placed([shift.stated for shift in published.shifts_of(roster)], on_duty, starts)


def by_line(breaks: Iterable[PlacedBreak]) -> dict[str, dict[str, list[int]]]:
    """By name, as the roster's lines store them."""
    lines: dict[str, dict[str, list[int]]] = defaultdict(dict)
    for (name, period), starts in starts_of(breaks).items():
        lines[name][str(period)] = starts
    return lines


def from_clock(shift: DailyShift, times: Sequence[time]) -> list[int]:
    return [(60 * at.hour + at.minute - shift.begins) % 1440 for at in times]


def require_allowed(
    shift: DailyShift, starts: Sequence[int], interval: int | None, *place: str | int
) -> None:
    if len(starts) != len(shift.breaks):
        raise Invalid(f"Give a start for each of the {len(shift.breaks)} in {shift.name}.", *place)
    for index, (after, pause) in enumerate(zip(starts, shift.breaks, strict=True)):
        if not pause.earliest <= after <= pause.latest:
            first, last = (clock(shift.begins + edge) for edge in (pause.earliest, pause.latest))
            raise Invalid(f"This break starts from {first} to {last}.", *place, index)
        if (shift.begins + after) % (interval or 1):
            raise Invalid(f"Start it on an interval of {interval} minutes.", *place, index)
        for other, taken in zip(starts[:index], shift.breaks, strict=False):
            if after < other + taken.minutes and other < after + pause.minutes:
                raise Invalid("This break would overlap another.", *place, index)


def least_missed(
    problem: RosterProblem,
    outlook: Outlook,
    on_duty: OnDuty,
    breaks: Sequence[PlacedBreak],
    name: str,
    period: int,
) -> Sequence[int]:
    """The starts at which the colleagues who share their tasks have the least work each."""
    day, number = divmod(period, problem.horizon.shifts)
    ways = problem.horizon.calendar.shifts[number].placements(problem.interval)
    if not problem.interval or len(ways) == 1:
        return ways[0]
    own = next(worker.skills for worker in problem.workers if worker.name == name)
    shared = [len(own.keys() & w.skills) / max(len(w.skills), 1) for w in problem.workers]
    need, others = np.zeros((2, problem.intervals + 2 * 1440 // problem.interval))
    for task in own.keys() & outlook.demand.keys():
        need[: problem.intervals] += outlook.demand[task]
    for person, _, intervals in attendance(problem, on_duty | {name: []}, breaks):
        others[intervals] += shared[person]
    worth = need**2 / (others + 0.5) - need**2 / (others + 1.5)
    worth = worth[day * 1440 // problem.interval :]
    middle = len(ways) // 2
    central_first = sorted(range(len(ways)), key=lambda way: abs(way - middle))
    return ways[max(central_first, key=lambda n: worth[at_work(problem, number, ways[n])].sum())]
