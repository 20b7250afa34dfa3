"""Recorded demand as arrays, and as a table of daily totals."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, time
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

UNTIMED = -1
DAYS_LEARNED = 371
"""The level, the weekdays and the times of day come from the latest 53 weeks."""
DAYS_REMEMBERED = 7305
"""Holidays, events and seasons come from up to 20 years, which bounds a mistyped year's cost."""


class HistoryRow(NamedTuple):
    date: date
    time: time | None
    task: str
    amount: float


@dataclass(frozen=True)
class Series:
    """One task's rows: date ordinals, minutes after midnight (or UNTIMED) and amounts."""

    days: Ints
    minutes: Ints
    amounts: Floats

    def between(self, first: int, last: int) -> "Series":
        kept = (self.days >= first) & (self.days <= last)
        # Rounded, or the crumbs that a spreadsheet leaves for zero would be divided by.
        return Series(self.days[kept], self.minutes[kept], self.amounts[kept].round(9))

    @property
    def is_counted(self) -> bool:
        return bool(np.all(self.amounts == np.round(self.amounts)))


History = Mapping[str, Series]


def minute_of(at: time | None) -> int:
    return UNTIMED if at is None else at.hour * 60 + at.minute


def history_of(rows: Iterable[HistoryRow]) -> History:
    columns: dict[str, list[tuple[int, int, float]]] = {}
    for day, at, task, amount in rows:
        columns.setdefault(task, []).append((day.toordinal(), minute_of(at), amount))
    return {
        task: Series(*map(np.array, zip(*entries, strict=True)))
        for task, entries in columns.items()
    }


def up_to(history: History, last: int, days: int = DAYS_LEARNED) -> History:
    """The part of the history that is learned from when `last` is the latest day known."""
    parts = {task: rows.between(last - days + 1, last) for task, rows in history.items()}
    return {task: rows for task, rows in parts.items() if len(rows.days)}


def span(history: History) -> Ints:
    """Every day from the first recorded one to the last."""
    first = min(rows.days.min() for rows in history.values())
    return np.arange(first, max(rows.days.max() for rows in history.values()) + 1)


def open_hours(work: Floats | Flags) -> Flags:
    """By day and slot: from each day's first work to its last."""
    return (work.cumsum(axis=1) > 0) & (work[:, ::-1].cumsum(axis=1)[:, ::-1] > 0)


def weekdays(days: Ints) -> Ints:
    """0 is Monday."""
    return (days - 1) % 7


def daily_totals(rows: Series, days: Ints) -> Floats:
    """A day without rows counts as zero, or as NaN where the task was evidently not recorded.

    That is before its first row and after its last, when the silence is too long to be chance.
    """
    at = rows.days - days[0]
    totals = np.bincount(at, rows.amounts, len(days)).astype(float)
    recorded = len(np.unique(at))
    usual_gap = (at.max() - at.min() + 1) / recorded
    too_long = max(4, 5 * usual_gap) if at.max() > at.min() else np.inf
    if at.min() >= too_long:
        totals[: at.min()] = np.nan
    if len(days) - 1 - at.max() >= too_long and recorded >= 7:
        totals[at.max() + 1 :] = np.nan
    return totals
