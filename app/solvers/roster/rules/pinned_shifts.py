"""A pinned shift is worked."""

from collections.abc import Iterator

from app.solvers.roster.rules.limit import Limit, Pattern
from app.solvers.roster.rules.person import Person


def pinned_shifts(person: Person) -> Iterator[Limit]:
    team = person.team
    for period in sorted(set(person.worker.pinned)):
        day, shift = divmod(period, team.shifts)
        missed = Pattern(day, (team.any & ~(2 << shift),))
        yield Limit("pinned", f"is pinned to {team.label(period)}", (missed,))
