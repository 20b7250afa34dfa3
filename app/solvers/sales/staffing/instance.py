"""A staffing problem as arrays, a plan for it, and the variants that the comparisons solve."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app import limits
from app.problems.demand import Demand
from app.problems.sales.groups import Floats
from app.problems.sales.staffing import StaffingProblem
from app.solvers.compiled import Ints
from app.solvers.sales.skills import Skills
from app.solvers.sales.staffing.tours import Stretches, TourBook
from app.solvers.scenarios import Forecast

Seat = tuple[int, Stretches]
"""A group and a tour."""
Plan = Counter[Seat]

NO_LIMIT = int(limits.NUMBER)


@dataclass(frozen=True)
class Found:
    plan: Plan
    bound: float
    proven: bool = False
    bound_sampled: bool = False
    finished: bool = True
    """The search ended by itself."""


@dataclass(frozen=True)
class Instance:
    skills: Skills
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
    sells: bool
    has_queues: bool

    @classmethod
    def of(cls, problem: StaffingProblem) -> "Instance":
        def limit(count: int | None) -> int:
            return NO_LIMIT if count is None else count

        groups = problem.groups
        wages = np.array([problem.wage(group) for group in groups], dtype=float)
        rates = np.array([t.revenue if problem.sells else t.weight for t in problem.tasks])
        if not problem.sells:
            # Only their ratios matter, and the LPs want all money of one size.
            rates = rates / (rates.max() or 1) * (wages.max() or 1)
        known = [group.skills for group in groups]
        return cls(
            skills=Skills.of(known, problem.task_names, rates, problem.shares_time),
            absence_rate=problem.absence_rate,
            demands=[problem.demands(period) for period in range(problem.periods)],
            book=TourBook.of(problem),
            wages=wages,
            most_on_duty=np.array([limit(group.max_on_duty) for group in groups]),
            fewest=np.array([group.min_people for group in groups]),
            most=np.array([limit(group.max_people) for group in groups]),
            fewest_in_all=problem.min_people,
            most_in_all=limit(problem.max_people),
            seed=problem.seed,
            sells=problem.sells,
            has_queues=problem.goal == "service",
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
        specialist = (self.skills.productivity > 0).sum(axis=1) <= 1
        return replace(self, fewest=self.fewest * specialist, most=self.most * specialist)

    def all_rounders_only(self) -> "Instance":
        """Without the groups that one without limits surpasses in skill, whatever it costs."""
        rates, is_open = self.skills.productivity, self.room_on_duty >= self.enough
        surpassed = [
            ((row <= rates).all(axis=1) & (row < rates).any(axis=1))[is_open].any() for row in rates
        ]
        return replace(self, most=np.where(surpassed, self.fewest, self.most))

    def on_averages(self) -> "Instance":
        """Mean demand, and everyone there for their mean share of the time."""
        skills = Skills(
            self.skills.productivity * (1 - self.absence_rate), self.skills.revenue, True
        )
        return replace(self, skills=skills, absence_rate=0, demands=self.mean_demand.tolist())

    def only(self, groups: Ints) -> "Instance":
        return replace(
            self,
            skills=self.skills.part(groups, np.arange(self.skills.tasks)),
            wages=self.wages[groups],
            most_on_duty=self.most_on_duty[groups],
            fewest=self.fewest[groups],
            most=self.most[groups],
        )

    @cached_property
    def forecast(self) -> Forecast:
        return Forecast(self.demands)

    @property
    def mean_demand(self) -> Floats:
        return self.forecast.means

    @property
    def ceiling(self) -> float:
        """The sales if no demand were lost."""
        sales = self.book.period_lengths @ self.mean_demand @ self.skills.revenue
        return float(sales * self.sells)

    @property
    def is_certain(self) -> bool:
        return self.absence_rate == 0 and self.forecast.is_certain

    @cached_property
    def usual_wage(self) -> float:
        """Per unit of length, with the cheapest tour's own cost spread over it; above 0."""
        extra = min(self.book.extras, default=0) / self.book.longest
        return float(np.median(self.wages) + extra) or self.dearest_wage

    @cached_property
    def dearest_wage(self) -> float:
        return float(self.wages.max() + max(self.book.extras, default=0) / self.book.longest) or 1.0

    @cached_property
    def enough(self) -> Ints:
        """Per group, so many on duty that one more would all but never have work."""
        rare = np.full((len(self.demands), 1, self.skills.tasks), 1 - 1e-9)
        busiest = self.forecast.quantiles(np.arange(len(rare)), rare).max(axis=(0, 1))
        if self.has_queues:
            busiest += (6 * np.sqrt(busiest) + 4) * (busiest > 0)
        rates = self.skills.productivity
        each = busiest / np.where(rates > 0, rates, np.inf)
        needed, absent = (
            (each if self.skills.sharing else np.ceil(each)).sum(axis=1),
            self.absence_rate,
        )
        spare = (6 * np.sqrt(needed * absent) + 12 * absent**0.25) * (needed > 0)
        return np.array(np.minimum(np.ceil((needed + spare) / (1 - absent)), NO_LIMIT), np.int64)

    @property
    def room_on_duty(self) -> Ints:
        return np.minimum(np.minimum(self.most_on_duty, self.most), self.most_in_all)

    def on_duty(self, plan: Plan) -> Ints:
        """Groups by stretches."""
        shape = self.skills.groups, len(self.book.stretches)
        cells = [group * shape[1] + stretch for group, tour in plan for stretch in tour]
        people = [count for (_, tour), count in plan.items() for _ in tour]
        counts = np.bincount(np.array(cells, np.int64), people, shape[0] * shape[1])
        return counts.reshape(shape).astype(np.int64)

    def by_period(self, plan: Plan) -> Ints:
        on_duty = self.on_duty(plan)
        return np.column_stack([on_duty, np.zeros(len(on_duty), np.int64)])[:, self.book.stretch_of]

    def people(self, plan: Plan) -> Ints:
        counts = np.zeros(self.skills.groups, dtype=np.int64)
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
