"""What a plan sells by the exact measure: over every outcome, or on one shared fresh sample."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.problems.sales.groups import Floats
from app.problems.sales.staffing import PeriodSales, Target
from app.solvers.sales import measures
from app.solvers.sales.period import Staffed
from app.solvers.sales.staffing.instance import Instance, Plan
from app.solvers.sales.staffing.sample import Remembered, Sample
from app.solvers.sales.staffing.targets import Gauge
from app.solvers.stop import Stop


@dataclass(frozen=True)
class Valued:
    plan: Plan
    schedule: list[PeriodSales]
    total: PeriodSales
    contributions: Floats
    """By each batch of the sample, or the one exact figure."""
    targets: list[Target]
    sampled: bool


@dataclass(frozen=True)
class Valuer:
    instance: Instance
    seconds: float
    """For one plan."""
    gauge: Gauge | None = None
    """Where there are targets, all figures are this gauge's."""

    def value(self, plan: Plan, count_for: float = 0) -> Valued:
        """`count_for` allows more seconds for going through every outcome."""
        instance, gauge = self.instance, self.gauge
        counted = None if gauge else self._count(plan, max(self.seconds, count_for))
        by_batch = self._sample.totals(instance.by_period(plan)) if counted is None else counted
        sales, served = by_batch.mean(axis=2)
        lengths = instance.book.period_lengths
        demand = instance.mean_demand.sum(axis=1) * lengths
        possible = instance.mean_demand @ instance.skills.revenue * lengths * instance.sells
        costs = instance.wages @ instance.by_period(plan) * lengths
        for (_, tour), count in plan.items():
            if periods := instance.book.periods(tour):
                costs[periods] += count * instance.book.cost(tour, 0) / len(periods)
        rows = np.array([demand, np.minimum(served, demand), possible, np.minimum(sales, possible)])
        cost = instance.cost(plan)
        return Valued(
            plan,
            [_figures(row, paid) for row, paid in zip(rows.T, costs, strict=True)],
            _figures(rows.sum(axis=1), cost),
            by_batch[0].sum(axis=0) * instance.sells - cost,
            gauge.rows.describe(gauge.read(plan)) if gauge else [],
            sampled=by_batch.shape[2] > 1 or bool(gauge and gauge.rows.has_queues),
        )

    def _count(self, plan: Plan, seconds: float) -> Floats | None:
        instance, done = self.instance, []
        stop = Stop(3 * seconds + 1)
        for people, demands in zip(instance.by_period(plan).T, instance.demands, strict=True):
            period = Staffed(instance.skills, people, instance.absence_rate, demands)
            outcome = measures.counted(period, seconds / len(instance.demands), stop)
            if outcome is None:
                return None
            done.append(outcome.completions.sum(axis=0))
        work = np.array(done) * instance.book.period_lengths[:, None]
        return np.array([work @ instance.skills.revenue, work.sum(axis=1)])[..., None]

    @cached_property
    def _sample(self) -> Remembered:
        if self.gauge:
            return self.gauge.sample
        periods = [[period] for period in range(len(self.instance.demands))]
        return Remembered(Sample(self.instance, periods, self.seconds / 4, stream=1))


def _figures(row: Floats, cost: float) -> PeriodSales:
    demand, served, possible, sales = row
    return PeriodSales(
        demand=demand,
        served=served,
        share_served=served / demand if demand else 1,
        sales=sales,
        lost_sales=possible - sales,
        cost=cost,
        contribution=sales - cost,
    )
