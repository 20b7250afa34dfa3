"""What a plan sells by the exact measure: over every outcome, or on one shared fresh sample."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.problems.sales.groups import Floats
from app.problems.sales.staffing import PeriodSales
from app.solvers.sales import measures
from app.solvers.sales.period import Staffed
from app.solvers.sales.staffing.instance import Instance, Plan
from app.solvers.sales.staffing.sample import Sample
from app.solvers.stop import Stop


@dataclass(frozen=True)
class Valued:
    plan: Plan
    schedule: list[PeriodSales]
    total: PeriodSales
    contributions: Floats
    """By each batch of the sample, or the one exact figure."""

    @property
    def sampled(self) -> bool:
        return len(self.contributions) > 1


@dataclass(frozen=True)
class Valuer:
    instance: Instance
    seconds: float
    """For one plan."""

    def value(self, plan: Plan, count_for: float = 0) -> Valued:
        """`count_for` allows more seconds for going through every outcome."""
        instance = self.instance
        sales, served, totals = self._count(plan, max(self.seconds, count_for)) or self._draw(plan)
        lengths = instance.book.period_lengths
        demand = instance.mean_demand.sum(axis=1) * lengths
        possible = instance.mean_demand @ instance.network.revenue * lengths
        costs = instance.wages @ instance.by_period(plan) * lengths
        for (_, tour), count in plan.items():
            if periods := instance.book.periods(tour):
                costs[periods] += count * instance.book.cost(tour, 0) / len(periods)
        rows = np.array([demand, np.minimum(served, demand), possible, np.minimum(sales, possible)])
        cost = instance.cost(plan)
        schedule = [_figures(row, paid) for row, paid in zip(rows.T, costs, strict=True)]
        return Valued(plan, schedule, _figures(rows.sum(axis=1), cost), totals - cost)

    def _count(self, plan: Plan, seconds: float) -> tuple[Floats, Floats, Floats] | None:
        instance, done = self.instance, []
        stop = Stop(3 * seconds + 1)
        for people, demands in zip(instance.by_period(plan).T, instance.demands, strict=True):
            period = Staffed(instance.network, people, instance.absence_rate, demands)
            outcome = measures.counted(period, seconds / len(instance.demands), stop)
            if outcome is None:
                return None
            done.append(outcome.completions.sum(axis=0))
        work = np.array(done) * instance.book.period_lengths[:, None]
        sales = work @ instance.network.revenue
        return sales, work.sum(axis=1), sales.sum(keepdims=True)

    def _draw(self, plan: Plan) -> tuple[Floats, Floats, Floats]:
        sample = self._sample
        sold = sample.sell(
            sample.turnout(self.instance.by_period(plan), sample.spans), sample.spans
        )
        totals = sample.batch_totals(sold.sales.sum(axis=0))
        return sold.sales.sum(axis=1), sold.served.sum(axis=1), totals

    @cached_property
    def _sample(self) -> Sample:
        periods = [[period] for period in range(len(self.instance.demands))]
        return Sample(self.instance, periods, self.seconds, stream=1)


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
