"""Cutting periods wherever a shift, a working day or another period begins or ends."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from itertools import pairwise

from app.forecast.periods import Period, Shift, working_day

DatedShift = tuple[date, Shift]


@dataclass(frozen=True)
class Stretch:
    """A part of a period in which nothing changes."""

    start: int
    end: int
    """Minutes after the midnight before the period's start."""
    day: date
    """The working day that it lies in."""
    shifts: list[DatedShift]
    sharers: int
    """The periods that cover it, and so share its work."""
    is_shift: bool
    """The period is its one listed shift: what was said of that shift is not shared."""


def stretches(
    periods: Sequence[Period], shifts: Sequence[Shift], intervals: bool = False
) -> Iterator[list[Stretch]]:
    """Per period. Only shifts that last throughout one of `intervals` count for it.

    A shift gets the same stretches whichever other shifts are asked for.
    """

    @cache
    def around(day: date) -> dict[Period, DatedShift]:
        days = [day + timedelta(days=offset) for offset in (-1, 0, 1)]
        return {shift.on(day): (day, shift) for day in days for shift in shifts}

    starts, ends = sorted(p.start for p in periods), sorted(p.end for p in periods)
    edges = sorted({*starts, *ends})
    overlap = any(start < end for start, end in zip(starts[1:], ends, strict=False))
    by_shift = not intervals and (overlap or all(p in around(p.day) for p in periods))
    day_begins = timedelta(minutes=working_day(shifts)[0])
    for period in periods:
        first, last = (period.end, period.start) if not intervals else (period.start, period.end)
        met = {p: on for p, on in around(period.day).items() if p.start <= first and last <= p.end}
        is_shift = by_shift and period in met
        midnight = period.start.replace(hour=0, minute=0)
        cuts = {
            *edges[bisect_left(edges, period.start) : bisect_right(edges, period.end)],
            *(edge for p in met for edge in (p.start, p.end)),
            *(midnight + day_begins + timedelta(days=offset) for offset in (0, 1)),
        }
        parts = []
        for start, end in pairwise(sorted(c for c in cuts if period.start <= c <= period.end)):
            on_duty = [on for p, on in met.items() if p.start <= start < p.end]
            asked = bisect_right(starts, start) - bisect_right(ends, start)
            parts.append(
                Stretch(
                    *Period(start, end).minutes_from(period.day),
                    day=(start - day_begins).date(),
                    shifts=[met[period]] if is_shift else on_duty,
                    sharers=len(on_duty) if is_shift else asked,
                    is_shift=is_shift,
                )
            )
        yield parts if met or not intervals else []
