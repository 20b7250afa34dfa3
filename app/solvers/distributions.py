"""Means and probability tables of demand and attendance. A normal demand is cut off at zero."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from app.problems.demand import Demand, NegativeBinomial, Normal, Poisson

Floats = NDArray[np.float64]

NEGLIGIBLE = 1e-13
"""The probability that a table folds into its first and its last value."""
_LONGEST_TABLE = 100_000


@dataclass(frozen=True)
class Table:
    """Rising values and their probabilities, which sum to 1."""

    values: Floats
    probabilities: Floats


def certain_value(demand: Demand) -> float | None:
    """The only value that the demand can take, if there is only one."""
    if isinstance(demand, int | float):
        return float(demand)
    if isinstance(demand, Normal):
        return demand.mean if demand.sd == 0 else None
    return 0.0 if demand.mean == 0 else None


def mean(demand: Demand) -> float:
    """The mean of the draws. For a normal demand it lies above the stated mean."""
    if isinstance(demand, int | float):
        return float(demand)
    if isinstance(demand, Normal) and demand.sd > 0:
        z = min(demand.mean / demand.sd, 40.0)
        density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
        return demand.mean + demand.sd * density / float(special.ndtr(z))
    return demand.mean


def table(demand: Demand, cap: float = math.inf) -> Table | None:
    """The distribution of min(demand, cap), or None where it is continuous or too long to list."""
    certain = certain_value(demand)
    if certain is not None or cap <= 0:
        return Table(np.array([min(certain or 0.0, cap)]), np.ones(1))
    if not isinstance(demand, Poisson | NegativeBinomial):
        return None
    first, last = bisect(demand, np.array([NEGLIGIBLE, 1 - NEGLIGIBLE]))
    last = min(last, np.ceil(cap))
    first = min(first, last)
    if last - first >= _LONGEST_TABLE:
        return None
    values = np.arange(first, last + 1)
    up_to = np.append(_at_most(demand, values[:-1]), 1.0)
    return Table(np.minimum(values, cap), np.diff(up_to, prepend=0.0))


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


def log_size(tables: Sequence[Table]) -> float:
    return sum(math.log(len(table.values)) for table in tables)


def combinations(values: Sequence[Floats]) -> Floats:
    """Every combination of one value from each list, a row each, the last moving fastest."""
    count = math.prod(map(len, values))
    rows, repeats = np.empty((len(values), count)), count
    for row, options in zip(rows, values, strict=True):
        repeats //= len(options)
        row[:] = np.resize(np.repeat(options, repeats), count)
    return np.ascontiguousarray(rows.T)


def joint(tables: Sequence[Table]) -> tuple[Floats, Floats]:
    """The outcomes of independent tables, a row each, and their probabilities."""
    chances = reduce(lambda a, b: np.outer(a, b).ravel(), (t.probabilities for t in tables))
    return combinations([table.values for table in tables]), chances


def _at_most(demand: Poisson | NegativeBinomial, values: Floats) -> Any:
    if isinstance(demand, Poisson):
        return special.pdtr(values, demand.mean)
    excess = demand.sd**2 - demand.mean
    successes = demand.mean**2 / excess
    # Of a chance and its complement, only the smaller keeps its digits.
    if excess > demand.mean:
        return special.betainc(successes, values + 1, demand.mean / demand.sd**2)
    return special.betaincc(values + 1, successes, excess / demand.sd**2)


def bisect(demand: Poisson | NegativeBinomial, shares: Floats) -> Floats:
    """The least whole numbers whose cumulative probability reaches the shares, by bisection."""
    top = 2.0 * math.ceil(demand.mean) + 30
    while top < 2**52 and _at_most(demand, np.array(top)) < shares.max(initial=0):
        top *= 2
    low, high = np.full(shares.shape, -1.0), np.full(shares.shape, top)
    for _ in range(math.ceil(math.log2(top + 1))):
        middle = np.ceil((low + high) / 2)
        reached = _at_most(demand, middle) >= shares
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return high
