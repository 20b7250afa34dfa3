"""All that the sales questions read from a team, and what is still missing from it."""

from functools import cached_property
from itertools import compress
from math import ceil

import numpy as np

from app.errors import Fault, Invalid
from app.forecast.periods import A_MONDAY
from app.problems.sales.staffing import StaffingGoal
from app.services import attendance, matrix
from app.services.access import Access
from app.services.demand import intervals, opening, planning
from app.services.demand.outlook import Outlook
from app.services.matrix import Matrix
from app.services.roster import published
from app.services.sales import added_groups, groups, interval_week, week
from app.services.sales.groups import TeamGroup
from app.services.sales.week import Week

_USUAL_SERVED, _MOST_SERVED = 0.95, 0.99


class Basis:
    access: Access
    matrix: Matrix
    demand: planning.TeamDemand

    def __init__(
        self, access: Access, matrix: Matrix, demand: planning.TeamDemand, week: Week | None = None
    ) -> None:
        """`week` is by default the team's own."""
        self.access, self.matrix, self.demand = access, matrix, demand
        if week:
            self.week = week

    @cached_property
    def by_shift(self) -> Week:
        if not self.access.team.interval:
            return week.by_shift(self.access)
        shifts, needed = self.demand.sources.shifts, self.people_needed
        busy = np.reshape(needed, (7, -1)) > 0
        shut = opening.closed_periods(busy, shifts, self.access.team.interval)
        closed = interval_week.closed_days(shifts, needed)
        return week.by_shift(self.access, closed, shut, full_time=True)

    @cached_property
    def week(self) -> Week:
        """As the team counts demand: by whole shifts, or in intervals."""
        interval, shifts = intervals.of(self.access.team), self.demand.sources.shifts
        return interval_week.of(self.by_shift, shifts, interval) if interval else self.by_shift

    @cached_property
    def outlook(self) -> Outlook:
        if interval := self.access.team.interval:
            return self.demand.by_interval(A_MONDAY, 7, interval, dated=False)
        return self.demand.typical_week(self.week.periods)

    @cached_property
    def shares_time(self) -> bool:
        return attendance.shares_time(self.access, undecided=True)

    @property
    def queues(self) -> list[str]:
        """Those with calls."""
        tasks = self.matrix.tasks
        return [t.name for t in tasks if intervals.queue_of(t) and t.name in self.busy_tasks]

    @property
    def sells(self) -> bool:
        return any(task.revenue for task in self.matrix.tasks)

    @property
    def usual_goal(self) -> StaffingGoal:
        return "service" if self.queues else "contribution" if self.sells else "served"

    @property
    def usual_min_served(self) -> float | None:
        """Never less than the published roster serves, so that no saving comes out of the work.

        None where the queues' targets say it all.
        """
        if self.queues == self.busy_tasks:
            return None
        ahead = published.week_ahead(self.access)
        now = ceil(100 * ahead.served) / 100 if ahead and ahead.has_demand else 0
        return min(max(now, _USUAL_SERVED), _MOST_SERVED)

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
        """In each period, on average."""
        return [sum(means) for means in zip(*self.outlook.means.values(), strict=True)]

    @property
    def duty_shares(self) -> list[float]:
        return self.duty_shares_for(self.people_needed)

    def duty_shares_for(self, needed: list[float]) -> list[float]:
        if interval := self.week.interval:
            shifts = self.demand.sources.shifts
            return interval_week.duty_shares(self.by_shift, shifts, interval, needed)
        return week.duty_shares(self.week, needed)

    @property
    def open_periods(self) -> list[str]:
        """By name. Intervals without work are left out."""
        if not self.week.interval:
            return self.week.names
        return list(compress(self.week.names, self.people_needed))

    def require_complete(self, *also_missing: Fault, revenue: bool = True) -> None:
        self.matrix.require_people_and_tasks()
        if not self.busy_tasks:
            raise Invalid("There is no demand yet. Type in a usual week, or import its history.")
        message = "Enter what an hour of it earns."
        unpriced = self.without_revenue if revenue else []
        faults = [*also_missing, *(Fault(("revenue", task), message) for task in unpriced)]
        if faults:
            raise Invalid(faults[0].message, *faults[0].place, others=faults[1:])

    def require_queues(self) -> None:
        if not self.queues:
            raise Invalid("Give a task with demand a target first, on the Tasks page.", "goal")


def load(access: Access) -> Basis:
    return Basis(access, matrix.load(access), planning.load(access))
