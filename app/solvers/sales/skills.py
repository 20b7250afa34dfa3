"""The groups' skills and the tasks' revenues, and how long it takes to allocate with them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from app.problems.sales.groups import as_matrix
from app.solvers.compiled import Flags2, Floats, Floats2, Ints
from app.solvers.recourse import Allocation, allocate
from app.solvers.recourse.corners import Corners, corners_of
from app.solvers.recourse.network import has_one_grade_per_task, network_of


@dataclass(frozen=True, eq=False)
class Skills:
    productivity: Floats2
    """Groups by tasks."""
    revenue: Floats
    """For a team that sells nothing, the tasks' weights."""
    sharing: bool

    @classmethod
    def of(
        cls,
        skills: Sequence[Mapping[str, float]],
        tasks: Sequence[str],
        revenue: ArrayLike,
        sharing: bool,
    ) -> "Skills":
        return cls(as_matrix(skills, tasks), np.array(revenue, dtype=float), sharing)

    @property
    def groups(self) -> int:
        return len(self.productivity)

    @property
    def tasks(self) -> int:
        return len(self.revenue)

    @cached_property
    def is_exact(self) -> bool:
        """Whether `allocate` is sure to find the best."""
        return self.sharing or has_one_grade_per_task(network_of(self.productivity))

    @property
    def shared(self) -> "Skills":
        return replace(self, sharing=True)

    @property
    def numbers_per_case(self) -> int:
        return int(np.count_nonzero(self.productivity)) + 3 * self.groups + 6 * self.tasks

    def allocate(self, present: ArrayLike, demand: ArrayLike) -> Allocation:
        return allocate(self.productivity, present, demand, self.revenue, False, self.sharing)

    def corners(self) -> Corners | None:
        """With a hair added to each revenue, so that they also tell how much is served."""
        hair = 1e-9 * min(self.revenue[self.revenue > 0], default=1)
        return corners_of(self.productivity, self.revenue + hair) if self.sharing else None

    def cases(self, seconds: float) -> int:
        """About how many can be allocated in that time, by a fit to measured times. Sizing a
        sample by this rule, not by the clock, gives the same answer on every machine."""
        net = network_of(self.productivity)
        microseconds = 0.7 + len(net.task) * (0.09 + self.tasks**2 / 4000)
        if not self.sharing:
            microseconds = 1.6 * microseconds + 0.012 * len(net.grade_task) ** 2
        return int(1e6 * seconds / microseconds)

    def part(self, groups: Ints, tasks: Ints) -> "Skills":
        return Skills(self.productivity[np.ix_(groups, tasks)], self.revenue[tasks], self.sharing)


def separate_parts(skilled: Flags2) -> Iterator[tuple[Ints, Ints]]:
    """The groups and tasks of each part that shares nobody with the rest."""
    left = np.asarray(skilled.any(axis=0))
    while left.any():
        tasks = np.arange(len(left)) == left.argmax()
        while True:
            groups = skilled[:, tasks].any(axis=1)
            reached = skilled[groups].any(axis=0)
            if (reached == tasks).all():
                break
            tasks = reached
        left &= ~tasks
        yield np.flatnonzero(groups), np.flatnonzero(tasks)
