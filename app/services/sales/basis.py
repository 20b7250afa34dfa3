"""All that the sales questions read from a team, and what is still missing from it."""

from dataclasses import dataclass
from functools import cached_property

from app.errors import Fault, Invalid
from app.services import matrix
from app.services.access import Access
from app.services.demand import planning
from app.services.demand.outlook import Outlook
from app.services.matrix import Matrix
from app.services.sales import added_groups, groups, week
from app.services.sales.groups import TeamGroup
from app.services.sales.week import Week


@dataclass(frozen=True)
class Basis:
    access: Access
    matrix: Matrix
    demand: planning.TeamDemand
    week: Week
    """By whole shifts."""

    @cached_property
    def outlook(self) -> Outlook:
        return self.demand.typical_week(self.week.periods)

    @cached_property
    def busy_tasks(self) -> list[str]:
        return [task for task, means in self.outlook.means.items() if any(means)]

    @property
    def without_revenue(self) -> list[str]:
        return [
            t.name for t in self.matrix.tasks if t.revenue is None and t.name in self.busy_tasks
        ]

    @property
    def without_training_cost(self) -> list[str]:
        """A cost of 1 is what a task starts with: it counts trainings, and is no sum of money."""
        tasks = self.matrix.tasks
        return [t.name for t in tasks if t.training_cost == 1 and t.name in self.busy_tasks]

    @cached_property
    def groups(self) -> list[TeamGroup]:
        return groups.of_team(self.matrix, added_groups.listing(self.access), self.busy_tasks)

    @cached_property
    def people_needed(self) -> list[float]:
        """In each shift, on average."""
        return [sum(means) for means in zip(*self.outlook.means.values(), strict=True)]

    @property
    def duty_shares(self) -> list[float]:
        return week.duty_shares(self.week, self.people_needed)

    def require_complete(self, *also_missing: Fault) -> None:
        self.matrix.require_people_and_tasks()
        if not self.busy_tasks:
            raise Invalid("There is no demand yet. Type in a usual week, or import its history.")
        message = "Enter what an hour of it earns."
        faults = [*also_missing, *(Fault(("revenue", t), message) for t in self.without_revenue)]
        if faults:
            raise Invalid(faults[0].message, *faults[0].place, others=faults[1:])


def load(access: Access) -> Basis:
    return Basis(access, matrix.load(access), planning.load(access), week.by_shift(access))
