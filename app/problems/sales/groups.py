"""What the sales kinds share: groups of people with the same skills, and estimated figures."""

from collections.abc import Collection, Mapping, Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from app.errors import Invalid
from app.problems.base import Document, Fraction, Name, Record, require_known, require_unique

Floats = NDArray[np.float64]

Sharing = Annotated[
    bool, Field(strict=True, description="People divide their time. False: one task each.")
]

_MOST_WORK = 4e9


class Group(Document):
    name: Name
    skills: dict[str, Fraction] = Field(description="Productivity per known task.")


class Estimate(Record):
    """A mean and its 95% interval. The three are equal where every outcome was counted."""

    value: float
    low: float
    high: float
    standard_error: float = 0


def check_groups(groups: Sequence[Group], tasks: Collection[str]) -> None:
    require_unique(groups, "groups")
    for index, group in enumerate(groups):
        require_known(group.skills, tasks, "task", "groups", index, "skills")


def check_size(
    skills: Sequence[Mapping[str, float]], tasks: int, situations: int, field: str
) -> None:
    """Refuse a team so varied that even the smallest sample would take minutes to allocate."""
    distinct = {frozenset(known.items()) for known in skills}
    arcs = sum(len(known) + 1 for known in distinct) + tasks**2 / 2
    if arcs * (len(distinct) + 2 * tasks) * situations > _MOST_WORK:
        raise Invalid(
            f"{len(distinct):,} different sets of skills on {tasks:,} tasks are too many for this "
            "question. Merge similar tasks, split the team, or use longer periods.",
            field,
        )


def as_matrix(rows: Sequence[Mapping[str, float]], tasks: Sequence[str]) -> Floats:
    """Numbers per task as rows by tasks, with 0 where a task is left out."""
    cells = [[row.get(task, 0.0) for task in tasks] for row in rows]
    return np.array(cells, dtype=float).reshape(len(rows), len(tasks))
