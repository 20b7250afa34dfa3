"""Easton's measures of one period's sales, over every outcome or over a sample."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.solvers import distributions
from app.solvers.compiled import Floats, Floats2
from app.solvers.distributions import Table
from app.solvers.recourse.corners import TERMS_PER_SECOND
from app.solvers.sales import estimates, spread
from app.solvers.sales.period import Staffed
from app.solvers.sales.skills import Skills
from app.solvers.scenarios import Forecast, Sampler, turnout
from app.solvers.stop import Stop

_LARGEST_SAMPLE = 400_000
_NUMBERS_AT_ONCE = 8_000_000
_WORTH_POOLING = 2_000
"""Fewer outcomes are allocated sooner than their corners are listed."""


@dataclass(frozen=True)
class Outcome:
    completions: Floats2
    """Expected, as groups by tasks."""
    sales: Table
    scenario_count: int
    sampled: bool = False
    standard_error: float = 0


Rule = Callable[[Skills, Floats2, Floats2, Floats], tuple[Floats2, Floats]]
"""From each case's attendance, demand and weight to summed completions and each case's sales."""


def exact(period: Staffed, seconds: float, seed: int, stop: Stop) -> Outcome:
    """Eq. 4: the mean of the best allocation's value over attendance and demand."""
    if outcome := counted(period, seconds / 2, stop):
        return outcome
    sampler = _sampler(period, seed, 512 if stop.due else period.skills.cases(seconds / 40))
    luck = sampler.luck(period.skills.groups, [0])[0]
    present = np.empty_like(luck)
    for group, scheduled in enumerate(period.scheduled.tolist()):
        present[:, group] = turnout(scheduled, period.absence_rate, luck[:, group])
    return _sample(period, present, _best, sampler)


def counted(period: Staffed, seconds: float, stop: Stop) -> Outcome | None:
    """Eq. 4 over every outcome, unless that takes longer than about this."""
    share = seconds / max(len(period.parts()), 1)
    return _by_parts(period, lambda part: _count_best(part, share, stop))


def priority(period: Staffed, seed: int) -> Outcome:
    """Eq. 6-10: mean attendance, and the pairs of group and task served by falling earnings."""
    if outcome := _by_parts(period, _count_greedy):
        return outcome
    sampler = _sampler(period, seed, _LARGEST_SAMPLE)
    return _sample(period, period.usual_attendance[None], _greedy, sampler)


def averages(period: Staffed) -> Outcome:
    """The LP's value at mean attendance and mean demand."""
    present, demand = period.usual_attendance[None], period.usual_demand[None]
    completions, sales = _best(period.skills.shared, present, demand, np.ones(1))
    return Outcome(completions, Table(sales, np.ones(1)), 1)


def _sampler(period: Staffed, seed: int, wanted: int) -> Sampler:
    most = min(_LARGEST_SAMPLE, 2 * _NUMBERS_AT_ONCE // period.skills.numbers_per_case)
    return estimates.batched_sampler(seed, 0, wanted, 32, most)


def _by_parts(period: Staffed, count: Callable[[Staffed], Outcome | None]) -> Outcome | None:
    completions = np.zeros_like(period.skills.productivity)
    sales, counts = Table(np.zeros(1), np.ones(1)), 0
    for groups, tasks, part in period.parts():
        outcome = count(part)
        if outcome is None:
            return None
        completions[np.ix_(groups, tasks)] = outcome.completions
        sales, counts = spread.add_up(sales, outcome.sales), counts + outcome.scenario_count
    return Outcome(completions, sales, counts)


def _count_best(period: Staffed, seconds: float, stop: Stop) -> Outcome | None:
    skills, of_demand = period.skills, period.demand_tables()
    of_people = None if of_demand is None else period.attendance_tables(of_demand)
    if of_people is None or of_demand is None:
        return None
    (present, turnouts), (demand, chances) = map(distributions.joint, (of_people, of_demand))
    count = len(turnouts) * len(chances)
    affordable = TERMS_PER_SECOND * seconds / count - 3 * skills.numbers_per_case
    corners = skills.corners() if count > _WORTH_POOLING and affordable > 0 else None
    if corners is None or len(corners) > affordable:
        corners = None
        if count > max(skills.cases(seconds / 2), 1):
            return None
    completions, sales = np.zeros_like(skills.productivity), Table(np.zeros(0), np.zeros(0))
    numbers = 8 if corners else skills.numbers_per_case
    at_once = _NUMBERS_AT_ONCE // numbers
    width = min(len(chances), at_once, _NUMBERS_AT_ONCE // len(corners or [1]))
    height = min(at_once // width, _NUMBERS_AT_ONCE // len(corners or [1]))
    for top in range(0, len(turnouts), height):
        for left in range(0, len(chances), width):
            if stop.due and count > 1:
                return None
            heads, turnout = present[top : top + height], turnouts[top : top + height]
            work, chance = demand[left : left + width], chances[left : left + width]
            weights = np.outer(turnout, chance).ravel()
            if corners:
                done, _ = _best(skills, *corners.pool(heads, turnout, work, chance))
                sold = corners.values(heads, work).ravel() * skills.revenue.any()
            else:
                grid = np.repeat(heads, len(work), axis=0), np.tile(work, (len(heads), 1))
                done, sold = _best(skills, *grid, weights)
            completions += done
            sales = spread.condense(
                np.append(sales.values, sold), np.append(sales.probabilities, weights)
            )
    return Outcome(completions, sales, count)


def _count_greedy(period: Staffed) -> Outcome | None:
    tables = period.demand_tables()
    if tables is None:
        return None
    demand, chance = distributions.joint(tables)
    completions, sales = _greedy(period.skills, period.usual_attendance[None], demand, chance)
    return Outcome(completions, spread.condense(sales, chance), len(chance))


def _sample(period: Staffed, present: Floats2, rule: Rule, sampler: Sampler) -> Outcome:
    demand = sampler.demand(Forecast([period.demands]))[0]
    weights = np.full(sampler.count, 1 / sampler.count)
    completions, sales = rule(period.skills, present, demand, weights)
    # A sample's demand may lie a little above the mean, which completions never can.
    done = completions.sum(axis=0)
    completions *= np.minimum(done, period.usual_demand) / np.where(done > 0, done, 1)
    error = estimates.estimate(estimates.batch_means(sales)).standard_error
    return Outcome(completions, spread.condense(sales, weights), sampler.count, True, error)


def _best(
    skills: Skills, present: Floats2, demand: Floats2, weights: Floats
) -> tuple[Floats2, Floats]:
    found = skills.allocate(present, demand)
    return found.completions(weights), found.served @ skills.revenue


def _greedy(
    skills: Skills, present: Floats2, demand: Floats2, weights: Floats
) -> tuple[Floats2, Floats]:
    rates, completions = skills.productivity, np.zeros_like(skills.productivity)
    groups, tasks = np.nonzero(rates)
    earnings = np.round(rates * skills.revenue, 9)[groups, tasks]
    order = np.lexsort(((rates > 0).sum(axis=1)[groups], -earnings))
    free, waiting = list(present.T), demand.T.copy()
    for group, task in zip(groups[order], tasks[order], strict=True):
        done = np.clip(free[group] * rates[group, task], 0, waiting[task])
        free[group] = free[group] - done / rates[group, task]
        waiting[task] -= done
        completions[group, task] = done @ weights
    return completions, skills.revenue @ (demand.T - waiting)
