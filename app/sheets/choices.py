"""What a user may decide about a file. The page, the API and the command take the same choices."""

import re
from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from app.errors import Invalid
from app.problems.base import Name
from app.problems.dates import Day, TimeZone

Kind = Literal["matrix", "people", "products", "demand", "leave", "roster"]
Orientation = Literal["rows", "columns"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]
Unit = Literal["hours", "minutes", "seconds"]
Separator = Literal["comma", "semicolon", "tab", "bar"]
Role = Literal[
    "ignore",
    "values",
    "person",
    "first_name",
    "task",
    "level",
    "productivity",
    "expires",
    "primary",
    "hours",
    "contract_hours",
    "fte",
    "max_skills",
    "cannot_learn",
    "product",
    "duration",
    "unit",
    "max_share",
    "date",
    "time",
    "year",
    "month",
    "day",
    "amount",
    "first_day",
    "last_day",
    "note",
    "crew",
    "handled",
    "abandoned",
    "handling",
    "total_handling",
    "wait",
    "total_wait",
    "abandon_wait",
    "shift",
    "start",
    "end",
    "on_shift",
]

PAIRS = ("columns", "marks", "codes")
"""The options that are given as `KEY=VALUE`, once for each key."""

ROLES: dict[Kind, tuple[Role, ...]] = {
    "matrix": (
        *("person", "first_name", "values", "task", "level"),
        *("productivity", "expires", "primary", "crew", "hours", "contract_hours", "fte"),
    ),
    "people": (
        *("person", "first_name", "hours", "contract_hours", "fte"),
        *("crew", "max_skills", "primary", "cannot_learn"),
    ),
    "products": ("product", "values", "task", "duration", "unit", "max_share"),
    "demand": (
        *("date", "time", "values", "task", "amount", "year", "month", "day", "handled"),
        *("abandoned", "handling", "total_handling", "wait", "total_wait", "abandon_wait"),
    ),
    "leave": ("person", "first_name", "first_day", "last_day", "start", "end", "note", "values"),
    "roster": (
        *("person", "first_name", "values", "date", "shift", "start", "end", "last_day"),
        *("duration", "on_shift"),
    ),
}
"""What a column can hold in each kind of file, besides `ignore`. A column of `values` belongs to
the task, person, product or date that its heading names."""

SEVERAL: tuple[Role, ...] = (
    *("ignore", "values", "task", "productivity", "expires", "on_shift"),
    *("handled", "abandoned", "handling", "total_handling", "wait", "total_wait", "abandon_wait"),
)
"""The roles that more than one column can have."""

_LETTERS = re.compile(r"[A-Z]{1,3}(,[A-Z]{1,3})+")
"""Several columns at once."""
RowNumber = Annotated[int, Field(ge=1, le=10_000_000)]


class Choices(BaseModel):
    """Whatever is left out is worked out from the file, or asked for."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    sheet: str | None = Field(default=None, description="The name of a workbook's sheet.")
    encoding: str | None = Field(default=None, description="Such as `utf-8` or `cp1250`.")
    separator: Separator | None = None
    header_row: RowNumber | None = Field(default=None, description="Counted from 1.")
    orientation: Orientation | None = Field(
        default=None, description="Whether each person or product has a row or a column."
    )
    columns: dict[str, Role] = Field(
        default={}, description="What a column holds, by its letter or heading."
    )
    skip_rows: list[RowNumber] = Field(default=[], description="Rows to leave out.")
    keep_rows: list[RowNumber] = Field(
        default=[], description="Rows to read although they look like totals or remarks."
    )
    marks: dict[str, Annotated[int, Field(ge=0, le=4)]] = Field(
        default={}, description="The level that a mark stands for. For leave, 0 is at work."
    )
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    unit: Unit | None = Field(default=None, description="Of times whose column names none.")
    task: Name | None = Field(default=None, description="The task of a single series of demand.")
    repeats: Literal["add"] | None = Field(
        default=None, description="Add up rows for the same product and task, or date and task."
    )
    timezone: TimeZone | None = Field(
        default=None, description="For stamps that have a zone. In an import, the team's."
    )
    swapped_dates: Literal["mend", "keep"] | None = Field(
        default=None,
        description="Dates in which a spreadsheet seems to have swapped day and month.",
    )
    listed_numbers: Literal["levels", "names"] | None = Field(
        default=None, description="Whether the 2 of a listed `Press 2` is a level."
    )
    product: Name | None = Field(default=None, description="Of a sheet for a single product.")
    first_day: Day | None = Field(
        default=None, description="Of a roster whose days do not say their month or year."
    )

    @classmethod
    def parse(cls, given: Mapping[str, object]) -> Self:
        """From a form, a query or flags, where each of `PAIRS` is a list."""
        fields = {name: value for name, value in given.items() if value not in (None, "", [])}
        for name in PAIRS:
            if isinstance(pairs := fields.get(name), list):
                if lone := [pair for pair in pairs if "=" not in pair]:
                    raise Invalid(f"Write “{lone[0]}” as two parts with = between them.", name)
                fields[name] = {
                    key: value
                    for keys, value in (pair.rsplit("=", 1) for pair in pairs)
                    for key in (
                        keys.split(",")
                        if name == "columns" and _LETTERS.fullmatch(keys)
                        else [keys]
                    )
                }
        try:
            return cls.model_validate(fields)
        except ValidationError as error:
            raise Invalid.of(error) from None
