"""The `staffing` document and its result: how many people of each group work each tour."""

from typing import Literal, Self

from pydantic import Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import Amount, Count, Fraction, Name, Periods, Record, Result
from app.problems.sales.groups import Estimate, Group, check_groups, check_size
from app.problems.sales.horizon import HorizonProblem
from app.problems.tours import TourPattern, Tours, check_tours, list_tours

MOST_CHOICES = 5_000_000
"""Groups times the periods of all tours: the size of the model that picks the tours."""

Alternative = Literal["present", "specialists", "averages"]
StaffingGoal = Literal["contribution", "served", "service"]


class StaffGroup(Group):
    cost_per_period: Amount
    max_on_duty: Count | None = None
    min_people: Count = 0
    max_people: Count | None = None
    present: Count = Field(default=0, description="How many the team has today.")
    members: list[Name] = Field(default=[], description="Their names, for reports.")


class StaffingProblem(HorizonProblem):
    kind: Literal["staffing"]
    groups: list[StaffGroup] = Field(min_length=1, max_length=limits.WORKERS)
    tours: Tours
    min_people: Count = 0
    max_people: Count | None = None
    premium: Amount = Field(default=0, description="Share of the wage added per further skill.")
    compare: bool = Field(default=True, strict=True, description="Also value other teams.")
    goal: StaffingGoal = Field(
        default="contribution",
        description="The most sales less wages; or the least wages for `min_served`, or for the "
        "queues' targets on each day.",
    )
    min_served: Fraction | None = Field(default=None, description="The least share of demand.")
    served_over: Periods | None = Field(
        default=None,
        description="`min_served` holds in each run of so many periods. Default: a day of "
        "intervals, or else each period.",
    )
    contracts: list[Amount] = Field(
        default=[],
        max_length=limits.WORKERS,
        description="Hours a week of those in the present team who have a contract, for reports.",
        exclude_if=lambda contracts: not contracts,
    )

    @property
    def sells(self) -> bool:
        return self.goal == "contribution"

    @property
    def has_targets(self) -> bool:
        return self.goal == "service" or self.min_served is not None

    @property
    def shares_time(self) -> bool:
        """Agents take calls from all their queues, whatever `sharing` says."""
        return self.sharing or self.goal == "service"

    @property
    def served_window(self) -> int:
        return self.served_over or (1440 // self.interval if self.interval else 1)

    @property
    def free_pattern(self) -> TourPattern | None:
        """The pattern, if any periods may be combined. Its tours are never listed."""
        tours = self.tours
        return tours if isinstance(tours, TourPattern) and not tours.consecutive_off else None

    def wage(self, group: StaffGroup) -> float:
        """The pay of one person for one period, premium included."""
        return group.cost_per_period * (1 + self.premium * max(len(group.skills) - 1, 0))

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        check_groups(self.groups, set(self.task_names))
        check_tours(self.tours, self.periods)
        _check_range(self)
        for index, group in enumerate(self.groups):
            _check_range(group, "groups", index)
        self._check_size()
        self._check_bounded()
        if self.goal == "served" and self.min_served is None:
            raise Invalid("Give the least share of demand to serve.", "min_served")
        if self.goal == "service":
            self._check_queues()
        return self

    def _check_size(self) -> None:
        check_size([g.skills for g in self.groups], len(self.tasks), 16 * self.periods, "groups")
        tours = [] if self.free_pattern else list_tours(self.tours, self.periods)
        size = len(self.groups) * max(self.periods, sum(len(tour.periods) for tour in tours))
        if size > MOST_CHOICES:
            raise Invalid(
                f"The groups times the periods of all tours come to {size:,}; the limit is "
                f"{MOST_CHOICES:,}. Use fewer groups, fewer tours or longer periods.",
                "tours",
            )

    def _check_bounded(self) -> None:
        tours = self.tours
        if self.max_people is not None or (
            isinstance(tours, list) and all(tour.cost or not tour.periods for tour in tours)
        ):
            return
        for index, group in enumerate(self.groups):
            unlimited = group.max_on_duty is None and group.max_people is None
            if unlimited and group.skills and group.cost_per_period == 0:
                raise Invalid(
                    f"The problem is unbounded: people of “{group.name}” cost nothing and any "
                    "number may be hired. Give a cost, or a limit on their number.",
                    *("groups", index, "cost_per_period"),
                )


def _check_range(bounded: StaffGroup | StaffingProblem, *place: str | int) -> None:
    if bounded.max_people is not None and bounded.min_people > bounded.max_people:
        raise Invalid(
            f"This is above the most allowed, {bounded.max_people}.", *place, "min_people"
        )


class StaffedTour(Record):
    group: str
    periods: list[int]
    count: int
    name: str | None = None


class PeriodSales(Record):
    """Expectations for one period, or for all. Demand and served are in people times length."""

    demand: float
    served: float
    share_served: float
    sales: float
    lost_sales: float
    cost: float
    contribution: float


class Target(Record):
    """A least share over some periods, and what a team reaches."""

    task: str | None = Field(description="A queue's calls in time; null for all demand served.")
    first: int
    end: int = Field(description="The period after the last.")
    target: float
    reached: float
    margin: float = Field(description="Half the width of the 95% interval of `reached`.")

    @property
    def is_met(self) -> bool:
        return self.reached >= self.target - 1e-9


class OtherTeam(Record):
    """A team that the best one is held against, valued in the same way."""

    people: dict[str, int]
    on_duty: dict[str, list[int]]
    tours: list[StaffedTour]
    total: PeriodSales
    sampled: bool
    behind: Estimate = Field(description="How much less it contributes than the best team.")
    proven: bool = Field(description="It is proven the best of its sort.")
    promised: float | None = Field(default=None, description="Its contribution on averages.")
    targets: list[Target] = []


class Margin(Record):
    """The change in contribution on the best tour to add or drop, while all others stay."""

    one_more: Estimate
    one_fewer: Estimate | None
    more_is_barred: bool = Field(default=False, description="It would pass a limit.")
    fewer_is_barred: bool = Field(default=False, description="It would break a limit or target.")


class StaffMove(Record):
    """A part of the way from the present team to the best one."""

    action: Literal["hire", "train", "move", "spare"]
    count: int
    from_group: str | None = None
    to_group: str | None = None
    learn: list[str] = []
    further: list[str] = Field(default=[], description="Those of `learn` that they partly know.")


class StaffingResult(Result):
    kind: Literal["staffing"] = "staffing"
    on_duty: dict[str, list[int]] = {}
    tours: list[StaffedTour] = []
    people: dict[str, int] = {}
    schedule: list[PeriodSales] = []
    total: PeriodSales | None = None
    sampled: bool = False
    standard_error: float = 0
    bound_sampled: bool = Field(default=False, description="The bound holds with 95% confidence.")
    alternatives: dict[Alternative, OtherTeam] = {}
    margins: dict[str, Margin] = {}
    steps: list[StaffMove] = []
    targets: list[Target] = Field(default=[], description="For all periods that have demand.")
    cut_short: bool = Field(default=False, description="Time ran out before the search ended.")
