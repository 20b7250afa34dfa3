"""What the preferences cost that a document does not price itself. Penalties are in its unit."""

import numpy as np
from numpy.typing import NDArray

from app.problems.roster.document import RosterProblem

FAIR_SHARE_STEPS = ((0, 0.1), (1, 0.1))
"""Nights, weekends or holidays beyond a fair share that are free, and the penalty for each more.

Even both steps of all three kinds come to less than one person short.
"""
CLOSED_HOLIDAY = 1.0
"""For a shift on a holiday without work: more than any usual preference gains by it."""
UNDER_CONTRACT = 0.5
"""For each hour short of the contract."""
CLOSED_HOUR = 0.6
"""For a closed period, times the hours of the longest shift: more than filling a contract gains."""
UNUSED_HOUR = 1.25
"""In paid hours, where those are the cost. A contract's hour is paid whether or not it is worked,
so leaving it out must save nothing."""
OVERTIME = 0.05
"""For each hour beyond it: a shift of overtime costs less than leaving that shift one short."""


def mean_demand(problem: RosterProblem) -> NDArray[np.float64]:
    """[task, interval]"""
    mean = np.zeros((len(problem.tasks), problem.intervals))
    for row, task in zip(mean, problem.task_names, strict=True):
        if given := [scenario[task] for scenario in problem.scenarios or [] if task in scenario]:
            row += np.sum(given, axis=0) / len(problem.scenarios or [])
        if task in (problem.demand or {}):
            row += np.array([getattr(d, "mean", d) for d in (problem.demand or {})[task]])
    return mean


def need(problem: RosterProblem) -> NDArray[np.float64]:
    """About how many people each period wants: for its demand, its posts or its minimums."""
    by_task = mean_demand(problem)
    if problem.interval:
        by_task = _by_period(problem, by_task)
    for minimum in problem.minimums:
        row = by_task[problem.task_names.index(minimum.task)]
        periods = slice(None) if minimum.periods is None else minimum.periods
        row[periods] = np.maximum(row[periods], minimum.people)
    places = np.zeros(problem.periods)
    for post in problem.posts:
        places[post.periods] += post.places
    for count in problem.headcounts:
        places[count.periods] = np.maximum(places[count.periods], count.min or 0)
    return np.asarray(np.maximum(by_task.sum(axis=0), places))


def _by_period(problem: RosterProblem, demand: NDArray[np.float64]) -> NDArray[np.float64]:
    """Shifts that overlap divide an interval's demand among them."""
    spans = list(map(problem.horizon.intervals, range(problem.periods)))
    shifts = np.zeros(problem.intervals)
    for span in spans:
        shifts[span] += 1
    each = demand / shifts.clip(1)
    return np.array([each[:, span].sum(axis=1) / max(len(span), 1) for span in spans]).T


def change_costs(problem: RosterProblem) -> tuple[float, float]:
    """For a shift added to or taken from a re-planned roster: in a past period, and an open one.

    By default both are far more than a shift can be worth, so that fewer changes always win.
    """
    assert problem.replan
    costs = [tour.cost or 0 for tour in problem.tours] if isinstance(problem.tours, list) else []
    penalties = [rule.penalty or 0 for rule in (*problem.constraints, *problem.headcounts)]
    penalties += [post.penalty for post in problem.posts]
    for worker in problem.workers:
        costs += worker.tour_costs.values()
        penalties += [wish.weight for wish in worker.wishes]
        penalties += [rule.penalty or 0 for rule in worker.constraints]
    at_stake = 4 * max(problem.rates) * float(need(problem).max()) + 20 * problem.unit
    at_stake += max([*costs, problem.unit * max(penalties, default=0)])
    given = problem.replan.change_cost
    cost = 10 * at_stake if given is None else given
    return cost + 200 * at_stake, cost
