"""What a team must be ready for: people away, hours of work, and each product's peak share.

A team without products has its tasks in their place.
"""

from dataclasses import dataclass

from pydantic import Field

from app import limits
from app.db.models.matrix import Product, Task
from app.problems.base import Document, Fraction, Positive, require_known
from app.services import products, tasks
from app.services.access import Access
from app.services.matrix import Matrix
from app.services.training import aim
from app.services.training.options import LimitOptions, ReadinessOptions

_ABOVE_AN_EVEN_SPLIT = 1.5


class Readiness(Document):
    absences: int = Field(strict=True, ge=0, lt=limits.WORKERS)
    workload: Positive | None = None
    shares: dict[str, Fraction] = {}
    posts: dict[str, aim.Holders] = {}


@dataclass(frozen=True)
class Work:
    """The rows that hold the shares."""

    access: Access
    rows: list[Product] | list[Task]
    noun: str

    @property
    def is_stated(self) -> bool:
        """False while every share is an assumption."""
        return any(row.max_share is not None for row in self.rows)

    @property
    def assumed(self) -> float:
        return min(1, round(_ABOVE_AN_EVEN_SPLIT / max(len(self.rows), 1), 3))

    @property
    def shares(self) -> dict[str, float]:
        return {row.name: row.max_share or self.assumed for row in self.rows}

    def hours(self) -> dict[str, dict[str, float]]:
        """Per product and task."""
        if self.noun == "product":
            return products.hours_by_name(self.access)
        return {row.name: {row.name: 1.0} for row in self.rows}

    def require_known(self, shares: dict[str, float]) -> None:
        names = {row.name for row in self.rows}
        for name in shares:
            require_known([name], names, self.noun, "shares", name)


def work_of(access: Access) -> Work:
    if made := list(access.db.scalars(access.rows(Product).order_by(Product.id))):
        return Work(access, made, "product")
    return Work(access, tasks.listing(access), "task")


def posts_of(task: Task) -> int:
    """A task that is exempt from holders has no post, unless it states some."""
    return int(task.min_holders != 0) if task.posts is None else task.posts


def ready_for(work: Work, chosen: aim.Aim, known: list[Task]) -> aim.ReadyFor:
    """A team that has given only least numbers of holders is asked for nothing else."""
    has_least = chosen.min_holders or any(task.min_holders for task in known)
    has_work = work.is_stated or work.access.team.workload
    return chosen.ready_for or ("holders" if has_least and not has_work else "shares")


def settle(team: Matrix, work: Work, options: ReadinessOptions) -> None:
    """Fill in what the options leave to the team's aim."""
    chosen = aim.read(work.access)
    for name, value in chosen:
        if name not in ("ready_for", "renewal_share") and getattr(options, name) is None:
            setattr(options, name, value)
    if isinstance(options, LimitOptions) and "renewal_share" not in options.model_fields_set:
        options.renewal_share = chosen.renewal_share
    if options.ready_for is None:
        asked = chosen.model_copy(update={"min_holders": options.min_holders})
        states_work = options.shares or options.workload
        options.ready_for = "shares" if states_work else ready_for(work, asked, team.tasks)


def read(access: Access, work: Work) -> Readiness:
    team = access.team
    posts = {task.name: posts_of(task) for task in tasks.listing(access)}
    return Readiness(
        absences=team.absences, workload=team.workload, shares=work.shares, posts=posts
    )


def change(access: Access, readiness: Readiness) -> None:
    access.begin_change()
    work = work_of(access)
    work.require_known(readiness.shares)
    access.team.absences, access.team.workload = readiness.absences, readiness.workload
    for row in work.rows:
        if row.name in readiness.shares:
            row.max_share = readiness.shares[row.name]
    known = tasks.by_name(access) if readiness.posts else {}
    for name, people in readiness.posts.items():
        if people != posts_of(task := tasks.find(known, name, "posts", name)):
            task.posts = people
    access.db.flush()
