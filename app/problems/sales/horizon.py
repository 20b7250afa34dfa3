"""What the kinds with several periods share: each period's demand, length and name."""

from typing import Self

from pydantic import Field, model_validator

from app.errors import Invalid
from app.problems.base import AbsenceRate, Periods, Positive, Problem
from app.problems.demand import Demand, check_series


class HorizonProblem(Problem):
    absence_rate: AbsenceRate = 0
    periods: Periods
    demand: dict[str, list[Demand]]
    lengths: list[Positive] | None = Field(
        default=None, description="Multiplies each period's revenue and wages; 1 if left out."
    )
    period_names: list[str] | None = None

    @property
    def period_lengths(self) -> list[float]:
        return self.lengths or [1.0] * self.periods

    def demands(self, period: int) -> list[Demand]:
        return [self.demand[t][period] if t in self.demand else 0.0 for t in self.task_names]

    @model_validator(mode="after")
    def _covers_every_period(self) -> Self:
        check_series(self.demand, set(self.task_names), self.periods, "demand")
        for field, values in (("lengths", self.lengths), ("period_names", self.period_names)):
            if values is not None and len(values) != self.periods:
                raise Invalid(f"Give {self.periods} values, one per period.", field)
        return self
