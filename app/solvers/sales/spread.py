"""The distribution of sales, kept on a fine grid so that millions of outcomes take no room."""

import numpy as np

from app.problems.sales.expected import SalesBand, SalesDistribution
from app.problems.sales.groups import Floats
from app.solvers.distributions import Table

_CELLS = 2_000
_BANDS = 24
_PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)


def condense(values: Floats, chances: Floats) -> Table:
    """Merge outcomes that lie close together into their mean, which keeps the expectation."""
    width = np.ptp(values) / _CELLS or 1
    cell = ((values - values.min()) / width + 0.5).astype(np.int64)
    chance, total = (np.bincount(cell, each).astype(float) for each in (chances, chances * values))
    return Table(total[chance > 0] / chance[chance > 0], chance[chance > 0])


def add_up(first: Table, second: Table) -> Table:
    """The sum of two independent amounts."""
    sums = np.add.outer(first.values, second.values).ravel()
    return condense(sums, np.outer(first.probabilities, second.probabilities).ravel())


def describe(sales: Table) -> SalesDistribution:
    values, chances = np.maximum(sales.values, 0), sales.probabilities / sales.probabilities.sum()

    def percentile(percent: float) -> float:
        return float(values[np.searchsorted(np.cumsum(chances[:-1]), percent / 100 - 1e-12)])

    low, high = percentile(0.05), percentile(99.95)
    width = _round_step((high - low) / _BANDS) if high - low > 1e-9 * high else 0
    if width:
        band = np.floor(np.clip(values, low, high) / width + 1e-6).astype(np.int64)
        shares = enumerate(np.bincount(band - band.min(), chances), int(band.min()))
        bands = [SalesBand(low=i * width, high=(i + 1) * width, probability=p) for i, p in shares]
    else:
        bands = [SalesBand(low=low, high=high, probability=1)]
    return SalesDistribution(
        sd=float(np.sqrt(chances @ (values - chances @ values) ** 2)),
        percentiles={percent: percentile(percent) for percent in _PERCENTILES},
        bands=bands,
    )


def _round_step(step: float) -> float:
    power = 10 ** np.floor(np.log10(step))
    return float(next(m * power for m in (1, 2, 2.5, 5, 10) if m * power >= step))
