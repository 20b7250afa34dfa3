"""Samples in batches, and the interval around a sampled mean."""

import math

import numpy as np
from scipy import special

from app.problems.sales.groups import Estimate, Floats
from app.solvers.scenarios import Sampler

BATCHES = 16


def batched_sampler(seed: int, stream: int, wanted: float, least: int, most: int) -> Sampler:
    count = BATCHES * max(1, int(min(max(wanted, least), most)) // BATCHES)
    return Sampler(seed, count, stratified=True, stream=stream, batches=BATCHES)


def batch_means(values: Floats) -> Floats:
    return np.asarray(values.reshape(*values.shape[:-1], BATCHES, -1).mean(axis=-1))


def estimate(means: Floats) -> Estimate:
    """From the means of batches or replications; a single number is taken as exact."""
    value = float(means.mean())
    if means.size == 1:
        return Estimate(value=value, low=value, high=value)
    error = float(means.std(ddof=1)) / math.sqrt(means.size)
    reach = float(special.stdtrit(means.size - 1, 0.975)) * error
    return Estimate(value=value, low=value - reach, high=value + reach, standard_error=error)


def sample_note(standard_error: float) -> str:
    rounded = float(f"{standard_error:.2g}")
    return (
        "Sales are estimated from a sample, as there are too many outcomes to try each. "
        f"They may be off by about {rounded:,.12g} (the standard error)."
    )


UNPROVEN_NOTE = (
    "With one task each and unequal productivities, people are placed by a search that can "
    "fall a little short of the best."
)
