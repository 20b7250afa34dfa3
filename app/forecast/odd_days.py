"""Days that say nothing about an ordinary one: closures, holes in the record and freak peaks."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from app.forecast.history import Flags, Floats, Ints, weekdays

_WEEKS_AROUND = 4
_NEARLY_NOTHING = 0.1
_FREAK = 4.0
_WORKING_WEEK = (5, 6)
"""A history of so many days is one week of a team that is closed on the others."""
_STEADY = 0.3
"""The median relative distance from the usual, below which an empty day cannot be chance."""
_FEW = 5
"""With fewer items a day than this, an empty day can always be chance."""


@dataclass(frozen=True)
class OddDays:
    closed: Flags
    peaks: Flags
    closed_weekdays: list[int]


def find_odd_days(
    totals: Floats, days: Ints, counted: bool, left_out: Flags | None = None
) -> OddDays:
    """Judge the whole team's daily totals, each against the same weekday in nearby weeks."""
    closed, peaks = holes(totals), np.zeros(len(days), dtype=bool)
    judged = np.ones(len(days), dtype=bool) if left_out is None else ~left_out
    closed &= judged
    closed_weekdays = []
    for weekday in range(7):
        at = np.flatnonzero((weekdays(days) == weekday) & judged & ~closed)
        amounts = totals[at]
        if not len(at):
            closed_weekdays += [weekday] if len(days) in _WORKING_WEEK else []
            continue
        if not amounts.any():
            closed_weekdays.append(weekday)
        elif _is_steady(amounts, counted):
            if not amounts[-_WEEKS_AROUND:].any():
                closed_weekdays.append(weekday)
            usual = _usual(amounts)
            closed[at] = amounts <= _NEARLY_NOTHING * usual
            peaks[at] = amounts > _FREAK * usual
    return OddDays(closed & ~np.isin(weekdays(days), closed_weekdays), peaks, closed_weekdays)


def holes(totals: Floats) -> Flags:
    """Runs of empty days far longer than the team's other ones."""
    runs = [(empty, len(list(run))) for empty, run in groupby(totals == 0)]
    usual = np.median([1 if not empty else length for empty, length in runs])
    long = [empty and length >= max(7, 5 * usual) for empty, length in runs]
    return np.repeat(long, [length for _, length in runs])


def _is_steady(amounts: Floats, counted: bool) -> bool:
    """Whether there is work nearly every week, and much the same amount of it."""
    working = np.trim_zeros(amounts)
    busy = working > 0
    if busy.sum() < 3 or busy.mean() < 0.7 or (counted and np.median(working[busy]) < _FEW):
        return False
    return bool(np.median(np.abs(working / _usual(working) - 1)[busy]) < _STEADY)


def _usual(amounts: Floats) -> Floats:
    """The running median of the amounts that are not zero."""
    busy = np.flatnonzero(amounts)
    padded = np.pad(amounts[busy], _WEEKS_AROUND, mode="reflect")
    medians = np.median(sliding_window_view(padded, 2 * _WEEKS_AROUND + 1), axis=1)
    return np.asarray(np.interp(np.arange(len(amounts)), busy, medians))
