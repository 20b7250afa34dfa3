"""The answer to a roster problem."""

import datetime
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


class Outlook(Record):
    """What to expect of a roster. Without a calendar, a period counts as one hour."""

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
class Witness:
    """The allocations behind an objective. Too large to store, they go to the checker only."""

    demand: NDArray[np.float64]
    """[period, scenario, task]"""
    present: NDArray[np.bool_]
    """[period, scenario, worker]"""
    task: NDArray[np.int16]
    """[period, scenario, worker]; -1 for none."""


class RosterResult(Result):
    kind: Literal["roster"] = "roster"
    on_duty: OnDuty = {}
    tour_cost: float = 0
    penalty: float = Field(default=0, description="For wishes, fair shares and changes.")
    sampled: bool = Field(default=False, description="Objective and bound are those of a sample.")
    outlook: Outlook | None = None
    flexibility: Flexibility | None = None
    unmet: list[RuleNote] = Field(default=[], description="Wishes and fair shares not met.")
    changes: list[Change] = []
    conflict: list[RuleNote] = Field(default=[], description="Rules that cannot all hold.")
    _witness: Witness | None = PrivateAttr(default=None)

    @property
    def witness(self) -> Witness | None:
        return self._witness

    def witnessed_by(self, witness: Witness) -> "RosterResult":
        self._witness = witness
        return self
