"""A staffing problem as arrays, a plan for it, and the variants that the comparisons solve."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app import limits
from app.problems.demand import Demand
from app.problems.sales.groups import Floats
from app.problems.sales.staffing import StaffingProblem
from app.solvers import distributions
from app.solvers.sales.network import Ints, Network
from app.solvers.sales.staffing.tours import Stretches, TourBook
from app.solvers.scenarios import quantiles

Plan = Counter[tuple[int, Stretches]]
"""People per group and tour."""

NO_LIMIT = int(limits.NUMBER)


@dataclass(frozen=True)
class Found:
    plan: Plan
    bound: float
    proven: bool = False
    bound_sampled: bool = False


@dataclass(frozen=True)
class Instance:
    network: Network
    absence_rate: float
    demands: list[list[Demand]]
    """Periods by tasks."""
    book: TourBook
    wages: Floats
    most_on_duty: Ints
    fewest: Ints
    most: Ints
    fewest_in_all: int
    most_in_all: int
    seed: int

    @classmethod
    def of(cls, problem: StaffingProblem) -> "Instance":
        def limit(count: int | None) -> int:
            return NO_LIMIT if count is None else count

        groups = problem.groups
        return cls(
            network=Network.of(problem, [group.skills for group in groups]),
            absence_rate=problem.absence_rate,
            demands=[problem.demands(period) for period in range(problem.periods)],
            book=TourBook.of(problem),
            wages=np.array([problem.wage(group) for group in groups], dtype=float),
            most_on_duty=np.array([limit(group.max_on_duty) for group in groups]),
            fewest=np.array([group.min_people for group in groups]),
            most=np.array([limit(group.max_people) for group in groups]),
            fewest_in_all=problem.min_people,
            most_in_all=limit(problem.max_people),
            seed=problem.seed,
        )

    def with_people(self, people: Ints) -> "Instance":
        """Exactly these people, whatever the limits on a new team are."""
        return replace(
            self,
            most_on_duty=people,
            fewest=people,
            most=people,
            fewest_in_all=0,
            most_in_all=NO_LIMIT,
        )

    def specialists_only(self) -> "Instance":
        specialist = (self.network.productivity > 0).sum(axis=1) <= 1
        return replace(self, fewest=self.fewest * specialist, most=self.most * specialist)

    def on_averages(self) -> "Instance":
        """Mean demand, and everyone there for their mean share of the time."""
        network = Network(self.network.productivity * (1 - self.absence_rate), self.network.revenue)
        return replace(self, network=network, absence_rate=0, demands=self.mean_demand.tolist())

    def only(self, groups: Ints) -> "Instance":
        return replace(
            self,
            network=self.network.part(groups, np.arange(self.network.tasks)),
            wages=self.wages[groups],
            most_on_duty=self.most_on_duty[groups],
            fewest=self.fewest[groups],
            most=self.most[groups],
        )

    @cached_property
    def mean_demand(self) -> Floats:
        return np.array([[distributions.mean(demand) for demand in row] for row in self.demands])

    @property
    def ceiling(self) -> float:
        """The sales if no demand were lost."""
        return float(self.book.period_lengths @ self.mean_demand @ self.network.revenue)

    @cached_property
    def is_certain(self) -> bool:
        values = (distributions.certain_value(demand) for row in self.demands for demand in row)
        return self.absence_rate == 0 and None not in values

    @cached_property
    def enough(self) -> Ints:
        """Per group, so many on duty that one more would all but never have work."""
        rare = np.array([1 - 1e-9])
        busiest = [
            max(quantiles(d, rare)[0] for d in task) for task in zip(*self.demands, strict=True)
        ]
        rates = self.network.productivity
        needed = (np.array(busiest) / np.where(rates > 0, rates, np.inf)).sum(axis=1)
        absent = self.absence_rate
        spare = (6 * np.sqrt(needed * absent) + 12 * absent**0.25) * (needed > 0)
        return np.array(np.minimum(np.ceil((needed + spare) / (1 - absent)), NO_LIMIT), np.int64)

    @property
    def room_on_duty(self) -> Ints:
        return np.minimum(np.minimum(self.most_on_duty, self.most), self.most_in_all)

    def on_duty(self, plan: Plan) -> Ints:
        """Groups by stretches."""
        counts = np.zeros((self.network.groups, len(self.book.stretches)), dtype=np.int64)
        for (group, tour), count in plan.items():
            counts[group, list(tour)] += count
        return counts

    def by_period(self, plan: Plan) -> Ints:
        counts = np.zeros((self.network.groups, len(self.demands)), dtype=np.int64)
        for periods, people in zip(self.book.stretches, self.on_duty(plan).T, strict=True):
            counts[:, periods] = people[:, None]
        return counts

    def people(self, plan: Plan) -> Ints:
        counts = np.zeros(self.network.groups, dtype=np.int64)
        for (group, _), count in plan.items():
            counts[group] += count
        return counts

    def cost(self, plan: Plan) -> float:
        return sum(n * self.book.cost(tour, self.wages[g]) for (g, tour), n in plan.items())

    def allows(self, plan: Plan) -> bool:
        people = self.people(plan)
        return bool(
            ((self.fewest <= people) & (people <= self.most)).all()
            and self.fewest_in_all <= people.sum() <= self.most_in_all
            and (self.on_duty(plan) <= self.most_on_duty[:, None]).all()
        )
