"""What a manager says about today."""

from typing import Literal

from pydantic import Field

from app import limits
from app.problems.allocation.document import Goal
from app.problems.base import Amount, Document
from app.problems.dates import ClockTime, Day
from app.services.question import Options


class DayOccasion(Document):
    date: Day | None = Field(default=None, description="By default, that of the present shift.")
    everyone: bool = Field(default=False, description="Start from everyone, whatever is published.")


class Occasion(DayOccasion):
    shift: str | None = Field(default=None, description="By default, the present or next one.")


class PlacingOptions(Options):
    """What is asked both for one shift and for a whole day."""

    absent: list[str] = Field(default=[], max_length=limits.WORKERS)
    demand: dict[str, Amount] = Field(
        default={}, description="People needed per task, on average. By default, what is expected."
    )
    volume: dict[str, Amount] = Field(
        default={}, description="Instead of people: all the calls, orders or the like."
    )
    pins: dict[str, str | None] = Field(default={}, description="Task per person; null for none.")
    goal: Goal | None = Field(default=None, description="By default, the team's `roster_goal`.")
    time_limit: float = Field(
        default=10, strict=True, gt=0, le=limits.TIME_LIMIT_SECONDS, description="Seconds."
    )


class TodayOptions(PlacingOptions, Occasion):
    kind: Literal["allocation"]
    called_in: list[str] = Field(default=[], max_length=limits.WORKERS)
    shift_hours: float | None = Field(
        default=None, description="The shift's length. A run fills it in, whatever is given."
    )
    fewest_people: int = Field(
        default=0,
        exclude_if=lambda people: not people,
        description="What the work rules ask of the shift. A run fills this in too.",
    )


class OtherHours(Document):
    """Someone comes late, goes home, stays on or is called in. Null keeps the roster's time."""

    worker: str
    start: ClockTime | None = None
    end: ClockTime | None = None


class DayPlanOptions(PlacingOptions, DayOccasion):
    kind: Literal["day-plan"]
    hours: list[OtherHours] = Field(default=[], max_length=limits.WORKERS)
    replan_from: ClockTime | None = Field(
        default=None, description="Before this time, the day's latest plan is kept."
    )
