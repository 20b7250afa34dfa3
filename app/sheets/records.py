"""What a file is read into. `None` means that the file does not say."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple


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
    unrated: list[str] = field(default_factory=list, compare=False)
    """The tasks in `levels` that the file lists without a level."""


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


class Timing(NamedTuple):
    """Totals of one task and date, for the calls or items of which the file gives them."""

    date: dt.date
    task: str
    handled: float
    handle_seconds: float
    offered: float
    abandoned: float
    wait_seconds: float


@dataclass
class Demand:
    """Kept by column, which takes a third of the memory of a million tuples."""

    dates: list[dt.date] = field(default_factory=list)
    times: list[dt.time | None] = field(default_factory=list)
    tasks: list[str] = field(default_factory=list)
    amounts: list[float] = field(default_factory=list)
    timings: list[Timing] = field(default_factory=list)
    in_hours: bool = field(default=False, compare=False)
    """Whether the heading says that the amounts are hours of work."""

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
    start: dt.time | None = None
    end: dt.time | None = None
    """Of leave for part of a day."""


@dataclass
class Leave:
    leave: list[Absence]


Hours = tuple[dt.time, dt.time]


class Duty(NamedTuple):
    """One filled cell of a roster."""

    worker: str
    date: dt.date
    code: str
    hours: str = ""
    """As `07:00-15:00`, where a list gives them beside the code."""
    varies: bool = False
    """The same code has other hours in other rows."""

    @property
    def label(self) -> str:
        """What is given one meaning."""
        return f"{self.code} {self.hours}" if self.varies and self.hours else self.code


@dataclass(frozen=True)
class Meaning:
    kind: Literal["shift", "leave", "off"] | None = None
    name: str = ""
    hours: Hours | None = None


@dataclass
class Roster:
    days: list[Duty]
    first_day: dt.date
    last_day: dt.date
    meanings: dict[str, Meaning]
    """By label, as far as the file says."""

    @property
    def dates(self) -> list[dt.date]:
        days = (self.last_day - self.first_day).days + 1
        return [self.first_day + dt.timedelta(day) for day in range(days)]

    def by_person(self) -> dict[str, dict[dt.date, list[str]]]:
        found: dict[str, dict[dt.date, list[str]]] = {}
        for duty in self.days:
            found.setdefault(duty.worker, {}).setdefault(duty.date, []).append(duty.code)
        return found


Records = Matrix | People | Products | Demand | Leave | Roster
