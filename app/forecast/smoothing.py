"""Evening out the luck in a day's shape, as far as the history's own weeks show that it helps."""

from itertools import product

import numpy as np

from app.forecast.history import Flags, Floats, Ints, open_hours, weekdays
from app.forecast.level import WEEK

_WEEKS_TRIED = 12
_FEWEST_WEEKS = 3
_BLENDS = list(product((0, 0.25, 0.5, 0.75, 0.9), (0, 0.125, 0.25)))
"""The weight of the other weekdays, and that of each neighbouring slot."""


def smoothed_shares(sums: Floats, recorded: Floats, weights: Floats, days: Ints) -> Floats:
    """Per weekday and slot, for slots of one length.

    `sums` are the `recorded` days by weekday, each times its weight. Every recent week is left
    out in turn, and the blend that foretells them best from the rest is taken.
    """
    is_open = open_hours(sums) & sums.any(axis=0)
    weeks = np.zeros((_WEEKS_TRIED, *sums.shape))
    weighed, ago = weeks.copy(), (days[-1] - days) // WEEK
    tried = (ago < _WEEKS_TRIED) & (weights > 0)
    place = ago[tried], weekdays(days)[tried]
    weeks[place], weighed[place] = recorded[tried], (recorded * weights[:, None])[tried]
    if weeks.any(axis=(1, 2)).sum() < _FEWEST_WEEKS:
        return _blended(sums, is_open, 0, 0)
    rest, totals = np.maximum(sums - weighed, 0), weeks.sum(axis=2, keepdims=True)
    errors = [np.abs(_blended(rest, is_open, *b) * totals - weeks).sum() for b in _BLENDS]
    return _blended(sums, is_open, *_BLENDS[int(np.argmin(errors))])


def _blended(sums: Floats, is_open: Flags, others: float, beside: float) -> Floats:
    """Nothing moves outside a weekday's own hours."""
    usual = _shares(sums.sum(axis=-2, keepdims=True) * is_open)
    shares = (1 - others) * _shares(sums) + others * usual
    flow = beside * np.diff(shares) * (is_open[:, 1:] & is_open[:, :-1])
    return _shares(shares + np.diff(flow, prepend=0, append=0))


def _shares(amounts: Floats) -> Floats:
    return np.asarray(amounts / np.maximum(amounts.sum(axis=-1, keepdims=True), 1e-300))
