"""What a manager says about today."""

from typing import Literal

from pydantic import Field

from app import limits
from app.problems.allocation.document import Goal
from app.problems.base import Amount, Document
from app.problems.dates import Day
from app.services.question import Options


class Occasion(Document):
    date: Day | None = Field(default=None, description="By default, that of the present shift.")
    shift: str | None = Field(default=None, description="By default, the present or next one.")
    everyone: bool = Field(default=False, description="Start from everyone, whatever is published.")


class TodayOptions(Options, Occasion):
    kind: Literal["allocation"]
    absent: list[str] = Field(default=[], max_length=limits.WORKERS)
    called_in: list[str] = Field(default=[], max_length=limits.WORKERS)
    demand: dict[str, Amount] = Field(
        default={}, description="People needed per task. By default, what is expected."
    )
    volume: dict[str, Amount] = Field(
        default={}, description="Instead of people: calls, orders or the like in the whole shift."
    )
    pins: dict[str, str | None] = Field(default={}, description="Task per person; null for none.")
    goal: Goal = "utility"
    time_limit: float = Field(
        default=10, strict=True, gt=0, le=limits.TIME_LIMIT_SECONDS, description="Seconds."
    )
