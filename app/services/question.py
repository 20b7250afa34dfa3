"""The shape of a question that a stored team can be asked."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Generic

from pydantic import Field

from app import limits
from app.db.base import Topic
from app.db.models.runs import Run
from app.db.models.teams import Team
from app.discovery import modules_of
from app.problems.base import Document, P, R
from app.reports.model import Report
from app.services.access import Access


class Options(Document):
    """What the manager chooses for one run. A subclass narrows `kind` to its own."""

    kind: str
    time_limit: float = Field(
        default=60, strict=True, gt=0, le=limits.TIME_LIMIT_SECONDS, description="Seconds."
    )

    @property
    def topics(self) -> tuple[Topic, ...]:
        """What a run with these choices reads, beyond its question's topics."""
        return ()


@dataclass(frozen=True)
class Solved(Generic[P, R]):
    """A run that has a result, with its documents read."""

    team: Team
    run: Run
    problem: P
    result: R


@dataclass(frozen=True)
class Summary:
    """An answer in brief: for the top of its page, the team's home page and comparisons."""

    sentence: str
    figures: dict[str, str] = field(default_factory=dict)
    """Label to value with its unit. The same labels for every run of a kind."""
    items: list[str] = field(default_factory=list)
    """What was decided, a line each. A comparison shows which lines differ."""
    good: bool = True
    """False where the answer is a warning, such as cover that does not hold."""


@dataclass(frozen=True)
class Question(Generic[P, R]):
    """Each module of `app.services.questions` defines one, as QUESTION."""

    kind: str
    title: str
    page: str
    """The path below the team of the page that shows it."""
    options: type[Options]
    problem: Callable[[Access, Any], P]
    """The team and an instance of `options`, as a problem document."""
    topics: tuple[Topic, ...]
    """What the problem reads. A change to one of them makes its runs out of date."""
    summarise: Callable[[Solved[P, R]], Summary]
    """Called only for a result with an answer."""
    report: Callable[[Solved[P, R]], Report] | None = None


@cache
def questions() -> dict[str, Question[Any, Any]]:
    found = (module.QUESTION for module in modules_of("app.services.questions"))
    return {question.kind: question for question in found}
