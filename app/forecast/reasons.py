"""A day's forecast in a manager's words."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from app import words
from app.forecast.calendar import Calendar, Kind, Mark
from app.forecast.model import TaskForecast
from app.problems.dates import WEEKDAYS

_PHRASES: dict[Kind, str] = {
    "holiday": "a holiday ({})",
    "event": "{}",
    "eve": "the day before a holiday ({})",
    "morrow": "the day after a holiday ({})",
    "bridge": "between two days off",
    "before": "in the week before {}",
    "after": "in the week after {}",
}
_NOTICEABLE = 0.03

Weighted = Sequence[tuple[TaskForecast, float]]
"""Tasks, each with the size of its unit."""


def explain(day: date, calendar: Calendar, tasks: Weighted) -> str:
    """Such as “A Monday, the day after a holiday (Easter Monday), in a busy month: 12% more…”."""
    weekday = WEEKDAYS[day.weekday()]
    usual = sum(size * task.level.by_weekday[day.weekday()] for task, size in tasks)
    ordinary = sum(size * task.on(day).ordinary for task, size in tasks)
    expected = sum(size * task.on(day).mean for task, size in tasks)
    matters = abs(expected - ordinary) > _NOTICEABLE * ordinary
    marks = [mark for mark in calendar.marks(day) if matters or not mark.is_faint]
    marks = [mark for mark in marks if not mark.is_faint] or marks
    marks.sort(key=lambda mark: list(_PHRASES).index(mark.kind))
    what = ", ".join([f"A {weekday}", *(_PHRASES[m.kind].format(m.name) for m in marks)])
    if not expected:
        return f"{what}: no work, as on such days before."
    what = ", ".join([what, *_season(day, tasks)])
    change = expected / usual - 1
    size = f"{words.percent(abs(change))} {'more' if change > 0 else 'less'} than"
    size = size if abs(change) >= _NOTICEABLE else "about the same as"
    told = f"{what}: {size} a usual {weekday} of late."
    return " ".join([told, *_doubts(marks, tasks)])


def _season(day: date, tasks: Weighted) -> Iterator[str]:
    at = np.array([day.toordinal()])
    years = [(task.year, size * task.weekly) for task, size in tasks]
    whole = sum(volume for _, volume in years)
    seasons = [(year.season, volume / whole) for year, volume in years if year]
    busy = sum(share * (season.of_year(at)[0] - 1) for season, share in seasons)
    if abs(busy) >= _NOTICEABLE:
        yield f"in a {'busy' if busy > 0 else 'quiet'} month"
    growth = sum(share * season.growth for season, share in seasons)
    if abs(growth) >= _NOTICEABLE:
        yield f"while demand {'grows' if growth > 0 else 'falls'}"


def _doubts(marks: Sequence[Mark], tasks: Weighted) -> Iterator[str]:
    named = [mark for mark in marks if mark.kind in ("holiday", "event")]
    effects = [task.year.effects for task, _ in tasks if task.year]
    if named and not effects:
        yield "It takes four weeks of history to allow for that."
    elif new := [m.name for m in named if not any(one.times_seen(m) for one in effects)]:
        yield f"The history has no {words.listed(new)} to go by, so this is far from sure."
