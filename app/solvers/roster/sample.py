"""The scenarios that a roster is built on, and the fresh ones that it is judged on."""

from dataclasses import dataclass

import numpy as np

from app.problems.roster.document import FEWEST_DRAWS, RosterProblem
from app.solvers.compiled import Flags3, Floats3, Ints
from app.solvers.scenarios import Forecast, Sampler, listed_demand

_MOST_DRAWS = 200
_FEWEST_IN_A_HURRY = 4
_CELLS = 600_000
"""People × intervals × scenarios that are worth building on, with the time for it."""
_CELLS_A_SECOND = 20_000


@dataclass(frozen=True)
class Sample:
    demand: Floats3
    """[interval, scenario, task]"""
    present: Flags3
    """[period, scenario, person]"""

    def only(self, scenario: int) -> "Sample":
        return Sample(self.demand[:, [scenario]], self.present[:, [scenario]])


def forecast_of(problem: RosterProblem) -> Forecast:
    return Forecast.of(problem.demand or {}, problem.task_names, problem.intervals)


def is_random(problem: RosterProblem) -> bool:
    """Whether scenarios have to be drawn."""
    if problem.demand is None:
        return problem.scenarios is not None and problem.absence_rate > 0
    return problem.absence_rate > 0 or not forecast_of(problem).is_certain


def is_sampled(problem: RosterProblem) -> bool:
    """Whether the scenarios built on only stand in for the real uncertainty."""
    return is_random(problem) or problem.fresh_scenarios is not None


def draws(problem: RosterProblem) -> int:
    """How many scenarios to build a roster of this size on. Twice as many judge it."""
    return max(FEWEST_DRAWS, min(_MOST_DRAWS, _CELLS // (len(problem.workers) * problem.intervals)))


def draws_in_time(problem: RosterProblem, seconds: float) -> int:
    """As `draws`, but fewer where so many would not fit into the time."""
    affordable = _CELLS_A_SECOND * seconds / (len(problem.workers) * problem.intervals)
    return min(draws(problem), max(int(affordable), _FEWEST_IN_A_HURRY))


def building_sample(problem: RosterProblem, drawn: int) -> Sample:
    count = drawn if is_random(problem) else 1
    if problem.scenarios:
        demand = listed_demand(problem.scenarios, problem.task_names, problem.intervals, count)
    else:
        demand = Sampler(problem.seed, count, stratified=True).demand(forecast_of(problem))
    return Sample(demand, building_presence(problem, demand.shape[1]))


def building_presence(problem: RosterProblem, count: int) -> Flags3:
    sampler = Sampler(problem.seed, count, stratified=True)
    return sampler.present(problem.absence_rate, len(problem.workers), absence_draws(problem))


def absence_draws(problem: RosterProblem) -> Ints:
    """[period]. Shifts that share an interval are built on one draw of who is absent.

    That leaves every interval's expected cost as it is, and makes it the same whichever shift a
    person serves it from.
    """
    periods = np.arange(problem.periods)
    if not problem.calendar or not problem.interval:
        return periods
    overnight = any(shift.begins + shift.minutes > 1440 for shift in problem.calendar.shifts)
    return periods // (problem.periods if overnight else len(problem.calendar.shifts))


def fresh_sample(problem: RosterProblem, drawn: int, periods: Ints | None = None) -> Sample:
    """Independent draws, and the same ones every time. Absence is drawn for these periods only."""
    periods = np.arange(problem.periods) if periods is None else periods
    count = drawn if is_random(problem) else 1
    if listed := problem.fresh_scenarios or problem.scenarios:
        at_least = count if problem.absence_rate else 1
        demand = listed_demand(listed, problem.task_names, problem.intervals, at_least)
    else:
        demand = Sampler(problem.seed, count, stratified=False).demand(forecast_of(problem))
    sampler = Sampler(problem.seed, demand.shape[1], stratified=False)
    present = np.ones((problem.periods, sampler.count, len(problem.workers)), bool)
    present[periods] = sampler.present(problem.absence_rate, len(problem.workers), periods)
    return Sample(demand, present)
