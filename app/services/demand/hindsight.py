"""Planned against actual: what published rosters promised for a week, and the work that came."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import cast

import numpy as np

from app import words
from app.db.models.rosters import Roster
from app.forecast.history import Floats
from app.forecast.needs import recorded_needs
from app.forecast.periods import interval_periods, shift_periods
from app.problems.roster.calendar import Calendar, Interval
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Outlook
from app.problems.roster.terms import OtherShift, RosterWorker
from app.services import attendance, matrix, workers
from app.services.access import Access
from app.services.amendments import promised
from app.services.demand import planning
from app.services.roster import breaks, leave, published, sheet
from app.solvers.roster.judge import judge

_DAY, _DAYS = dt.timedelta(1), 7


@dataclass(frozen=True)
class Hours:
    """Of fully productive work."""

    forecast: float
    """As it stood when the roster was published."""
    came: float
    short_promised: float
    short_had: float


@dataclass(frozen=True)
class ComparedDay(Hours):
    date: dt.date
    holiday: str | None


@dataclass(frozen=True)
class ComparedTask(Hours):
    task: str


@dataclass(frozen=True)
class Hindsight:
    first: dt.date
    last: dt.date
    sentence: str
    total: Hours
    days: list[ComparedDay]
    """Those that have passed, with both a published roster and a history."""
    tasks: list[ComparedTask]
    notes: list[str]


def compare(access: Access, first: dt.date | None = None) -> Hindsight:
    """Seven days. By default they end with the latest one that can be compared."""
    demand = planning.load(access)
    ordinals = {day for rows in demand.history.values() for day in np.unique(rows.days).tolist()}
    recorded = set(map(dt.date.fromordinal, ordinals))
    rostered = published.in_force(access, min(recorded, default=demand.today), demand.today - _DAY)
    ready = sorted(day for day in rostered.keys() & recorded if rostered[day].outlook)
    first = first or max(ready, default=demand.today - _DAY) - (_DAYS - 1) * _DAY
    week = [first + n * _DAY for n in range(_DAYS)]
    names = [task.name for task in demand.tasks]
    table = np.full((4, len(names), _DAYS), np.nan)
    for roster, run in groupby(range(_DAYS), lambda n: week[n] in ready and rostered[week[n]]):
        if roster and (at := list(run)):
            table[:, :, at] = _hours(access, demand, roster, week[at[0]], len(at))
    known = ~np.isnan(table[0])
    holidays = demand.forecast.calendar.holidays(first, _DAYS)
    days = [
        ComparedDay(*_sums(table[:, :, n]), day, holidays.get(day))
        for n, day in enumerate(week)
        if known[:, n].any()
    ]
    tasks = [ComparedTask(*_sums(table[:, n]), t) for n, t in enumerate(names) if known[n].any()]
    total = Hours(*_sums(table))
    notes = list(_notes(week, days, [t for n, t in enumerate(names) if not known[n].any()]))
    return Hindsight(first, week[-1], _sentence(days, total), total, days, tasks, notes)


def _sums(table: Floats) -> tuple[float, float, float, float]:
    forecast, came, planned, had = (float(np.nansum(figures)) for figures in table)
    return forecast, came, planned, had


def _hours(
    access: Access, demand: planning.TeamDemand, roster: Roster, first: dt.date, days: int
) -> Floats:
    """The figures of `Hours` × task × day. NaN where the work was not planned or not recorded."""
    shifts, interval = published.shifts_of(roster), roster.interval
    periods = (
        interval_periods(interval, first, days) if interval else shift_periods(shifts, first, days)
    )
    start = (first - roster.first).days * len(periods) // days
    plan = Outlook.model_validate(promised.outlook(access, roster))
    names = [task.name for task in demand.tasks]

    def part(series: dict[str, list[float]], start: int) -> Floats:
        missing = [np.nan] * (start + len(periods))
        return np.array([series.get(name, missing)[start : start + len(periods)] for name in names])

    forecast = part(plan.demand, start)
    sources = replace(demand.sources, shifts=shifts, learned=demand.forecast.tasks)
    came = recorded_needs(sources, periods, bool(interval))
    # Work that was not recorded is taken to have come as planned: it kept people busy too.
    work = dict(
        zip(names, np.nan_to_num(np.where(np.isnan(came), forecast, came)).tolist(), strict=True)
    )
    had = _judged(access, roster, first, days, work)
    table = np.array([forecast, came, part(plan.short, start), part(had.short, 0)])
    table = (table * [period.hours for period in periods]).reshape(4, len(names), days, -1).sum(3)
    return np.asarray(np.where(np.isnan(table).any(axis=0), np.nan, table))


def _judged(
    access: Access, roster: Roster, first: dt.date, days: int, work: dict[str, list[float]]
) -> Outlook:
    """These days of the roster against this work, without whoever was on leave."""
    everyone = workers.listing(access, archived=None)
    team, shifts = (
        replace(matrix.load(access, first), workers=everyone),
        published.shifts_of(roster),
    )
    names = {worker.id: worker.name for worker in everyone}
    people = {
        one.name: RosterWorker(name=one.name, skills=one.skills, primary=one.primary)
        for one in team.problem_workers()
    }
    away = leave.listing(access, first - _DAY, first + days * _DAY)
    on_duty: dict[str, list[int]] = {name: [] for name in people}
    for duty in published.duties(access, first - _DAY, first + (days - 1) * _DAY):
        period = duty.shift.on(duty.day)
        absent = {spell.worker_id for spell in away if leave.overlaps(spell, period)}
        for name in (names[key] for key in duty.worker_ids if key not in absent):
            if duty.day < first:
                people[name].other_shifts.append(OtherShift(**vars(period)))
            else:
                on_duty[name].append(
                    (duty.day - first).days * len(shifts) + shifts.index(duty.shift)
                )
    start = (first - roster.first).days * len(shifts)
    pauses = [
        pause.model_copy(update={"period": pause.period - start})
        for pause in breaks.stored(access, roster, sheet.worked(access, roster))
        if pause.period - start in on_duty[pause.worker]
    ]
    problem = RosterProblem(
        kind="roster",
        goal="served" if roster.goal == "service" else roster.goal,
        sharing=attendance.shares_time(access, undecided=False),
        tasks=team.problem_tasks(),
        workers=list(people.values()),
        periods=days * len(shifts),
        calendar=Calendar(
            start=first,
            days=days,
            shifts=[shift.stated for shift in shifts],
            interval=cast(Interval | None, roster.interval),
            timezone=access.team.timezone,
        ),
        scenarios=[work],
    )
    return judge(problem, on_duty, pauses)


def _sentence(days: Sequence[ComparedDay], total: Hours) -> str:
    if not days:
        return "None of these days has passed with both a published roster and imported history."
    told = (
        f"From {words.short_day(days[0].date)} to {words.day(days[-1].date)}, "
        f"{words.hours(total.came)} of work came where {words.hours(total.forecast)} were forecast."
    )
    return (
        f"{told} The roster promised to be about {words.hours(total.short_promised)} short, "
        f"and was {words.hours(total.short_had)} short."
    )


def _notes(week: list[dt.date], days: Sequence[ComparedDay], others: list[str]) -> Iterator[str]:
    if not days:
        return
    if missing := sorted(set(week) - {day.date for day in days}):
        listed = words.listed(map(words.short_day, missing))
        yield f"Not compared, as no roster was published or no work is recorded: {listed}."
    if others:
        yield (
            f"Not compared, for want of a plan, a history or a handling time: "
            f"{words.listed(others)}. Such work is taken to have come as planned."
        )
