"""One staffed period, and whether all its outcomes can be listed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.problems.demand import Demand
from app.solvers import distributions
from app.solvers.compiled import Floats, Ints
from app.solvers.distributions import Table
from app.solvers.sales.skills import Skills, separate_parts

_LOG_MOST_LISTED = math.log(500_000)


@dataclass(frozen=True)
class Staffed:
    """One period: the people scheduled per group, and the demand per task."""

    skills: Skills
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
        for groups, tasks in separate_parts(busy & (self.skills.productivity > 0)):
            skills, demands = self.skills.part(groups, tasks), [self.demands[t] for t in tasks]
            part = Staffed(skills, self.scheduled[groups], self.absence_rate, demands)
            parts.append((groups, tasks, part))
        return parts

    def attendance_tables(self, demand: Sequence[Table]) -> list[Table] | None:
        """People beyond those who could do all the work are all alike. None if too long to list."""
        busiest, tables = np.array([table.values[-1] for table in demand]), []
        for scheduled, rates in zip(self.scheduled.tolist(), self.skills.productivity, strict=True):
            law = distributions.attendance(scheduled, self.absence_rate)
            enough = np.ceil(busiest[rates > 0] / rates[rates > 0]).sum()
            values, place = np.unique(np.minimum(law.values, enough), return_inverse=True)
            tables.append(Table(values, np.bincount(place, law.probabilities).astype(float)))
        return tables if distributions.log_size(tables) < _LOG_MOST_LISTED else None

    def demand_tables(self) -> list[Table] | None:
        """Demand beyond what everyone together could do is all alike. None if too long to list."""
        reach = self.scheduled @ self.skills.productivity
        tables = [distributions.table(d, cap) for d, cap in zip(self.demands, reach, strict=True)]
        listed = [table for table in tables if table is not None]
        fits = len(listed) == len(tables) and distributions.log_size(listed) < _LOG_MOST_LISTED
        return listed if fits else None
