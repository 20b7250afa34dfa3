"""Staffing for a least share served or for the queues' targets.

Plans are searched on one gauge. A larger one, independent of it, then judges and corrects the best.
"""

import numpy as np

from app.problems.base import Status
from app.problems.progress import OnProgress, Progress, ignore_progress
from app.problems.sales.groups import Estimate
from app.problems.sales.staffing import Margin, StaffingProblem
from app.solvers.sales.estimates import estimate
from app.solvers.sales.staffing import certain_search, steering
from app.solvers.sales.staffing.descent import Descent, Move, moved
from app.solvers.sales.staffing.instance import Found, Instance, Plan
from app.solvers.sales.staffing.search import any_plan, best_plan
from app.solvers.sales.staffing.stand_ins import StandIns
from app.solvers.sales.staffing.targets import SERVED, Gauge, Rows
from app.solvers.sales.staffing.workforce import Workforce
from app.solvers.stop import Stop

_SEARCH_READINGS, _JUDGE_READINGS = 6_000, 600
"""How many of each would fill the time limit."""
_PHASES = 2


class TargetSearch:
    def __init__(self, problem: StaffingProblem, instance: Instance, seconds: float) -> None:
        self.instance, self.rows, self.seconds = instance, Rows(problem, instance), seconds
        # Calls are far noisier than a share served.
        seconds *= 3 if self.rows.has_queues else 1
        self.gauge = Gauge(problem, instance, self.rows, seconds / _SEARCH_READINGS, stream=0)
        self.judge = Gauge(problem, instance, self.rows, seconds / _JUDGE_READINGS, stream=1)

    def find(
        self,
        instance: Instance,
        stop: Stop,
        on_progress: OnProgress = ignore_progress,
        thorough: bool = True,
    ) -> Found | Status:
        """For the problem's instance, or one with other limits."""
        first = any_plan(workforce := Workforce(instance))
        if isinstance(first, str):
            return first
        descent, judge = Descent(instance, self.gauge), Descent(instance, self.judge, self.gauge)
        on_progress(Progress(message="Working out the best mix of skills."))
        # Descent readily swaps an all-rounder for someone cheaper, but seldom finds the reverse.
        broad = instance.all_rounders_only()
        is_worth_a_try = thorough and not instance.has_queues and (broad.most < instance.most).any()
        views = [instance, broad] if is_worth_a_try else [instance]
        turn, rounds = stop.within(stop.remaining / 2), 2 if thorough else 1
        starts = [
            list(
                steering.plans(StandIns(view, self.gauge, descent.need), descent.fine, rounds, turn)
            )
            for view in views
        ]
        finished, bound, plans = not turn.due, np.inf, [first]
        if thorough:
            exact, bound = self._by_exact_methods(workforce, descent, first, stop)
            starts[0] += exact
        for some in starts:
            allowed = [plan for plan in (first, *some) if instance.allows(plan)]
            # A missed target is soon made good, so starts are compared at a modest fine.
            plan = max(allowed, key=lambda plan: self._promise(descent, plan))
            descent.calibrate(plan, self.judge.read(plan))
            plans += [*allowed, descent.run(plan, 50, stop.within(stop.remaining / 2))]
        plan = max(plans, key=descent.score)
        # The judge's repairs must not be left without time.
        turn = stop.within(0.7 * stop.remaining)
        for _ in range(_PHASES if thorough else 1):
            on_progress(Progress(message=f"A team of {plan.total():,} so far."))
            plans.append(plan)
            descent.calibrate(plan, self.judge.read(plan))
            plan = descent.run(plan, 40, turn)
            plan = descent.shed(plan, (100 if instance.has_queues else 60) * thorough, turn)
        finished &= not turn.due
        if thorough or not descent.misses(plan):
            plan = judge.run(plan, 6, stop)
        plan = max([plan, *plans[-_PHASES:] * thorough], key=judge.score)
        return Found(plan, bound, finished=finished and not stop.due)

    def score(self, plan: Plan) -> float:
        return Descent(self.instance, self.judge).score(plan)

    def settle(self, plan: Plan, stop: Stop) -> tuple[Plan, dict[int, Margin]]:
        """Make each change of one person that pays and is allowed, until none does. Gives the
        margins of the last plan, as many as time allows."""
        instance, margins, group = self.instance, dict[int, Margin](), -1
        judge, best = Descent(instance, self.judge, self.gauge), dict[tuple[int, bool], Move]()
        while not stop.due and len(margins) < instance.skills.groups:
            if not best:
                for _, (leaving, entering) in judge.moves(plan, stop, swaps=False):
                    seat = leaving or entering
                    assert seat
                    best.setdefault((seat[0], not leaving), (leaving, entering))
            group = (group + 1) % instance.skills.groups
            more = moved(plan, best[group, True])
            fewer = moved(plan, best[group, False]) if (group, False) in best else None
            margin = margins[group] = Margin(
                one_more=self._change(plan, more),
                one_fewer=None if fewer is None else self._change(plan, fewer),
                more_is_barred=not instance.allows(more),
                fewer_is_barred=fewer is not None
                and (not instance.allows(fewer) or judge.falls_shorter(plan, fewer)),
            )
            if fewer is not None and not margin.fewer_is_barred and _pays(margin.one_fewer):
                plan, margins, best = fewer, {}, {}
            elif not margin.more_is_barred and _pays(margin.one_more):
                plan, margins, best = more, {}, {}
        return plan, margins

    def _change(self, plan: Plan, other: Plan) -> Estimate:
        change = np.array([self.instance.cost(plan) - self.instance.cost(other)])
        if self.instance.sells:
            before, after = (
                self.judge.sample.totals(self.instance.by_period(each))[0] for each in (plan, other)
            )
            change = change + (after - before).sum(axis=0)
        return estimate(change)

    def _promise(self, descent: Descent, plan: Plan) -> float:
        reading = self.gauge.read(plan)
        short = np.maximum(descent.need - reading.reached, 0).sum()
        fine = 4 * self.instance.dearest_wage * short
        return float(reading.sales.sum() - self.instance.cost(plan) - fine)

    def _by_exact_methods(
        self, workforce: Workforce, descent: Descent, first: Plan, stop: Stop
    ) -> tuple[list[Plan], float]:
        """More plans to start from, and a proven bound for those that meet the targets."""
        instance, plans = workforce.instance, []
        bound = instance.ceiling if instance.sells else 0
        if self.rows.has_queues:
            return [], bound
        floors = certain_search.Floors(self.rows.of[:, SERVED], descent.need, descent.fine)
        turn = stop.within(min(stop.remaining / 4, self.seconds / 15))
        if instance.is_certain:
            found, _ = certain_search.search(workforce, first, 1e-7, turn, floors)
            return [found.plan], min(bound, found.bound)
        # By Jensen's inequality no team serves more than it would on averages.
        steady = Workforce(instance.on_averages())
        bound = min(bound, certain_search.relaxed_bound(steady, turn, floors))
        if instance.sells:
            free, _ = best_plan(
                instance, min(stop.remaining, self.seconds) / 5, stop, thorough=False
            )
            if not isinstance(free, str):
                plans, bound = [free.plan], min(bound, free.bound)
        return plans, bound


def _pays(change: Estimate | None) -> bool:
    return change is not None and change.value > 0
