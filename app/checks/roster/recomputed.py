"""A roster's figures, held against the checker's own scenarios and allocations."""

import numpy as np

from app import words
from app.checks.chance import Floats
from app.checks.roster.attendance import Attendance
from app.checks.roster.own_sample import OwnSample
from app.checks.roster.second_stage import most_served
from app.checks.roster.witness import (
    as_table,
    margin_of,
    require_within,
    stated_totals,
    totals,
    when,
)
from app.checks.verdict import Verdict, require_between, require_close
from app.problems.base import CheckFailed
from app.problems.roster.result import Outlook

_FEWEST_SCENARIOS = 4
_FLATTERED = 0.5
"""A roster fits the sample that it was built on: its shortage there may be this much lower."""


def check_cost(own: OwnSample, judged_on: int, nobody: float | None, worth: float) -> None:
    """`worth` is what serving nobody would cost, less the shortage cost."""
    weights, count = np.array(own.problem.period_weights), max(judged_on // 4, _FEWEST_SCENARIOS)
    if nobody is None:
        _check_worth(own, count, worth, "The objective before tour costs and penalties")
        return
    ours = weights @ (own.demand**own.power @ own.rates)
    slack = float(own.slack(ours, count, (weights * own.cost_jumps(own.demand)).max()))
    require_close(nobody, ours.mean(), "The objective plus the cost", slack)
    least, most = weights @ own.least, weights @ own.most
    slack = float(own.slack(most, count, (weights * own.cost_jumps(own.short)).max()))
    low = least.mean() * (1 if own.is_exact else _FLATTERED) - slack - 1e-7 * nobody
    require_between(nobody - worth, max(low, 0), most.mean() + slack, "The cost of the shortage")


def _check_worth(own: OwnSample, count: int, stated: float, what: str) -> None:
    weights, nobody = np.array(own.problem.period_weights), own.demand**own.power @ own.rates
    low, high = weights @ (nobody - own.most), weights @ (nobody - own.least)
    slack = float(own.slack(high, count, (weights * own.cost_jumps(own.demand)).max()))
    require_between(stated, low.mean() - slack, high.mean() + slack, what)


def check_outlook(own: OwnSample, attendance: Attendance, outlook: Outlook) -> Verdict:
    problem, count = own.problem, max(outlook.scenarios, _FEWEST_SCENARIOS)
    demand = as_table(problem, "demand", outlook.demand)
    short = as_table(problem, "shortage", outlook.short)
    if own.is_exact:
        require_close(outlook.scenarios, own.demand.shape[1], "The number of scenarios")
    mean = own.demand.mean(axis=1)
    slack = own.slack(own.demand.swapaxes(0, 1), count, own.demand_jumps)
    require_within(problem, "demand", demand, mean - slack, mean + slack)
    ours = own.demand.sum(axis=0)
    slack = own.slack(ours, count, own.demand_jumps.max(axis=0))
    for task, stated, actual, each in zip(
        problem.task_names, demand.sum(axis=0), ours.mean(axis=0), slack, strict=True
    ):
        require_close(stated, actual, f"The whole demand for {task}", each)
    require_within(problem, "shortage", short, 0 * demand, demand)
    _check_sums(own, outlook, demand, short)
    _check_shortage(own, outlook, short, count)
    if problem.goal == "utility":
        _check_worth(own, count, outlook.utility, "The outlook's utility")
    if problem.interval or outlook.people:
        people = as_table(problem, "number at work", outlook.people)
        _check_people(attendance, people, demand - short)
    verdict = Verdict([_method(own)], _check_margins(own, outlook))
    if own.skipped:
        verdict.unchecked.append(
            f"The shortage in {own.skipped:,} of the {problem.intervals:,} periods or intervals, "
            "and so its total: the roster is too large to allocate again in full."
        )
    if own.is_hard:
        verdict.unchecked.append(
            "Whether people at different paces were given the best tasks: the shortage may be "
            "stated somewhat too high, or as low as dividing their time would make it."
        )
    return verdict


def _method(own: OwnSample) -> str:
    figures, count = "The cost, demand, shortage and share served", own.demand.shape[1]
    if own.is_exact:
        return f"{figures}, by allocating the document's {words.counted(count, 'scenario')} again."
    return f"{figures}, on {count} scenarios drawn anew, to within what sampling explains."


def _check_sums(own: OwnSample, outlook: Outlook, demand: Floats, short: Floats) -> None:
    """The totals follow from the tables, but for utility: the mean of a square is more."""
    problem = own.problem
    sums, rounding = totals(problem, demand[:, None], short[:, None]), 1e-6 * problem.intervals
    for name, (value, _) in stated_totals(outlook).items():
        if name != "utility" or own.demand.shape[1] == 1:
            require_close(value, sums[name][0], f"The outlook's {name}", rounding)
    needed = problem.interval_hours @ demand.sum(axis=1)
    served = 1 - outlook.hours_short / needed if needed else 1
    require_close(outlook.served, served, "The share served")


def _check_shortage(own: OwnSample, outlook: Outlook, short: Floats, count: int) -> None:
    """No less than the people at work can make it, and no more than the best allocation's cost."""
    problem, fewest = own.problem, np.zeros(own.least.shape)
    slack = own.slack(own.most.T, count, own.cost_jumps(own.short))
    for at, cases in own.cases.items():
        ours = own.short[at]
        room = own.slack(ours + ours.sum(axis=1, keepdims=True), count, own.jumps[at])
        wanted = (cases.demand.mean(axis=0) - short[at] - room) * (1 - 1e-6) - 1e-5
        served = most_served(cases, wanted)
        if served is None:
            raise CheckFailed(
                f"The people at work in {when(problem, at)} cannot keep the shortage down to "
                f"the stated {words.people(short[at].sum())}."
            )
        fewest[at] = cases.demand.sum(axis=1) - served
        # The square of a mean shortage is at most the mean of its squares.
        is_linear = own.power == 1 or len(ours) == 1
        rounding = 1e-6 * (cases.demand**own.power @ own.rates).mean()
        low = own.least[at].mean() - slack[at] - rounding if is_linear else 0
        what = f"The cost of the shortage in {when(problem, at)}"
        cost = short[at] ** own.power @ own.rates
        require_between(cost, max(low, 0), own.most[at].mean() + slack[at], what)
    hours = np.array(problem.interval_hours)
    ours, low = hours @ own.short.sum(axis=2), (hours @ fewest).mean()
    room = float(own.slack(ours, count, (hours * own.jumps).max())) + 1e-5 * hours.sum()
    high = ours.mean() + room if _total_is_settled(own) else np.inf
    require_between(outlook.hours_short, max(low - room, 0), high, "The shortage in hours")


def _total_is_settled(own: OwnSample) -> bool:
    """Whether all the best allocations leave as many hours short."""
    if own.is_hard or not own.rates.all():
        return False
    cases = own.cases.values()
    is_matroid = all(
        np.isin(each.skills, (0, 1)).all() and not (each.whole and (each.demand % 1).any())
        for each in cases
    )
    is_convex = own.power == 2 and not any(each.whole for each in cases)
    return is_matroid or is_convex or (own.power == 1 and np.ptp(own.rates) == 0)


def _check_people(attendance: Attendance, people: Floats, served: Floats) -> None:
    problem, skills = attendance.problem, attendance.skills
    holders = np.array([(skills[attendance.worker[s]] > 0).sum(axis=0) for s in attendance.stints])
    fewest = served / skills.max(axis=0).clip(1e-9)
    require_within(problem, "number at work", people, fewest, holders.astype(float))
    for at, stints in enumerate(attendance.stints):
        what = f"The number at work in {when(problem, at)}"
        require_between(people[at].sum(), 0, len(stints), what)


def _check_margins(own: OwnSample, outlook: Outlook) -> list[str]:
    """What is left unchecked. The spread of a few scenarios is itself only roughly known."""
    ours = totals(own.problem, own.demand, own.short)
    if own.demand.shape[1] == 1:
        for name, (_, margin) in stated_totals(outlook).items():
            require_close(margin, 0, f"The margin of the {name}")
        return []
    hours, margin = ours["shortage in hours"], outlook.hours_short_margin
    usual, what = margin_of(hours, outlook.scenarios), "The margin of the shortage in hours"
    if own.skipped or own.is_hard:
        return ["The margins of the outlook."]
    if own.is_exact and _total_is_settled(own):
        # Where time is shared, our allocation may stop a hundredth of the demand short.
        near = (
            0.02 * (own.problem.interval_hours @ own.demand.sum(axis=2)).max() / len(hours) ** 0.5
        )
        require_close(margin, usual, what, near)
    else:
        jump, count = (
            (own.problem.interval_hours * own.jumps).max(),
            min(len(hours), outlook.scenarios),
        )
        if own.is_exact or count < 24 or count * hours.var() <= 25 * jump**2:
            return ["The margins of the outlook."]
        require_between(margin, usual / 4, usual * 4, what)
    return ["The margins of utility and sales."]
