"""Opening hours, as the demand shows them: a day is open from its first work to its last."""

from collections.abc import Sequence

import numpy as np

from app.forecast.history import Flags, open_hours
from app.forecast.model import Forecast
from app.forecast.periods import DAY_MINUTES, Shift

_NOTICED_MINUTES = 60


def closed_periods(busy: Flags, shifts: Sequence[Shift], interval: int | None) -> list[int]:
    """The shifts, numbered through the days, that a closed or a short day rules out.

    `busy` says by day, and by shift or interval, where there is work. Hours that never have any,
    such as those for setting up, are the team's own choice and count as open.
    """
    if not busy.any():
        return []
    if not interval:
        closed = ~busy & (busy.any(axis=0) | ~busy.any(axis=1, keepdims=True))
        return np.flatnonzero(closed).tolist()
    days, per_day = busy.shape
    is_open = open_hours(busy)
    shut = (~is_open & (is_open.any(axis=0) | ~busy.any(axis=1, keepdims=True))).ravel()
    spans = [
        slice(day * per_day - (-start // interval), day * per_day + end // interval)
        for day in range(days)
        for start, end in (shift.minutes for shift in shifts)
    ]
    fits = [shut[span].sum() * interval < _NOTICED_MINUTES for span in spans]
    # A shift that runs over stays in use where no shift that fits can do its work.
    left = busy.ravel().copy()
    for span, fit in zip(spans, fits, strict=True):
        left[span] &= not fit
    return [n for n, span in enumerate(spans) if not fits[n] and not left[span].any()]


def recorded_hours(forecast: Forecast) -> tuple[int, int] | None:
    """The history's first and last minute with work. None without times, or round the clock."""
    shapes = [task.shape for task in forecast.tasks.values() if task.shape.timed]
    if not shapes:
        return None
    first = min(int(s.slots.starts[s.shares.any(axis=0)].min()) for s in shapes)
    last = max(int(s.slots.ends[s.shares.any(axis=0)].max()) for s in shapes)
    return (first, last) if last - first < DAY_MINUTES - 2 * _NOTICED_MINUTES else None
