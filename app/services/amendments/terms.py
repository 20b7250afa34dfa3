"""A proposed change to the published rosters, and what it would do."""

import datetime as dt
from typing import Annotated

from pydantic import Field

from app import limits, words
from app.db.models.amendments import Reason
from app.problems.base import Document, Name, Record
from app.problems.dates import Day, WallClock
from app.problems.roster.result import RuleNote
from app.services.roster.leave import LeaveFields

RowId = Annotated[int, Field(strict=True, ge=1, lt=2**31)]
NOTICEABLE_HOURS = 0.05


def shift_label(shift: str, day: dt.date) -> str:
    return f"{shift} on {words.short_day(day)}"


class Slot(Document):
    date: Day
    shift: Name


class Turn(Slot):
    worker: Name
    fills: RowId | None = Field(
        default=None,
        description="The open shift that they take; 409 once it is gone. Default: any there is.",
    )


class Proposal(Document):
    """A shift that someone comes off is open until someone is put on it."""

    reason: Reason = "edit"
    off: list[Turn] = Field(default=[], max_length=limits.WORKERS)
    on: list[Turn] = Field(default=[], max_length=limits.WORKERS)
    leave: LeaveFields | None = Field(
        default=None, description="It is added, and takes them off the shifts that it touches."
    )
    open: list[Slot] = Field(default=[], max_length=limits.WORKERS)
    close: list[RowId] = Field(
        default=[], max_length=limits.WORKERS, description="Open shifts that need nobody."
    )
    despite_broken_rules: bool = False


class OpenShift(Record):
    id: int
    date: dt.date
    shift: str
    start: WallClock
    end: WallClock


class PostLeftOpen(Record):
    date: dt.date
    shift: str
    task: str
    people: int


class Effect(Record):
    """Hours are those that the Roster page expects, in the times that the change touches."""

    off: list[Turn] = Field(description="With the shifts that leave takes away.")
    on: list[Turn]
    hours_short_before: float
    hours_short_after: float
    more_hours_short: float
    open_posts: list[PostLeftOpen] = Field(description="Those that it leaves open.")
    filled_posts: list[PostLeftOpen] = Field(description="Those that were open until then.")
    broken: list[RuleNote] = Field(description="The rules that it breaks, or breaks by more.")
    unmet: list[RuleNote] = Field(description="The same for preferences.")
    sentence: str = Field(description="What it does to cover.")
