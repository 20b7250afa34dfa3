"""The `expected-sales` document and its result: what a given staff sells in one period."""

from typing import Literal, Self

from pydantic import Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import (
    AbsenceRate,
    Amount,
    Count,
    Document,
    Problem,
    Record,
    Result,
    require_known,
)
from app.problems.demand import Demand
from app.problems.sales.groups import Group, Sharing, check_groups, check_size

Method = Literal["exact", "priority", "averages"]
PerGroupAndTask = dict[str, dict[str, float]]


class ScheduledGroup(Group):
    scheduled: Count


class Situation(Document):
    """One attendance and one demand. A group or task that is left out has none."""

    present: dict[str, Amount]
    demand: dict[str, Amount]


class ExpectedSalesProblem(Problem):
    kind: Literal["expected-sales"]
    groups: list[ScheduledGroup] = Field(max_length=limits.WORKERS)
    absence_rate: AbsenceRate = 0
    demand: dict[str, Demand]
    sharing: Sharing = True
    method: Method = "exact"
    given: Situation | None = Field(default=None, description="Also allocate this one situation.")
    period_name: str | None = None

    @property
    def demands(self) -> list[Demand]:
        return [self.demand.get(task, 0.0) for task in self.task_names]

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        tasks = set(self.task_names)
        check_groups(self.groups, tasks)
        check_size([group.skills for group in self.groups], len(tasks), 32, "groups")
        require_known(self.demand, tasks, "task", "demand")
        if self.given:
            groups = {group.name for group in self.groups}
            require_known(self.given.present, groups, "group", "given", "present")
            require_known(self.given.demand, tasks, "task", "given", "demand")
            for name, count in self.given.present.items():
                if count % 1 and not self.sharing:
                    raise Invalid("Enter a whole number of people.", "given", "present", name)
        return self


class TaskSales(Record):
    demand: float
    completions: float
    sales: float
    lost_sales: float


class MethodSales(Record):
    sales: float
    sampled: bool = False
    standard_error: float = 0


class SalesBand(Record):
    low: float
    high: float
    probability: float


class SalesDistribution(Record):
    sd: float
    percentiles: dict[int, float]
    bands: list[SalesBand]


class SituationAllocation(Record):
    sales: float
    lost_sales: float
    people: PerGroupAndTask = Field(description="Time on each task, in people.")
    completions: PerGroupAndTask
    idle: dict[str, float]
    short: dict[str, float]
    prices: dict[str, float] = Field(
        description="What one more unit of work on a task earns. With shared time they prove "
        "the sales the most."
    )


class ExpectedSalesResult(Result):
    kind: Literal["expected-sales"] = "expected-sales"
    method: Method = "exact"
    sampled: bool = False
    scenario_count: int = 0
    standard_error: float = 0
    completions: PerGroupAndTask = {}
    lost_sales: float = 0
    share_served: float = 1
    tasks: dict[str, TaskSales] = {}
    distribution: SalesDistribution | None = None
    methods: dict[Method, MethodSales] = {}
    overstatement: float = Field(default=0, description="Sales on averages less exact sales.")
    allocation: SituationAllocation | None = None
