"""A weekend is worked whole, or not at all."""

from collections.abc import Iterator
from itertools import product

from app.problems.roster.constraints import WholeWeekends
from app.solvers.roster.rules.limit import Limit
from app.solvers.roster.rules.person import Person


def whole_weekends(person: Person, rule: WholeWeekends) -> Iterator[Limit]:
    team, horizon = person.team, person.team.horizon
    on = team.named(rule.shifts)
    split = (
        team.spanning(dict(zip(days, options, strict=True)))
        for days in horizon.weekends
        if len(days) == len(horizon.calendar.weekend)
        for options in product((on, team.any & ~on), repeat=len(days))
        if len(set(options)) > 1
    )
    yield person.ban(rule, split)
