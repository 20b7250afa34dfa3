"""A pattern of shifts repeats, less any leave."""

from collections.abc import Iterator

from app.problems.roster.constraints import Rotation
from app.solvers.roster.rules.limit import OFF, Limit, Pattern
from app.solvers.roster.rules.person import Person


def rotation(person: Person, rule: Rotation) -> Iterator[Limit]:
    team, horizon = person.team, person.team.horizon
    leave = team.by_day(person.on_leave)
    for day in range(team.days):
        name = rule.days[(day - horizon.day_number(rule.start)) % len(rule.days)]
        due = team.named([name] if name else []) & ~leave.get(day, 0) or OFF
        limit = person.ban(rule, [Pattern(day, (team.any & ~due,))])
        yield limit._replace(text=f"{limit.text} on {horizon.label(day)}")
