"""Each week holds so many days in a row on which no shift starts."""

from collections.abc import Iterator
from math import inf

from app.solvers.roster.rules.limit import OFF, Limit, Pattern
from app.solvers.roster.rules.person import Person


def consecutive_days_off(person: Person) -> Iterator[Limit]:
    length, horizon = person.rules.consecutive_days_off, person.team.horizon
    if not length:
        return
    wanted = "a day off" if length == 1 else f"{length} days off in a row"
    for week in horizon.weeks:
        spells = [range(first, first + length) for first in week[: 8 - length]]
        inside = [
            [day for day in spell if horizon.has(day)]
            for spell in spells
            if person.elsewhere.keys().isdisjoint(spell)
        ]
        if inside and all(inside):
            text = f"needs {wanted} in the week from {horizon.label(week.start)}"
            free = tuple(Pattern(days[0], (OFF,) * len(days)) for days in inside)
            yield Limit("consecutive_days_off", text, free, 1, inf)
