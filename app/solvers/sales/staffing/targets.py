"""What a team must reach, and the gauge that tells how far a plan gets.

A measure is demand served, or one queue's calls answered in time. Both are counted like demand in
the result: people times length. A row is a measure summed over some periods.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse, special

from app.problems.sales.groups import Floats
from app.problems.sales.staffing import StaffingProblem, Target
from app.solvers.compiled import Flags3, Ints
from app.solvers.sales.calls import CallSample
from app.solvers.sales.staffing.instance import Instance, Plan, Seat
from app.solvers.sales.staffing.sample import Remembered, Sample

SERVED = 0
_CAUTION = 1.65
"""Standard errors by which a simulated level must pass its target: 95% confidence."""


class Rows:
    def __init__(self, problem: StaffingProblem, instance: Instance) -> None:
        periods, lengths = np.arange(problem.periods), instance.book.period_lengths
        self.has_queues = problem.goal == "service"
        self.queues = [t for t, task in enumerate(problem.tasks) if task.queue and self.has_queues]
        self._names = [None, *(problem.tasks[task].name for task in self.queues)]
        windows = [periods // problem.served_window]
        windows += [periods * (problem.interval or 0) // 1440] * len(self.queues)
        keys = np.column_stack(windows) * len(windows) + np.arange(len(windows))
        distinct, row_of = np.unique(keys, return_inverse=True)
        self.of: Ints = row_of.reshape(keys.shape)
        """Periods by measures."""
        self._to_rows = sparse.csr_array(
            (np.ones(keys.size), (self.of.ravel(), np.arange(keys.size)))
        )
        self.measure: Ints = distinct % len(windows)
        shares = [task.queue.target for task in problem.tasks if task.queue and self.has_queues]
        self.share = np.array([problem.min_served or 0, *shares])[self.measure]
        self._demand = instance.mean_demand * lengths[:, None]
        self.total = self._asked(self._demand)

    def add_up(self, amounts: Floats) -> Floats:
        """From periods by measures, and any further axes, to rows."""
        sums = self._to_rows @ amounts.reshape(self.of.size, -1)
        return np.asarray(sums.reshape(-1, *amounts.shape[2:]))

    def need(self, instance: Instance) -> Floats:
        """Where demand that no tour or skill reaches puts a target out of reach, the same share
        of the rest is asked for."""
        worked = instance.book.stretch_of >= 0
        known = instance.skills.productivity[instance.room_on_duty > 0].any(axis=0)
        within, need = self._asked(self._demand * np.outer(worked, known)), self.share * self.total
        return np.asarray(np.where(need <= within * (1 + 1e-9), need, self.share * within))

    def describe(self, reading: "Reading") -> list[Target]:
        targets = []
        for row in np.flatnonzero(self.total * self.share):
            periods = np.flatnonzero(self.of[:, self.measure[row]] == row)
            targets.append(
                Target(
                    task=self._names[self.measure[row]],
                    first=periods[0],
                    end=periods[-1] + 1,
                    target=self.share[row],
                    reached=min(reading.reached[row] / self.total[row], 1),
                    margin=reading.margin[row] / self.total[row],
                )
            )
        return targets

    def _asked(self, demand: Floats) -> Floats:
        return self.add_up(np.column_stack([demand.sum(axis=1), demand[:, self.queues]]))


@dataclass(frozen=True)
class Reading:
    sales: Floats
    """Per period; 0 where the team sells nothing."""
    amounts: Floats
    """Periods by measures."""
    reached: Floats
    """Per row, as are the rest."""
    margin: Floats
    reserve: Floats
    """By how much `reached` must pass the need."""


class Gauge:
    """Every plan meets the same demand, calls and absences."""

    def __init__(
        self, problem: StaffingProblem, instance: Instance, rows: Rows, seconds: float, stream: int
    ) -> None:
        """A reading takes about this many seconds."""
        self.instance, self.rows, self._sells = instance, rows, problem.sells
        self._reads_sample = problem.min_served is not None
        periods = [[period] for period in range(problem.periods)]
        self.sample = Remembered(Sample(instance, periods, seconds, stream))
        self._calls, self._simulations = None, 0
        if rows.has_queues:
            people = int(3 * instance.mean_demand.sum(axis=1).max())
            self._calls = CallSample.draw(problem, instance.forecast, people, seconds, stream)
        self._identities: dict[tuple[Seat | None, int], int] = {(None, 0): 0}
        self._readings: dict[frozenset[tuple[Seat, int]], Reading] = {}
        self._latest: tuple[Plan, Ints, Flags3] | None = None

    @property
    def effort(self) -> float:
        """Spent so far, in readings made from scratch."""
        return self._simulations + self.sample.spans_valued / len(self.rows.of)

    def read(self, plan: Plan) -> Reading:
        key = frozenset(plan.items())
        if key not in self._readings:
            self._readings[key] = self.read_changed(plan, 0, 0)
        return self._readings[key]

    def read_changed(self, plan: Plan, group: int, change: int) -> Reading:
        """With one more (1) or one fewer (-1) of the group in every period."""
        rows, on_duty = self.rows, self.instance.by_period(plan)
        on_duty[group] = np.maximum(on_duty[group] + change, 0)
        sales, amounts = np.zeros(len(rows.of)), np.zeros(rows.of.shape)
        margin, reserve = np.zeros((2, len(rows.share)))
        if self._reads_sample:
            sold, served = self.sample.totals(on_duty)
            batches = np.zeros((*rows.of.shape, served.shape[1]))
            batches[:, SERVED] = served
            sales, amounts = sold.mean(axis=1) * self._sells, batches.mean(axis=2)
            margin += _spread(rows.add_up(batches))[1]
        if self._calls:
            in_time, offered = np.zeros((2, *rows.of.shape, self._calls.sampler.count))
            found = self._calls.simulate(*self._agents(plan, group, change))
            in_time[:, 1:] = found.in_time.transpose(1, 2, 0)
            offered[:, 1:] = found.offered.transpose(1, 2, 0)
            self._simulations += 1
            calls = rows.add_up(offered).mean(axis=1)
            per_call = np.divide(rows.total, calls, out=np.zeros_like(calls), where=calls > 0)
            amounts += in_time.mean(axis=2) * per_call[rows.of]
            # Calls so rare that none was drawn count as answered.
            unseen = ((calls == 0) & (rows.measure != SERVED))[rows.of]
            amounts += unseen * (rows.total / np.bincount(rows.of.ravel()))[rows.of]
            in_time, offered = rows.add_up(in_time), rows.add_up(offered)
            level = in_time.mean(axis=1) / np.maximum(calls, 1e-9)
            error, reach = _spread((in_time - level[:, None] * offered) * per_call[:, None])
            margin, reserve = margin + reach, _CAUTION * error
        return Reading(sales, amounts, rows.add_up(amounts), margin, reserve)

    def _agents(self, plan: Plan, group: int, change: int) -> tuple[Floats, Flags3]:
        assert self._calls
        book, periods = self.instance.book, len(self.rows.of)
        if self._latest is None or self._latest[0] != plan:
            people = [(seat, copy) for seat in sorted(plan) for copy in range(plan[seat])]
            duty = book.works([tour for (_, tour), _ in people]).astype(float)
            known = self._identities
            identities = np.array([known.setdefault(one, len(known)) for one in people], np.int64)
            groups = np.array([seat[0] for seat, _ in people], np.int64)
            self._latest = plan, groups, self._calls.at_work(duty, identities)
        _, groups, at_work = self._latest
        if change > 0:
            extra = self._calls.at_work(np.ones((1, periods)), np.zeros(1, np.int64))
            groups, at_work = np.append(groups, group), np.concatenate([at_work, extra], axis=2)
        elif change < 0:
            own, at_work = groups == group, at_work.copy()
            at_work[..., own] &= at_work[..., own].cumsum(axis=2) > 1
        return self.instance.skills.productivity[groups], at_work


def _spread(batches: Floats) -> tuple[Floats, Floats]:
    """The standard error of each row's mean, and half the width of its 95% interval."""
    count = batches.shape[1]
    if count == 1:
        return np.zeros(len(batches)), np.zeros(len(batches))
    error = batches.std(axis=1, ddof=1) / np.sqrt(count)
    return error, error * special.stdtrit(count - 1, 0.975)
