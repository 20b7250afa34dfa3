"""The checkers' own draws of demand, and how far two honest samples can lie apart."""

from math import exp, sqrt, tau

import numpy as np
from numpy.typing import NDArray
from scipy import special

from app.problems.demand import Demand, NegativeBinomial, Normal, Poisson

Floats = NDArray[np.float64]

_RISK = 1e-8
"""That one comparison refuses an honest figure."""
_POISSON_ENOUGH = 1e9
"""From this size on, a negative binomial cannot be told from a Poisson distribution."""


def stated_mean(demand: Demand) -> float:
    return float(demand) if isinstance(demand, int | float) else demand.mean


def mean(demand: Demand) -> float:
    """Drawing a negative normal demand again lifts it above the stated one."""
    if isinstance(demand, Normal) and demand.sd:
        z = min(demand.mean / demand.sd, 40)
        return demand.mean + demand.sd * exp(-z * z / 2) / sqrt(tau) / float(special.ndtr(z))
    return stated_mean(demand)


def spread(demand: Demand) -> float:
    """The scale on which its upper tail falls off. 0 if it is certain."""
    if isinstance(demand, Normal):
        return demand.sd
    if isinstance(demand, int | float) or demand.mean == 0:
        return 0
    if isinstance(demand, Poisson):
        return max(1, sqrt(demand.mean))
    return max(demand.sd, demand.sd**2 / demand.mean)


def draw(demand: Demand, rng: np.random.Generator, count: int) -> Floats:
    """A negative normal draw is drawn again."""
    if isinstance(demand, int | float) or not spread(demand):
        return np.full(count, stated_mean(demand))
    if isinstance(demand, Normal):
        drawn = rng.normal(demand.mean, demand.sd, 4 * count + 100)
        return drawn[drawn >= 0][:count]
    means = np.full(count, demand.mean)
    if isinstance(demand, NegativeBinomial):
        means = np.minimum(rng.gamma(_size(demand), demand.mean / _size(demand), count), 1e15)
    return rng.poisson(means).astype(float)


def at_most(demand: Poisson | Normal | NegativeBinomial, values: Floats) -> Floats:
    """The chance that an uncertain demand does not exceed each value."""
    whole = np.floor(values.clip(0))
    if isinstance(demand, Normal):
        negative = special.ndtr(-demand.mean / demand.sd)
        chance = (special.ndtr((values - demand.mean) / demand.sd) - negative) / (1 - negative)
    elif isinstance(demand, Poisson) or _size(demand) > _POISSON_ENOUGH:
        chance = special.pdtr(whole, demand.mean)
    else:
        chance = special.betainc(_size(demand), whole + 1, demand.mean / demand.sd**2)
    return np.where(values < 0, 0, chance)


def _size(demand: NegativeBinomial) -> float:
    return demand.mean**2 / (demand.sd**2 - demand.mean)


def errors_allowed(degrees_of_freedom: float) -> float:
    """How many standard errors an honest figure may be off: about six, more on a small sample."""
    return float(-special.stdtrit(max(degrees_of_freedom, 1), _RISK))


def sampling_slack(own: Floats, stated_count: int, jump: Floats | float) -> Floats:
    """How far the mean of `stated_count` draws may lie from that of our own, along the first axis.

    One sample can miss a rare outcome altogether, and then shows no spread. As in Bernstein's
    inequality, a second term allows for such outcomes of about the size `jump`.
    """
    share = 1 / len(own) + 1 / stated_count
    noise = errors_allowed(len(own) - 1) * own.std(axis=0, ddof=1) * sqrt(share)
    return np.asarray(noise + 12 * jump * share)


def share_slack(share: Floats | float, count: int) -> Floats:
    """How far the frequency of an event in `count` draws may lie from its chance (Bernstein)."""
    log_risk = -np.log(_RISK / 1e3)  # it is asked of many events at once
    return np.asarray(np.sqrt(2 * share * (1 - share) * log_risk / count) + log_risk / 1.5 / count)
