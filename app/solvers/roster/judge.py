"""What to expect of any roster, on scenarios that it was not built on."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Outlook
from app.problems.roster.review import Worked
from app.solvers.roster.allocations import Allocations
from app.solvers.roster.arrays import Floats, as_rows
from app.solvers.roster.goal import Worth
from app.solvers.roster.posts import Posts
from app.solvers.roster.sample import draws, fresh_sample, is_random


def judge(problem: RosterProblem, on_duty: Worked) -> Outlook:
    drawn = 2 * draws(len(problem.workers), problem.periods)
    return outlook_of(problem, allocate_fresh(problem, on_duty, drawn))


def allocate_fresh(
    problem: RosterProblem, on_duty: Worked, drawn: int, periods: Sequence[int] | None = None
) -> Allocations:
    periods = range(problem.periods) if periods is None else periods
    rows = as_rows(problem, on_duty)[:, list(periods)]
    sample = fresh_sample(problem, periods, drawn)
    return Allocations(Posts.of(problem), Worth.of(problem), sample, rows)


def outlook_of(problem: RosterProblem, allocations: Allocations) -> Outlook:
    demand = allocations.sample.demand
    short, needed = hours_short(problem, allocations), problem.period_hours @ demand.sum(axis=2)
    utility, sales = _utility_and_sales(problem, allocations)
    return Outlook(
        scenarios=allocations.scenarios,
        fresh=bool(problem.fresh_scenarios) or (is_random(problem) and not problem.scenarios),
        demand=_by_task(problem, demand),
        short=_by_task(problem, _short(allocations)),
        hours_short=short.mean(),
        hours_short_margin=_margin(short),
        served=1 - short.sum() / needed.sum() if needed.any() else 1,
        utility=utility.mean(),
        utility_margin=_margin(utility),
        sales=sales.mean(),
        sales_margin=_margin(sales),
    )


def rejudge(problem: RosterProblem, outlook: Outlook, before: Worked, after: Worked) -> Outlook:
    """The outlook after an edit, from the changed periods alone. The margins stay as they were."""
    changed = (as_rows(problem, before) != as_rows(problem, after)).any(axis=0)
    periods = np.flatnonzero(changed).tolist()
    edited = outlook.model_copy(deep=True)
    if not periods:
        return edited
    for sign, on_duty in ((-1, before), (1, after)):
        allocations = allocate_fresh(problem, on_duty, outlook.scenarios, periods)
        utility, sales = _utility_and_sales(problem, allocations)
        edited.utility += sign * float(utility.mean())
        edited.sales += sign * float(sales.mean())
    for task, values in _by_task(problem, _short(allocations)).items():
        for period, value in zip(periods, values, strict=True):
            edited.short[task][period] = value
    edited.hours_short, needed = (
        float(np.sum(list(table.values()), axis=0) @ problem.period_hours)
        for table in (edited.short, edited.demand)
    )
    edited.served = 1 - edited.hours_short / needed if needed else 1
    return edited


def hours_short(problem: RosterProblem, allocations: Allocations) -> Floats:
    """Per scenario."""
    return np.asarray(problem.period_hours @ _short(allocations).sum(axis=2))


def _short(allocations: Allocations) -> Floats:
    short = (allocations.demand - allocations.labour).round(9).clip(0)
    return np.asarray(short.reshape(allocations.sample.demand.shape))


def _utility_and_sales(problem: RosterProblem, allocations: Allocations) -> list[Floats]:
    """Per scenario."""
    worths = Worth.of(problem, "utility"), Worth.of(problem, "revenue")
    return [allocations.valued(worth, allocations.labour).sum(axis=0) for worth in worths]


def _by_task(problem: RosterProblem, people: Floats) -> dict[str, list[float]]:
    return dict(zip(problem.task_names, people.mean(axis=1).T.tolist(), strict=True))


def _margin(values: Floats) -> float:
    count = len(values)
    if count < 2:
        return 0.0
    return float(special.stdtrit(count - 1, 0.975) * values.std(ddof=1) / count**0.5)
