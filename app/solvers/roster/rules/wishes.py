"""Wishes are granted unless that costs too much cover."""

from collections.abc import Iterator

from app.solvers.roster.rules.limit import Limit, Pattern
from app.solvers.roster.rules.person import Person


def wishes(person: Person) -> Iterator[Limit]:
    """A wish to be off is missed by each shift; one to work, only if none of them is worked."""
    team = person.team
    for wish in person.worker.wishes:
        days = team.by_day(wish.periods)
        if wish.work:
            missed = [team.spanning({day: team.any & ~options for day, options in days.items()})]
        else:
            missed = [Pattern(day, (options,)) for day, options in days.items()]
        yield Limit("wish", "has a wish", tuple(missed), penalty=wish.weight * team.unit)
