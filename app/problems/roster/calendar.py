"""The days of a roster, the shifts of each day and the breaks in them."""

from datetime import time
from functools import lru_cache
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import Document, Name, require_unique
from app.problems.dates import ClockTime, Day, TimeZone, Weekday

MOST_BREAKS = 4
Interval = Literal[15, 30, 60]
_Minutes = Annotated[int, Field(strict=True, ge=0, le=1440)]


class Break(Document):
    """It starts from `earliest` to `latest` minutes after its shift does."""

    model_config = ConfigDict(frozen=True)

    minutes: int = Field(strict=True, ge=1, le=1440)
    earliest: _Minutes
    latest: _Minutes
    paid: bool = True

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.latest < self.earliest:
            raise Invalid("The latest start cannot be before the earliest.", "latest")
        return self


def name_by_hours(start: time, end: time) -> str:
    return f"{start:%H:%M}–{end:%H:%M}"


class DailyShift(Document):
    """A shift belongs to the date on which it starts. It ends next day unless `end` is later."""

    name: Name
    start: ClockTime
    end: ClockTime
    breaks: list[Break] = Field(default=[], max_length=MOST_BREAKS)

    @property
    def begins(self) -> int:
        """Minutes after midnight."""
        return 60 * self.start.hour + self.start.minute

    @property
    def minutes(self) -> int:
        """On the wall clock."""
        return (60 * self.end.hour + self.end.minute - self.begins) % 1440 or 1440

    @property
    def paid_minutes(self) -> int:
        return self.minutes - sum(pause.minutes for pause in self.breaks if not pause.paid)

    def placements(self, interval: int | None) -> list[tuple[int, ...]]:
        """Each way to start the breaks without overlap, as minutes after the shift's start.

        They start on an interval. Without intervals nothing depends on when, and one way is given.
        """
        begins = self.begins % (interval or 1)
        return list(_placements(begins, self.minutes, tuple(self.breaks), interval))

    @model_validator(mode="after")
    def _breaks_fit(self) -> Self:
        self.placements(None)
        return self


@lru_cache(maxsize=1024)
def _placements(
    begins: int, minutes: int, breaks: tuple[Break, ...], interval: int | None
) -> list[tuple[int, ...]]:
    """Remembered: many shifts have the same breaks, and every reading of a shift asks."""
    ways: list[tuple[int, ...]] = [()]
    for index, pause in enumerate(breaks):
        if pause.latest + pause.minutes > minutes:
            raise Invalid(
                f"A break of {pause.minutes} minutes that starts after {pause.latest} would "
                f"outlast this shift of {minutes}.",
                *("breaks", index, "latest"),
            )
        starts = [
            after
            for after in range(pause.earliest, pause.latest + 1)
            if (begins + after) % (interval or 1) == 0
        ]
        if not starts:
            message = f"No interval of {interval} minutes starts between earliest and latest."
            raise Invalid(message, "breaks", index, "earliest")
        ways = [
            (*way, after)
            for way in ways
            for after in starts
            if all(
                after >= other + taken.minutes or other >= after + pause.minutes
                for other, taken in zip(way, breaks, strict=False)
            )
        ]
        if not ways:
            raise Invalid("This break cannot be kept clear of the others.", "breaks", index)
        # Wide windows multiply. An even spread of the ways is choice enough.
        ways = ways[:: -(-len(ways) // 400)]
    return ways if interval else [ways[len(ways) // 2]]


class Calendar(Document):
    """Period number = day × number of shifts + shift."""

    start: Day
    shifts: list[DailyShift] = Field(min_length=1, max_length=limits.SHIFTS)
    timezone: TimeZone = "UTC"
    days: int | None = Field(
        default=None, strict=True, ge=1, le=limits.ROSTER_DAYS, description="Default: whole weeks."
    )
    weekend: list[Weekday] = Field(default=[5, 6], max_length=6)
    week_start: Weekday | None = Field(default=None, description="Default: the weekday of `start`.")
    interval: Interval | None = Field(default=None, description="Minutes. Default: per shift.")
    holidays: dict[Day, str] = Field(
        default={},
        max_length=limits.ROSTER_DAYS,
        exclude_if=lambda holidays: not holidays,
        description="Names by date. A shift that starts on one is a holiday shift.",
    )

    @property
    def weekend_start(self) -> int:
        """The day of the weekend that follows the longest stretch of other days."""

        def gap(weekday: int) -> int:
            return min((weekday - other) % 7 or 7 for other in self.weekend)

        return max(sorted(self.weekend), key=gap, default=5)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        require_unique(self.shifts, "shifts")
        if len(set(self.weekend)) < len(self.weekend):
            raise Invalid("A weekday is listed twice.", "weekend")
        for index, shift in enumerate(self.shifts):
            try:
                shift.placements(self.interval)
            except Invalid as error:
                fault = error.faults[0]
                raise Invalid(fault.message, "shifts", index, *fault.place) from error
        return self
