"""Nobody comes in on a holiday for which the team closes."""

from collections.abc import Iterator

from app.problems.roster import stakes
from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def closed_holidays(person: Person) -> Iterator[Limit]:
    team = person.team
    if shifts := team.each_day(team.closed_holidays, team.work):
        penalty = stakes.CLOSED_HOLIDAY * team.unit
        yield Limit("closed_holiday", "has a closed holiday off", shifts, penalty=penalty)
