"""A team's demand history as the mixes of work that Cover and Training are to be ready for."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np
from sqlalchemy import exists, func, select

from app import words
from app.db.models.demand import RecordedDay
from app.db.models.matrix import Task
from app.errors import Invalid
from app.forecast.history import (
    DAYS_LEARNED,
    UNTIMED,
    Floats,
    Ints,
    Series,
    daily_totals,
    span,
    weekdays,
)
from app.problems.demand import rough_mean
from app.services.access import Access
from app.services.demand import typed
from app.services.demand.shifts import list_shifts

Unit = Literal["days", "weeks"]
_KEPT_BACK = {"days": (7, 90), "weeks": (3, 13)}
"""The fewest and the most that a plan is tested on. In between, it is the last third."""


@dataclass(frozen=True)
class Past:
    unit: Unit
    starts: Ints
    """Date ordinals, rising: the days with work, or the Mondays of the whole weeks."""
    tasks: list[str]
    hours: Floats
    """Days or weeks, by tasks."""
    open_days: float
    """With work, in a usual week."""

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def names(self) -> list[str]:
        """As ISO 8601 writes them: 2026-03-02, or 2026-W10."""
        form = "%Y-%m-%d" if self.unit == "days" else "%G-W%V"
        return [date.fromordinal(start).strftime(form) for start in self.starts.tolist()]

    def mixes(self, growth: float = 0) -> list[dict[str, float]]:
        rows = (self.hours * (1 + growth)).round(3).tolist()
        return [{t: h for t, h in zip(self.tasks, row, strict=True) if h} for row in rows]

    def split(self) -> tuple["Past", "Past"]:
        """The earlier ones, and the later. There are no later ones in a very short history."""
        fewest, most = _KEPT_BACK[self.unit]
        later = min(len(self) // 3, most)
        at = len(self) - (later if later >= fewest else 0)
        return self._only(np.arange(at)), self._only(np.arange(at, len(self)))

    def usual(self, share: float) -> "Past":
        """Without those on which a task, or all work together, was furthest above its mean,
        counted in standard deviations."""
        loads = np.column_stack([self.hours, self.hours.sum(axis=1)])
        unusual = ((loads - loads.mean(axis=0)) / np.maximum(loads.std(axis=0), 1e-6)).max(axis=1)
        kept = max(int(np.ceil(share * len(self) - 1e-9)), 1)
        return self._only(np.sort(np.argsort(unusual, kind="stable")[:kept]))

    def _only(self, rows: Ints) -> "Past":
        return Past(self.unit, self.starts[rows], self.tasks, self.hours[rows], self.open_days)


def is_given(access: Access) -> bool:
    return bool(access.db.scalar(select(exists().where(RecordedDay.team_id == access.team.id))))


def load(access: Access, tasks: Sequence[Task], unit: Unit) -> Past:
    """The latest 53 weeks, where every task with a history was recorded.

    A task whose typed-in week counts has its usual hours for the weekday.
    """
    weeks, chosen = typed.weeks(access), typed.chosen_sources(access)
    history = _amounts(
        access, [t for t in tasks if chosen.get(t.id) != "typed" or t.id not in weeks]
    )
    waiting = [t for t in tasks if t.name in history and not t.handling_minutes]
    recorded = [task for task in tasks if task.name in history and task not in waiting]
    if untimed := [t.name for t in waiting if t.id not in weeks or not recorded]:
        message = f"The history of {words.listed(untimed)} needs a handling time, under Tasks."
        raise Invalid(message, "ready_for")
    if not recorded:
        raise Invalid("There is no demand history that counts. Import some first.", "ready_for")

    days = span({task.name: history[task.name] for task in recorded})
    columns = {
        task.name: daily_totals(history[task.name], days) * (task.handling_minutes or 0) / 60
        for task in recorded
    }
    gaps = [name for name, column in columns.items() if np.isnan(column).any()]
    total = np.sum(list(columns.values()), axis=0)
    known, is_open = ~np.isnan(total), total > 0
    lengths = {shift.name: shift.hours for shift in list_shifts(access)}
    for task in tasks:
        if task.id in weeks and task not in recorded:
            usual = np.zeros(7)
            for (weekday, shift), need in weeks[task.id].items():
                usual[weekday] += rough_mean(need) * lengths[shift]
            columns[task.name] = usual[weekdays(days)] * is_open
    hours = np.column_stack(list(columns.values()))

    by_weekday = (is_open[known & (weekdays(days) == weekday)] for weekday in range(7))
    # A weekday that the history does not reach counts as worked: hours are then not overstated.
    open_days = sum(not len(each) or each.mean() >= 0.5 for each in by_weekday)
    if unit == "weeks":
        days, hours = _whole_weeks(days, hours, is_open)
        is_open = hours.sum(axis=1) > 0
    if not is_open.any():
        unit_text = "whole week" if unit == "weeks" else "day"
        why = f", for {words.listed(gaps)} as well" if gaps else ""
        raise Invalid(f"The history has no {unit_text} with work recorded{why}.", "ready_for")
    return Past(unit, days[is_open], list(columns), hours[is_open], max(int(open_days), 1))


def _whole_weeks(days: Ints, hours: Floats, is_open: np.ndarray) -> tuple[Ints, Floats]:
    """Monday to Sunday. A week at either end may lack days that never have work."""
    before, after = int(weekdays(days)[0]), 6 - int(weekdays(days)[-1])
    padded = np.pad(hours, ((before, after), (0, 0)), constant_values=np.nan)
    every = np.arange(days[0] - before, days[-1] + after + 1)
    if len(days) >= 7:
        padded[~np.isin(weekdays(every), weekdays(days[is_open]))] = 0
    return every[::7], padded.reshape(-1, 7, hours.shape[1]).sum(axis=1)


def _amounts(access: Access, tasks: Sequence[Task]) -> dict[str, Series]:
    """Each day's total is added up in the database: a year of quarter hours is slow to fetch."""
    amount = func.unnest(RecordedDay.amounts).column_valued()
    total = select(func.sum(amount)).scalar_subquery()
    own = RecordedDay.task_id.in_([task.id for task in tasks])
    latest = access.db.scalar(select(func.max(RecordedDay.day)).where(own))
    if latest is None:
        return {}
    since = date.fromordinal(latest.toordinal() - DAYS_LEARNED)
    query = select(RecordedDay.task_id, RecordedDay.day, total).where(own, RecordedDay.day > since)
    rows = np.array([(key, day.toordinal(), n or 0) for key, day, n in access.db.execute(query)])
    parts = {task.name: rows[rows[:, 0] == task.id] for task in tasks}
    return {
        name: Series(part[:, 1].astype(np.int64), np.full(len(part), UNTIMED), part[:, 2])
        for name, part in parts.items()
        if len(part)
    }
