"""What a file is read into. `None` means that the file does not say."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass
class Person:
    name: str
    levels: dict[str, int] = field(default_factory=dict)
    """1 to 4 per task."""
    unskilled: list[str] = field(default_factory=list)
    """The tasks for which the file gives level 0. A list of skills says nothing of the rest."""
    productivity: dict[str, float | None] = field(default_factory=dict)
    expires: dict[str, dt.date | None] = field(default_factory=dict)
    """Here and in `productivity`, a task with `None` has an empty cell in the file."""
    primary: str | None = None
    hours: float | None = None
    max_skills: int | None = None
    cannot_learn: list[str] | None = None
    contract_hours: float | None = field(default=None, compare=False)
    """`hours` again, where the file gives them for a week."""
    fte: float | None = None
    """The share of a full-time week, where the file gives no hours."""
    crew: str | None = None


@dataclass
class Matrix:
    tasks: list[str]
    workers: list[Person]


@dataclass
class People:
    workers: list[Person]


@dataclass
class Product:
    name: str
    hours: dict[str, float] = field(default_factory=dict)
    """Hours per unit, above 0."""
    max_share: float | None = None


@dataclass
class Products:
    tasks: list[str]
    products: list[Product]


DemandRow = tuple[dt.date, dt.time | None, str, float]


@dataclass
class Demand:
    """Kept by column, which takes a third of the memory of a million tuples."""

    dates: list[dt.date] = field(default_factory=list)
    times: list[dt.time | None] = field(default_factory=list)
    tasks: list[str] = field(default_factory=list)
    amounts: list[float] = field(default_factory=list)

    def __iter__(self) -> Iterator[DemandRow]:
        return zip(self.dates, self.times, self.tasks, self.amounts, strict=True)

    def totals(self) -> dict[str, "Series"]:
        found: dict[str, Series] = {}
        for date, _, task, amount in self:
            series = found.get(task) or found.setdefault(task, Series(date, date))
            series.first_day, series.last_day = (
                min(series.first_day, date),
                max(series.last_day, date),
            )
            series.rows += 1
            series.total += amount
        return found


@dataclass
class Series:
    first_day: dt.date
    last_day: dt.date
    rows: int = 0
    total: float = 0


@dataclass(frozen=True)
class Absence:
    worker: str
    first_day: dt.date
    last_day: dt.date
    note: str = ""


@dataclass
class Leave:
    leave: list[Absence]


Records = Matrix | People | Products | Demand | Leave
