"""What sets a date apart: public holidays, the days around them, and a team's own events."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from itertools import count
from typing import Literal, NamedTuple

import numpy as np

from app.forecast import public_holidays
from app.forecast.history import Flags, Floats, Ints
from app.forecast.level import WEEK

Kind = Literal["holiday", "eve", "morrow", "bridge", "before", "after", "event"]
"""`before` and `after` are the rest of the week on either side of a holiday."""
Repeat = Literal[
    "never",
    "two-weeks",
    "four-weeks",
    "month",
    "month-end",
    "month-weekday",
    "month-last-weekday",
    "year",
    "year-weekday",
    "year-last-weekday",
]
REPEATS: dict[Repeat, str] = {
    "year": "Every year on this date",
    "year-weekday": "Every year on this weekday of the month (say, the second Friday)",
    "year-last-weekday": "Every year on the last such weekday of the month",
    "month": "Every month on this date",
    "month-end": "Every month on its last day",
    "month-weekday": "Every month on this weekday (say, the second Friday)",
    "month-last-weekday": "Every month on the last such weekday",
    "four-weeks": "Every four weeks",
    "two-weeks": "Every two weeks",
    "never": "On no fixed rule",
}
LONGEST_EVENT = 92
"""Days."""


class Mark(NamedTuple):
    kind: Kind
    name: str
    day: int = 0
    """Counts the days of a holiday that lasts several: a shop may close on the first only."""

    @property
    def is_faint(self) -> bool:
        return self.kind in ("before", "after")


Marks = tuple[Mark, ...]


@dataclass(frozen=True)
class Event:
    """Events of one name are the same event. It repeats both before and after its date."""

    name: str
    date: dt.date
    days: int = 1
    repeat: Repeat = "never"

    def starts_on(self, day: dt.date) -> bool:
        if self.repeat == "never":
            return day == self.date
        if self.repeat.endswith("weeks"):
            return (day - self.date).days % (14 if self.repeat == "two-weeks" else 28) == 0
        every, _, by = self.repeat.partition("-")
        if every == "year" and day.month != self.date.month:
            return False
        if "weekday" in by:
            # Not every month has a fifth Friday.
            is_last = by == "last-weekday" or self.date.day > 4 * WEEK
            in_week = (day.day - 1) // WEEK == (self.date.day - 1) // WEEK
            in_last_week = (day + timedelta(WEEK)).month != day.month
            return day.weekday() == self.date.weekday() and (in_last_week if is_last else in_week)
        if (day + timedelta(1)).day == 1:
            return by == "end" or day.day <= self.date.day
        return by != "end" and day.day == self.date.day


class Spell(NamedTuple):
    """Days of the history that say nothing of those to come. None stands for every task."""

    first: date
    last: date
    task: str | None = None


@dataclass(frozen=True)
class Calendar:
    country: str | None = None
    region: str | None = None
    events: tuple[Event, ...] = ()
    spells: tuple[Spell, ...] = ()

    @property
    def marks_days(self) -> bool:
        return bool(self.country or self.events)

    def marks(self, day: date) -> Marks:
        return _marks(self.country, self.region, self.events, day.year).get(day, ())

    def holidays(self, first: date, days: int) -> dict[date, str]:
        dates = (first + timedelta(n) for n in range(days))
        names = {day: [m.name for m in self.marks(day) if m.kind == "holiday"] for day in dates}
        return {day: " and ".join(own) for day, own in names.items() if own}

    def like(self, day: date) -> tuple[Kind | None, int]:
        """The weekday that a date may resemble, and why.

        A holiday may be like the day of rest, and the days beside it like those beside that.
        """
        kinds = {mark.kind for mark in self.marks(day)}
        steps: dict[Kind, int] = {"holiday": 0, "eve": -1, "morrow": 1}
        if self.country:
            weekend = public_holidays.weekend(self.country)
            for kind, step in steps.items():
                if kind in kinds and (kind == "holiday" or day.weekday() not in weekend):
                    return kind, (weekend[-1] + step) % WEEK
        return None, day.weekday()

    def left_out(self, days: Ints, task: str | None = None) -> Flags:
        """Without a task, the days that are left out for all of them."""
        flags = np.zeros(len(days), dtype=bool)
        for spell in self.spells:
            if spell.task in (None, task):
                flags |= (days >= spell.first.toordinal()) & (days <= spell.last.toordinal())
        return flags

    def leaving_some(self, totals: Mapping[str, Floats], days: Ints) -> "Calendar":
        """Without the spells of a task of which they would leave nothing to learn from."""
        bare = [
            task
            for task, own in totals.items()
            if self.spells and np.isnan(own[~self.left_out(days, task)]).all()
        ]
        if not bare:
            return self
        each = (
            spell._replace(task=task)
            for spell in self.spells
            for task in totals
            if spell.task in (None, task) and task not in bare
        )
        return replace(self, spells=tuple(each))


NO_CALENDAR = Calendar()


@lru_cache(maxsize=256)
def _marks(
    country: str | None, region: str | None, events: tuple[Event, ...], year: int
) -> dict[date, Marks]:
    """Right for the dates of that year."""
    found: dict[date, dict[Mark, None]] = defaultdict(dict)
    for day, mark in _around_holidays(country, region, year) if country else ():
        found[day][mark] = None
    dates = [date(year, 1, 1) + timedelta(n) for n in range(-LONGEST_EVENT, 366)]
    for event in events:
        for start in filter(event.starts_on, dates):
            for n in range(event.days):
                found[start + timedelta(n)][Mark("event", event.name)] = None
    return {day: tuple(marks) for day, marks in found.items()}


def _around_holidays(country: str, region: str | None, year: int) -> Iterator[tuple[date, Mark]]:
    years = (public_holidays.of_year(country, region, near) for near in (year - 1, year, year + 1))
    holidays = {day: names for one in years for day, names in one.items()}

    def is_off(day: date) -> bool:
        return day in holidays or day.weekday() in public_holidays.weekend(country)

    sides: list[tuple[int, Kind, Kind]] = [(-1, "eve", "before"), (1, "morrow", "after")]
    for holiday, names in holidays.items():
        for name in names:
            earlier = (holidays.get(holiday - timedelta(n + 1), ()) for n in count())
            nth = next(n for n, others in enumerate(earlier) if name not in others)
            yield holiday, Mark("holiday", name, nth)
        for step, beside, near in sides:
            for distance in range(1, WEEK):
                if (day := holiday + timedelta(step * distance)) in holidays:
                    break
                yield day, Mark(beside if distance == 1 else near, names[0])
                if distance == 1 and not is_off(day) and is_off(day + timedelta(step)):
                    yield day, Mark("bridge", "")
