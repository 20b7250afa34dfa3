"""What the cover and training solvers answer."""

from typing import Literal

from pydantic import Field

from app.problems.base import Record, Result, Status, Training
from app.problems.training.documents import Blocks

LimitField = Literal[
    "max_skills", "cannot_learn", "ruled_out", "pinned", "max_spread", "absences", "workload"
]


class Case(Record):
    """People away and a mix of work that together leave some tasks short."""

    absent: list[str]
    mix: dict[str, float] = Field(description="Hours per product.")
    short_tasks: list[str]
    hours_needed: float = Field(description="What the mix puts on the short tasks.")
    hours_available: float = Field(description="The hours of those present who know any of them.")

    @property
    def shortfall(self) -> float:
        return self.hours_needed - self.hours_available


class TaskCover(Record):
    """One task by itself. Tasks that share their holders can together need more."""

    task: str
    holders: int
    needed: int
    peak_hours: float


class KeyPerson(Record):
    worker: str
    shortfall: float = Field(description="The worst hours short with this person among the absent.")
    proven: bool = Field(description="If not, the shortfall is at least this.")
    task_hours_lost: float = Field(description="Peak hours, summed over tasks, that rest on them.")
    only_holder_of: list[str] = []


class StressTestResult(Result):
    kind: Literal["stress-test"] = "stress-test"
    holds: bool | None = None
    worst_case: Case | None = None
    workload: float = 0
    holders: list[TaskCover] = []
    key_people: list[KeyPerson] = []


class Step(Record):
    """A training of the plan, in the order in which to train."""

    worker: str
    task: str
    cost: float
    why: Literal["cover", "pinned", "spread", "spare"]
    breaks_without: Case | None = None
    shortfall_after: float = Field(description="The worst hours short once it is done.")
    proven: bool = Field(description="If not, the shortfall is at least this.")


class Limit(Record):
    """One of the manager's limits, and what a relaxation makes of it (None: it is lifted)."""

    field: LimitField
    worker: str | None = None
    task: str | None = None
    value: float | None = None
    relaxed_to: float | None = None
    text: str = ""


class Relaxation(Record):
    changes: list[Limit]
    smallest: bool = Field(description="Proven: no smaller change of this sort works.")
    train: list[Training] = Field(description="A verified plan, not always the cheapest.")
    cost: float


class Iteration(Record):
    """One pass through CODEMI's steps 6 to 9."""

    scenarios: int
    outcome: Literal["solved", "infeasible", "timed out"]
    cost: float | None = None
    unmet: int | None = None
    seconds: float
    change: str | None = Field(default=None, description="What steps 10 and 11 did next.")


class Approximation(Record):
    """The coarser problem that CODEMI fell back on, and how its plan fares on the real one."""

    blocks: Blocks
    horizon_factor: float
    train: list[Training]
    cost: float
    shortfall: float
    worst_case: Case | None = None


class TrainingResult(Result):
    kind: Literal["training"] = "training"
    train: list[Training] = []
    cost: float | None = None
    minimised: Literal["cost", "shortfall"] = Field(
        default="cost", description="What `objective` is: the shortfall if the budget is too small."
    )
    shortfall: float | None = Field(default=None, description="Hours short after the plan.")
    worst_case: Case | None = None
    workload: float = 0
    unverified_train: list[Training] | None = Field(
        default=None, description="A plan with no known flaw, whose verification did not finish."
    )
    shortfall_before: float | None = None
    shortfall_before_proven: bool = Field(default=False, description="If not, it is at least that.")
    steps: list[Step] = []
    conflict: list[Limit] = []
    relaxations: list[Relaxation] = []
    scenario_count: int | None = None
    iterations: list[Iteration] = []
    approximate: bool = False
    approximation: Approximation | None = None


class Price(Record):
    absences: int
    share_factor: float
    status: Status
    cost: float | None = None
    bound: float | None = None
    train: list[Training] = []


class ResilienceResult(Result):
    kind: Literal["resilience"] = "resilience"
    by_absences: list[Price] = []
    by_shares: list[Price] = []
