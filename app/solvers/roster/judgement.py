"""One roster in a sample of scenarios: who does what, and what is left short."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from app.problems.roster.document import RosterProblem
from app.problems.roster.result import Allocated, PlacedBreak
from app.solvers import recourse
from app.solvers.compiled import Floats, Floats2, Floats3, Ints
from app.solvers.roster.demand import Skills, carried_over, shares_time, skills_of
from app.solvers.roster.duties import at_work
from app.solvers.roster.needs import grouped
from app.solvers.roster.sample import Sample

Worked = Mapping[str, Iterable[int]]


def attendance(
    problem: RosterProblem, on_duty: Worked, breaks: Iterable[PlacedBreak]
) -> Iterator[tuple[int, int | None, list[int]]]:
    """Each shift as its person, its period (None if it is another roster's) and its intervals.

    Breaks that are not given are taken about in the middle of their windows.
    """
    starts: dict[tuple[str, int], list[int]] = {}
    for placed in breaks:
        starts.setdefault((placed.worker, placed.period), []).append(placed.after)
    daily = problem.calendar.shifts if problem.calendar and problem.interval else []
    usual = [(ways := shift.placements(problem.interval))[(len(ways) - 1) // 2] for shift in daily]
    total = problem.intervals
    for person, worker in enumerate(problem.workers):
        for period in on_duty.get(worker.name, ()):
            if not problem.interval:
                yield person, period, [period]
                continue
            day, shift = divmod(period, len(daily))
            placed_at = starts.get((worker.name, period), ())
            own = at_work(
                problem, shift, placed_at if len(placed_at) == len(usual[shift]) else usual[shift]
            )
            midnight = day * 1440 // problem.interval
            yield person, period, [midnight + one for one in own if midnight + one < total]
    for person, intervals in carried_over(problem):
        yield person, None, list(intervals)


class Judgement:
    """Of some intervals, by default all. Arrays are [those intervals, scenario, ...]."""

    def __init__(
        self,
        problem: RosterProblem,
        sample: Sample,
        on_duty: Worked,
        breaks: Iterable[PlacedBreak] = (),
        intervals: Ints | None = None,
        skills: Skills | None = None,
    ) -> None:
        self.problem, self.sample = problem, sample
        self.intervals = np.arange(problem.intervals) if intervals is None else intervals
        self.demand: Floats3 = sample.demand[self.intervals]
        self.scenarios = self.demand.shape[1]
        self._productivity, self._group = grouped(skills or skills_of(problem), len(problem.tasks))
        self.heads = np.zeros((len(self.intervals), self.scenarios, len(self._productivity)))
        place = {interval: index for index, interval in enumerate(self.intervals.tolist())}
        for person, period, served in attendance(problem, on_duty, breaks):
            if own := [place[interval] for interval in served if interval in place]:
                present = 1 if period is None else sample.present[period, :, person]
                self.heads[own, :, self._group[person]] += present
        found = recourse.allocate(
            self._productivity,
            self.heads.reshape(-1, len(self._productivity)),
            self.demand.reshape(-1, len(problem.tasks)),
            problem.rates,
            squared=problem.goal == "utility",
            sharing=shares_time(problem),
        )
        self._arcs = found.network.group, found.network.task
        self._flows = found.flows.reshape(*self.demand.shape[:2], len(found.network.task))
        self.short: Floats3 = found.short.reshape(self.demand.shape)
        self._is_open = (found.cost > found.bound * (1 + 1e-9)).reshape(self.demand.shape[:2])
        self._weights = np.array(problem.period_weights)[self.intervals]

    def cost_of(self, short: Floats3, rates: Iterable[float], squared: bool) -> Floats:
        """Per scenario."""
        return np.asarray(self._weights @ ((short**2 if squared else short) @ list(rates)))

    def served(self, rates: list[float], squared: bool) -> Floats:
        """Per scenario: the cost of serving nobody, less the cost of what is short."""
        served = self.demand - self.short
        return self.cost_of(
            served * (self.demand + self.short) if squared else served, rates, False
        )

    @property
    def shortage_cost(self) -> float:
        return float(
            self.cost_of(self.short, self.problem.rates, self.problem.goal == "utility").mean()
        )

    @property
    def value(self) -> Floats:
        """Per scenario: utility, or what the goal has in its place."""
        return self.served(self.problem.rates, self.problem.goal == "utility")

    def hours(self, people: Floats3) -> Floats:
        """Per scenario."""
        return np.asarray(
            np.array(self.problem.interval_hours)[self.intervals] @ people.sum(axis=2)
        )

    @property
    def people(self) -> Floats2:
        """[interval, task]: the mean number on it."""
        return np.asarray(self._flows.mean(axis=1) @ np.eye(len(self.problem.tasks))[self._arcs[1]])

    @property
    def witness(self) -> Allocated:
        def sent(interval: int) -> Floats3:
            people = np.zeros((self.scenarios, *self._productivity.shape))
            people[:, *self._arcs] = self._flows[interval]
            return people

        return Allocated(self.demand, self.sample.present, self._group, sent)

    def open_scenarios(self, interval: int) -> list[int]:
        """Those whose allocation is not proven to be the best."""
        return list(np.flatnonzero(self._is_open[interval]))

    def offer(self, interval: int, scenario: int, sent: Mapping[tuple[int, int], int]) -> None:
        """Take this allocation, by group and task, if it costs less."""
        people = np.zeros(self._productivity.shape)
        for arc, count in sent.items():
            people[arc] = count
        labour = (people * self._productivity).sum(axis=0)
        short = (self.demand[interval, scenario] - labour).round(9).clip(0)
        power = 1 + (self.problem.goal == "utility")
        if (short**power - self.short[interval, scenario] ** power) @ self.problem.rates < 0:
            self.short[interval, scenario], self._flows[interval, scenario] = (
                short,
                people[self._arcs],
            )
