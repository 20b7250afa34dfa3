"""A task's daily total as a moving level times a factor per weekday."""

from dataclasses import dataclass

import numpy as np

from app.forecast.history import Floats, Ints, weekdays

WEEK = 7
_MONTH = 28
_HALF_LIVES = np.array([56.0, 28.0, 14.0, 7.0, 4.0])
"""Days. The one that would have forecast best a week ahead is used; on a tie, the longest."""
_PATTERN_HALF_LIFE = 84


@dataclass(frozen=True)
class Level:
    by_weekday: Floats
    """The expected total from now on, Monday first."""
    hindcast: Floats
    """Per past day, what the level of a week before would have forecast. NaN where unknown."""
    drift: float
    """Relative variance gained per day of looking further ahead than a week."""


def recency(days: Ints, half_life: float = _PATTERN_HALF_LIFE) -> Floats:
    return np.asarray(0.5 ** ((days[-1] - days) / half_life))


def fit_level(totals: Floats, days: Ints, closed_weekdays: list[int]) -> Level:
    """`totals` is NaN on the days to leave out."""
    known = ~np.isnan(totals) & ~np.isin(weekdays(days), closed_weekdays)
    amounts = np.where(known, totals, 0.0)
    factors = np.ones(WEEK)
    for _ in range(4):
        factors = _weekday_factors(amounts, known, days, factors)
    factors[closed_weekdays] = 0
    pattern = factors[weekdays(days)]
    levels = _running_levels(amounts, pattern * known, days)
    weights = recency(days) * known

    def error(level: Floats, lead: int) -> float:
        forecast = _later(level, lead) * pattern
        return float(np.nansum(weights * (amounts - forecast) ** 2))

    level = min(levels, key=lambda level: error(level, WEEK))
    # Both leads are judged on the same days, or the first weeks would count for one only.
    weights = weights * ~np.isnan(_later(level, _MONTH))
    size = float(np.sum(weights * amounts**2))
    growth = max(0.0, error(level, _MONTH) - error(level, WEEK)) / size if size else 0.0
    return Level(
        by_weekday=factors * np.nan_to_num(level[-1]),
        hindcast=np.where(known, _later(level, WEEK) * pattern, np.nan),
        drift=growth / (_MONTH - WEEK),
    )


def _weekday_factors(amounts: Floats, known: np.ndarray, days: Ints, before: Floats) -> Floats:
    """Each weekday against the level of the fortnight around it, so that growth is no pattern."""

    def around(values: Floats) -> Floats:
        return np.convolve(np.pad(values, WEEK), np.r_[0.5, np.ones(13), 0.5], "valid")

    weekday = weekdays(days)
    level = ratio(around(amounts), around(before[weekday] * known), 0.0)
    weights = recency(days) * known
    seen = np.bincount(weekday, weights * amounts, WEEK)
    return ratio(seen, np.bincount(weekday, weights * level, WEEK), 1.0)


def _running_levels(amounts: Floats, pattern: Floats, days: Ints) -> Floats:
    """Per half-life and day, the exponentially weighted level of the days up to it."""
    weights = np.array([recency(days, half_life) for half_life in _HALF_LIVES])
    return ratio(np.cumsum(weights * amounts, axis=1), np.cumsum(weights * pattern, axis=1), np.nan)


def _later(values: Floats, days: int) -> Floats:
    return np.concatenate([np.full(days, np.nan), values])[: len(values)]


def ratio(above: np.ndarray, below: np.ndarray, otherwise: float) -> Floats:
    return np.asarray(
        np.divide(above, below, out=np.full(above.shape, float(otherwise)), where=below > 0)
    )
