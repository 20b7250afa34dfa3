"""What the work rules need to know about the team and about one person."""

from datetime import datetime, time, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from app.problems.roster.document import RosterProblem
from app.problems.roster.horizon import Horizon
from app.problems.roster.terms import RosterWorker


class Setting:
    def __init__(self, problem: RosterProblem) -> None:
        self.problem = problem
        self.people = [Person(self, worker) for worker in problem.workers]

    @cached_property
    def horizon(self) -> Horizon:
        assert self.problem.calendar
        return Horizon(self.problem.calendar, self.problem.periods)

    def label(self, period: int) -> str:
        return self.horizon.labels[period] if self.problem.calendar else f"period {period}"

    @cached_property
    def need(self) -> NDArray[np.float64]:
        """People wanted per period: mean demand, or a task's minimum where that is more."""
        problem = self.problem
        need = {task: np.zeros(problem.periods) for task in problem.task_names}
        for scenario in problem.scenarios or []:
            for task, values in scenario.items():
                need[task] += np.array(values) / len(problem.scenarios or [])
        for task, series in (problem.demand or {}).items():
            need[task] += np.array([getattr(demand, "mean", demand) for demand in series])
        for minimum in problem.minimums:
            periods = slice(None) if minimum.periods is None else minimum.periods
            need[minimum.task][periods] = np.maximum(need[minimum.task][periods], minimum.people)
        return np.asarray(np.sum(list(need.values()), axis=0))

    @cached_property
    def unit(self) -> float:
        """What it costs when a typical task is one person short for a period."""
        problem = self.problem
        rates = [t.weight if problem.goal == "utility" else t.revenue for t in problem.tasks]
        return sum(rates) / len(rates) or 1.0

    @cached_property
    def most_at_stake(self) -> float:
        """A generous figure for what one shift more or less can change in the objective."""
        problem = self.problem
        rate = max(t.weight if problem.goal == "utility" else t.revenue for t in problem.tasks)
        costs = (
            [tour.cost or 0 for tour in problem.tours] if isinstance(problem.tours, list) else []
        )
        for worker in problem.workers:
            costs += worker.tour_costs.values()
            costs += (wish.weight * self.unit for wish in worker.wishes)
        return 4 * rate * float(self.need.max()) + 20 * self.unit + max(costs, default=0)


class Person:
    def __init__(self, setting: Setting, worker: RosterWorker) -> None:
        self.setting = setting
        self.worker = worker
        self.rules = setting.problem.rules.overridden_by(worker.rules)

    @cached_property
    def on_leave(self) -> frozenset[int]:
        """The periods that touch a day of leave, such as the night that runs into its first."""
        return frozenset(
            period
            for leave in self.worker.leave
            for period, (start, end) in enumerate(self.setting.horizon.times)
            if start.date() <= leave.last and end > datetime.combine(leave.first, time())
        )

    @cached_property
    def away(self) -> frozenset[int]:
        return self.on_leave.union(self.worker.unavailable)

    @cached_property
    def planned(self) -> frozenset[int] | None:
        """When re-planning: the periods that they had and can still work."""
        replan = self.setting.problem.replan
        if replan is None or self.worker.name not in replan.on_duty:
            return None
        return frozenset(replan.on_duty[self.worker.name]) - self.away

    def leave_share(self, week: range) -> float:
        """The part of the week's open days that they spend on leave."""
        if not self.on_leave:
            return 0.0
        horizon, need = self.setting.horizon, self.setting.need
        days = [day for day in week if need[list(horizon.periods(day))].any()] or list(week)
        first = horizon.calendar.start
        return sum(
            any(leave.first <= first + timedelta(day) <= leave.last for leave in self.worker.leave)
            for day in days
        ) / len(days)

    @cached_property
    def promised(self) -> frozenset[int]:
        """Pinned and planned periods, which leave elsewhere in the week does not take away."""
        return (self.planned or frozenset()).union(self.worker.pinned)
