"""Demand in one period, in units of the work of one fully productive person."""

from collections.abc import Collection, Mapping, Sized
from typing import Annotated, Literal, Self

from pydantic import Discriminator, Tag, model_validator

from app.errors import Invalid
from app.problems.base import Amount, Document, require_known


class Poisson(Document):
    type: Literal["poisson"]
    mean: Amount


class Normal(Document):
    type: Literal["normal"]
    mean: Amount
    sd: Amount


class NegativeBinomial(Document):
    type: Literal["negative-binomial"]
    mean: Amount
    sd: Amount

    @model_validator(mode="after")
    def _is_overdispersed(self) -> Self:
        if self.mean > 0 and self.sd**2 <= self.mean:
            raise Invalid(
                "A negative binomial needs a spread above the square root of its mean "
                f"({self.mean**0.5:.3g}). Use Poisson or normal for a smaller one.",
                "sd",
            )
        return self


def _branch(value: object) -> str:
    kind = value.get("type") if isinstance(value, dict) else getattr(value, "type", "number")
    return f"<as {kind}>"


Demand = Annotated[
    Annotated[Amount, Tag("<as number>")]
    | Annotated[Poisson, Tag("<as poisson>")]
    | Annotated[Normal, Tag("<as normal>")]
    | Annotated[NegativeBinomial, Tag("<as negative-binomial>")],
    Discriminator(
        _branch,
        custom_error_type="demand_type",
        custom_error_message="Give a number, or a type of poisson, normal or negative-binomial",
    ),
]


def rough_mean(demand: Demand) -> float:
    """For limits on size. Cutting a normal demand off at zero lifts its mean."""
    if isinstance(demand, int | float):
        return demand
    return max(demand.mean, demand.sd) if isinstance(demand, Normal) else demand.mean


def check_series(
    series: Mapping[str, Sized],
    tasks: Collection[str],
    periods: int,
    *place: str | int,
    noun: str = "period",
) -> None:
    """Refuse a table of values per task and period with an unknown task or a wrong length."""
    require_known(series, tasks, "task", *place)
    for task, values in series.items():
        if len(values) != periods:
            raise Invalid(
                f"Give {periods} values, one per {noun}, not {len(values)}.", *place, task
            )
