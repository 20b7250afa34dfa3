"""Easton's measures of one period's sales, over every outcome or over a sample."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers import distributions
from app.solvers.distributions import Table
from app.solvers.sales import scenarios, spread
from app.solvers.sales.corners import tiles
from app.solvers.sales.network import Ints, Network
from app.solvers.sales.period import Staffed
from app.solvers.sales.simplex import Allocations, allocate, flows
from app.solvers.stop import Stop

_LARGEST_SAMPLE = 400_000


@dataclass(frozen=True)
class Outcome:
    completions: Floats
    """Expected, as groups by tasks."""
    sales: Table
    scenario_count: int
    sampled: bool = False
    standard_error: float = 0


Rule = Callable[[Network, Floats, Floats], tuple[Floats, Floats]]
"""From attendance and demand (a column each) to summed completions and each column's sales."""


def exact(period: Staffed, seconds: float, rng: np.random.Generator, stop: Stop) -> Outcome:
    """Eq. 4: the mean of the LP's value over attendance and demand."""
    if outcome := counted(period, seconds / 2, stop):
        return outcome
    count = scenarios.sample_size(period.network.situations(seconds / 15), 32, _LARGEST_SAMPLE)
    count = min(count, 512) if stop.due else count
    shares = scenarios.draw_shares(rng, period.network.groups, count)
    pairs = zip(period.scheduled.tolist(), shares, strict=True)
    present = np.array([scenarios.turnout(n, period.absence_rate, row) for n, row in pairs])
    return _sample(period, present, _best, rng)


def counted(period: Staffed, seconds: float, stop: Stop) -> Outcome | None:
    """Eq. 4 over every outcome, unless that takes longer than about this."""
    share = seconds / max(len(period.parts()), 1)
    return _by_parts(period, lambda part: _count_best(part, share, stop))


def priority(period: Staffed, rng: np.random.Generator) -> Outcome:
    """Eq. 6-10: mean attendance, and the pairs of group and task served by falling earnings."""
    if outcome := _by_parts(period, _count_greedy):
        return outcome
    count = scenarios.sample_size(2e7 / period.network.effort, 32, _LARGEST_SAMPLE)
    return _sample(period, np.tile(period.usual_attendance[:, None], count), _greedy, rng)


def averages(period: Staffed) -> Outcome:
    """The LP's value at mean attendance and mean demand."""
    present, demand = period.usual_attendance[:, None], period.usual_demand[:, None]
    completions, sales = _best(period.network, present, demand)
    return Outcome(completions, Table(sales, np.ones(1)), 1)


def _by_parts(period: Staffed, count: Callable[[Staffed], Outcome | None]) -> Outcome | None:
    completions = np.zeros_like(period.network.productivity)
    sales, counts = Table(np.zeros(1), np.ones(1)), 0
    for groups, tasks, part in period.parts():
        outcome = count(part)
        if outcome is None:
            return None
        completions[np.ix_(groups, tasks)] = outcome.completions
        sales, counts = spread.add_up(sales, outcome.sales), counts + outcome.scenario_count
    return Outcome(completions, sales, counts)


def _count_best(period: Staffed, seconds: float, stop: Stop) -> Outcome | None:
    """Flows are linear within a corner, so each corner needs only its situations' weighted sum."""
    if period.absence_rate == 0 and None not in map(distributions.certain_value, period.demands):
        return averages(period)
    listing = period.listing(seconds)
    if listing is None:
        return None
    corners, network = listing[0], period.network
    (present, turnout), (demand, chance) = map(scenarios.joint, listing[1:])
    of_people, of_demand = corners.planes()
    people, work = np.zeros((network.groups, len(corners))), np.zeros((network.tasks, len(corners)))
    sales = Table(np.zeros(0), np.zeros(0))
    for rows, columns in tiles(len(turnout), len(chance), len(corners)):
        if stop.due:
            return None
        best = corners.best(present[:, rows], demand[:, columns])
        weight = np.outer(turnout[rows], chance[columns])
        people += present[:, rows] @ _per_corner(best, weight, len(corners))
        work += demand[:, columns] @ _per_corner(best.T, weight.T, len(corners))
        sold = np.take_along_axis(present[:, rows].T @ of_people.T, best, axis=1)
        sold += np.take_along_axis(of_demand @ demand[:, columns], best, axis=0)
        sales = spread.condense(
            np.append(sales.values, sold), np.append(sales.probabilities, weight)
        )
    summed = Allocations(network, corners.bases, flows(network, corners.bases, people, work))
    return Outcome(summed.completions(), sales, len(turnout) * len(chance))


def _per_corner(best: Ints, weight: Floats, corners: int) -> Floats:
    cells = best + corners * np.arange(len(best))[:, None]
    sums = np.bincount(cells.ravel(), weight.ravel(), corners * len(best))
    return np.asarray(sums, dtype=float).reshape(len(best), corners)


def _count_greedy(period: Staffed) -> Outcome | None:
    tables = period.demand_tables()
    if tables is None:
        return None
    demand, chance = scenarios.joint(tables)
    completions, sales = _greedy(period.network, period.usual_attendance[:, None], demand, chance)
    return Outcome(completions, spread.condense(sales, chance), len(chance))


def _sample(period: Staffed, present: Floats, rule: Rule, rng: np.random.Generator) -> Outcome:
    count = present.shape[1]
    demand, _ = scenarios.draw_demand([period.demands], rng, count)
    summed, sales = rule(period.network, present, demand)
    # A sample's demand may lie a little above the mean, which completions never can.
    completions = summed / count
    done = completions.sum(axis=0)
    completions *= np.minimum(done, period.usual_demand) / np.where(done > 0, done, 1)
    error = scenarios.estimate(scenarios.batch_means(sales)).standard_error
    return Outcome(completions, spread.condense(sales, np.ones(count) / count), count, True, error)


def _best(network: Network, present: Floats, demand: Floats) -> tuple[Floats, Floats]:
    completions, sales = np.zeros_like(network.productivity), []
    for columns in np.array_split(np.arange(demand.shape[1]), 1 + demand.size // 50_000):
        found = allocate(network, present[:, columns], demand[:, columns])
        completions += found.completions()
        sales.append(found.sales())
    return completions, np.concatenate(sales)


def _greedy(
    network: Network, present: Floats, demand: Floats, weights: Floats | float = 1.0
) -> tuple[Floats, Floats]:
    rates, completions = network.productivity, np.zeros_like(network.productivity)
    groups, tasks = np.nonzero(rates)
    earnings = np.round(rates * network.revenue, 9)[groups, tasks]
    order = np.lexsort(((rates > 0).sum(axis=1)[groups], -earnings))
    free, waiting = list(present), demand.copy()
    for group, task in zip(groups[order], tasks[order], strict=True):
        done = np.clip(free[group] * rates[group, task], 0, waiting[task])
        free[group] = free[group] - done / rates[group, task]
        waiting[task] -= done
        completions[group, task] = (done * weights).sum()
    return completions, network.revenue @ (demand - waiting)
