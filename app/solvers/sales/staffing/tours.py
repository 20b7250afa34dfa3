"""The tours of a staffing problem, in terms of stretches: periods that no tour tells apart."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from app.problems.sales.groups import Floats
from app.problems.sales.staffing import StaffingProblem
from app.problems.tours import Tour, list_tours
from app.solvers.compiled import Flags2, Ints

Stretches = tuple[int, ...]
"""A tour, as the rising numbers of the stretches it works."""


@dataclass(frozen=True)
class TourBook:
    stretches: list[list[int]]
    """The periods of each. Periods that no tour works are in none."""
    listed: dict[Stretches, Tour]
    period_lengths: Floats
    any_periods: int = 0
    """Where above 0, every set of this many periods is a tour, and none is listed."""

    @classmethod
    def of(cls, problem: StaffingProblem) -> "TourBook":
        lengths = np.array(problem.period_lengths, dtype=float)
        if pattern := problem.free_pattern:
            return cls([[t] for t in range(problem.periods)], {}, lengths, pattern.work_periods)
        tours = list_tours(problem.tours, problem.periods)
        worked_by, alike = defaultdict(list), defaultdict(list)
        for index, tour in enumerate(tours):
            for period in tour.periods:
                worked_by[period].append(index)
        for period in sorted(worked_by):
            alike[tuple(worked_by[period])].append(period)
        stretch = {period: i for i, periods in enumerate(alike.values()) for period in periods}
        listed: dict[Stretches, Tour] = {}
        for tour in sorted(tours, key=lambda tour: tour.cost or 0):
            listed.setdefault(tuple(sorted({stretch[period] for period in tour.periods})), tour)
        return cls(list(alike.values()), listed, lengths)

    @cached_property
    def tours(self) -> list[Stretches]:
        return list(self.listed)

    @cached_property
    def lengths(self) -> Floats:
        return np.array([self.period_lengths[periods].sum() for periods in self.stretches])

    @cached_property
    def cover(self) -> sparse.csr_array:
        """Listed tours by stretches."""
        starts = np.cumsum([0, *map(len, self.tours)])
        worked = np.array([stretch for tour in self.tours for stretch in tour], dtype=np.int64)
        shape = len(self.tours), len(self.stretches)
        return sparse.csr_array((np.ones(len(worked)), worked, starts), shape)

    @cached_property
    def extras(self) -> Floats:
        return np.array([tour.cost or 0.0 for tour in self.listed.values()])

    @property
    def is_fine(self) -> bool:
        """As a week of half hours is: an LP with cuts for each stretch then takes minutes."""
        return len(self.stretches) > 100

    @cached_property
    def longest(self) -> float:
        """The length of the longest tour, or 1 if none has any."""
        totals = self.cover @ self.lengths if self.listed else self.lengths * self.any_periods
        return float(totals.max(initial=0)) or 1.0

    @cached_property
    def stretch_of(self) -> Ints:
        """Per period; -1 where no tour works it."""
        stretch_of = np.full(len(self.period_lengths), -1)
        for stretch, periods in enumerate(self.stretches):
            stretch_of[periods] = stretch
        return stretch_of

    def works(self, tours: Sequence[Stretches]) -> Flags2:
        """Tours by periods."""
        worked = np.zeros((len(tours), len(self.stretches) + 1), dtype=bool)
        rows = [row for row, tour in enumerate(tours) for _ in tour]
        worked[rows, [stretch for tour in tours for stretch in tour]] = True
        return worked[:, self.stretch_of]

    def by_stretch(self, by_period: Floats) -> Floats:
        """Each row's sums."""
        sums = np.zeros((len(self.stretches) + 1, len(by_period)))
        np.add.at(sums, self.stretch_of, by_period.T)
        return sums[:-1].T

    def periods(self, tour: Stretches) -> list[int]:
        return sorted(period for stretch in tour for period in self.stretches[stretch])

    def cost(self, tour: Stretches, wage: float) -> float:
        extra = self.listed[tour].cost if self.listed else 0
        return float(wage * self.lengths[list(tour)].sum() + (extra or 0))

    def extras_of(self, tours: Sequence[Stretches]) -> Floats:
        return np.array([self.listed[tour].cost or 0.0 if self.listed else 0.0 for tour in tours])

    def best(self, gains: Floats, wages: Floats) -> tuple[Floats, list[Stretches]]:
        """For each group (a row of gains per stretch), the tour that pays best, and by how much."""
        net = gains - np.outer(wages, self.lengths)
        if self.any_periods:
            chosen = np.sort(np.argsort(-net, axis=1, kind="stable")[:, : self.any_periods])
            return np.take_along_axis(net, chosen, 1).sum(axis=1), list(map(tuple, chosen.tolist()))
        totals = (self.cover @ net.T).T - self.extras
        return totals.max(axis=1), [self.tours[index] for index in totals.argmax(axis=1)]
