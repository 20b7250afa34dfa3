"""A first guess at what a team must be ready for, for the manager to correct."""

from dataclasses import dataclass
from statistics import median
from typing import Literal

import numpy as np

from app.forecast.periods import A_MONDAY, shift_periods
from app.services import crew_work, crews, matrix
from app.services.access import Access
from app.services.contracts import FULL_WEEK
from app.services.demand import planning
from app.services.training.readiness import Work

_USUAL_LOAD = 0.8
"""A team that is busy every hour needs far more cross-training, and few teams are."""
_SWING = 1.25
_LEAST_SHARE = 0.001


@dataclass(frozen=True)
class Guess:
    basis: Literal["demand", "even split"]
    workload: float | None
    shares: dict[str, float]


def can_use_demand(access: Access, work: Work) -> bool:
    return work.noun == "task" and planning.is_given(access)


def guess(access: Access, work: Work, hours: list[float]) -> Guess:
    """`hours` are people's, the longest first."""
    weekly = _weekly_hours(access) if hours and can_use_demand(access, work) else {}
    if total := sum(weekly.values()):
        shares = {
            task: min(max(round(_SWING * part / total, 3), _LEAST_SHARE), 1)
            for task, part in weekly.items()
        }
        weeks = access.team.period_weeks or median(hours) / FULL_WEEK
        return Guess("demand", _round(total * weeks), shares)
    workload = access.team.workload or _round(_USUAL_LOAD * _hours_left(access, hours))
    return Guess("even split", workload, work.shares)


def _hours_left(access: Access, hours: list[float]) -> float:
    """With people away; with crews, the most of which each crew can do its share."""
    away = access.team.absences
    if not crews.listing(access):
        return sum(hours[away:])
    team = matrix.load(access)
    shares, parts = crew_work.shares(team), team.by_crew()
    left = (
        sum(sorted((w.hours for w in part.workers), reverse=True)[absent:]) / shares[crew.id]
        for (crew, part), absent in zip(parts, crew_work.absences(team, away), strict=True)
        if crew and part.workers and shares[crew.id]
    )
    return min(left, default=sum(hours[away:]))


def _weekly_hours(access: Access) -> dict[str, float]:
    demand = planning.load(access)
    week = shift_periods(demand.sources.shifts, A_MONDAY, 7)
    lengths = [period.hours for period in week]
    means = demand.typical_week(week).means
    return {task: float(np.dot(people, lengths)) for task, people in means.items()}


def _round(hours: float) -> float | None:
    return float(f"{hours:.2g}") or None
