"""The answer to a roster problem."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PrivateAttr

from app.problems.base import Record, Result

OnDuty = dict[str, list[int]]


class RuleNote(Record):
    """A rule as it applies to one person, or to the team, on certain periods."""

    rule: str
    message: str
    worker: str | None = None
    date: datetime.date | None = None
    periods: list[int] = []


class Service(Record):
    """How a queue fares in a call-by-call simulation, in shares of its offered calls."""

    in_time: float
    abandoned: float
    margin: float = Field(default=0, description="Half the width of the 95% interval of in_time.")
    in_time_by_day: list[float | None] = Field(default=[], description="Null without calls.")
    in_time_by_interval: list[float | None] = []
    abandoned_by_interval: list[float | None] = []


class Outlook(Record):
    """What to expect of a roster. Without a calendar, a period counts as one hour.

    Where the calendar has an interval, each series has an entry per interval, not per period.
    """

    scenarios: int
    fresh: bool = Field(description="False where the roster was built on the same scenarios.")
    demand: dict[str, list[float]] = Field(description="Mean people needed per task and period.")
    short: dict[str, list[float]] = Field(description="Mean people short per task and period.")
    hours_short: float
    hours_short_margin: float = Field(description="Half the width of its 95% interval.")
    served: float = Field(description="The share of demand that is served.")
    utility: float
    utility_margin: float
    sales: float
    sales_margin: float
    service: dict[str, Service] = Field(default={}, description="Per task that is a queue.")
    occupancy: list[float | None] = Field(
        default=[], description="Per interval, the share of their time that agents are on calls."
    )
    people: dict[str, list[float]] = Field(
        default={}, description="With intervals: the mean number at work on each task."
    )


class PlacedBreak(Record):
    worker: str
    period: int
    after: int = Field(description="Minutes after the shift starts.")
    minutes: int


class OpenPost(Record):
    task: str
    period: int
    people: int = Field(description="Places short of the target.")


class Tally(Record):
    """What one person will look for in a dated roster. Hours are paid hours."""

    shifts: int
    hours: float
    due_hours: float | None = Field(default=None, description="Their contract, less leave.")
    balance_hours: float | None = Field(
        default=None, description="Worked beyond the contract by the roster's end, in all."
    )
    nights: int
    weekends: int
    split_weekends: int
    lone_days: int = Field(description="Days of work between two days off.")
    lone_days_off: int
    lone_nights: int
    quick_turnarounds: int = Field(
        description="Under 11 hours between shifts, or under two days off from nights to days."
    )
    holidays: int | None = Field(
        default=None,
        exclude_if=lambda holidays: holidays is None,
        description="Shifts that start on one. Only where the roster has any.",
    )


class Flexibility(Record):
    """The roster against two others, each made for its case and judged on the same scenarios."""

    v_cross: float | None = Field(description="Gain over everyone staying in their primary task.")
    v_pi: float | None = Field(description="Loss against knowing demand beforehand.")
    hours_short_fixed: float
    hours_short_foreseen: float
    foreseen_scenarios: int


class Change(Record):
    worker: str
    added: list[int]
    removed: list[int]


@dataclass(frozen=True)
class Allocated:
    """Scenarios, and who does what in each. Too large to store, it goes to the checker only."""

    demand: NDArray[np.float64]
    """[interval, scenario, task]; without intervals, per period."""
    present: NDArray[np.bool_]
    """[period, scenario, worker]: whether they come, if they have that shift."""
    group: NDArray[np.int64]
    """[worker]: a number that only people with the same skills share."""
    sent: Callable[[int], NDArray[np.float64]]
    """For an interval, [scenario, group, task]: how many of the group do the task."""


@dataclass(frozen=True)
class Witness:
    built: Allocated
    """Behind the cost and the objective."""
    judged: Allocated
    """Behind the outlook."""


class RosterResult(Result):
    kind: Literal["roster"] = "roster"
    on_duty: OnDuty = {}
    breaks: list[PlacedBreak] = []
    cost: float | None = Field(
        default=None, description="Expected shortage (or paid hours), tour costs and penalties."
    )
    cost_bound: float | None = Field(default=None, description="No roster costs less.")
    tour_cost: float = 0
    penalty: float = Field(default=0, description="For preferences, open posts and changes.")
    sampled: bool = Field(default=False, description="Objective and bound are those of a sample.")
    outlook: Outlook | None = None
    flexibility: Flexibility | None = None
    unmet: list[RuleNote] = Field(default=[], description="Preferences that are not met.")
    open_posts: list[OpenPost] = []
    tallies: dict[str, Tally] = Field(default={}, description="Per worker, with a calendar.")
    changes: list[Change] = []
    conflict: list[RuleNote] = Field(default=[], description="Rules that cannot all hold.")
    _witness: Witness | None = PrivateAttr(default=None)

    @property
    def witness(self) -> Witness | None:
        return self._witness

    def witnessed_by(self, witness: Witness) -> "RosterResult":
        self._witness = witness
        return self
