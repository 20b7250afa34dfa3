"""The `next-training` document and its result: what each possible training adds to sales."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import (
    Amount,
    Fraction,
    Periods,
    Record,
    Result,
    Training,
    Worker,
    check_workers,
    require_known,
)
from app.problems.demand import check_series
from app.problems.sales.groups import Estimate, check_size
from app.problems.sales.horizon import HorizonProblem, check_calls

Chance = Annotated[float, Field(strict=True, ge=0, le=1)]


class NextTrainingProblem(HorizonProblem):
    kind: Literal["next-training"]
    workers: list[Worker] = Field(min_length=1, max_length=limits.WORKERS)
    periods: Periods = 1
    duty: dict[str, list[Chance]] = Field(
        default={}, description="A worker's chance to be scheduled in each period; 1 if left out."
    )
    productivity: Fraction = Field(default=1, description="What a training brings a person to.")
    budget: Amount | None = Field(default=None, description="Without it, one training is chosen.")
    goal: Literal["sales", "served", "service"] = Field(
        default="sales",
        description="What is gained: sales, weighted demand served, or calls answered in time.",
    )
    training_costs: dict[str, dict[str, Amount]] = Field(
        default={}, description="Per worker and task, where not the task's own cost."
    )
    scenarios: list[dict[str, list[Amount]]] = Field(
        default=[],
        max_length=limits.SCENARIOS,
        description="For the goal `service`: loads to simulate in turn, in place of `demand`.",
        exclude_if=lambda scenarios: not scenarios,
    )

    @property
    def rates(self) -> list[float]:
        """Per task, what a unit of demand served counts for."""
        return [task.revenue if self.goal == "sales" else task.weight for task in self.tasks]

    def can_learn(self, worker: Worker, task: str) -> bool:
        """Whether this is a possible training: a new skill, or a weak one brought up."""
        if task in worker.cannot_learn or worker.skills.get(task, 0) >= self.productivity:
            return False
        return task in worker.skills or self.room(worker) > 0

    def room(self, worker: Worker) -> int:
        """How many new skills the person may still take on."""
        most = len(self.tasks) if worker.max_skills is None else worker.max_skills
        return max(most - len(worker.skills), 0)

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        tasks, workers = set(self.task_names), {worker.name for worker in self.workers}
        check_workers(self.workers, tasks)
        check_size([worker.skills for worker in self.workers], len(tasks), 256, "workers")
        require_known(self.duty, workers, "worker", "duty")
        check_series(self.duty, workers, self.periods, "duty")
        require_known(self.training_costs, workers, "worker", "training_costs")
        for name, costs in self.training_costs.items():
            require_known(costs, tasks, "task", "training_costs", name)
        if self.goal == "service":
            self._check_queues()
        elif self.scenarios:
            raise Invalid("These are only for the goal “service”.", "scenarios")
        for index, scenario in enumerate(self.scenarios):
            assert self.interval
            check_series(scenario, tasks, self.periods, "scenarios", index)
            check_calls(self.tasks, scenario, self.interval)
        return self


def affordable(cost: float, budget: float) -> bool:
    """Three trainings at 0.1 fit a budget of 0.3, whatever their sum rounds to."""
    return cost <= budget * (1 + 1e-9)


class QueueService(Record):
    """How a team fares in a call-by-call simulation."""

    in_time: dict[str, float] = Field(description="Per queue, the share of its calls.")
    worst_day: dict[str, float] = Field(description="Per queue, that share on its worst day.")
    calls_missing: float = Field(
        description="How many more must be in time for each queue to meet its target on each day."
    )
    days_short: list[int] = Field(
        default=[], description="From 0: those on which even the queues taken together miss."
    )


class Worth(Record):
    cost: float
    gain: Estimate = Field(description="Over all the periods, in the goal's unit.")
    payback_periods: float | None = Field(description="None where it gains no sales.")
    service: QueueService | None = Field(default=None, description="After the training.")


class RankedTraining(Training, Worth):
    """One training on its own."""


class TrainingSet(Worth):
    train: list[Training]


class NextTrainingResult(Result):
    kind: Literal["next-training"] = "next-training"
    sampled: bool = False
    scenario_count: int = 0
    sales: Estimate | None = Field(
        default=None, description="Before any training, in the goal's unit."
    )
    lost_sales: float = 0
    ranking: list[RankedTraining] = []
    train: list[Training] = []
    chosen: Worth | None = None
    curve: list[TrainingSet] = []
    service: QueueService | None = Field(default=None, description="Before any training.")
    all_trained: QueueService | None = Field(
        default=None,
        description="If everyone took every queue. Only where a target is missed now.",
        exclude_if=lambda service: service is None,
    )
