"""A shift starts about when the one on the day before did."""

from collections.abc import Iterator

from app.problems.roster.constraints import SteadyStarts
from app.solvers.roster.rules.limit import Limit, Pattern
from app.solvers.roster.rules.person import Person


def steady_starts(person: Person, rule: SteadyStarts) -> Iterator[Limit]:
    team = person.team
    starts = [shift.begins for shift in team.horizon.calendar.shifts]

    def far_from(minute: int) -> int:
        return sum(2 << n for n, start in enumerate(starts) if abs(start - minute) > rule.minutes)

    for minute in sorted(set(starts)):
        jump = sum(2 << n for n, start in enumerate(starts) if start == minute), far_from(minute)
        yield person.ban(rule, (Pattern(day, jump) for day in range(team.days - 1)))
    if -1 in person.elsewhere:
        eve = person.elsewhere[-1][-1].start
        yield person.ban(rule, [Pattern(0, (far_from(60 * eve.hour + eve.minute),))])
