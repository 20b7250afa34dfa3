"""What the schedule's solver answers."""

from datetime import date
from typing import Literal

from pydantic import Field

from app.problems.base import Record, Result
from app.problems.training.results import Case, MissingHolders

Obstacle = Literal["no teacher", "no hours", "prerequisite", "no room"]


class Lesson(Record):
    """A training with its teacher and its weeks. The skill counts from the week after the last."""

    worker: str
    task: str
    teacher: str | None = Field(description="None: an outside course.")
    weeks: list[int]
    hours: list[float] = Field(description="In each of those weeks.")
    late: bool = Field(default=False, description="The skill lapses before it is renewed.")
    paused: bool = Field(default=False, description="It has begun, and has to wait.")


class LeftOut(Record):
    worker: str
    task: str
    why: Obstacle


class WeekCover(Record):
    """With the skills that count throughout a week."""

    shortfall: float = Field(description="The worst hours short.")
    proven: bool = Field(description="If not, the shortfall is at least this.")
    worst_case: Case | None = None
    missing_holders: list[MissingHolders] = []
    open_posts: list[Case] = []

    @property
    def holds(self) -> bool:
        return self.proven and not self.shortfall and not self.places_short

    @property
    def places_short(self) -> int:
        return self.holders_short + self.posts_open

    @property
    def holders_short(self) -> int:
        return sum(task.min_holders - task.holders for task in self.missing_holders)

    @property
    def posts_open(self) -> int:
        """The most that a crew leaves open."""
        return round(max((case.shortfall for case in self.open_posts), default=0))


class ScheduleResult(Result):
    """`objective` sums the weeks' worst shortfalls, and their places short as hours."""

    kind: Literal["training-schedule"] = "training-schedule"
    lessons: list[Lesson] = []
    left_out: list[LeftOut] = []
    cover: list[WeekCover] = Field(default=[], description="Week by week.")
    holds_from: date | None = Field(default=None, description="Of the last stretch that holds.")
    holds_until: date | None = Field(default=None, description="Its last day.")
    course_fees: float = 0
    beyond_hours: list[int] = Field(default=[], description="Places in `mixes` that nothing mends.")
