"""Nobody works on leave or when unavailable."""

from collections.abc import Iterator

from app.solvers.roster.rules.limit import Limit, Pattern
from app.solvers.roster.rules.person import Person


def availability(person: Person) -> Iterator[Limit]:
    team = person.team
    for period in sorted(person.away):
        day, shift = divmod(period, team.shifts)
        worked = (Pattern(day, (2 << shift,)),)
        if period in person.on_leave:
            yield Limit("leave", f"is on leave during {team.label(period)}", worked)
        else:
            yield Limit("unavailable", f"is not available for {team.label(period)}", worked)
