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
    return f"{describe(day, calendar, tasks)}. {effect(day, calendar, tasks)}"


def describe(day: date, calendar: Calendar, tasks: Weighted) -> str:
    """Such as “A Monday, the day after a holiday (Easter Sunday), in a busy month”."""
    ordinary = sum(size * task.on(day).ordinary for task, size in tasks)
    marks = [mark for mark in calendar.marks(day) if not mark.is_faint]
    if not marks and abs(_expected(day, tasks) - ordinary) > _NOTICEABLE * ordinary:
        marks = list(calendar.marks(day)[:1])
    marks.sort(key=lambda mark: list(_PHRASES).index(mark.kind))
    phrases = [_PHRASES[mark.kind].format(mark.name) for mark in marks]
    return ", ".join([f"A {WEEKDAYS[day.weekday()]}", *phrases, *_season(day, tasks)])


def effect(day: date, calendar: Calendar, tasks: Weighted) -> str:
    """Against the usual day that ends the history."""
    if not (expected := _expected(day, tasks)):
        return "No work, as on such days before."
    usual = sum(size * task.level.by_weekday[day.weekday()] for task, size in tasks)
    change = expected / usual - 1
    size = f"{words.percent(abs(change))} {'more' if change > 0 else 'less'} than"
    size = size if abs(change) >= _NOTICEABLE else "About the same as"
    told = f"{size} a recent {WEEKDAYS[day.weekday()]}."
    return " ".join([told, *_doubts(calendar.marks(day), tasks)])


def _expected(day: date, tasks: Weighted) -> float:
    return sum(size * task.on(day).mean for task, size in tasks)


def _season(day: date, tasks: Weighted) -> Iterator[str]:
    whole = sum(size * task.weekly for task, size in tasks) or 1
    seasons = [(task.year.season, size * task.weekly / whole) for task, size in tasks if task.year]
    at = np.array([day.toordinal()])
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
        yield "It takes four weeks of history to allow for such a day."
    elif new := [m.name for m in named if not any(one.times_seen(m) for one in effects)]:
        yield f"The history has no {words.listed(new)} to go by, so this is far from sure."
