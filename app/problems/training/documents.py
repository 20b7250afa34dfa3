"""The documents that ask whether a team is covered, and who should learn what."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from app import limits
from app.errors import Invalid
from app.problems.base import (
    Amount,
    Count,
    Document,
    Name,
    Positive,
    Problem,
    Training,
    Worker,
    check_workers,
    require_known,
    require_unique,
)

Share = Annotated[float, Field(strict=True, ge=0, le=1)]
Several = Annotated[int, Field(strict=True, ge=1, le=1_000_000)]


class Trainee(Worker):
    hours: Amount
    training_costs: dict[str, Amount] = Field(
        default={}, description="What a task costs this person, where not the task's own cost."
    )
    lapsed: list[str] = Field(default=[], description="Tasks whose training would be a renewal.")


class Product(Document):
    name: Name
    hours: dict[str, Amount] = Field(description="Hours of each task in one unit.")
    max_share: Share = Field(description="The largest share of the workload that it may take.")

    @model_validator(mode="after")
    def _takes_time(self) -> Self:
        if not any(self.hours.values()):
            raise Invalid(f"Give “{self.name}” some hours on at least one task.", "hours")
        return self


class LeveledBlocks(Document):
    min_blocks: Several
    max_block_share: float = Field(strict=True, ge=1e-6, le=1)


def _branch(value: object) -> str | None:
    if isinstance(value, dict | LeveledBlocks):
        return "<as leveled>"
    return "<as name>" if value in ("continuous", "fixed") else None


Blocks = Annotated[
    Annotated[Literal["continuous", "fixed"], Tag("<as name>")]
    | Annotated[LeveledBlocks, Tag("<as leveled>")],
    Discriminator(
        _branch,
        custom_error_type="blocks_type",
        custom_error_message="Give continuous, fixed, or min_blocks with max_block_share",
    ),
]


class CodemiSettings(Document):
    first_scenarios: Several = Field(default=15, description="The paper's S1.")
    added_scenarios: Several = Field(default=5, description="The paper's S2.")
    step_seconds: Positive | None = Field(
        default=None, description="The paper's T. By default a quarter of the time limit."
    )


class CoverProblem(Problem):
    """A team, the work it must be ready for, and the manager's limits on training."""

    workers: list[Trainee] = Field(min_length=1, max_length=limits.WORKERS)
    products: list[Product] = Field(min_length=1, max_length=limits.PRODUCTS)
    absences: Count = 0
    blocks: Blocks = "continuous"
    workload: Amount | None = Field(default=None, description="Hours.")
    max_spread: Count | None = None
    method: Literal["exact", "codemi"] = "exact"
    codemi: CodemiSettings = CodemiSettings()
    pinned: list[Training] = []
    ruled_out: list[Training] = []
    budget: Amount | None = None
    explain: bool = Field(default=False, strict=True, description="Spend time on the reasons.")

    @property
    def planned_hours(self) -> float:
        """The workload: by default, what is left when those who work longest are away."""
        if self.workload is not None:
            return self.workload
        hours = sorted((worker.hours for worker in self.workers), reverse=True)
        return sum(hours[self.absences :])

    @model_validator(mode="after")
    def _refers_to_what_exists(self) -> Self:
        tasks = set(self.task_names)
        check_workers(self.workers, tasks)
        for index, worker in enumerate(self.workers):
            require_known(worker.training_costs, tasks, "task", "workers", index, "training_costs")
            require_known(worker.lapsed, tasks, "task", "workers", index, "lapsed")
        require_unique(self.products, "products")
        for index, product in enumerate(self.products):
            require_known(product.hours, tasks, "task", "products", index, "hours")
        people = {worker.name for worker in self.workers}
        for field, trainings in (("pinned", self.pinned), ("ruled_out", self.ruled_out)):
            for index, training in enumerate(trainings):
                require_known([training.worker], people, "person", field, index, "worker")
                require_known([training.task], tasks, "task", field, index, "task")
        return self

    @model_validator(mode="after")
    def _someone_is_left(self) -> Self:
        if self.absences >= len(self.workers):
            raise Invalid(
                f"Someone has to be at work: with a team of {len(self.workers)}, "
                f"at most {len(self.workers) - 1} can be away.",
                "absences",
            )
        return self


class TrainingProblem(CoverProblem):
    kind: Literal["training"] = "training"

    @model_validator(mode="after")
    def _method_suits_the_budget(self) -> Self:
        if self.budget is not None and self.method != "exact":
            raise Invalid("CODEMI knows no budget. Use the exact method.", "budget")
        return self


class StressTestProblem(CoverProblem):
    kind: Literal["stress-test"] = "stress-test"


class ResilienceProblem(CoverProblem):
    """The cheapest plan again and again: for other absences, and for other product shares."""

    kind: Literal["resilience"] = "resilience"
    absence_counts: list[Count] | None = Field(
        default=None, max_length=20, description="By default from 0 to two more than `absences`."
    )
    share_factors: list[Annotated[float, Field(strict=True, gt=0, le=100)]] = Field(
        default=[0.6, 0.8, 1, 1.2, 1.4], max_length=20
    )

    @model_validator(mode="after")
    def _asks_for_full_cover(self) -> Self:
        for index, count in enumerate(self.absence_counts or []):
            if count >= len(self.workers):
                raise Invalid("Someone has to be at work.", "absence_counts", index)
        if self.budget is not None:
            raise Invalid("Each price is that of full cover, so give no budget.", "budget")
        if self.method != "exact":
            raise Invalid("Prices are found by the exact method.", "method")
        return self

    def variant(self, absences: int, share_factor: float) -> TrainingProblem:
        products = [
            product.model_copy(update={"max_share": min(1.0, product.max_share * share_factor)})
            for product in self.products
        ]
        fields = {name: getattr(self, name) for name in CoverProblem.model_fields}
        changes = {"kind": "training", "absences": absences, "products": products}
        return TrainingProblem.model_validate(fields | changes)
