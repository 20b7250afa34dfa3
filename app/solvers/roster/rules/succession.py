"""Certain shifts do not follow certain others."""

from collections.abc import Iterator

from app.problems.roster.constraints import Succession
from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def succession(person: Person, rule: Succession) -> Iterator[Limit]:
    """Each pattern starts on the latest shift of `after`, so that a day is charged once."""
    team = person.team
    after, banned = team.named(rule.after), team.named(rule.not_)
    for between in range(min(rule.days, team.days + len(person.history))):
        yield person.ban(rule, person.anywhere(after, *[team.any & ~after] * between, banned))
