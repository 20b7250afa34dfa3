"""So many shifts, minutes or weekends, in the whole roster or in every window of days."""

from collections.abc import Iterator
from math import inf

from app.problems.roster.constraints import Total
from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def total(person: Person, rule: Total) -> Iterator[Limit]:
    team, text, penalty = person.team, person.must_keep(rule), person.penalty(rule)
    options, length = team.named(rule.shifts), rule.within or team.days
    earliest = 1 - length if rule.within and rule.reach_back else 0
    for first in sorted({0, *range(earliest, team.days - length + 1)}):
        window = range(first, first + length)
        whole = first >= 0 and window.stop <= team.days
        least = (rule.min or 0) if whole else 0
        most = inf if rule.max is None else max(rule.max - _before(person, rule, first), 0)
        sizes = None
        if rule.of == "minutes":
            patterns, sizes = team.minutes(window, options)
        elif rule.of == "shifts":
            patterns = team.each_day(window, options)
        else:
            patterns = team.weekends((w for w in team.horizon.weekends if w[0] in window), options)
        when = f" in the days from {team.horizon.label(first)}" if rule.within else ""
        yield Limit("total", text + when, patterns, least, most, sizes, penalty)


def _before(person: Person, rule: Total, first: int) -> int:
    """What they had already worked from that day to the roster's eve."""
    team, horizon = person.team, person.team.horizon
    days = [day for day in range(first, 0) if person.history.get(day, 0) & team.named(rule.shifts)]
    if rule.of == "shifts":
        return len(days)
    if rule.of == "minutes":
        return sum(person.paid_minutes(person.elsewhere[day][-1]) for day in days)
    starts = {
        day - (horizon.date_of(day).weekday() - horizon.calendar.weekend_start) % 7
        for day in days
        if horizon.is_weekend(day)
    }
    return sum(
        start >= first and not any(map(horizon.is_weekend, range(start + 7))) for start in starts
    )
