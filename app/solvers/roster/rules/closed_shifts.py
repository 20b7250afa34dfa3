"""Nobody comes in while the team is closed, by its hours or for a holiday."""

from collections.abc import Iterator

from app.problems.roster import stakes
from app.solvers.roster.rules.limit import Limit, Pattern
from app.solvers.roster.rules.person import Person


def closed_shifts(person: Person) -> Iterator[Limit]:
    team = person.team
    if shifts := team.each_day(team.closed_holidays, team.work):
        penalty = stakes.CLOSED_HOLIDAY * team.unit
        yield Limit("closed_holiday", "has a closed holiday off", shifts, penalty=penalty)
    if closed := team.by_day(set(team.problem.closed).difference(person.worker.pinned)):
        shifts = tuple(Pattern(day, (options,)) for day, options in closed.items())
        penalty = stakes.CLOSED_HOUR * max(team.paid) / 60 * team.unit
        yield Limit("closed", "is off while the team is closed", shifts, penalty=penalty)
