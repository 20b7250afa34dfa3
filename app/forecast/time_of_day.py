"""How a day's demand is spread over its hours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from app.forecast.history import UNTIMED, Flags, Floats, History, Ints, Series, weekdays
from app.forecast.level import WEEK, recency
from app.forecast.periods import DAY_MINUTES, Shift, working_day
from app.forecast.smoothing import smoothed_shares

_FINEST = 15
"""Minutes. A log of single events is gathered into slots this long."""
_FEW_TIMES = 4
_FEW_ROWS = 100
_LONGEST_SMOOTHED = 60


@dataclass(frozen=True)
class Slots:
    """Parts of a day, in minutes after midnight. The last may end on the next day."""

    starts: Ints
    ends: Ints

    def inside(self, start: int, end: int) -> Floats:
        """The share of each slot that lies between the two minutes."""
        overlap = np.minimum(self.ends, end) - np.maximum(self.starts, start)
        return np.asarray(np.maximum(overlap, 0) / (self.ends - self.starts))


@dataclass(frozen=True)
class DayShape:
    slots: Slots
    shares: Floats
    """Per weekday and slot."""
    recorded: Floats
    """Amounts per past day and slot. Rows without a time are spread by `shares`."""
    timed: bool


def day_shapes(
    history: History,
    wanted: list[str],
    days: Ints,
    ordinary: Flags | Mapping[str, Flags],
    shifts: Sequence[Shift],
    smooth: bool = False,
) -> dict[str, DayShape]:
    """Shares are learned from the `ordinary` days, which may be given by task."""
    times = {
        task: np.unique(rows.minutes[rows.minutes != UNTIMED]) for task, rows in history.items()
    }
    everyones = np.unique(np.concatenate(list(times.values())))
    shapes = {}
    for task in wanted:
        rows = history[task]
        # A rare task's own few times would suggest slots that are too long.
        seen = everyones if len(times[task]) and len(rows.days) < _FEW_ROWS else times[task]
        slots = _recorded_slots(seen, shifts)
        own = ordinary[task] if isinstance(ordinary, Mapping) else ordinary
        shape = slots and _learned(rows, slots, days, own, smooth)
        shapes[task] = shape or _even(rows, _shift_slots(shifts), days)
    return shapes


def _recorded_slots(times: Ints, shifts: Sequence[Shift]) -> Slots | None:
    """A row says when its slot starts. How long it lasts follows from the other rows' times."""
    shift_ends = dict(sorted(shift.minutes for shift in shifts))
    if len(times) > 1 and set(times) <= set(shift_ends):
        return Slots(times, np.array([shift_ends[start] for start in times]))
    if len(times) < 2:
        return None
    if np.diff(times).min() < _FINEST:
        starts = np.unique(times // _FINEST * _FINEST)
        return Slots(starts, starts + _FINEST)
    gaps = np.diff(times, append=times[0] + DAY_MINUTES)
    longest = gaps[:-1].max() if len(times) <= _FEW_TIMES else int(np.median(gaps[:-1]))
    return Slots(times, times + np.minimum(gaps, longest))


def _shift_slots(shifts: Sequence[Shift]) -> Slots:
    """The hours that any shift covers."""
    covered = np.zeros(2 * DAY_MINUTES, dtype=np.int64)
    for start, end in (shift.minutes for shift in shifts):
        covered[start : min(end, working_day(shifts)[1])] = 1
    edges = np.flatnonzero(np.diff(covered, prepend=0, append=0))
    return Slots(edges[::2], edges[1::2])


def _learned(
    rows: Series, slots: Slots, days: Ints, ordinary: Flags, smooth: bool
) -> DayShape | None:
    timed = rows.minutes != UNTIMED
    recorded = np.zeros((len(days), len(slots.starts)))
    slot = np.searchsorted(slots.starts, rows.minutes[timed], side="right") - 1
    np.add.at(recorded, (rows.days[timed] - days[0], slot), rows.amounts[timed])
    sums = np.zeros((WEEK, len(slots.starts)))
    weights = recency(days) * ordinary
    np.add.at(sums, weekdays(days), recorded * weights[:, None])
    if not sums.any():
        return None
    lengths = np.unique(slots.ends - slots.starts)
    empty, overall = ~sums.any(axis=1), sums.sum(axis=0)
    if smooth and len(lengths) == 1 and lengths[0] <= _LONGEST_SMOOTHED:
        sums = smoothed_shares(sums, recorded, weights, days)
    sums[empty] = overall
    shares = sums / sums.sum(axis=1, keepdims=True)
    untimed = np.bincount(rows.days[~timed] - days[0], rows.amounts[~timed], len(days))
    return DayShape(slots, shares, recorded + untimed[:, None] * shares[weekdays(days)], True)


def _even(rows: Series, slots: Slots, days: Ints) -> DayShape:
    shares = (slots.ends - slots.starts) / (slots.ends - slots.starts).sum()
    totals = np.bincount(rows.days - days[0], rows.amounts, len(days))
    return DayShape(slots, np.tile(shares, (WEEK, 1)), np.outer(totals, shares), False)
