"""When re-planning, every shift added or taken away has a cost."""

from collections.abc import Iterator

from app.problems.roster.requirements import Limit
from app.problems.roster.setting import Person, Setting


def few_changes(person: Person) -> Iterator[Limit]:
    planned, setting = person.planned, person.setting
    if planned is None:
        return
    cost = _change_cost(setting)
    kept = tuple(sorted(planned))
    free = tuple(period for period in range(setting.problem.periods) if period not in planned)
    yield Limit("change", "keeps the planned shifts", kept, least=len(kept), penalty=cost)
    yield Limit("change", "gets no other shifts", free, most=0, penalty=cost)


def _change_cost(setting: Setting) -> float:
    """By default far more than a shift can be worth, so that fewer changes always win."""
    replan = setting.problem.replan
    assert replan
    if replan.change_cost is not None:
        return replan.change_cost
    return 10 * setting.most_at_stake
