"""Work rules that hold, or that cost a penalty for each unit by which they are missed."""

from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Discriminator, Field, Tag, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import Amount, Count, Document, Name, require_known
from app.problems.dates import Day
from app.problems.roster.calendar import Calendar

Days = Annotated[int, Field(strict=True, ge=1, le=limits.ROSTER_DAYS)]
Shifts = Annotated[list[Name], Field(min_length=1, max_length=limits.SHIFTS)]


class Rule(Document):
    penalty: Amount | None = Field(default=None, description="Per unit. Without one it must hold.")


class Bounded(Rule):
    min: Count | None = None
    max: Count | None = None

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.min is None and self.max is None:
            raise Invalid("Give a least or a most.", "max")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise Invalid(f"The least cannot be above the most ({self.max:,}).", "min")
        return self


class Total(Bounded):
    """A unit is one below or above. Minutes are paid ones; a weekend counts if a day is worked."""

    type: Literal["total"]
    of: Literal["shifts", "minutes", "weekends"]
    shifts: Shifts | None = Field(default=None, description="Those that count. Default: all.")
    within: Days | None = Field(default=None, description="In every window of so many days.")
    reach_back: bool = Field(
        default=False, description="Windows that begin before the roster are held to the most too."
    )


class Run(Bounded):
    """Days in a row on one of the shifts, or on none. A unit is a day too few or too many."""

    type: Literal["run"]
    of: Literal["work", "rest"]
    shifts: Shifts | None = Field(default=None, description="Those that count. Default: all.")


class Succession(Rule):
    """A unit is a day on a shift of `not`, at most `days` after one of `after`."""

    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    type: Literal["succession"]
    after: Shifts
    not_: Shifts = Field(alias="not")
    days: Days = 1


class WholeWeekends(Rule):
    """A unit is a weekend that is worked in part."""

    type: Literal["whole-weekends"]
    shifts: Shifts | None = Field(default=None, description="Those that count. Default: all.")


class RestAfter(Rule):
    """Days off once a run of the shifts ends. A unit is a day worked among them."""

    type: Literal["rest-after"]
    shifts: Shifts
    days: Days


class SteadyStarts(Rule):
    """A unit is a shift that starts more than `minutes` earlier or later than the day before."""

    type: Literal["steady-starts"]
    minutes: int = Field(default=0, strict=True, ge=0, le=1440)


class Rotation(Rule):
    """A pattern that repeats. A unit is a day that differs; a shift lost to leave is a day off."""

    type: Literal["rotation"]
    days: list[Name | None] = Field(
        min_length=1, max_length=limits.ROSTER_DAYS, description="A shift, or null for a day off."
    )
    start: Day = Field(description="A date on which the pattern has its first day.")


_TYPES = "total, run, succession, whole-weekends, rest-after, steady-starts or rotation"


def _branch(value: object) -> str:
    kind = value.get("type") if isinstance(value, dict) else getattr(value, "type", None)
    return f"<as {kind}>"


Constraint = Annotated[
    Annotated[Total, Tag("<as total>")]
    | Annotated[Run, Tag("<as run>")]
    | Annotated[Succession, Tag("<as succession>")]
    | Annotated[WholeWeekends, Tag("<as whole-weekends>")]
    | Annotated[RestAfter, Tag("<as rest-after>")]
    | Annotated[SteadyStarts, Tag("<as steady-starts>")]
    | Annotated[Rotation, Tag("<as rotation>")],
    Discriminator(
        _branch,
        custom_error_type="constraint_type",
        custom_error_message=f"Give a type of {_TYPES}",
    ),
]
Constraints = Annotated[list[Constraint], Field(max_length=limits.CONSTRAINTS)]


def check_shifts(constraints: list[Constraint], calendar: Calendar, *place: str | int) -> None:
    known = {shift.name for shift in calendar.shifts}
    for index, constraint in enumerate(constraints):
        for field, value in constraint:
            if isinstance(value, list):
                names = filter(None, value)
                require_known(names, known, "shift", *place, index, field.rstrip("_"))
