"""Plans that come near the targets: an LP over fractions of people, rounded by diving.

The LP knows concave stand-ins for the targets, by cuts from the allocation's prices. For a share
served that is the allocation with absence spread evenly. For queues it is a squared shortage
against the number of callers present, which is about Poisson; each queue's load on each day is then
scaled up or down until the simulation meets the target.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse, special

from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints
from app.solvers.recourse import allocate
from app.solvers.sales.staffing.dive import dive
from app.solvers.sales.staffing.instance import Instance, Plan
from app.solvers.sales.staffing.lp import Row
from app.solvers.sales.staffing.targets import SERVED, Gauge
from app.solvers.sales.staffing.workforce import Workforce
from app.solvers.scenarios import Sampler, turnout
from app.solvers.stop import Stop

_CASES = 1_500
_FIRST_ROUNDS, _LATER_ROUNDS = 15, 2
_STEP = 0.5
_TOLERANCE = 0.02
"""People. A cut that corrects the LP by less is not worth its row."""
_USUAL_SHORTAGE = 0.1
"""Callers without an agent, per root of the load, in a queue that answers about 80% in time."""


class Steering:
    """A span is a stretch's periods within the same rows."""

    def __init__(self, instance: Instance, gauge: Gauge, need: Floats, fine: float) -> None:
        """`fine` is the cost of each unit by which a row falls short of its need."""
        self.instance, self.gauge, self._rows = instance, gauge, gauge.rows
        self.workforce = Workforce(instance)
        self._lp, self._need, book = self.workforce.relaxed(), need, instance.book
        stretch_of = book.stretch_of
        self._periods = np.flatnonzero((stretch_of >= 0) & instance.mean_demand.any(axis=1))
        self._stretch = stretch_of[self._periods]
        has_served = bool(need[self._rows.measure == SERVED].any())
        keys = np.column_stack([stretch_of, self._rows.of])[self._periods]
        keys[:, 1 + SERVED] *= has_served
        spans, span_of = np.unique(keys, axis=0, return_inverse=True)
        self._span_stretch, self._span_rows = spans[:, 0], spans[:, 1:]
        lengths, at = book.period_lengths[self._periods], np.arange(len(self._periods))
        self._to_spans = sparse.csr_array((lengths, (span_of, at)), (len(spans), len(at)))

        count = int(np.clip(_CASES // max(len(at), 1), 16, 256))
        is_fixed = instance.is_certain and not self._rows.has_queues
        sampler = Sampler(instance.seed, 1 if is_fixed else count, stratified=True, stream=3)
        self._demand = sampler.demand(instance.forecast, self._periods)
        # Everyone comes for the share that would come of a team of about the right size.
        sizes = np.ceil(1.2 * instance.mean_demand[self._periods].sum(axis=1)).astype(int).tolist()
        luck = zip(sizes, sampler.luck(1, self._periods), strict=True)
        come = [turnout(size, instance.absence_rate, own) / size for size, own in luck]
        self._come = np.reshape(come, (-1, 1))
        self._centre: Floats | None = None
        self._sales = self._earnings(1) if instance.sells else None
        self._served = self._earnings(0) if has_served else None
        self._goals: dict[int, int] = {}
        for row in np.flatnonzero(need * (self._rows.measure == SERVED)).tolist():
            assert self._served is not None
            goal = self._goals[row] = self._lp.add_earning(fine / instance.usual_wage)
            parts = self._served[self._span_rows[:, SERVED] == row]
            self._lp.add_row(np.append(parts, goal), [-1] * len(parts) + [1], -np.inf, 0)
        # The share served counts all demand alike, but people are placed by the tasks' rates.
        # The stand-in lies between the two.
        rates, demand = np.sqrt(instance.skills.revenue) + 1e-6, instance.mean_demand.sum(axis=0)
        self._rates = rates / np.average(rates, weights=demand + 1e-12)
        self._bias, self._scale = np.zeros(len(need)), np.ones(len(need))
        self._waiting = self._earnings(1, -np.inf) if self._rows.has_queues else None
        self._call_cuts: list[tuple[Row, int, float, Floats]] = []
        if queues := self._rows.queues:
            load = self._demand[..., queues]
            noise = special.ndtri(sampler.shares(len(queues), self._periods).clip(1e-9, 1 - 1e-9))
            self._callers = np.maximum(load + np.sqrt(load) * noise, 0)
            self._load = instance.mean_demand[self._periods][:, queues]

    def plans(self, rounds: int, stop: Stop) -> Iterator[Plan]:
        """Each is corrected by what the gauge made of the last."""
        for turn in range(rounds if len(self._periods) else 0):
            for row, goal in self._goals.items():
                most = max(self._need[row] + self._bias[row], 0) * self.instance.usual_wage
                self._lp.set_bounds(goal, 0, most)
            for cut, span, level, by_queue in self._call_cuts:
                scale = self._scale[self._span_rows[span, 1:]]
                self._lp.set_level(cut, level - float(by_queue @ scale))
            self._converge(_LATER_ROUNDS if turn else _FIRST_ROUNDS, stop)
            plan = dive(self.workforce, self._lp, self._cut_at_answer, stop)
            if plan is None:
                return
            yield plan
            if stop.due:
                return
            self._correct(plan, 1 / (1 + turn / 3))

    def _earnings(self, weight: float, least: float = 0) -> Ints:
        return np.array([self._lp.add_earning(weight, least) for _ in self._span_rows], np.int64)

    def _converge(self, rounds: int, stop: Stop) -> None:
        if self._centre is None:
            able = self.instance.room_on_duty > 0
            work = np.zeros(len(self.instance.book.stretches))
            np.maximum.at(work, self._stretch, self._demand.sum(axis=2).mean(axis=1))
            self._centre = np.outer(able / max(able.sum(), 1), work)
            for scale in (0, 1, 100):
                self._cut(scale * self._centre, None)
        for _ in range(rounds):
            if self._lp.solve(stop) is None:
                return
            values = self._lp.values()
            # The LP's answers swing wildly: cutting nearer the earlier ones saves rounds.
            self._centre = self._centre + _STEP * (values[self.workforce.on_duty] - self._centre)
            self._cut(self._centre, values)

    def _cut_at_answer(self, values: Floats) -> None:
        self._cut(values[self.workforce.on_duty], values)

    def _cut(self, on_duty: Floats, values: Floats | None) -> None:
        """Adds the cuts that the LP's answer, if there is one, breaks."""
        skills, wage = self.instance.skills, self.instance.usual_wage
        families: list[tuple[Ints, Floats, Floats, Floats | None]] = [
            (earnings, *self._linear(on_duty, rates), None)
            for earnings, rates in (
                (self._sales, skills.revenue),
                (self._served, wage * self._rates),
            )
            if earnings is not None
        ]
        if self._waiting is not None:
            families.append((self._waiting, *self._queued(on_duty)))
        tolerance = _TOLERANCE * wage * self._to_spans.sum(axis=1)
        for earnings, heights, slopes, by_queue in families:
            for span, stretch in enumerate(self._span_stretch):
                columns = self.workforce.on_duty[:, stretch]
                level = heights[span] - slopes[span] @ on_duty[:, stretch]
                if values is not None:
                    allowed = level + slopes[span] @ values[columns]
                    if values[earnings[span]] <= allowed + tolerance[span]:
                        continue
                row = self._lp.add_cut(earnings[span], level, columns, slopes[span])
                if by_queue is not None:
                    level += by_queue[span] @ self._scale[self._span_rows[span, 1:]]
                    self._call_cuts.append((row, span, level, by_queue[span]))

    def _present(self, on_duty: Floats) -> Floats:
        return np.repeat(on_duty.T[self._stretch], self._demand.shape[1], axis=0) * self._come

    def _by_span(self, by_case: Floats, weights: Floats | float = 1.0) -> Floats:
        means = by_case.reshape(*self._demand.shape[:2], -1).mean(axis=1)
        return np.asarray(self._to_spans @ (means.T * weights).T)

    def _linear(self, on_duty: Floats, rates: Floats) -> tuple[Floats, Floats]:
        """Per span, the worth of what is served, and its slope for each group."""
        demand, matrix = self._demand.reshape(-1, len(rates)), self.instance.skills.productivity
        found = allocate(matrix, self._present(on_duty), demand, rates, False, True)
        slopes = self._by_span(found.worth * self._come)
        return self._by_span(found.served @ rates).ravel(), slopes

    def _queued(self, on_duty: Floats) -> tuple[Floats, Floats, Floats]:
        """Per span, minus the cost of waiting, its slopes, and how it falls with each scale."""
        queues, instance = self._rows.queues, self.instance
        scale = self._scale[self._rows.of[self._periods, 1:]]
        callers = self._callers.reshape(-1, len(queues))
        demand = (self._callers * scale[:, None]).reshape(callers.shape)
        # At these rates, one more agent is worth their wage at the usual shortage.
        rates = (self._load.sum(axis=0) / max(self._load.sum(), 1e-9) + 1e-3) ** -0.5
        weights = instance.usual_wage / (
            2 * _USUAL_SHORTAGE * np.sqrt(self._load.sum(axis=1) + 0.1)
        )
        matrix = instance.skills.productivity[:, queues]
        found = allocate(matrix, self._present(on_duty), demand, rates, True, True)
        slopes = self._by_span(found.worth * self._come, weights)
        by_queue = self._by_span(found.prices * callers, weights)
        return -self._by_span(found.cost, weights).ravel(), slopes, by_queue

    def _correct(self, plan: Plan, step: float) -> None:
        rows, reading = self._rows, self.gauge.read(plan)
        on_duty = self.instance.on_duty(plan).astype(float)
        self._cut(on_duty, None)
        if self._served is not None:
            served, _ = self._linear(on_duty, self._rates)
            believed = np.bincount(self._span_rows[:, SERVED], served, len(self._need))
            self._bias += step * (believed - reading.reached - self._bias)
        if self._waiting is not None:
            total = np.maximum(rows.total, 1e-12)
            levels = np.array([self._need, reading.reached]) / total
            wanted, level = special.logit(levels.clip(0.02, 0.995))
            # By the square-root staffing rule, a large queue needs a smaller share more.
            typical = (self._load.sum(axis=1) ** 2).sum() / max(self._load.sum(), 1e-9)
            change = step * 0.5 * (wanted - level) / np.sqrt(typical + 1)
            self._scale = (self._scale * np.exp(change * (self._need > 0))).clip(0.2, 5)
