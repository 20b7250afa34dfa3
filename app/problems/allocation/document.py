"""Who goes where in one period whose demand is known, and the answer."""

from collections.abc import Sequence
from typing import Literal, Self

from pydantic import Field, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import (
    Amount,
    Problem,
    Record,
    Result,
    Worker,
    check_workers,
    require_known,
)

Goal = Literal["utility", "revenue", "served"]
Shares = dict[str, float]
"""Of one person's time, per task. They add up to 1, or are empty for someone on no task."""


class Placing(Problem):
    """What a single period and a day of intervals have in common."""

    goal: Goal = "utility"
    sharing: bool = Field(default=False, strict=True, description="People divide their time.")
    pins: dict[str, str | None] = Field(
        default={}, description="Workers whose task is settled; null keeps one off every task."
    )

    @property
    def rates(self) -> list[float]:
        """Per task, what the goal multiplies its shortage by."""
        return [task.revenue if self.goal == "revenue" else task.weight for task in self.tasks]

    def places(self, worker: Worker) -> dict[str, float]:
        """The tasks that the worker may be sent to, with their productivity there."""
        if worker.name not in self.pins:
            return worker.skills
        task = self.pins[worker.name]
        return {} if task is None else {task: worker.skills[task]}

    def _check_people(self, workers: Sequence[Worker], off_duty: Sequence[Worker]) -> None:
        tasks = set(self.task_names)
        check_workers(workers, tasks)
        on_duty = {worker.name: worker for worker in workers}
        require_known(self.pins, on_duty, "worker", "pins")
        for name, task in self.pins.items():
            if task is not None and task not in on_duty[name].skills:
                require_known([task], tasks, "task", "pins", name)
                raise Invalid(f"{name} cannot do “{task}”.", "pins", name)
        try:
            check_workers(off_duty, tasks)
        except Invalid as error:
            fault = error.faults[0]
            raise Invalid(fault.message, "off_duty", *fault.place[1:]) from error
        for index, worker in enumerate(off_duty):
            if worker.name in on_duty:
                raise Invalid(f"{worker.name} is also on duty.", "off_duty", index, "name")


class AllocationProblem(Placing):
    kind: Literal["allocation"]
    workers: list[Worker] = Field(max_length=limits.WORKERS)
    demand: dict[str, Amount] = Field(description="Fully productive people needed per task.")
    off_duty: list[Worker] = Field(
        default=[], max_length=limits.WORKERS, description="Workers who could be called in."
    )

    @model_validator(mode="after")
    def _names_fit(self) -> Self:
        self._check_people(self.workers, self.off_duty)
        require_known(self.demand, self.task_names, "task", "demand")
        return self


class TaskLabour(Record):
    """In fully productive people."""

    task: str
    demand: float
    labour: float
    short: float


class Move(Record):
    worker: str
    origin: str
    to: str


class CallIn(Record):
    """What one off-duty worker would add, with the moves that make room for them."""

    worker: str
    task: str
    gain: float = Field(description="Added to the objective.")
    less_short: float = Field(description="Fall in the total shortage, in people.")
    moves: list[Move] = Field(default=[])
    shares: dict[str, Shares] = Field(
        default={}, description="With sharing: theirs, and those of everyone whose shares change."
    )


class AllocationResult(Result):
    kind: Literal["allocation"] = "allocation"
    assignments: dict[str, str | None] = Field(
        default={}, description="Each worker's task, or their main one."
    )
    shares: dict[str, Shares] = Field(default={}, description="With sharing: per worker.")
    cover: list[TaskLabour] = Field(default=[], description="One per task.")
    short: float = Field(default=0, description="Total shortage, in people.")
    moved: list[str] = Field(default=[], description="Workers sent away from their primary task.")
    call_in: list[CallIn] = Field(default=[], description="Most helpful first.")
