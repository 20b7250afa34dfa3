"""How long the work takes and how long callers wait, from daily totals."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

_RECENT = timedelta(weeks=12)
_ENOUGH = 100
"""Events, at which a mean time is known to about a tenth."""
_FEWEST_ABANDONED = 10


class Timing(NamedTuple):
    """Totals, so that rows add up."""

    date: date
    task: str
    handled: float = 0
    """The items whose handling time is known."""
    handle_seconds: float = 0
    offered: float = 0
    """The calls of which it is known how long they waited, and whether they were abandoned."""
    abandoned: float = 0
    wait_seconds: float = 0
    """Of all those calls, answered or not."""


class Mean(NamedTuple):
    seconds: float
    events: float


def handling_time(days: Iterable[Timing]) -> Mean | None:
    mean = _latest_mean((day.date, day.handle_seconds, day.handled) for day in days if day.handled)
    return mean if mean and mean.seconds else None


def patience(days: Iterable[Timing]) -> Mean | None:
    """All the waiting, per abandoned call: the likeliest mean of an exponential patience.

    The mean wait of those who hung up would be far too low, as the patient ones were answered.
    """
    mean = _latest_mean((day.date, day.wait_seconds, day.abandoned) for day in days if day.offered)
    return mean if mean and mean.seconds and mean.events >= _FEWEST_ABANDONED else None


def _latest_mean(days: Iterable[tuple[date, float, float]]) -> Mean | None:
    """Over the latest weeks, and as many days before them as it takes to have enough events."""
    latest_first = sorted(days, reverse=True)
    seconds = events = 0.0
    for day, spent, count in latest_first:
        if events >= _ENOUGH and latest_first[0][0] - day >= _RECENT:
            break
        seconds, events = seconds + spent, events + count
    return Mean(seconds / events, events) if events else None
