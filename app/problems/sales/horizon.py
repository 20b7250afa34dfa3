"""What the kinds with several periods share: each period's demand, length and name."""

from collections.abc import Mapping, Sequence
from typing import Literal, Self

from pydantic import Field, model_validator

from app.errors import Invalid
from app.problems.base import AbsenceRate, Periods, Positive, Problem, Task
from app.problems.demand import Demand, check_series, rough_mean
from app.problems.sales.groups import Sharing

MOST_CALLS = 400_000
"""In the horizon, which is simulated many times for each team that is tried."""


class HorizonProblem(Problem):
    absence_rate: AbsenceRate = 0
    periods: Periods
    demand: dict[str, list[Demand]]
    lengths: list[Positive] | None = Field(
        default=None, description="Multiplies each period's revenue and wages; 1 if left out."
    )
    period_names: list[str] | None = None
    sharing: Sharing = True
    interval: Literal[15, 30, 60] | None = Field(
        default=None, description="The periods are intervals of so many minutes, from a midnight."
    )

    @property
    def period_lengths(self) -> list[float]:
        return self.lengths or [1.0] * self.periods

    def demands(self, period: int) -> list[Demand]:
        return [self.demand[t][period] if t in self.demand else 0.0 for t in self.task_names]

    def _check_queues(self) -> None:
        """For the goal "service"."""
        if not any(task.queue for task in self.tasks):
            raise Invalid("This goal needs a task that is a queue.", "goal")
        if not self.interval:
            raise Invalid("Queues need periods that are intervals. Give their minutes.", "interval")
        check_calls(self.tasks, self.demand, self.interval)

    @model_validator(mode="after")
    def _covers_every_period(self) -> Self:
        check_series(self.demand, set(self.task_names), self.periods, "demand")
        for field, values in (("lengths", self.lengths), ("period_names", self.period_names)):
            if values is not None and len(values) != self.periods:
                raise Invalid(f"Give {self.periods} values, one per period.", field)
        return self


def check_calls(
    tasks: Sequence[Task], demand: Mapping[str, Sequence[Demand]], interval: int
) -> None:
    calls = sum(
        rough_mean(load) * 60 * interval / task.queue.handle_seconds
        for task in tasks
        if task.queue
        for load in demand.get(task.name, [])
    )
    if calls > MOST_CALLS:
        raise Invalid(f"That is about {calls:,.0f} calls; the limit is {MOST_CALLS:,}.", "demand")
