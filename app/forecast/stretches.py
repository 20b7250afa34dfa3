"""Cutting periods wherever a shift, a working day or another period begins or ends."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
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


def stretches(periods: Sequence[Period], shifts: Sequence[Shift]) -> Iterator[list[Stretch]]:
    """Per period."""
    asked = set(periods)
    starts, ends = sorted(p.start for p in periods), sorted(p.end for p in periods)
    edges = sorted({*starts, *ends})
    day_begins = timedelta(minutes=working_day(shifts)[0])
    for period in periods:
        days = [period.day + timedelta(days=offset) for offset in (-1, 0, 1)]
        around = {shift.on(day): (day, shift) for day in days for shift in shifts}
        met = {p: on for p, on in around.items() if p.start < period.end and period.start < p.end}
        is_shift = period in met and asked.issuperset(met)
        if is_shift:
            met = {period: met[period]}
        cuts = {
            *edges[bisect_left(edges, period.start) : bisect_right(edges, period.end)],
            *(edge for p in met for edge in (p.start, p.end)),
            *(p.start.replace(hour=0, minute=0) + day_begins for p in around),
        }
        yield [
            Stretch(
                *Period(start, end).minutes_from(period.day),
                day=(start - day_begins).date(),
                shifts=[on for p, on in met.items() if p.start <= start < p.end],
                sharers=bisect_right(starts, start) - bisect_right(ends, start),
                is_shift=is_shift,
            )
            for start, end in pairwise(sorted(c for c in cuts if period.start <= c <= period.end))
        ]
