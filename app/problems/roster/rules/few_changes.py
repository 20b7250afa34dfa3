"""When re-planning, every shift added or taken away has a cost."""

from collections.abc import Iterator

from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person


def few_changes(person: Person) -> Iterator[Limit]:
    """By default the cost is far more than a shift can be worth, so fewer changes always win."""
    planned, setting = person.planned, person.setting
    replan = setting.problem.replan
    if replan is None or planned is None:
        return
    every = range(setting.problem.periods)
    cost = 10 * setting.most_at_stake if replan.change_cost is None else replan.change_cost
    past = every[: replan.first_open], cost + 200 * setting.most_at_stake
    for periods, penalty in (past, (every[replan.first_open :], cost)):
        kept = tuple(period for period in periods if period in planned)
        free = tuple(period for period in periods if period not in planned)
        yield Limit("change", "keeps the planned shifts", kept, least=len(kept), penalty=penalty)
        yield Limit("change", "gets no other shifts", free, most=0, penalty=penalty)
