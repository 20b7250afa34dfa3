"""What counts as a fair share of the nights, the weekends and the holidays."""

from dataclasses import dataclass
from datetime import datetime
from math import ceil, floor
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from app.problems.roster import stakes
from app.problems.roster.document import RosterProblem
from app.problems.roster.horizon import is_night
from app.problems.roster.terms import RosterWorker
from app.problems.tours import TourPattern

Burden = Literal["night", "weekend", "holiday"]
BURDENS: tuple[Burden, ...] = ("weekend", "night", "holiday")


@dataclass(frozen=True)
class Share:
    """In night or holiday shifts, or in weekends on which any day is worked."""

    least: int
    most: int


def fair_shares(problem: RosterProblem, burden: Burden) -> dict[str, Share]:
    """By name, for those to whom the rule applies.

    Such shifts are divided in proportion to how much each person works and how many of them they
    can work. Whoever can fill their weeks with nothing else gets those. Whoever had more than their
    part in the roster before, or by their `holiday_balance`, gets up to one fewer now.
    """
    horizon, workers = problem.horizon, problem.workers
    sharing = [getattr(problem.rules.overridden_by(w.rules), f"fair_{burden}s") for w in workers]
    heavy = np.array([_is(problem, burden, *span) for span in horizon.times])
    if not any(sharing) or heavy.all():
        return {}
    need = stakes.need(problem)
    if not need[heavy].any():
        return {}
    open_to = np.array([_available(problem, worker) for worker in workers]) & (need > 0)
    by_day = (len(workers), horizon.days, horizon.shifts)
    days, heavy_days, light_days = (
        (open_to & which).reshape(by_day).any(axis=2).sum(axis=1) for which in (True, heavy, ~heavy)
    )
    usual = np.minimum([_usual_shifts(problem, worker, need) for worker in workers], days)
    staffing = usual.sum() / need.sum()
    if problem.shift_penalty or problem.surplus_penalty or problem.goal == "service":
        fixed = sum(u for u, w in zip(usual, workers, strict=True) if w.contract_hours)
        usual = usual * [1 if w.contract_hours else min(1, 1 / (staffing or 1)) for w in workers]
        staffing = min(staffing, max(1, fixed / need.sum()))
    total = need[heavy].sum() * staffing
    for count in problem.headcounts:
        if count.max is not None and count.workers is None:
            capped = need[[period for period in count.periods if heavy[period]]]
            total -= np.maximum(capped * staffing - count.max, 0).sum()
    reach = usual * ((open_to & heavy) @ need) / np.maximum(open_to @ need, 1e-9)
    shares = _divided(
        total, reach, np.maximum(usual - light_days, 0), np.minimum(usual, heavy_days)
    )

    before = [[_is(problem, burden, s.start, s.end) for s in w.other_shifts] for w in workers]
    part_before = sum(map(sum, before)) / max(1, sum(map(len, before)))
    per_unit = 1.0
    if burden == "weekend":
        per_unit = sum(map(len, horizon.weekends)) / len(horizon.weekends)
    found = {}
    for index, worker in enumerate(workers):
        if sharing[index] and heavy_days[index]:
            due = (part_before * len(before[index]) - sum(before[index])) / per_unit
            owed = np.clip(-worker.holiday_balance if burden == "holiday" else due, -1, 1)
            share = np.clip(shares[index] / per_unit + owed, 0, heavy_days[index] / per_unit)
            found[worker.name] = _rounded(problem, burden, heavy, float(share))
    return found


def _is(problem: RosterProblem, burden: Burden, start: datetime, end: datetime) -> bool:
    if burden == "night":
        return is_night(start, end)
    if burden == "holiday":
        return start.date() in problem.horizon.calendar.holidays
    return start.weekday() in problem.horizon.calendar.weekend


def _divided(
    total: float, weights: NDArray[np.float64], low: NDArray[np.float64], high: NDArray[np.float64]
) -> NDArray[np.float64]:
    """In proportion to the weights, as far as each one's range allows."""
    below, above = 0.0, float((high / np.maximum(weights, 1e-9))[weights > 0].max(initial=0))
    for _ in range(60):
        middle = (below + above) / 2
        enough = np.clip(middle * weights, low, high).sum() >= total
        below, above = (below, middle) if enough else (middle, above)
    return np.clip(above * weights, low, high)


def _rounded(
    problem: RosterProblem, burden: Burden, heavy: NDArray[np.bool_], share: float
) -> Share:
    least, most = floor(share + 1e-6), ceil(share - 1e-6)
    if not isinstance(problem.tours, list):
        return Share(least, most)
    # Tours hand out nights in lumps, and some tours have none: only too many is unfair.
    lumps = [int(heavy[[p % len(heavy) for p in tour.periods]].sum()) for tour in problem.tours]
    lump = max(1, *lumps) if burden == "night" else 1
    return Share(0, lump * ceil(most / lump))


def _available(problem: RosterProblem, worker: RosterWorker) -> NDArray[np.bool_]:
    horizon = problem.horizon
    available = np.ones(problem.periods, bool)
    available[worker.unavailable] = False
    for first, last in (leave.span for leave in worker.leave):
        available &= [end <= first or start >= last for start, end in horizon.times]
    for rule in (*problem.constraints, *worker.constraints):
        if rule.type == "total" and rule.max == 0 and rule.penalty is None:
            available &= [
                horizon.calendar.shifts[period % horizon.shifts].name not in (rule.shifts or [])
                if rule.shifts and rule.of != "weekends"
                else rule.of == "weekends" and not horizon.is_weekend(period // horizon.shifts)
                for period in range(problem.periods)
            ]
    return available


def _usual_shifts(problem: RosterProblem, worker: RosterWorker, need: NDArray[np.float64]) -> float:
    """About how many shifts they work in the whole roster."""
    rules, horizon, tours = (
        problem.rules.overridden_by(worker.rules),
        problem.horizon,
        problem.tours,
    )
    paid = [shift.paid_minutes / 60 for shift in horizon.calendar.shifts] * horizon.days
    hours = max(float(need @ paid / need.sum()), 1e-9)
    weekly = [
        7.0 - (rules.consecutive_days_off or 0),
        7 if rules.max_days is None else rules.max_days,
    ]
    if rules.longest_run:
        weekly.append(7 * rules.longest_run / (rules.longest_run + 1))
    if rules.max_hours is not None:
        weekly.append(rules.max_hours // max(min(paid), 1e-9))
    if worker.contract_hours is not None:
        weekly.append(worker.contract_hours / hours)
    if isinstance(tours, TourPattern):
        weekly.append(tours.work_periods)
    elif tours:
        own = worker.tours
        weekly.append(max(len(tour.periods) for tour in tours if own is None or tour.name in own))
    for rule in (*problem.constraints, *worker.constraints):
        if rule.type == "total" and rule.max is not None and not rule.shifts:
            size = {"shifts": 1, "minutes": 60 * hours}.get(rule.of)
            weekly += [7 * rule.max / size / (rule.within or horizon.days)] if size else []
    dates = [horizon.date_of(day) for day in range(horizon.days) if worker.leave]
    away = sum(any(leave.first <= day <= leave.last for leave in worker.leave) for day in dates)
    return min(weekly) * (horizon.days - away) / 7
