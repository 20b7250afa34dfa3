"""What `import skillmix` offers: the commands that need no database, and the forecast."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, NotRequired, TypedDict, overload

from app import checks
from app.checks import Verdict
from app.commands.files import read_sheet
from app.errors import Invalid, Refusal
from app.forecast.daily import forecast
from app.problems.base import CheckFailed, Problem, Result
from app.problems.kinds import parse_problem, parse_result
from app.problems.progress import OnProgress, ignore_progress
from app.sheets import reader
from app.sheets.choices import ROLES, Choices
from app.sheets.printed import as_json
from app.solvers import dispatch
from app.solvers.stop import Stop

__all__ = ["CheckFailed", "Invalid", "Refusal", "Verdict", "check", "forecast", "read", "solve"]
Json = Mapping[str, Any]
File = str | os.PathLike[str]


def solve(
    document: Json | Problem, stop: Stop | None = None, on_progress: OnProgress = ignore_progress
) -> Result:
    """The checked result, of its kind's class. Raises `Invalid` for a faulty document."""
    return dispatch.solve(_problem(document), stop, on_progress)


def check(document: Json | Problem, result: Json | Result) -> Verdict:
    """Recompute a result's claims. A false one is the verdict's `cause`, and is not raised."""
    answer = result if isinstance(result, Result) else parse_result(_plain(result))
    return checks.check(_problem(document), answer)


def _problem(document: Json | Problem) -> Problem:
    return document if isinstance(document, Problem) else parse_problem(_plain(document))


def _plain(document: object) -> object:
    return dict(document) if isinstance(document, Mapping) else document


class Person(TypedDict):
    name: str
    levels: dict[str, int]


class Product(TypedDict):
    name: str
    hours: dict[str, float]
    max_share: float | None


class DemandRow(TypedDict):
    date: str
    task: str
    amount: float
    time: NotRequired[str]


class RosterDay(TypedDict):
    worker: str
    date: str
    code: str


class Matrix(TypedDict):
    tasks: list[str]
    workers: list[Person]
    notes: list[str]


class Products(TypedDict):
    tasks: list[str]
    products: list[Product]
    notes: list[str]


class Demand(TypedDict):
    rows: list[DemandRow]
    notes: list[str]


class Roster(TypedDict):
    days: list[RosterDay]
    notes: list[str]


@overload
def read(kind: Literal["matrix"], path: File, **choices: object) -> Matrix: ...
@overload
def read(kind: Literal["products"], path: File, **choices: object) -> Products: ...
@overload
def read(kind: Literal["demand"], path: File, **choices: object) -> Demand: ...
@overload
def read(kind: Literal["roster"], path: File, **choices: object) -> Roster: ...
@overload
def read(kind: str, path: File, **choices: object) -> Json: ...
def read(kind: str, path: File, **choices: object) -> Json:
    """What `skillmix read` prints. Raises `Refusal` with the cause where it cannot tell."""
    if kind not in ROLES:
        raise Invalid(f"Choose one of: {', '.join(ROLES)}.", "kind")
    reading = reader.read(kind, read_sheet(Path(path)), Choices.parse(choices))
    return as_json(reading.records) | {"notes": reading.layout.notes}
