"""What the cover and training solvers answer."""

from typing import Literal

from pydantic import Field

from app.problems.base import Record, Result, Status, Training
from app.problems.training.documents import Blocks, Move, optional

LimitField = Literal[
    "max_skills",
    "cannot_learn",
    "ruled_out",
    "pinned",
    "max_spread",
    "absences",
    "workload",
    "min_holders",
    "mixes",
    "posts",
]


class Case(Record):
    """People away and a mix of work that together leave some tasks short."""

    absent: list[str]
    mix: dict[str, float] = Field(description="Hours per product, or per task of one of `mixes`.")
    short_tasks: list[str]
    hours_needed: float = Field(description="What the mix puts on the short tasks.")
    hours_available: float = Field(description="The hours of those present who know any of them.")
    crew: str | None = optional(None, "All hours are then this crew's share.")
    mix_index: int | None = optional(None, "Its place in `mixes`, or in `posts`.")
    posts: bool = optional(False, "The mix is one of `posts`, and all hours count people.")

    @property
    def shortfall(self) -> float:
        return self.hours_needed - self.hours_available


class TaskCover(Record):
    """One task by itself. Tasks that share their holders can together need more."""

    task: str
    holders: int
    needed: int
    peak_hours: float
    crew: str | None = optional(None)
    min_holders: int = optional(0, "`needed` is at least this.")


class MissingHolders(Record):
    """A task with fewer holders than its `min_holders`."""

    task: str
    holders: int
    min_holders: int
    crew: str | None = None


class CrewCover(Record):
    crew: str
    holds: bool | None = Field(description="By hours and by holders. None: not settled in time.")
    shortfall: float
    proven: bool = Field(description="If not, the shortfall is at least this.")
    worst_case: Case | None = None
    workload: float
    absences: int


class MixCover(Record):
    """How the team fares on one mix, with the absences that are worst for that mix."""

    shortfall: float = Field(description="Hours, in the crew that is shortest.")
    crew: str | None = optional(None, "That crew.")
    beyond_hours: bool = Field(description="Short even if everybody knew every task.")
    proven: bool = optional(True, "If not, the shortfall is at least this.")


class KeyPerson(Record):
    worker: str
    shortfall: float = Field(description="The worst hours short with this person among the absent.")
    proven: bool = Field(description="If not, the shortfall is at least this.")
    task_hours_lost: float = Field(description="Peak hours, summed over tasks, that rest on them.")
    only_holder_of: list[str] = []
    crew: str | None = optional(None, "All figures are within it.")


class StressTestResult(Result):
    kind: Literal["stress-test"] = "stress-test"
    holds: bool | None = None
    worst_case: Case | None = None
    workload: float = 0
    holders: list[TaskCover] = []
    key_people: list[KeyPerson] = []
    crews: list[CrewCover] = optional([])
    missing_holders: list[MissingHolders] = optional([])
    open_posts: list[Case] = optional([], "The worst case of each crew that cannot fill its posts.")
    mixes: list[MixCover] = optional([], "One for each of the document's, set aside or not.")


class Step(Record):
    """A training of the plan, in the order in which to train."""

    worker: str
    task: str
    cost: float
    why: Literal["cover", "pinned", "spread", "spare", "holders", "posts", "prerequisite"]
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
    crew: str | None = optional(None)


class Relaxation(Record):
    changes: list[Limit]
    smallest: bool = Field(description="Proven: no smaller change of this sort works.")
    train: list[Training] = Field(description="A verified plan, not always the cheapest.")
    cost: float


class MovePlan(Record):
    """Another plan, in which people change crew: cheaper, or possible where none else is."""

    moves: list[Move]
    train: list[Training]
    cost: float = Field(description="Of the trainings and the moves.")
    cheapest: bool = Field(description="Proven: no other moves and trainings cost less.")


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
    with_moves: MovePlan | None = optional(None)
    beyond_hours: list[int] = optional([], "The places in `mixes` that no training mends.")
    replay_before: list[MixCover] = optional([])
    replay_after: list[MixCover] = optional([])


class Price(Record):
    absences: int
    share_factor: float
    status: Status
    cost: float | None = None
    bound: float | None = None
    train: list[Training] = []
    beyond_hours: list[int] = optional([], "The places in `mixes` that no training mends.")


class ResilienceResult(Result):
    kind: Literal["resilience"] = "resilience"
    by_absences: list[Price] = []
    by_shares: list[Price] = []
