"""What a manager chooses for one run of each sales question."""

from typing import Annotated, Literal

from pydantic import Field

from app import limits
from app.problems.base import AbsenceRate, Amount, Count, Document, Fraction
from app.problems.dates import Day
from app.problems.sales.expected import Method
from app.problems.sales.staffing import StaffingGoal
from app.services.question import Options
from app.services.sales.rostered import Source

Seconds = Annotated[float, Field(strict=True, gt=0, le=limits.TIME_LIMIT_SECONDS)]


class SalesOptions(Options):
    time_limit: Seconds = 30
    absence_rate: AbsenceRate | None = Field(default=None, description="Null for the team's.")


class StaffingOptions(SalesOptions):
    kind: Literal["staffing"] = "staffing"
    goal: StaffingGoal = Field(
        default="contribution",
        description="The most sales less wages; or the least wages for `min_served`, or for the "
        "queues' targets.",
    )
    min_served: Fraction | None = Field(
        default=None, description="The least share of demand in each shift, or day of intervals."
    )
    keep_everyone: bool = Field(default=False, description="Only add to the present team.")
    period_minutes: int | None = Field(
        default=None, strict=True, ge=15, le=1440, description="Null for shifts or intervals."
    )
    min_people: Count | None = None
    max_people: Count | None = None
    group_min_people: dict[str, Count] = Field(default={}, description="By group name.")
    group_max_people: dict[str, Count] = Field(default={}, description="By group name.")
    group_max_on_duty: dict[str, Count] = Field(default={}, description="By group name.")


class OneDay(Document):
    present: dict[str, Amount] = Field(default={}, description="Left out: all who are scheduled.")
    demand: dict[str, Amount] = Field(default={}, description="Left out: the mean.")


class ExpectedSalesOptions(SalesOptions):
    kind: Literal["expected-sales"] = "expected-sales"
    time_limit: Seconds = 10
    period: str | None = Field(default=None, description="As “Mon, Early”; null for the busiest.")
    method: Method = "exact"
    scheduled: dict[str, Count] = Field(default={}, description="Left out: the usual share.")
    given: OneDay = OneDay()


class NextTrainingOptions(SalesOptions):
    kind: Literal["next-training"] = "next-training"
    time_limit: Seconds = 60
    budget: Amount | None = None
    goal: Literal["sales", "served", "service"] | None = Field(
        default=None, description="Default: `service` with a queue, else `sales`."
    )
    shifts: Source | None = Field(
        default=None,
        description="Those of the published roster, of the latest plan, or a usual week. "
        "Default: the first of these that there is.",
    )
    start: Day | None = Field(default=None, description="Of the roster's week. Default: today.")
