"""What a file is read into. `None` means that the file does not say."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass
class Person:
    name: str
    levels: dict[str, int] = field(default_factory=dict)
    """1 to 4 per task; a task at level 0 is left out."""
    productivity: dict[str, float | None] = field(default_factory=dict)
    expires: dict[str, dt.date | None] = field(default_factory=dict)
    """Here and in `productivity`, a task with `None` has an empty cell in the file."""
    primary: str | None = None
    hours: float | None = None
    max_skills: int | None = None
    cannot_learn: list[str] | None = None


@dataclass
class Matrix:
    tasks: list[str]
    workers: list[Person]
    has_levels: bool = True
    """False for a list of skills without levels, whose every entry is level 3."""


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


@dataclass
class Demand:
    """Kept by column, which takes a third of the memory of a million tuples."""

    dates: list[dt.date] = field(default_factory=list)
    times: list[dt.time | None] = field(default_factory=list)
    tasks: list[str] = field(default_factory=list)
    amounts: list[float] = field(default_factory=list)

    def __iter__(self) -> Iterator[tuple[dt.date, dt.time | None, str, float]]:
        return zip(self.dates, self.times, self.tasks, self.amounts, strict=True)

    def __len__(self) -> int:
        return len(self.dates)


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
