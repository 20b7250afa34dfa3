"""What a manager can choose for a run of Cover or Training."""

from typing import Literal

from pydantic import Field

from app import limits
from app.db.base import Topic
from app.problems.base import Amount, Count, Fraction, Positive, Training
from app.problems.dates import Day
from app.problems.training.documents import CodemiSettings, Several, Share
from app.services.question import Options
from app.services.training.aim import RENEWAL_SHARE, DaysAWeek, Growth, Holders, ReadyFor

_THE_AIMS = "In place of that in the team's aim for cover."


class ReadinessOptions(Options):
    absences: Count | None = Field(default=None, description="In place of the team's.")
    workload: Positive | None = Field(default=None, description="Hours, in place of the team's.")
    shares: dict[str, Fraction] = Field(
        default={}, description="Peak shares by product (or task), in place of the stored ones."
    )
    on: Day | None = Field(default=None, description="Skills that expire before this day lapse.")
    blocks: Literal["continuous", "fixed", "leveled"] = "continuous"
    min_blocks: Several = 3
    max_block_share: float = Field(default=0.05, strict=True, ge=0.001, le=1)
    ready_for: ReadyFor | None = Field(default=None, description=_THE_AIMS)
    history_share: Fraction | None = Field(default=None, description=_THE_AIMS)
    growth: Growth | None = Field(default=None, description=_THE_AIMS)
    days_a_week: DaysAWeek | None = Field(default=None, description=_THE_AIMS)
    min_holders: Holders | None = Field(default=None, description=_THE_AIMS)

    @property
    def topics(self) -> tuple[Topic, ...]:
        return ("demand",) if self.ready_for in ("days", "weeks") else ()


class CoverOptions(ReadinessOptions):
    kind: Literal["stress-test"] = "stress-test"


class LimitOptions(ReadinessOptions):
    renewal_share: Share = Field(
        default=RENEWAL_SHARE, description="Of a training's cost. Left out: the team's."
    )
    max_spread: Count | None = None
    pinned: list[Training] = Field(default=[], max_length=limits.WORKERS * 10)
    ruled_out: list[Training] = Field(default=[], max_length=limits.WORKERS * 10)


class TrainingOptions(LimitOptions):
    kind: Literal["training"] = "training"
    budget: Amount | None = None
    method: Literal["exact", "codemi"] = "exact"
    codemi: CodemiSettings = CodemiSettings()
    replay: bool = Field(
        default=True, description="Plan on the earlier history, and try the plan on the later."
    )
    offer_moves: bool = Field(default=True, description="Look for cheaper plans with crew moves.")


class ResilienceOptions(LimitOptions):
    kind: Literal["resilience"] = "resilience"
