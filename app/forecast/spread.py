"""How far demand strays from its forecast, and how the tasks stray together."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from app.forecast.history import Floats

_POWERS = (2.0, 1.5, 1.0)
_FEWEST_ERRORS = 5
_ASSUMED_SPREAD = 0.25
"""Relative, until there are enough errors to measure it."""
_DAYS_TRUSTED = 30
"""The gamma's own band weighs as much as this many past days."""
_SCORES = np.linspace(-4.5, 4.5, 91)


@dataclass(frozen=True)
class Spread:
    """Taylor's law: variance = scale · mean^power. Power 1 is Poisson-like, 2 a percentage."""

    scale: float
    power: float
    scores: Floats
    """Per past day, the error in standard deviations; 0 where there is none."""
    measured: bool = True
    usual: float = 0
    """The mean about which it was measured."""

    def variance(self, mean: Floats | float) -> Floats:
        return np.asarray(self.scale * mean**self.power)


def fit_spread(actual: Floats, forecast: Floats, weights: Floats) -> Spread:
    """The power is the one with the best Gaussian likelihood."""
    used = np.nan_to_num(forecast) > 0
    scores = np.zeros(len(actual))
    if used.sum() < _FEWEST_ERRORS:
        return Spread(_ASSUMED_SPREAD**2, 2.0, scores, measured=False)
    errors, weights = (actual - forecast)[used], weights[used]
    # One item on a day with next to nothing forecast must not set the spread of busy days.
    means = np.maximum(forecast[used], 0.05 * forecast[used].mean())

    def scale(power: float) -> float:
        return float(np.average(errors**2 / means**power, weights=weights))

    if scale(2) < 1e-18:
        return Spread(0.0, 2.0, scores)
    typical = np.average(np.log(means), weights=weights)
    power = min(_POWERS, key=lambda power: np.log(scale(power)) + power * typical)
    scores[used] = np.clip(errors / np.sqrt(scale(power) * means**power), -3, 3)
    # The weekday factors were fitted to these same days, which flatters the errors.
    return Spread(scale(power) * (1 + min(1, 7 / used.sum())), power, scores, True, np.exp(typical))


def pooled(spreads: list[Spread]) -> list[Spread]:
    """One law for all of a task's intervals: the median one, by volume.

    Each one's own rests on few errors, and a roster would guard the hour of one past outage.
    """
    fitted = [spread for spread in spreads if spread.usual and spread.scale]
    if not fitted:
        return spreads
    means = np.array([spread.usual for spread in fitted])
    variances = np.log([spread.variance(spread.usual) for spread in fitted])

    def fit(power: float) -> tuple[float, float, float]:
        scales = variances - power * np.log(means)
        middle = np.quantile(scales, 0.5, weights=means, method="inverted_cdf")
        return float(means @ np.abs(scales - middle)), float(np.exp(middle)), power

    _, scale, power = min(map(fit, _POWERS))
    return [replace(one, scale=scale, power=power) if one.usual else one for one in spreads]


def correlation(spreads: list[Spread]) -> Floats:
    """Between the tasks' errors, drawn towards none when there are few days to tell from."""
    scores = np.array([spread.scores for spread in spreads])
    lengths = np.linalg.norm(scores, axis=1, keepdims=True)
    scores = np.divide(scores, lengths, out=np.zeros_like(scores), where=lengths > 0)
    days = scores.any(axis=0).sum()
    matrix = scores @ scores.T * days / (days + 3)
    np.fill_diagonal(matrix, 1)
    return np.asarray(matrix)


def quantile(mean: Floats, variance: Floats, share: Floats | float) -> Floats:
    """Of the gamma distribution, which is never negative and leans towards busy days."""
    varies = (mean > 0) & (variance > 1e-12 * mean**2)
    shape = np.divide(mean**2, variance, out=np.ones_like(mean), where=varies)
    return np.asarray(mean * np.where(varies, special.gammaincinv(shape, share) / shape, 1))


def quantile_or_closed(mean: Floats, variance: Floats, closed: Floats, share: float) -> Floats:
    """Of a day that is empty with the chance `closed` and else gamma, with these moments in all."""
    chance_open = np.maximum(1 - closed, 1e-9)
    if_open = mean / chance_open
    variance_if_open = variance / chance_open - closed * if_open**2
    share_if_open = np.maximum(share - closed, 0) / chance_open
    return np.where(share > closed, quantile(if_open, variance_if_open, share_if_open), 0)


def band_scale(
    actual: Floats, mean: Floats, spread: Spread, weights: Floats, share: float, counted: bool
) -> float:
    """The factor on the standard deviation with which the band would have held this share of days.

    A few storms swell a variance, and would make the band too wide for all the other days.
    """
    used = np.nan_to_num(mean) > 0
    if not (spread.measured and spread.scale):
        return 1
    actual, mean, weights = actual[used], mean[used], weights[used]
    size, rounding = spread.variance(mean) / mean, 0.5 * counted
    below, above = (
        special.ndtri(special.gammainc(mean / size, np.maximum(edge, 0) / size))
        for edge in (actual - rounding, actual + rounding)
    )
    distances = np.clip(np.maximum(below, -above), 0, 2)
    reach = np.quantile(distances, share, weights=weights, method="inverted_cdf")
    seen = reach / special.ndtri((1 + share) / 2)
    return float(np.average([seen, 1], weights=[weights.sum(), _DAYS_TRUSTED]))


def draw_together(
    mean: Floats, variance: Floats, correlations: Floats, count: int, rng: np.random.Generator
) -> Floats:
    """Gamma amounts per draw and task, tied by a Gaussian copula."""
    sizes, axes = np.linalg.eigh(correlations)
    root = axes * np.sqrt(np.maximum(sizes, 0)) @ axes.T
    scores = rng.standard_normal((count, len(mean))) @ root
    tables = quantile(mean[:, None], variance[:, None], special.ndtr(_SCORES))
    return np.array([np.interp(z, _SCORES, row) for z, row in zip(scores.T, tables, strict=True)]).T
