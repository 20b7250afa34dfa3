"""Nobody works more days in a row than allowed, counting the rosters before and after."""

from collections.abc import Iterator

from app.solvers.roster.rules.limit import Limit, Pattern
from app.solvers.roster.rules.person import Person


def longest_run(person: Person) -> Iterator[Limit]:
    longest, team, horizon = person.rules.longest_run, person.team, person.team.horizon
    if longest is None:
        return
    for first in range(-longest, team.days):
        days = range(first, first + longest + 1)
        inside = range(max(first, 0), min(days.stop, team.days))
        if len(inside) + len(person.elsewhere.keys() & days) == len(days):
            text = (
                f"needs a day off between {horizon.label(first)} and "
                f"{horizon.label(days[-1])} (at most {longest} in a row)"
            )
            yield Limit("longest_run", text, (Pattern(inside.start, (team.work,) * len(inside)),))
