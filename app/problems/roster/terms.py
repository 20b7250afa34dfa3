"""The terms on which people work: the weekly rules, and each person's own limits."""

from datetime import datetime, time, timedelta
from typing import Annotated, Self

from pydantic import Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import Amount, Count, Document, Worker
from app.problems.dates import ClockTime, Day, Moment
from app.problems.roster.calendar import Calendar as Calendar
from app.problems.roster.calendar import DailyShift as DailyShift
from app.problems.roster.constraints import Bounded, Constraints
from app.problems.roster.result import PlacedBreak

MOST_WEEKS = 6
MOST_PERIODS = limits.ROSTER_DAYS * limits.SHIFTS
PeriodList = Annotated[list[Count], Field(max_length=MOST_PERIODS)]
People = Annotated[int, Field(strict=True, ge=0, le=limits.WORKERS)]
DaysOfWeek = Annotated[int, Field(ge=0, le=7)]
HoursOfWeek = Annotated[float, Field(ge=0, le=168)]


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
    fair_holidays: bool | None = None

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
    start: ClockTime | None = Field(default=None, description="On the first day. Default: 00:00.")
    end: ClockTime | None = Field(default=None, description="On the last day. Default: its end.")

    @property
    def span(self) -> tuple[datetime, datetime]:
        """On the wall clock. An `end` of 00:00 is the midnight after the last day."""
        last = self.last + timedelta(days=self.end in (None, time()))
        return (
            datetime.combine(self.first, self.start or time()),
            datetime.combine(last, self.end or time()),
        )

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.last < self.first:
            raise Invalid("The last day cannot be before the first.", "last")
        if self.span[1] <= self.span[0]:
            raise Invalid("It must end after it starts.", "end")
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
    wishes: list[Wish] = Field(default=[], max_length=MOST_PERIODS)
    other_shifts: list[OtherShift] = Field(default=[], max_length=limits.PERIODS)
    qualified: list[str] | None = Field(
        default=None, description="The tasks whose minimums and posts they count for."
    )
    holiday_balance: float = Field(
        default=0,
        ge=-limits.ROSTER_DAYS,
        le=limits.ROSTER_DAYS,
        description="Holidays worked beyond their part, before this roster.",
    )
    constraints: Constraints = []
    contract_hours: HoursOfWeek | None = Field(
        default=None, description="Paid hours a week, met on average over the roster."
    )
    balance_hours: float = Field(
        default=0, ge=-10_000, le=10_000, description="Worked beyond the contract so far."
    )
    deferred_hours: float = Field(
        default=0,
        ge=-10_000,
        le=10_000,
        exclude_if=lambda hours: not hours,
        description="More of their balance, left for later rosters. Only the tallies count it.",
    )
    overtime_hours: HoursOfWeek = Field(
        default=0, description="A week, on average, beyond the contract where work calls for it."
    )

    @property
    def whole_balance(self) -> float:
        return self.balance_hours + self.deferred_hours

    @property
    def holds(self) -> list[str]:
        """The tasks for which they are qualified."""
        return list(self.skills) if self.qualified is None else self.qualified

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


class Post(Document):
    """Places that qualified people fill, one each. Those for one task and period add up."""

    task: str
    periods: PeriodList
    min: People = Field(default=0, description="So many must be filled.")
    target: People | None = Field(default=None, description="Default: `min`.")
    penalty: Amount = Field(default=1, description="For each place short of the target.")

    @property
    def places(self) -> int:
        return max(self.min, self.target or 0)

    @model_validator(mode="after")
    def _least_is_not_above_target(self) -> Self:
        if self.target is not None and self.min > self.target:
            raise Invalid(f"The least cannot be above the target ({self.target}).", "min")
        return self


class Headcount(Bounded):
    """How many people are on duty in each of the periods, whatever they can do."""

    periods: PeriodList
    workers: list[str] | None = Field(default=None, description="Who counts. Default: everyone.")


class Replan(Document):
    """A roster to stay close to."""

    on_duty: dict[str, PeriodList]
    first_open: Count = Field(default=0, description="Earlier periods are past, and stay.")
    change_cost: Amount | None = Field(
        default=None, description="What a change must gain. Default: change only what must change."
    )
    breaks: list[PlacedBreak] = Field(
        default=[], description="Kept in unchanged shifts: past ones, or all without a change_cost."
    )
