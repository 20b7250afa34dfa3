"""What each past day would have brought had it been an ordinary one, judged from both sides."""

import numpy as np

from app.forecast.history import Floats, Ints, weekdays
from app.forecast.level import WEEK, ratio

_LEVEL_HALF_LIFE, _PATTERN_HALF_LIFE = 10, 84


def usual_days(totals: Floats, days: Ints, weights: Floats) -> tuple[Floats, Floats]:
    """The level per day, which its own amount has no part in; and factors per weekday and day."""
    amounts = np.nan_to_num(totals) * weights
    own = weekdays(days) == np.arange(WEEK)[:, None]
    pattern = np.ones(len(days))
    for _ in range(2):
        seen, due = (_around(v, _LEVEL_HALF_LIFE) - v for v in (amounts, pattern * weights))
        level = ratio(seen, due, 0)
        seen, due = (_around(own * v, _PATTERN_HALF_LIFE) for v in (amounts, level * weights))
        factors = ratio(seen, due, 0)
        pattern = (factors * own).sum(axis=0)
    return np.maximum(level, 0), factors


def _around(values: Floats, half_life: float) -> Floats:
    """Sums along the last axis, with weights that halve on both sides."""
    keep = 0.5 ** (1 / half_life)
    return fading_sums(values, keep) + fading_sums(values[..., ::-1], keep)[..., ::-1] - values


def fading_sums(values: Floats, keep: float) -> Floats:
    """Along the last axis: each value plus `keep` times the sum before it."""
    sums, step = np.array(values, dtype=float), 1
    while step < sums.shape[-1]:
        sums[..., step:] += keep**step * sums[..., :-step]
        step *= 2
    return sums
