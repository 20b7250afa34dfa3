"""Attendance and demand, listed in full or sampled, and the interval around a sampled mean."""

import math
from collections.abc import Sequence
from functools import lru_cache, reduce

import numpy as np
from scipy import special

from app.problems.demand import Demand
from app.problems.sales.groups import Estimate, Floats
from app.solvers.distributions import Table
from app.solvers.sales.network import Ints
from app.solvers.scenarios import quantiles

BATCHES = 16
"""A sample is this many Latin hypercubes in a row. Their spread gives the standard error, which
errs on the high side because together they form one finer hypercube."""
_STANDARD_ERRORS = float(special.stdtrit(BATCHES - 1, 0.975))


@lru_cache(maxsize=1024)
def attendance(scheduled: int, absence_rate: float) -> Table:
    """How many of those scheduled come: binomial, without its negligible ends."""
    if absence_rate == 0 or scheduled == 0:
        return Table(np.array([float(scheduled)]), np.ones(1))
    usual = scheduled * (1 - absence_rate)
    reach = 8 * math.sqrt(usual * absence_rate) + 20
    counts = np.arange(max(0, math.floor(usual - reach)), min(scheduled, usual + reach) + 1.0)
    up_to = special.betainc(scheduled - counts[:-1], counts[:-1] + 1, absence_rate)
    chances = np.diff(up_to, prepend=0, append=1)
    return Table(counts[chances > 1e-14], chances[chances > 1e-14])


def turnout(scheduled: int, absence_rate: float, shares: Floats) -> Floats:
    """Attendance at these quantiles: the same shares give nearby head counts the same luck."""
    table = attendance(scheduled, absence_rate)
    return table.values[np.searchsorted(np.cumsum(table.probabilities[:-1]), shares)]


def log_size(tables: Sequence[Table]) -> float:
    return sum(math.log(len(table.values)) for table in tables)


def combinations(values: Sequence[Floats]) -> Floats:
    """Every combination of one value from each list, a column each, the last moving fastest."""
    count = math.prod(map(len, values))
    rows, repeats = np.empty((len(values), count)), count
    for row, options in zip(rows, values, strict=True):
        repeats //= len(options)
        row[:] = np.resize(np.repeat(options, repeats), count)
    return rows


def joint(tables: Sequence[Table]) -> tuple[Floats, Floats]:
    """The outcomes of independent tables, a column each, and their probabilities."""
    chances = reduce(lambda a, b: np.outer(a, b).ravel(), (t.probabilities for t in tables))
    return combinations([table.values for table in tables]), chances


def sample_size(wanted: float, least: int, most: int) -> int:
    return BATCHES * max(1, int(min(max(wanted, least), most)) // BATCHES)


def draw_shares(rng: np.random.Generator, rows: int, count: int) -> Floats:
    """Numbers in [0, 1), each row evenly spread within each batch."""
    size = count // BATCHES
    slices = rng.permuted(np.broadcast_to(np.arange(size), (rows, BATCHES, size)), axis=2)
    within = rng.permuted(np.broadcast_to(np.arange(BATCHES)[:, None], slices.shape), axis=1)
    shares: Floats = (slices * BATCHES + within + rng.random(slices.shape)) / count
    return shares.reshape(rows, count)


def draw_demand(
    periods: Sequence[Sequence[Demand]], rng: np.random.Generator, count: int
) -> tuple[Floats, Ints]:
    """Demand as tasks by situations, and which of the periods each situation is in."""
    period = (draw_shares(rng, 1, count)[0] * len(periods)).astype(np.int64)
    demand = draw_shares(rng, len(periods[0]), count)
    for index in np.unique(period):
        columns = np.flatnonzero(period == index)
        for row, law in zip(demand, periods[index], strict=True):
            row[columns] = quantiles(law, row[columns])
    return demand, period


def batch_means(values: Floats) -> Floats:
    return np.asarray(values.reshape(*values.shape[:-1], BATCHES, -1).mean(axis=-1))


def estimate(means: Floats) -> Estimate:
    """From the means of the batches; a single number is taken as exact."""
    value = float(means.mean())
    error = float(means.std(ddof=1)) / math.sqrt(means.size) if means.size > 1 else 0.0
    reach = _STANDARD_ERRORS * error
    return Estimate(value=value, low=value - reach, high=value + reach, standard_error=error)


def sample_note(standard_error: float) -> str:
    rounded = float(f"{standard_error:.2g}")
    return (
        "Sales are estimated from a sample, as there are too many outcomes to try each. "
        f"They may be off by about {rounded:,.12g} (the standard error)."
    )
