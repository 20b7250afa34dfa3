"""One staffed period, and whether all its outcomes can be listed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.problems.demand import Demand
from app.problems.sales.groups import Floats
from app.solvers import distributions
from app.solvers.distributions import Table
from app.solvers.sales import scenarios
from app.solvers.sales.corners import TERMS_PER_SECOND, Corners, corners_of
from app.solvers.sales.network import Ints, Network, separate_parts

_MOST_LISTED = 500_000


@dataclass(frozen=True)
class Staffed:
    """One period: the people scheduled per group, and the demand per task."""

    network: Network
    scheduled: Ints
    absence_rate: float
    demands: Sequence[Demand]

    @property
    def usual_attendance(self) -> Floats:
        return np.asarray(self.scheduled * (1 - self.absence_rate), dtype=float)

    @property
    def usual_demand(self) -> Floats:
        return np.array([distributions.mean(demand) for demand in self.demands])

    def parts(self) -> list[tuple[Ints, Ints, "Staffed"]]:
        """The groups and tasks of each part that can sell something and stands alone."""
        busy = np.outer(self.scheduled > 0, self.usual_demand > 0)
        parts = []
        for groups, tasks in separate_parts(busy & (self.network.productivity > 0)):
            network, demands = self.network.part(groups, tasks), [self.demands[t] for t in tasks]
            part = Staffed(network, self.scheduled[groups], self.absence_rate, demands)
            parts.append((groups, tasks, part))
        return parts

    def attendance_tables(self) -> list[Table]:
        return [scenarios.attendance(int(n), self.absence_rate) for n in self.scheduled]

    def demand_tables(self) -> list[Table] | None:
        """Demand beyond what everyone together could do is all alike. None if too long to list."""
        reach = self.scheduled @ self.network.productivity
        tables = [distributions.table(d, cap) for d, cap in zip(self.demands, reach, strict=True)]
        listed = [table for table in tables if table is not None]
        fits = len(listed) == len(tables) and scenarios.log_size(listed) < math.log(_MOST_LISTED)
        return listed if fits else None

    def listing(self, seconds: float) -> tuple[Corners, list[Table], list[Table]] | None:
        """What it takes to go through every outcome, if that can be done in about this time."""
        present, demand = self.attendance_tables(), self.demand_tables()
        if demand is None or scenarios.log_size(present) > math.log(_MOST_LISTED):
            return None
        affordable = TERMS_PER_SECOND * seconds / math.exp(scenarios.log_size(present + demand))
        corners = corners_of(self.network) if affordable > 10 + self.network.groups else None
        return (corners, present, demand) if corners and len(corners) + 10 < affordable else None
