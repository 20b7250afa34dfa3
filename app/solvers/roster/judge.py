"""What to expect of any roster, on scenarios that it was not built on."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Outlook, PlacedBreak
from app.solvers.compiled import Floats, Floats2
from app.solvers.roster import service_levels
from app.solvers.roster.judgement import Judgement, Worked, attendance
from app.solvers.roster.sample import draws, fresh_sample, is_random

Breaks = Sequence[PlacedBreak]


def judge(problem: RosterProblem, on_duty: Worked, breaks: Breaks = ()) -> Outlook:
    sample = fresh_sample(problem, 2 * draws(problem))
    outlook = outlook_of(Judgement(problem, sample, on_duty, breaks))
    service_levels.add_to(outlook, problem, list(attendance(problem, on_duty, breaks)))
    return outlook


def outlook_of(judged: Judgement) -> Outlook:
    """Without the queues' service levels."""
    problem = judged.problem
    short, needed = judged.hours(judged.short), judged.hours(judged.demand)
    utility, sales = _utility_and_sales(judged)
    return Outlook(
        scenarios=judged.scenarios,
        fresh=bool(problem.fresh_scenarios) or (is_random(problem) and not problem.scenarios),
        demand=_by_task(problem, judged.demand.mean(axis=1)),
        short=_by_task(problem, judged.short.mean(axis=1)),
        people=_by_task(problem, judged.people) if problem.interval else {},
        hours_short=short.mean(),
        hours_short_margin=_margin(short),
        served=1 - short.sum() / needed.sum() if needed.any() else 1,
        utility=utility.mean(),
        utility_margin=_margin(utility),
        sales=sales.mean(),
        sales_margin=_margin(sales),
    )


def rejudge(
    problem: RosterProblem,
    outlook: Outlook,
    before: Worked,
    after: Worked,
    breaks_before: Breaks = (),
    breaks_after: Breaks = (),
) -> Outlook:
    """The outlook after an edit, from the changed intervals alone. Its margins stay."""
    rosters = (before, breaks_before), (after, breaks_after)
    old, new = (list(attendance(problem, *roster)) for roster in rosters)
    had, has = ({(who, when, *served) for who, when, served in shifts} for shifts in (old, new))
    changed = {
        interval for _, _, *served in had ^ has for interval in served if interval is not None
    }
    edited = outlook.model_copy(deep=True)
    if not changed:
        return edited
    periods = {when for _, when, served in old + new if not changed.isdisjoint(served)}
    sample = fresh_sample(problem, outlook.scenarios, np.array(list(periods - {None}), int))
    intervals = np.array(sorted(changed))
    for sign, roster in zip((-1, 1), rosters, strict=True):
        judged = Judgement(problem, sample, *roster, intervals)
        utility, sales = _utility_and_sales(judged)
        edited.utility += sign * float(utility.mean())
        edited.sales += sign * float(sales.mean())
    for table, fresh in (
        (edited.demand, judged.demand.mean(axis=1)),
        (edited.short, judged.short.mean(axis=1)),
        (edited.people, judged.people),
    ):
        for task, values in _by_task(problem, fresh).items():
            for interval, value in zip(intervals, values if task in table else (), strict=False):
                table[task][interval] = value
    edited.hours_short, needed = (
        float(np.sum(list(table.values()), axis=0) @ problem.interval_hours)
        for table in (edited.short, edited.demand)
    )
    edited.served = 1 - edited.hours_short / needed if needed else 1
    service_levels.renew(edited, problem, new, changed)
    return edited


def _utility_and_sales(judged: Judgement) -> tuple[Floats, Floats]:
    """Per scenario."""
    tasks = judged.problem.tasks
    return (
        judged.served([task.weight for task in tasks], squared=True),
        judged.served([task.revenue for task in tasks], squared=False),
    )


def _by_task(problem: RosterProblem, people: Floats2) -> dict[str, list[float]]:
    return dict(zip(problem.task_names, people.T.tolist(), strict=True))


def _margin(values: Floats) -> float:
    count = len(values)
    if count < 2:
        return 0.0
    return float(special.stdtrit(count - 1, 0.975) * values.std(ddof=1) / count**0.5)
