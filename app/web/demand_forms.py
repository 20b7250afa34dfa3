"""Demand as forms hold it: with blank rows, and three inputs for one Demand."""

from collections.abc import Sequence
from typing import Literal

from pydantic import ValidationError

from app.errors import Invalid
from app.forecast.periods import Shift
from app.problems.base import Amount, Document
from app.problems.dates import Weekday
from app.problems.demand import Demand
from app.services.demand import typed
from app.services.editing import Version

VARIATIONS = {
    "number": "Always the same",
    "poisson": "By chance (Poisson)",
    "normal": "Give or take (normal)",
    "negative-binomial": "In bursts (negative binomial)",
}


class Need(Document):
    type: Literal["number", "poisson", "normal", "negative-binomial"] = "number"
    mean: Amount | None = None
    sd: Amount | None = None

    def demand(self, *place: str | int) -> Demand:
        has_spread = self.type in ("normal", "negative-binomial")
        if self.mean is None:
            raise Invalid("Enter the people needed.", *place, "mean")
        if has_spread and self.sd is None:
            raise Invalid("Enter by how many people it usually differs.", *place, "sd")
        if self.sd and not has_spread:
            raise Invalid("Clear this, or choose “Give or take” or “In bursts”.", *place, "sd")
        if self.type == "number":
            return self.mean
        spread = {"sd": self.sd} if has_spread else {}
        try:
            return typed.DEMAND.validate_python({"type": self.type, "mean": self.mean, **spread})
        except ValidationError as error:
            fault = Invalid.of(error).faults[0]
            raise Invalid(fault.message, *place, *fault.place) from error


class FillForm(Need):
    tasks: list[str] = []
    weekdays: list[Weekday] = []
    shifts: list[str] = []

    def fill(self) -> typed.Fill:
        return typed.Fill(
            tasks=self.tasks, weekdays=self.weekdays, shifts=self.shifts, demand=self.demand()
        )


class WeekRow(Need):
    weekday: Weekday
    shift: str


class WeekForm(Document):
    rows: list[WeekRow] = []
    version: Version

    @classmethod
    def of(cls, week: typed.Week, shifts: Sequence[Shift]) -> "WeekForm":
        stated = {(one.weekday, one.shift): typed.columns(one.demand) for one in week.entries}
        rows = [
            WeekRow(weekday=weekday, shift=shift.name, **stated.get((weekday, shift.name), {}))
            for weekday in range(7)
            for shift in shifts
        ]
        return cls(rows=rows, version=week.version)

    def week(self) -> typed.Week:
        entries = [
            typed.Entry(weekday=row.weekday, shift=row.shift, demand=row.demand("rows", index))
            for index, row in enumerate(self.rows)
            if row.mean is not None or row.sd
        ]
        return typed.Week(entries=entries, version=self.version)
