"""The terms on which people work: the calendar, the work rules and each person's own limits."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import Amount, Count, Document, Name, Worker, require_unique
from app.problems.dates import ClockTime, Day, Moment, TimeZone

MOST_WEEKS = 6
PeriodList = Annotated[list[Count], Field(max_length=limits.PERIODS)]
DaysOfWeek = Annotated[int, Field(ge=0, le=7)]
HoursOfWeek = Annotated[float, Field(ge=0, le=168)]


class DailyShift(Document):
    """A shift belongs to the date on which it starts. It ends next day unless `end` is later."""

    name: Name
    start: ClockTime
    end: ClockTime


class Calendar(Document):
    """Period number = day × number of shifts + shift. Weeks are counted from `start`."""

    start: Day
    shifts: list[DailyShift] = Field(min_length=1, max_length=96)
    timezone: TimeZone = "UTC"

    @model_validator(mode="after")
    def _shifts_are_unique(self) -> Self:
        require_unique(self.shifts, "shifts")
        return self


class WorkRules(Document):
    """A rule that is left out does not apply. Days and hours are per week."""

    min_days: DaysOfWeek | None = None
    max_days: DaysOfWeek | None = None
    min_hours: HoursOfWeek | None = None
    max_hours: HoursOfWeek | None = None
    consecutive_days_off: DaysOfWeek | None = None
    longest_run: Annotated[int, Field(ge=1, le=7 * MOST_WEEKS)] | None = None
    rest_hours: Annotated[float, Field(ge=0, le=72)] | None = None
    fair_weekends: bool | None = None
    fair_nights: bool | None = None

    @model_validator(mode="after")
    def _least_is_not_above_most(self) -> Self:
        for least, most in (("min_days", "max_days"), ("min_hours", "max_hours")):
            low, high = getattr(self, least), getattr(self, most)
            if low is not None and high is not None and low > high:
                raise Invalid(f"The least cannot be above the most ({high:g}).", least)
        return self

    def overridden_by(self, own: "WorkRules") -> "WorkRules":
        """A person's own rules replace the team's. A part-timer drops the team's minimums."""
        changes = own.model_dump(exclude_none=True)
        if own.max_days is not None or own.max_hours is not None:
            changes = {"min_days": None, "min_hours": None} | changes
        return self.model_copy(update=changes)


class DateRange(Document):
    first: Day
    last: Day

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.last < self.first:
            raise Invalid("The last day cannot be before the first.", "last")
        return self


class Wish(Document):
    """To work one of these periods, or to have all of them off."""

    periods: PeriodList = Field(min_length=1)
    work: bool = False
    weight: Amount = 1


class OtherShift(Document):
    """A shift in the roster before or after this one."""

    start: Moment
    end: Moment

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.end <= self.start:
            raise Invalid("A shift ends after it starts.", "end")
        return self


class RosterWorker(Worker):
    tours: list[str] | None = Field(default=None, min_length=1, description="Default: all tours.")
    tour_costs: dict[str, Amount] = {}
    rules: WorkRules = WorkRules()
    leave: list[DateRange] = Field(default=[], max_length=limits.PERIODS)
    unavailable: PeriodList = []
    pinned: PeriodList = []
    wishes: list[Wish] = Field(default=[], max_length=limits.PERIODS)
    other_shifts: list[OtherShift] = Field(default=[], max_length=limits.PERIODS)
    qualified: list[str] | None = Field(
        default=None, description="The tasks whose minimum they count for. Default: their skills."
    )

    @property
    def home_task(self) -> str | None:
        """Their primary task if they can do it, or else the one that they do best."""
        if self.primary in self.skills:
            return self.primary
        return max(self.skills, key=self.skills.__getitem__, default=None)


class Minimum(Document):
    """At least this many people on duty are qualified for the task."""

    task: str
    people: Count
    periods: PeriodList | None = Field(default=None, description="Default: every period.")


class Replan(Document):
    """A roster to stay close to."""

    on_duty: dict[str, PeriodList]
    first_open: Count = Field(default=0, description="Earlier periods are past, and stay.")
    change_cost: Amount | None = Field(
        default=None, description="What a change must gain. Default: change only what must change."
    )
