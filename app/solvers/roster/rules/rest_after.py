"""Days off follow a run of certain shifts."""

from collections.abc import Iterator

from app.problems.roster.constraints import RestAfter
from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def rest_after(person: Person, rule: RestAfter) -> Iterator[Limit]:
    """Each pattern starts where the latest run ended, so that a day is charged once."""
    team = person.team
    on = team.named(rule.shifts)
    off = team.any & ~on
    for later in range(1, min(rule.days, team.days + len(person.history)) + 1):
        yield person.ban(rule, person.anywhere(on, *[off] * (later - 1), off & team.work))
        for pause in range(1, later):
            yield person.ban(rule, person.anywhere(on, *[off] * pause, *[on] * (later - pause)))
