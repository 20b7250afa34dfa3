"""Contract hours are met on average over the roster, less leave, to within half a shift."""

from collections.abc import Iterator
from itertools import groupby
from math import inf

from app.problems.roster import stakes
from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def contract_hours(person: Person) -> Iterator[Limit]:
    team, worker = person.team, person.worker
    if worker.contract_hours is None:
        return
    target = round(60 * max(0, _due_hours(person, worker.contract_hours) - worker.balance_hours))
    slack = max(team.paid) // 2
    overtime = round(60 * worker.overtime_hours * team.days / 7)
    promised = sum(team.paid[period % team.shifts] for period in person.promised)
    cap = max(target + slack + overtime, promised)
    patterns, sizes = team.minutes(range(team.days), team.work)
    text = (
        f"may work at most {cap / 60:.4g} hours on a contract of {worker.contract_hours:g} a week"
    )
    for least, most, penalty in (
        (0, cap, inf),
        (0, target + slack, stakes.OVERTIME * team.unit / 60),
        (max(target - slack, 0), inf, stakes.UNDER_CONTRACT * team.unit / 60),
        (target, inf, stakes.UNUSED_HOUR / 60 if team.problem.goal == "service" else 0),
    ):
        yield Limit("contract_hours", text, patterns, least, most, sizes, penalty)


def _due_hours(person: Person, weekly: float) -> float:
    """A week's hours are spread over the team's working weekdays. A closed holiday is paid.

    A day of leave is a fifth of them, and a calendar week's leave at most all of them.
    """
    team = person.team
    closed = {day for day in range(min(7, team.days)) if not team.open_days[day::7].any()}
    closed -= {day % 7 for day in team.closed_holidays}
    if not team.open_days.any():
        closed = set()
    daily, leave_day = weekly / (7 - len(closed)), weekly / min(5, 7 - len(closed))
    calendar, due = team.horizon.calendar, 0.0
    week_start = -((calendar.start.weekday() - (calendar.week_start or 0)) % 7)
    part = _broken_weeks_of_leave(person, closed, week_start)
    for first in range(week_start, team.days, 7):
        credits = {
            day: leave_day * part.get(day, 1)
            if 24 in (hours := person.leave_hours(day))
            else min(leave_day, sum(hours))
            for day in range(first, first + 7)
            if day % 7 not in closed and day not in team.closed_holidays
        }
        scale = min(1, daily * len(credits) / (sum(credits.values()) or 1))
        due += sum(daily - scale * hours for day, hours in credits.items() if 0 <= day < team.days)
    return due


def _broken_weeks_of_leave(person: Person, closed: set[int], week_start: int) -> dict[int, float]:
    """The part of a day that counts. A spell's two ends together count five days in seven."""
    first, last = week_start, person.team.days + 6
    parts: dict[int, float] = {}
    while 24 in person.leave_hours(first - 1):
        first -= 1
    while 24 in person.leave_hours(last + 1):
        last += 1
    for away, days in groupby(range(first, last + 1), lambda day: 24 in person.leave_hours(day)):
        weeks = [list(week) for _, week in groupby(days, lambda day: (day - week_start) // 7)]
        ends = [day for week in weeks if len(week) < 7 for day in week if day % 7 not in closed]
        if away and len(closed) < 2:
            whole, rest = divmod(len(ends), 7 - len(closed))
            parts |= {day: (5 * whole + min(5, rest)) / len(ends) for day in ends}
    return parts
