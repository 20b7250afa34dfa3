"""Where each task's demand comes from, and what a manager has said about single dates."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

from app.forecast.model import TaskForecast
from app.forecast.periods import Shift, open_hours, working_day
from app.problems.demand import Demand

OverrideUnit = Literal["percent", "people", "volume"]
TypedWeek = Mapping[tuple[int, str], Demand]
"""People needed per weekday (0 is Monday) and shift name."""


class OverrideKey(NamedTuple):
    """None stands for every task, or for the whole day."""

    day: date
    task: str | None
    shift: str | None


class Override(NamedTuple):
    unit: OverrideUnit
    amount: float


class Adjustment(NamedTuple):
    """The usual demand times `factor`, plus `people`."""

    factor: float = 1
    people: float = 0


def people_for(volume: float, handling_minutes: float, hours: float) -> float:
    """The fully productive people who get through this volume in so many hours."""
    return volume * handling_minutes / 60 / hours


@dataclass(frozen=True)
class Sources:
    """A task is in `learned` or in `typed`, or has no demand. A learned one has a handling time."""

    tasks: Sequence[str]
    shifts: Sequence[Shift]
    handling_minutes: Mapping[str, float] = field(default_factory=dict)
    learned: Mapping[str, TaskForecast] = field(default_factory=dict)
    typed: Mapping[str, TypedWeek] = field(default_factory=dict)
    overrides: Mapping[OverrideKey, Override] = field(default_factory=dict)
    simulated: Collection[str] = ()
    """Tasks whose calls are drawn one by one later: their demand leaves that chance out."""

    @cached_property
    def special_days(self) -> set[date]:
        return {key.day for key in self.overrides}

    @cached_property
    def _open_hours(self) -> float:
        return open_hours(self.shifts)

    def override_key(self, task: str, day: date, shift: Shift | None) -> OverrideKey | None:
        """The narrowest override counts. `shift` is None for hours that no shift covers."""
        if day not in self.special_days:
            return None
        name = shift.name if shift else None
        keys = (OverrideKey(day, which, when) for which in (task, None) for when in (name, None))
        return next((key for key in keys if key in self.overrides), None)

    def adjustment(
        self, task: str, day: date, shift: Shift | None, *, pooled: bool = False
    ) -> Adjustment:
        """`pooled` where shifts that overlap serve one need together, and not one each."""
        key = self.override_key(task, day, shift)
        if key is None:
            return Adjustment()
        unit, amount = self.overrides[key]
        if unit == "percent":
            return Adjustment(amount / 100)
        if unit == "people":
            return Adjustment(0, amount)
        return self._for_volume(task, day, shift if key.shift else None, amount, pooled)

    def _for_volume(
        self, task: str, day: date, shift: Shift | None, volume: float, pooled: bool
    ) -> Adjustment:
        """Scale the forecast, which keeps its busy hours; without one, spread the work evenly."""
        if task not in self.handling_minutes:
            return Adjustment()
        minutes = shift.minutes if shift else working_day(self.shifts)
        learned = self.learned.get(task)
        usual = learned.expected_on(day, *minutes, ordinary=True)[0] if learned else 0
        if usual > 0:
            return Adjustment(volume / usual)
        whole_day = self._open_hours if pooled else sum(shift.hours for shift in self.shifts)
        hours = shift.hours if shift else whole_day
        return Adjustment(0, people_for(volume, self.handling_minutes[task], hours))
