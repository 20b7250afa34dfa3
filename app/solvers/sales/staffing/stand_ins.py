"""Concave stand-ins for the targets, for fractions of people, corrected by what a gauge reads.

For a share served it is the allocation with absence spread evenly. For queues it is a squared
shortage against the number of callers present, which is about Poisson; each queue's load on each
day is scaled up or down until the simulation meets the target.
"""

import numpy as np
from scipy import sparse, special

from app.problems.sales.groups import Floats
from app.solvers.recourse import allocate
from app.solvers.sales.staffing.instance import Instance, Plan
from app.solvers.sales.staffing.targets import SERVED, Gauge
from app.solvers.scenarios import Sampler, turnout

Tangents = tuple[Floats, Floats]
"""Per span an amount of money, and its slope for each group."""

_CASES = 1_500
_USUAL_SHORTAGE = 0.1
"""Callers without an agent, per root of the load, in a queue that answers about 80% in time."""


class StandIns:
    """A span is a stretch's periods within the same row of demand served."""

    def __init__(self, instance: Instance, gauge: Gauge, need: Floats) -> None:
        self.instance, self.gauge, self.need = instance, gauge, need
        rows, book, means = gauge.rows, instance.book, instance.mean_demand
        self._periods = np.flatnonzero((book.stretch_of >= 0) & means.any(axis=1))
        self._stretch = book.stretch_of[self._periods]
        self.served_rows: list[int] = np.flatnonzero(need * (rows.measure == SERVED)).tolist()
        row = rows.of[self._periods, SERVED] * bool(self.served_rows)
        spans, span_of = np.unique([self._stretch, row], axis=1, return_inverse=True)
        self.span_stretch, self.span_row = spans
        lengths, at = book.period_lengths[self._periods], np.arange(len(self._periods))
        self._to_spans = sparse.csr_array((lengths, (span_of, at)), (spans.shape[1], len(at)))
        self.span_lengths = self._to_spans.sum(axis=1)

        count = int(np.clip(_CASES // max(len(at), 1), 16, 256))
        is_fixed = instance.is_certain and not rows.has_queues
        sampler = Sampler(instance.seed, 1 if is_fixed else count, stratified=True, stream=3)
        self._demand = sampler.demand(instance.forecast, self._periods)
        # Everyone comes for the share that would come of a team of about the right size.
        sizes = np.ceil(1.2 * means[self._periods].sum(axis=1)).astype(int).tolist()
        luck = zip(sizes, sampler.luck(1, self._periods), strict=True)
        come = [turnout(size, instance.absence_rate, own) / size for size, own in luck]
        self._come = np.reshape(come, (-1, 1))
        # The share served counts all demand alike, but people are placed by the tasks' rates.
        # The stand-in lies between the two.
        rates = np.sqrt(instance.skills.revenue) + 1e-6
        rates /= np.average(rates, weights=means.sum(axis=0) + 1e-12)
        self._served_rates = rates * instance.usual_wage
        self._bias, self._scale = np.zeros(len(need)), np.ones(len(need))
        load, shares = (
            self._demand[..., rows.queues],
            sampler.shares(len(rows.queues), self._periods),
        )
        noise = special.ndtri(shares.clip(1e-9, 1 - 1e-9))
        self._callers = np.maximum(load + np.sqrt(load) * noise, 0)
        self._load = means[self._periods][:, rows.queues]

    def to_serve(self, row: int) -> float:
        """What `served` must add up to."""
        return float(max(self.need[row] + self._bias[row], 0) * self.instance.usual_wage)

    def sales(self, on_duty: Floats) -> Tangents:
        return self._linear(on_duty, self.instance.skills.revenue)

    def served(self, on_duty: Floats) -> Tangents:
        """At the usual wage for each unit."""
        return self._linear(on_duty, self._served_rates)

    def waiting(self, on_duty: Floats) -> Tangents:
        """Minus its cost."""
        instance, rows = self.instance, self.gauge.rows
        scale = self._scale[rows.of[self._periods, 1:]]
        demand = (self._callers * scale[:, None]).reshape(-1, len(rows.queues))
        # At these rates, one more agent is worth their wage at the usual shortage.
        rates = (self._load.sum(axis=0) / max(self._load.sum(), 1e-9) + 1e-3) ** -0.5
        roots = np.sqrt(self._load.sum(axis=1) + 0.1)
        weights = instance.usual_wage / (2 * _USUAL_SHORTAGE * roots)
        matrix = instance.skills.productivity[:, rows.queues]
        found = allocate(matrix, self._present(on_duty), demand, rates, True, True)
        slopes = self._by_span(found.worth * self._come, weights)
        return -self._by_span(found.cost, weights).ravel(), slopes

    def correct(self, plan: Plan, step: float) -> None:
        rows, reading = self.gauge.rows, self.gauge.read(plan)
        if self.served_rows:
            served, _ = self.served(self.instance.on_duty(plan).astype(float))
            believed = np.bincount(self.span_row, served, len(self.need)) / self.instance.usual_wage
            self._bias += step * (believed - reading.reached - self._bias)
        if rows.has_queues:
            levels = np.array([self.need, reading.reached]) / np.maximum(rows.total, 1e-12)
            wanted, level = special.logit(levels.clip(0.02, 0.995))
            # By the square-root staffing rule, a large queue needs a smaller share more.
            typical = (self._load.sum(axis=1) ** 2).sum() / max(self._load.sum(), 1e-9)
            change = step * 0.5 * (wanted - level) / np.sqrt(typical + 1)
            self._scale = (self._scale * np.exp(change * (self.need > 0))).clip(0.2, 5)

    def _linear(self, on_duty: Floats, rates: Floats) -> Tangents:
        demand, matrix = self._demand.reshape(-1, len(rates)), self.instance.skills.productivity
        found = allocate(matrix, self._present(on_duty), demand, rates, False, True)
        return self._by_span(found.served @ rates).ravel(), self._by_span(found.worth * self._come)

    def _present(self, on_duty: Floats) -> Floats:
        return np.repeat(on_duty.T[self._stretch], self._demand.shape[1], axis=0) * self._come

    def _by_span(self, by_case: Floats, weights: Floats | float = 1.0) -> Floats:
        means = by_case.reshape(*self._demand.shape[:2], -1).mean(axis=1)
        return np.asarray(self._to_spans @ (means.T * weights).T)
