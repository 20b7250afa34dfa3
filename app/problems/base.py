"""What every kind of problem shares: field types, tasks, workers and the shape of a result."""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Annotated, Generic, Literal, Protocol, Self, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from app import limits, words
from app.errors import Invalid

PROVEN_GAP = 1e-6
"""The relative distance between objective and bound within which a result is `optimal`."""


def _printable(name: str) -> str:
    if not name.strip():
        raise Invalid("Enter a name.")
    if not name.isprintable() and any(unicodedata.category(c) in ("Cc", "Cs") for c in name):
        raise Invalid("A name cannot hold line breaks or control characters.")
    return name


Name = Annotated[str, Field(max_length=limits.NAME_LENGTH), AfterValidator(_printable)]
Amount = Annotated[float, Field(strict=True, ge=0, le=limits.NUMBER)]
Positive = Annotated[float, Field(strict=True, gt=0, le=limits.NUMBER)]
Count = Annotated[int, Field(strict=True, ge=0, le=int(limits.NUMBER))]
Fraction = Annotated[float, Field(strict=True, gt=0, le=1)]
AbsenceRate = Annotated[float, Field(strict=True, ge=0, lt=1)]
Periods = Annotated[int, Field(strict=True, ge=1, le=limits.PERIODS)]
Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class Document(BaseModel):
    """A part of a problem document: unknown fields and non-finite numbers are refused."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Named(Protocol):
    @property
    def name(self) -> str: ...


def require_unique(things: Iterable[Named], field: str) -> None:
    seen = set()
    for index, thing in enumerate(things):
        if thing.name in seen:
            raise Invalid(f"The name “{thing.name}” is used twice.", field, index, "name")
        seen.add(thing.name)


def require_known(
    names: Iterable[str], known: Collection[str], noun: str, *place: str | int
) -> None:
    for name in names:
        if name not in known:
            raise Invalid(f"There is no {noun} named “{name}”.", *place)


class Queue(Document):
    """Callers who wait. The task's demand is offered load: calls a second × `handle_seconds`."""

    handle_seconds: float = Field(strict=True, ge=1, le=86_400)
    answer_seconds: float = Field(strict=True, ge=0, le=86_400)
    target: float = Field(strict=True, gt=0, lt=1, description="The share to answer in time.")
    patience_seconds: float | None = Field(
        default=None, strict=True, ge=1, le=86_400, description="Mean. Default: nobody hangs up."
    )

    @property
    def wording(self) -> str:
        return f"{words.percent(self.target, 1)} in {words.number(self.answer_seconds)} s"


class Task(Document):
    """A station, queue or department."""

    name: Name
    weight: Amount = 1
    revenue: Amount = 1
    training_cost: Amount = 1
    queue: Queue | None = None


class Worker(Document):
    name: Name
    skills: dict[str, Fraction] = Field(default={}, description="Productivity per known task.")
    primary: str | None = None
    hours: Amount | None = None
    max_skills: Count | None = None
    cannot_learn: list[str] = []


class Training(Document):
    """One person learns one task."""

    worker: str
    task: str


def check_workers(workers: Sequence[Worker], tasks: Collection[str]) -> None:
    """Refuse repeated names and references to tasks that do not exist."""
    require_unique(workers, "workers")
    for index, worker in enumerate(workers):
        require_known(worker.skills, tasks, "task", "workers", index, "skills")
        require_known(worker.cannot_learn, tasks, "task", "workers", index, "cannot_learn")
        if worker.primary is not None:
            require_known([worker.primary], tasks, "task", "workers", index, "primary")


class Problem(Document):
    kind: str
    tasks: list[Task] = Field(min_length=1, max_length=limits.TASKS)
    time_limit: float = Field(
        default=60, strict=True, gt=0, le=limits.TIME_LIMIT_SECONDS, description="Seconds."
    )
    seed: int = Field(default=0, strict=True, ge=0, lt=2**31)

    @property
    def task_names(self) -> list[str]:
        return [task.name for task in self.tasks]

    @model_validator(mode="after")
    def _tasks_are_unique(self) -> Self:
        require_unique(self.tasks, "tasks")
        return self


class Record(BaseModel):
    """A part of a result. Stored results stay readable, so a new field needs a default."""

    model_config = ConfigDict(allow_inf_nan=False)


class Result(Record):
    kind: str
    status: Status
    seconds: float = 0
    objective: float | None = None
    bound: float | None = None
    reason: str | None = Field(default=None, description="Why there is no answer, in plain words.")
    notes: list[str] = []

    @property
    def has_answer(self) -> bool:
        return self.status in ("optimal", "feasible")


def is_proven(objective: float, bound: float) -> bool:
    return abs(objective - bound) <= PROVEN_GAP * max(abs(objective), abs(bound), 1e-3)


class CheckFailed(Exception):
    """A solver's answer does not stand up to the checker. It is never shown as an answer."""


def check_answer(problem: Problem, result: Result) -> list[str] | None:
    """The checkers lie a layer above the documents, and are found when first needed."""
    return resolve_name("app.checks.dispatch:verify")(problem, result).notes or None


P = TypeVar("P", bound=Problem)
R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Kind(Generic[P, R]):
    """A kind of problem, as the queue, the API and the command line see it."""

    name: str
    title: str
    problem: type[P]
    result: type[R]
    check: Callable[[P, R], list[str] | None]
    """Raises CheckFailed unless the answer keeps every rule and has the stated figures.

    Gives notes for the result where the check had to stop short of a proof.
    """
    solver: str
    """`module:function`, imported only in the process that solves."""
    quick: bool = False
    """Someone is waiting for it: it takes the lane that long solves cannot enter."""
