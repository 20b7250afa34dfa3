"""From a draft to the best schedule: first the least penalty, then the least shortfall."""

from collections.abc import Callable

import numpy as np

from app.problems.base import is_proven
from app.solvers.schedule.drafting import complete, tidy
from app.solvers.schedule.model import Model
from app.solvers.schedule.shortfalls import Shortfalls
from app.solvers.schedule.slots import Schedule, Slots
from app.solvers.stop import Stop

_DRAFTS = 8


class Search:
    def __init__(self, slots: Slots, stop: Stop, on_better: Callable[["Search"], None]) -> None:
        self.slots, self.short, self.stop = slots, Shortfalls(slots), stop
        self._on_better = on_better
        self.best: Schedule = {}
        self.least_penalty = sum(map(slots.least_penalty, range(slots.count)))
        self._bound = 0.0

    @property
    def cost(self) -> float:
        return self._value(self.best)[1]

    @property
    def bound(self) -> float:
        """Of the cost, among the schedules that have no more penalty than the best."""
        return max(self._bound, float(self.short.weekly(self.slots.within_reach).sum()))

    def draft(self) -> None:
        """Each draft is measured, which shows the next one more of the cases that matter."""
        self.short.measure(self.slots.held({}), self.stop)
        self.short.measure(self.slots.within_reach, self.stop)
        for _ in range(_DRAFTS):
            if not self._offer({}) or self.stop.due:
                break

    def lower_the_penalty(self, stop: Stop) -> None:
        if self.slots.penalty(self.best) > self.least_penalty and not stop.due:
            model = Model(self.slots, {}, range(self.slots.problem.weeks))
            model.minimise_penalty()
            found, bound = model.solve(self.best, stop)
            if found is not None:
                self.least_penalty = max(self.least_penalty, round(bound))
                self._offer(found)

    def prove(self, stop: Stop) -> None:
        """Only the weeks until the best schedule has all that is within reach are modelled. That
        is a relaxation, which is widened for as long as its answer cannot be completed."""
        weeks, horizon = self.slots.problem.weeks, 0
        while not stop.due and not is_proven(self.cost, self.bound):
            floor = self.short.weekly(self.slots.within_reach)
            horizon = max(horizon, self._unsettled())
            model = Model(self.slots, {}, range(horizon))
            valued = range(min(horizon + 1, weeks))
            model.minimise_shortfall(self.short, self.slots.penalty(self.best), valued)
            found, bound = model.solve(self.best, stop)
            if found is None:
                return
            self._bound = max(self._bound, bound + floor[valued.stop :].sum())
            if not self._offer(found):
                if horizon == weeks:
                    return
                horizon = min(2 * horizon + 1, weeks)

    def _unsettled(self) -> int:
        """The last week in which the best schedule is shorter than it may have to be."""
        floor = self.short.weekly(self.slots.within_reach)
        above = self.short.weekly(self.slots.held(self.best)) > floor
        return int(np.flatnonzero(above).max(initial=0))

    def _offer(self, begun: Schedule) -> bool:
        """Complete a schedule and keep it if it is the best. Says whether new cases came up."""
        known = self.short.known
        schedule = complete(self.slots, self.short, begun, self.stop)
        for each in (schedule, tidy(self.slots, self.short, schedule)):
            self.short.measure(self.slots.held(each), self.stop)
            if self._value(each) < self._value(self.best):
                self.best = each
                self._on_better(self)
        return self.short.known > known

    def _value(self, schedule: Schedule) -> tuple[int, float, float, int]:
        return (
            self.slots.penalty(schedule),
            float(f"{self.short.weekly(self.slots.held(schedule)).sum():.12g}"),
            sum(slot.fee for slot in schedule.values()),
            sum(slot.weeks[-1] for slot in schedule.values()),
        )
