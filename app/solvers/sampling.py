"""Means, draws and probability tables of a demand. A negative normal draw is drawn again."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from app.problems.demand import Demand, NegativeBinomial, Normal, Poisson

Floats = NDArray[np.float64]

_NEGLIGIBLE = 1e-13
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


def draw(demand: Demand, rng: np.random.Generator, count: int) -> Floats:
    """Independent draws."""
    return quantiles(demand, rng.random(count))


def draw_evenly(demand: Demand, rng: np.random.Generator, count: int) -> Floats:
    """One draw from each of `count` equally likely slices, shuffled (a Latin hypercube).

    Means are unbiased and much steadier than those of `draw`, but the draws are not
    independent: take a standard error from several such samples, not from within one.
    """
    return quantiles(demand, even_shares(rng, count))


def even_shares(rng: np.random.Generator, count: int) -> Floats:
    """One number from each of `count` equal slices of [0, 1), shuffled."""
    return (rng.permutation(count) + rng.random(count)) / count


def quantiles(demand: Demand, shares: Floats) -> Floats:
    """For each share in [0, 1), the demand that is not exceeded that often."""
    certain = certain_value(demand)
    if certain is not None:
        return np.full(np.shape(shares), certain)
    shares = np.clip(shares, _NEGLIGIBLE, 1 - _NEGLIGIBLE)
    if isinstance(demand, Normal):
        below_zero = special.ndtr(-demand.mean / demand.sd)
        z = special.ndtri(below_zero + shares * (1 - below_zero))
        return np.asarray(np.maximum(demand.mean + demand.sd * z, 0.0))
    assert isinstance(demand, Poisson | NegativeBinomial)
    listed = table(demand)
    if listed is None:
        return _search(demand, shares)
    return listed.values[np.searchsorted(np.cumsum(listed.probabilities[:-1]), shares)]


def table(demand: Demand, cap: float = math.inf) -> Table | None:
    """The distribution of min(demand, cap), or None where it is continuous or too long to list."""
    certain = certain_value(demand)
    if certain is not None or cap <= 0:
        return Table(np.array([min(certain or 0.0, cap)]), np.ones(1))
    if not isinstance(demand, Poisson | NegativeBinomial):
        return None
    first, last = _search(demand, np.array([_NEGLIGIBLE, 1 - _NEGLIGIBLE]))
    last = min(last, np.ceil(cap))
    first = min(first, last)
    if last - first >= _LONGEST_TABLE:
        return None
    values = np.arange(first, last + 1)
    up_to = np.append(_at_most(demand, values[:-1]), 1.0)
    return Table(np.minimum(values, cap), np.diff(up_to, prepend=0.0))


def _at_most(demand: Poisson | NegativeBinomial, values: Floats) -> Any:
    if isinstance(demand, Poisson):
        return special.pdtr(values, demand.mean)
    excess = demand.sd**2 - demand.mean
    successes = demand.mean**2 / excess
    # Of a chance and its complement, only the smaller keeps its digits.
    if excess > demand.mean:
        return special.betainc(successes, values + 1, demand.mean / demand.sd**2)
    return special.betaincc(values + 1, successes, excess / demand.sd**2)


def _search(demand: Poisson | NegativeBinomial, shares: Floats) -> Floats:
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
