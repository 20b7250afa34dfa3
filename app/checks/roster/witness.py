"""The figures of a roster, from the allocations that the solver shows for them."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from app.checks.chance import Floats
from app.checks.roster import scenarios
from app.checks.roster.attendance import Attendance
from app.checks.verdict import require_close
from app.problems.base import CheckFailed
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Allocated, Outlook

_ROUNDING = 1e-6
"""People."""


@dataclass(frozen=True)
class Outcome:
    demand: Floats
    """[interval, scenario, task]"""
    short: Floats
    """[interval, scenario, task]"""
    people: Floats
    """[interval, task]: the mean number on it."""


def shares_time(problem: RosterProblem) -> bool:
    return problem.sharing or any(task.queue for task in problem.tasks)


def shortage_cost(problem: RosterProblem, short: Floats) -> Floats:
    """Per scenario, for [interval, scenario, task] people short."""
    amount = short**2 if problem.goal == "utility" else short
    return np.asarray(problem.period_weights @ (amount @ problem.rates))


def outcome_of(
    attendance: Attendance, shown: Allocated, listed: scenarios.Listed | None
) -> Outcome:
    """What the allocations leave short, once they and their scenarios are seen to be real."""
    problem, count = attendance.problem, shown.demand.shape[1]
    if not count or (shown.demand.shape, shown.present.shape, shown.group.shape) != (
        (problem.intervals, count, len(problem.tasks)),
        (problem.periods, count, len(problem.workers)),
        (len(problem.workers),),
    ):
        raise CheckFailed("The scenarios do not have the shape of the problem.")
    scenarios.check_demand(problem, listed, shown.demand)
    comes = shown.present[attendance.period, :, attendance.worker].T | (attendance.period < 0)
    own = attendance.period >= 0
    scenarios.check_absence(problem, comes[:, own], attendance.worker[own])
    skills = np.zeros((shown.group.max() + 1, len(problem.tasks)))
    skills[shown.group] = attendance.skills
    if (skills[shown.group] != attendance.skills).any():
        raise CheckFailed("People with different skills are counted as alike.")

    short, people = np.zeros(shown.demand.shape), np.zeros(shown.demand.shape[::2])
    whole = not shares_time(problem)
    for interval in range(problem.intervals):
        sent = shown.sent(interval)
        if not (sent >= -_ROUNDING).all() or (sent[:, skills == 0] > _ROUNDING).any():
            raise CheckFailed("Someone is sent to a task without the skill.")
        if (sent.sum(axis=2) > attendance.heads(interval, comes, shown.group) + _ROUNDING).any():
            raise CheckFailed("Someone is sent to a task while off duty, absent or on a break.")
        if whole and (abs(sent - sent.round()) > _ROUNDING).any():
            raise CheckFailed("Someone is divided among tasks, though time is not shared.")
        short[interval] = (shown.demand[interval] - np.einsum("sgt,gt->st", sent, skills)).clip(0)
        people[interval] = sent.sum(axis=(0, 1)) / count
    return Outcome(shown.demand, short, people)


def check_outlook(problem: RosterProblem, outlook: Outlook, outcome: Outcome) -> None:
    demand, short = outcome.demand, outcome.short
    require_close(outlook.scenarios, demand.shape[1], "The number of scenarios")
    tables = [
        ("demand", outlook.demand, demand.mean(axis=1)),
        ("shortage", outlook.short, short.mean(axis=1)),
    ]
    if problem.interval or outlook.people:
        tables.append(("number at work", outlook.people, outcome.people))
    for noun, stated, actual in tables:
        require_within(problem, noun, as_table(problem, noun, stated), actual, actual)
    figures = totals(problem, demand, short)
    for name, (value, margin) in stated_totals(outlook).items():
        slack = _ROUNDING * problem.intervals
        require_close(value, figures[name].mean(), f"The outlook's {name}", slack)
        require_close(margin, margin_of(figures[name]), f"The margin of the {name}", slack)
    needed = problem.interval_hours @ demand.sum(axis=2).mean(axis=1)
    served = 1 - figures["shortage in hours"].mean() / needed if needed else 1
    require_close(outlook.served, served, "The share served")


def totals(problem: RosterProblem, demand: Floats, short: Floats) -> dict[str, Floats]:
    """Per scenario."""
    weights, revenues = zip(*((task.weight, task.revenue) for task in problem.tasks), strict=True)
    served = demand - short
    return {
        "shortage in hours": problem.interval_hours @ short.sum(axis=2),
        "utility": problem.period_weights @ ((served * (demand + short)) @ weights),
        "sales": problem.period_weights @ (served @ revenues),
    }


def stated_totals(outlook: Outlook) -> dict[str, tuple[float, float]]:
    """Each with its margin."""
    return {
        "shortage in hours": (outlook.hours_short, outlook.hours_short_margin),
        "utility": (outlook.utility, outlook.utility_margin),
        "sales": (outlook.sales, outlook.sales_margin),
    }


def margin_of(values: Floats, count: int | None = None) -> float:
    """Half the width of the 95% interval for the mean of these values, or of `count` like them."""
    count = count or len(values)
    if min(count, len(values)) < 2:
        return 0
    return float(special.stdtrit(count - 1, 0.975) * values.std(ddof=1) / count**0.5)


def as_table(problem: RosterProblem, noun: str, series: dict[str, list[float]]) -> Floats:
    """[interval, task]"""
    lengths = {task: len(values) for task, values in series.items()}
    if lengths != dict.fromkeys(problem.task_names, problem.intervals):
        raise CheckFailed(f"The outlook does not give the {noun} for each task and period.")
    return np.array([series[task] for task in problem.task_names]).T


def require_within(
    problem: RosterProblem, noun: str, stated: Floats, low: Floats, high: Floats
) -> None:
    """All are [interval, task]."""
    nearest = np.clip(stated, low, high)
    for interval, task in np.argwhere(~np.isclose(stated, nearest, rtol=1e-6, atol=10 * _ROUNDING)):
        at = interval, task
        expected = f"{low[at]:.6g}" if low[at] == high[at] else f"{low[at]:.6g} to {high[at]:.6g}"
        raise CheckFailed(
            f"The {noun} for {problem.tasks[task].name} in {when(problem, interval)} "
            f"should be {expected}, not {stated[at]:.6g}."
        )


def when(problem: RosterProblem, interval: int) -> str:
    if problem.interval:
        day, minutes = divmod(interval * problem.interval, 1440)
        clock = f"{minutes // 60:02}:{minutes % 60:02}"
        return f"the interval from {clock} on {problem.horizon.label(int(day))}"
    return problem.horizon.labels[interval] if problem.calendar else f"period {interval}"
