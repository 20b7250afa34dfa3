"""So many days in a row at work, or off."""

from collections.abc import Iterator

from app.problems.roster.constraints import Run
from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def run(person: Person, rule: Run) -> Iterator[Limit]:
    team = person.team
    on = team.named(rule.shifts)
    if rule.of == "rest":
        on = team.any & ~on
    off = team.any & ~on
    if rule.max is not None and rule.max < team.days + len(person.history):
        # A run is counted no further back than their earliest known shift.
        known = rule.max + 1 - len(person.history)
        too_long = person.anywhere(*[on] * (rule.max + 1))
        yield person.ban(rule, (pattern for pattern in too_long if len(pattern.options) >= known))
    for length in range(1, min(rule.min or 0, team.days + len(person.history))):
        too_short = person.anywhere(off, *[on] * length, off)
        yield person.ban(rule, too_short, units=(rule.min or 0) - length)
