"""The documents that ask whether a team is covered, and who should learn what."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from app import limits, words
from app.errors import Invalid
from app.problems.base import (
    Amount,
    Count,
    Document,
    Fraction,
    Name,
    Positive,
    Problem,
    Training,
    Worker,
    check_workers,
    require_known,
    require_unique,
)
from app.problems.prerequisites import check_prerequisites

Share = Annotated[float, Field(strict=True, ge=0, le=1)]
Several = Annotated[int, Field(strict=True, ge=1, le=1_000_000)]
Mixes = Annotated[list[dict[str, Amount]], Field(max_length=limits.MIXES)]
Posts = Annotated[list[dict[str, Count]], Field(max_length=limits.MIXES)]


def optional(default: Any, description: str | None = None, **rules: Any) -> Any:
    """A field that is left out of the JSON while at its default, so that a team which does not
    use it never meets it."""
    return Field(
        default=default, description=description, exclude_if=lambda value: value == default, **rules
    )


class Trainee(Worker):
    hours: Amount
    training_costs: dict[str, Amount] = Field(
        default={}, description="What a task costs this person, where not the task's own cost."
    )
    lapsed: list[str] = Field(default=[], description="Tasks whose training would be a renewal.")
    crew: str | None = optional(None)
    stays: bool = optional(False, "Is never moved to another crew.", strict=True)
    would_learn: list[str] = optional([], "Tasks to prefer for them, among equally cheap plans.")


class Crew(Document):
    """People who work together, and cannot stand in for another crew."""

    name: Name
    share: Share = Field(description="Its part of every admitted mix.")
    absences: Count | None = optional(None, "By default the document's.")
    min_holders: dict[str, Count] = optional({}, "Per task, in place of the document's.")
    posts: Posts | None = optional(None, "In place of the document's.")
    min_people: Count = optional(0, "No offer of moves leaves it with fewer.")


class Move(Document):
    """One person changes crew."""

    worker: str
    from_crew: str
    to_crew: str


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
    products: list[Product] = optional([], max_length=limits.PRODUCTS)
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
    mixes: Mixes = optional([], "Hours per task, in place of `products` and `workload`.")
    mix_names: list[Name] = optional([], "One for each mix, such as its date.")
    set_aside_beyond_hours: bool = optional(
        False, "Ask no cover for the mixes that no training could mend.", strict=True
    )
    crews: list[Crew] = optional([], max_length=limits.CREWS)
    move_cost: Amount | None = optional(None, "Asks for an offer to move people, each at this.")
    min_holders: dict[str, Count] = optional({}, "Per task, in each crew, with nobody away.")
    posts: Posts = optional([], "People per task, which each crew must fill at one time.")
    prerequisites: dict[str, list[str]] = optional({}, "Per task, what its learners must know.")
    count_productivity: bool = optional(
        False, "An hour at a productivity of 0.6 does 0.6 hours of work.", strict=True
    )
    trained_productivity: Fraction = optional(1, "Of a task that is newly learned.")

    @property
    def planned_hours(self) -> float:
        """The workload: by default, what is left when those who work longest are away."""
        if self.mixes:
            return max(sum(mix.values()) for mix in self.mixes)
        if self.workload is not None:
            return self.workload
        return _hours_left(self.workers, self.absences)

    @property
    def is_slowed(self) -> bool:
        """Whether some skill, present or to be learned, counts for less than its hours."""
        paces = (pace for worker in self.workers for pace in worker.skills.values())
        return self.count_productivity and min([self.trained_productivity, *paces]) < 1

    @property
    def most_workload(self) -> float:
        """The most hours of which every crew has its share, with its longest-working away."""
        return min(
            (
                _hours_left(self.members(crew), self.absences_in(crew)) / crew.share
                for crew in self.crews
                if crew.share
            ),
            default=_hours_left(self.workers, self.absences),
        )

    @property
    def each_crew(self) -> Sequence[Crew | None]:
        """A team without crews is one crew, None."""
        return self.crews if self.crews else (None,)

    def members(self, crew: Crew) -> list[Trainee]:
        return [worker for worker in self.workers if worker.crew == crew.name]

    def absences_in(self, crew: Crew | None) -> int:
        return self.absences if crew is None or crew.absences is None else crew.absences

    def min_holders_in(self, crew: Crew | None) -> dict[str, int]:
        return self.min_holders | (crew.min_holders if crew else {})

    def posts_in(self, crew: Crew | None) -> list[dict[str, int]]:
        return self.posts if crew is None or crew.posts is None else crew.posts

    def after(self, train: Iterable[Training] = (), moves: Iterable[Move] = ()) -> Self:
        """The same question, once these trainings are done and these people have moved."""
        skills = {worker.name: dict(worker.skills) for worker in self.workers}
        for training in train:
            skills[training.worker].setdefault(training.task, self.trained_productivity)
        crews = {move.worker: move.to_crew for move in moves}
        workers = [
            w.model_copy(update={"skills": skills[w.name], "crew": crews.get(w.name, w.crew)})
            for w in self.workers
        ]
        return self.model_copy(update={"workers": workers})

    @model_validator(mode="after")
    def _states_its_work_one_way(self) -> Self:
        if not self.products and not self.mixes:
            raise Invalid("Give at least one product, or `mixes` in their place.", "products")
        if self.mixes and self.products:
            raise Invalid("Give products or mixes, not both.", "mixes")
        if self.mixes and self.workload is not None:
            raise Invalid("Each mix has its own hours, so give no workload.", "workload")
        if self.mixes and self.blocks != "continuous":
            raise Invalid("Mixes are taken as they are, so give no blocks.", "blocks")
        return self

    @model_validator(mode="after")
    def _refers_to_what_exists(self) -> Self:
        tasks = set(self.task_names)
        check_workers(self.workers, tasks)
        for index, worker in enumerate(self.workers):
            require_known(worker.training_costs, tasks, "task", "workers", index, "training_costs")
            require_known(worker.lapsed, tasks, "task", "workers", index, "lapsed")
            require_known(worker.would_learn, tasks, "task", "workers", index, "would_learn")
        require_unique(self.products, "products")
        for index, product in enumerate(self.products):
            require_known(product.hours, tasks, "task", "products", index, "hours")
        for index, mix in enumerate(self.mixes):
            require_known(mix, tasks, "task", "mixes", index)
        _require_a_name_each(self.mix_names, self.mixes, "mix_names")
        require_known(self.min_holders, tasks, "task", "min_holders")
        for index, posts in enumerate(self.posts):
            require_known(posts, tasks, "task", "posts", index)
        check_prerequisites(self.prerequisites, tasks, "prerequisites")
        people = {worker.name for worker in self.workers}
        for field, trainings in (("pinned", self.pinned), ("ruled_out", self.ruled_out)):
            for index, training in enumerate(trainings):
                require_known([training.worker], people, "person", field, index, "worker")
                require_known([training.task], tasks, "task", field, index, "task")
        return self

    @model_validator(mode="after")
    def _everybody_has_a_crew(self) -> Self:
        require_unique(self.crews, "crews")
        names = {crew.name for crew in self.crews}
        for index, worker in enumerate(self.workers):
            place = "workers", index, "crew"
            if worker.crew is None and names:
                without = words.listed((f"“{w.name}”" for w in self.workers if not w.crew), 10)
                raise Invalid(f"Everybody needs a crew. Give one to {without}.", *place)
            if worker.crew is not None and worker.crew not in names:
                raise Invalid(
                    f"There is no crew named “{worker.crew}”, which “{worker.name}” is in.", *place
                )
        for index, crew in enumerate(self.crews):
            require_known(crew.min_holders, self.task_names, "task", "crews", index, "min_holders")
            if crew.min_people > len(self.members(crew)):
                raise Invalid("The crew has fewer people already.", "crews", index, "min_people")
            for at, posts in enumerate(crew.posts or []):
                require_known(posts, self.task_names, "task", "crews", index, "posts", at)
            size = len(self.members(crew))
            if not size:
                raise Invalid(f"Nobody is in the crew “{crew.name}”.", "crews", index)
            if self.absences_in(crew) >= size:
                raise Invalid(
                    f"Someone has to be at work: of the {size} in the crew “{crew.name}”, "
                    f"at most {size - 1} can be away.",
                    *(("absences",) if crew.absences is None else ("crews", index, "absences")),
                )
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


def _require_a_name_each(names: list[str], mixes: list[dict[str, float]], field: str) -> None:
    if names and len(names) != len(mixes):
        raise Invalid(f"Give one name for each mix: {len(mixes):,}, not {len(names):,}.", field)


def _hours_left(workers: Iterable[Trainee], absences: int) -> float:
    return sum(sorted((worker.hours for worker in workers), reverse=True)[absences:])


class TrainingProblem(CoverProblem):
    kind: Literal["training"] = "training"
    replay: Mixes = optional([], "Mixes that are not planned for, to try before and after.")
    replay_names: list[Name] = optional([])

    @model_validator(mode="after")
    def _replays_what_exists(self) -> Self:
        for index, mix in enumerate(self.replay):
            require_known(mix, self.task_names, "task", "replay", index)
        _require_a_name_each(self.replay_names, self.replay, "replay_names")
        return self

    @model_validator(mode="after")
    def _method_suits_the_question(self) -> Self:
        for field, is_used, what in (
            ("budget", self.budget is not None, "budget"),
            ("crews", self.crews, "crews"),
            ("posts", self.posts, "posts"),
            ("mixes", self.mixes, "mixes but those it makes from products"),
            ("count_productivity", self.is_slowed, "productivities"),
        ):
            if is_used and self.method != "exact":
                raise Invalid(f"CODEMI knows no {what}. Use the exact method.", field)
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
            if count > self.most_absences:
                where = " in every crew" if self.crews else ""
                raise Invalid(f"Someone has to be at work{where}.", "absence_counts", index)
        if self.budget is not None:
            raise Invalid("Each price is that of full cover, so give no budget.", "budget")
        if self.method != "exact":
            raise Invalid("Prices are found by the exact method.", "method")
        return self

    @property
    def most_absences(self) -> int:
        """The most that leave someone at work in every crew."""
        spare = [len(self.members(crew)) - self.absences_in(crew) for crew in self.crews]
        return min([len(self.workers), *(self.absences + count for count in spare)]) - 1

    def variant(self, absences: int, share_factor: float) -> TrainingProblem:
        """A crew's own absences change by as many as the document's. Mixes grow by the factor."""
        crews = [
            crew.model_copy(update={"absences": max(crew.absences + absences - self.absences, 0)})
            if crew.absences is not None
            else crew
            for crew in self.crews
        ]
        mixes = [
            {task: min(hours * share_factor, limits.NUMBER) for task, hours in mix.items()}
            for mix in self.mixes
        ]
        products = [
            product.model_copy(update={"max_share": min(1.0, product.max_share * share_factor)})
            for product in self.products
        ]
        fields = {name: getattr(self, name) for name in CoverProblem.model_fields}
        changes = {"kind": "training", "absences": absences, "products": products}
        return TrainingProblem.model_validate(fields | changes | {"crews": crews, "mixes": mixes})
