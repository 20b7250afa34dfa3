"""What a manager can choose for a run of Cover or Training."""

from typing import Literal

from pydantic import Field

from app import limits
from app.problems.base import Amount, Count, Fraction, Positive, Training
from app.problems.dates import Day
from app.problems.training.documents import CodemiSettings, Several, Share
from app.services.question import Options


class ReadinessOptions(Options):
    absences: Count | None = Field(default=None, description="In place of the team's.")
    workload: Positive | None = Field(default=None, description="Hours, in place of the team's.")
    shares: dict[str, Fraction] = Field(
        default={}, description="Largest shares by product (or task), in place of the stored ones."
    )
    on: Day | None = Field(default=None, description="Skills that expire before this day lapse.")
    blocks: Literal["continuous", "fixed", "leveled"] = "continuous"
    min_blocks: Several = 3
    max_block_share: float = Field(default=0.05, strict=True, ge=0.001, le=1)


class CoverOptions(ReadinessOptions):
    kind: Literal["stress-test"] = "stress-test"


class LimitOptions(ReadinessOptions):
    renewal_share: Share = Field(default=0.25, description="Of a training's cost, for a renewal.")
    max_spread: Count | None = None
    pinned: list[Training] = Field(default=[], max_length=limits.WORKERS * 10)
    ruled_out: list[Training] = Field(default=[], max_length=limits.WORKERS * 10)


class TrainingOptions(LimitOptions):
    kind: Literal["training"] = "training"
    budget: Amount | None = None
    method: Literal["exact", "codemi"] = "exact"
    codemi: CodemiSettings = CodemiSettings()


class ResilienceOptions(LimitOptions):
    kind: Literal["resilience"] = "resilience"
