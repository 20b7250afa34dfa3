"""When re-planning, every shift added or taken away has a cost."""

from collections.abc import Iterator

from app.solvers.roster.rules.limit import Limit, Pattern
from app.solvers.roster.rules.person import Person


def few_changes(person: Person) -> Iterator[Limit]:
    team, planned, replan = person.team, person.planned, person.team.problem.replan
    if replan is None or planned is None:
        return
    every = range(team.problem.periods)
    past_and_open = every[: replan.first_open], every[replan.first_open :]
    for periods, cost in zip(past_and_open, team.change_costs, strict=True):
        added = team.by_day(period for period in periods if period not in planned)
        changes = [Pattern(day, (options,)) for day, options in added.items()]
        for day, shift in (divmod(p, team.shifts) for p in planned.intersection(periods)):
            changes.append(Pattern(day, (team.any & ~(2 << shift),)))
        yield Limit("change", "keeps the planned shifts", tuple(changes), penalty=cost)
