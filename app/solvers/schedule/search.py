"""From a draft to the best schedule: first the least penalty, then the least shortfall."""

from collections.abc import Callable

import numpy as np

from app.problems.base import is_proven
from app.solvers.schedule.drafting import complete, fill, tidy
from app.solvers.schedule.model import Model
from app.solvers.schedule.shortfalls import Shortfalls
from app.solvers.schedule.slots import Schedule, Slots
from app.solvers.stop import Stop

_DRAFTS = 8
_ROUND_SECONDS = 1.0
_FEW_SLOTS = 300
_MOST_SLOTS = 40_000
"""A larger model would take longer to build than it could win back."""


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
        half = self.stop.within(self.stop.remaining / 2)
        self.short.measure(self.slots.held({}), self.stop)
        # What all the trainings come to matters most, and a large team's proof takes a while.
        self.short.measure(self.slots.within_reach[:, -1:], half, thorough=True)
        self._offer(fill(self.slots, {}, range(self.slots.count)))
        for _ in range(_DRAFTS):
            if not self._offer({}) or half.due:
                break

    def lower_the_penalty(self, stop: Stop) -> None:
        weeks, is_least = (
            self.slots.problem.weeks,
            self.slots.penalty(self.best) == self.least_penalty,
        )
        if is_least or stop.due or self.slots.how_many(weeks) > _MOST_SLOTS:
            return
        model = Model(self.slots, weeks)
        model.minimise_penalty()
        found = model.solve(self.best, stop)
        if found.schedule is not None:
            self.least_penalty = max(self.least_penalty, round(found.bound))
            self._offer(found.schedule)

    def lower_the_cost(self, stop: Stop) -> None:
        """Only the weeks until the best schedule has all that is within reach are modelled. That
        is a relaxation, which is widened whenever its optimum cannot be completed.

        A round is short, so that the cases which its answer overlooks soon join the model. A large
        model gets a neighbourhood search while that helps, and else a full one, which bounds it.
        """
        weeks, horizon, seconds, is_stuck = self.slots.problem.weeks, 0, _ROUND_SECONDS, False
        while not stop.due and not is_proven(self.cost, self.bound):
            floor, cost = self.short.weekly(self.slots.within_reach), self.cost
            horizon = max(horizon, self._unsettled())
            if (size := self.slots.how_many(horizon)) > _MOST_SLOTS:
                return
            model, valued = Model(self.slots, horizon), min(horizon + 1, weeks)
            model.minimise_shortfall(self.short, self.slots.penalty(self.best), valued)
            nearby = size > _FEW_SLOTS and not is_stuck
            found = model.solve(self.best, stop.within(seconds), nearby=nearby)
            self._bound = max(self._bound, found.bound + floor[valued:].sum())
            has_learned = found.schedule is not None and self._offer(found.schedule)
            is_stuck = nearby and not has_learned and self.cost >= cost
            if found.is_optimal and not has_learned:
                if horizon == weeks:
                    return
                horizon = min(2 * horizon + 1, weeks)
            elif not has_learned and self.cost >= cost:
                seconds *= 2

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

    def _value(self, schedule: Schedule) -> tuple[int, float, float, float, int]:
        """Beyond penalty and cost: lower fees, cover sooner, and trainings that end sooner."""
        weekly = self.short.weekly(self.slots.held(schedule))
        return (
            self.slots.penalty(schedule),
            float(f"{weekly.sum():.12g}"),
            sum(slot.fee for slot in schedule.values()),
            float(f"{weekly.cumsum().sum():.12g}"),
            sum(slot.weeks[-1] for slot in schedule.values()),
        )
