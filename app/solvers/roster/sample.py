"""The scenarios that a roster is built on, and the fresh ones that it is judged on."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from app.problems.roster.document import FEWEST_DRAWS, RosterProblem
from app.solvers import sampling
from app.solvers.roster.arrays import Flags, Floats
from app.solvers.roster.posts import Posts

_FIRST_ROSTER_SHARE = 0.1
"""Of the time limit. Judging the roster takes two to three times as long."""
_FEWEST_IN_A_HURRY = 4


@dataclass(frozen=True)
class Sample:
    demand: Floats
    """[period, scenario, task]"""
    present: Flags
    """[period, scenario, person]"""
    weights: Floats
    """[period]"""

    def only(self, scenario: int) -> "Sample":
        return Sample(self.demand[:, [scenario]], self.present[:, [scenario]], self.weights)


def is_random(problem: RosterProblem) -> bool:
    """Whether scenarios have to be drawn."""
    demands = (demand for series in (problem.demand or {}).values() for demand in series)
    return problem.absence_rate > 0 or any(sampling.certain_value(d) is None for d in demands)


def is_sampled(problem: RosterProblem) -> bool:
    """Whether the scenarios built on only stand in for the real uncertainty."""
    return is_random(problem) or problem.fresh_scenarios is not None


def draws(people: int, periods: int) -> int:
    """How many scenarios to build a roster of this size on. Twice as many judge it."""
    return max(FEWEST_DRAWS, min(200, 600_000 // (people * periods)))


def draws_in_time(problem: RosterProblem, posts: Posts) -> int:
    """As `draws`, but fewer where allocating so many would not fit into the time limit."""
    people, periods = len(problem.workers), problem.periods
    seconds_each = people * periods * (1e-6 + 3e-9 * posts.neighbours.size + 2e-8 * posts.count)
    affordable = int(_FIRST_ROSTER_SHARE * problem.time_limit / seconds_each)
    return min(draws(people, periods), max(affordable, _FEWEST_IN_A_HURRY))


def building_sample(problem: RosterProblem, drawn: int) -> Sample:
    rng = np.random.default_rng([problem.seed, 0])
    people, periods = len(problem.workers), range(problem.periods)
    count = drawn if is_random(problem) else 1
    if problem.scenarios:
        demand = _listed(problem, problem.scenarios, periods, count)
    else:
        demand = np.zeros((problem.periods, count, len(problem.tasks)))
        for task, name in enumerate(problem.task_names):
            for period, given in enumerate((problem.demand or {}).get(name, [])):
                demand[period, :, task] = sampling.draw_evenly(given, rng, count)
    # Each person is absent equally often in every period, or the roster would chase the luck of
    # the draw.
    count = demand.shape[1]
    absences = np.floor(
        problem.absence_rate * count + rng.permutation(people) / people + 0.5 / people
    )
    present = np.tile(np.arange(count)[:, None] >= absences, (problem.periods, 1, 1))
    return Sample(demand, rng.permuted(present, axis=1), np.array(problem.period_weights))


def fresh_sample(problem: RosterProblem, periods: Sequence[int], drawn: int) -> Sample:
    """Independent draws. A period gets the same ones whichever others are asked for."""
    people = len(problem.workers)
    count = drawn if is_random(problem) else 1
    listed = problem.fresh_scenarios or problem.scenarios
    if listed:
        demand = _listed(problem, listed, periods, count if problem.absence_rate else 1)
    else:
        demand = np.zeros((len(periods), count, len(problem.tasks)))
    present = np.ones((*demand.shape[:2], people), bool)
    for index, period in enumerate(periods):
        rng = np.random.default_rng([problem.seed, 1, period])
        if problem.absence_rate:
            present[index] = rng.random(present.shape[1:]) >= problem.absence_rate
        for task, name in enumerate(problem.task_names):
            if not listed and problem.demand and name in problem.demand:
                demand[index, :, task] = sampling.draw(problem.demand[name][period], rng, count)
    return Sample(demand, present, np.array(problem.period_weights)[list(periods)])


def _listed(
    problem: RosterProblem,
    scenarios: list[dict[str, list[float]]],
    periods: Sequence[int],
    at_least: int,
) -> Floats:
    """The scenarios, repeated whole until there are enough to carry the draws of absence."""
    demand = np.zeros((problem.periods, len(scenarios), len(problem.tasks)))
    for number, scenario in enumerate(scenarios):
        for task, name in enumerate(problem.task_names):
            demand[:, number, task] = scenario.get(name, 0)
    return np.tile(demand[list(periods)], (1, ceil(at_least / len(scenarios)), 1))
