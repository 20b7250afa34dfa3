"""Expected sales worked out again, without a solver, to hold a stated figure against.

Sales are the least, over prices between 0 and each task's revenue, of what the people present
are worth at those prices plus what is left of the revenue of all demand (the LP's dual).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import special

from app.checks.chance import draw, stated_mean
from app.problems.base import CheckFailed
from app.problems.demand import Demand, NegativeBinomial, Normal, Poisson
from app.problems.sales.groups import Floats

WHOLE_PEOPLE = "What whole people serve, but for a range from a greedy allocation to shared time."
_MOST_PRICES = 500
_MOST_TERMS = 3e8
_MOST_LISTED = 100_000
_DRAWS = 4_000


class Period(NamedTuple):
    people: Floats
    """Scheduled, per group."""
    demands: Sequence[Demand]
    length: float = 1


@dataclass(frozen=True)
class Audit:
    productivity: Floats
    """Groups by tasks."""
    revenue: Floats
    absence_rate: float
    sharing: bool = True
    """Whole people sell between what a greedy allocation does and what shared time would."""

    def require(
        self,
        stated: float,
        standard_error: float | None,
        periods: Sequence[Period],
        at_most: bool = False,
    ) -> None:
        """Hold stated sales against what these periods sell together.

        The standard error is None for a figure that claims to be exact. `at_most` is for one
        that an allocation made for other revenues gave.
        """
        counted = [self._counted(period, _MOST_TERMS / len(periods)) for period in periods]
        low = high = sum(sales for sales in counted if sales is not None)
        rest = [period for period, sales in zip(periods, counted, strict=True) if sales is None]
        if rest:
            least, most = self._sampled_range(rest)
            low, high = low + least, high + most
        slack = 8 * (standard_error or 0) + 1e-6 * max(high, self.revenue.max())
        if standard_error is not None or rest:
            # A sample can miss a rare outcome altogether, and then shows no spread.
            share = 0.1 if standard_error == 0 else 0.003
            slack += share * sum(self._ceiling(p.people) * p.length for p in periods)
        if not (0 if at_most else low - slack) <= stated <= high + slack:
            raise CheckFailed(f"Expected sales are {low} to {high}, not {stated}.")

    def at_prices(self, prices: Floats, present: Floats, demand: Floats) -> Floats:
        """An upper bound on sales for each situation (rows) at each list of prices (columns)."""
        return present @ self._worth(prices).T + demand @ (self.revenue - prices).T

    def _worth(self, prices: Floats) -> Floats:
        return np.array([(self.productivity * row).max(axis=1, initial=0) for row in prices])

    def _ceiling(self, people: Floats) -> float:
        return float(people @ self._worth(self.revenue[None])[0])

    @cached_property
    def _all_prices(self) -> Floats | None:
        """Every corner: a price is 0, the revenue, or leaves a group torn between two tasks."""
        tasks = range(len(self.revenue))
        ties = {
            (known, other, row[known] / row[other])
            for row in self.productivity
            for known, other in product(np.flatnonzero(row).tolist(), repeat=2)
        }
        lists: set[tuple[float, ...]] = {(-1.0,) * len(tasks)}
        for _ in tasks:
            longer = set()
            for prices in lists:
                options = [(task, end) for task in tasks for end in (0, self.revenue[task])]
                options += [(b, prices[a] * ratio) for a, b, ratio in ties if prices[a] > 0]
                for task, price in options:
                    if prices[task] < 0 and price <= self.revenue[task]:
                        longer.add((*prices[:task], float(f"{price:.12g}"), *prices[task + 1 :]))
                if len(longer) > 4 * _MOST_PRICES:
                    return None
            lists = longer
        return np.array(sorted(lists)) if len(lists) <= _MOST_PRICES else None

    def _counted(self, period: Period, terms: float) -> float | None:
        people, demands, length = period
        if not people.any() or all(demand == 0 for demand in demands):
            return 0
        prices, most = self._all_prices, np.ceil(people @ self.productivity)
        is_continuous = any(isinstance(d, Normal) and d.sd > 0 for d in demands)
        if prices is None or is_continuous or not self.sharing:
            return None
        sizes = np.log1p(people).sum(), np.log1p(most).sum()
        if sum(sizes) > math.log(terms / len(prices)) or max(sizes) > math.log(_MOST_LISTED):
            return None
        present, turnout = _joint([_attendance(int(n), self.absence_rate) for n in people])
        demand, chance = _joint([_capped(d, int(n)) for d, n in zip(demands, most, strict=True)])
        worth, left = present @ self._worth(prices).T, demand @ (self.revenue - prices).T
        sales = 0.0
        for rows in np.array_split(np.arange(len(present)), 1 + len(present) * len(left) // 50_000):
            sums = (np.add.outer(a, b) for a, b in zip(worth[rows].T, left.T, strict=True))
            sales += turnout[rows] @ reduce(np.minimum, sums) @ chance
        return sales * length

    def _sampled_range(self, periods: Sequence[Period]) -> tuple[float, float]:
        """From the sales of one possible allocation to those that no allocation can pass."""
        rng, count = np.random.default_rng(0), max(2, _DRAWS // len(periods))
        scheduled = np.repeat([p.people for p in periods], count, axis=0).astype(np.int64)
        present = rng.binomial(scheduled, 1 - self.absence_rate).astype(float)
        demand = np.hstack([[draw(d, rng, count) for d in p.demands] for p in periods]).T
        demand = np.minimum(demand, present @ self.productivity)
        prices = self._all_prices
        if prices is None:
            most = np.minimum(demand @ self.revenue, present @ self._worth(self.revenue[None])[0])
        else:
            most = self.at_prices(prices, present, demand).min(axis=1)
        least = most if self.sharing and prices is not None else self._first_come(present, demand)
        lengths = np.repeat([period.length for period in periods], count)
        least, most = least * lengths, most * lengths
        spread = 8 * max(least.std(), most.std()) / math.sqrt(len(most))
        return (least.mean() - spread) * len(periods), (most.mean() + spread) * len(periods)

    def _first_come(self, present: Floats, demand: Floats) -> Floats:
        free, waiting = present.T.copy(), demand.T.copy()
        for group, task in zip(*np.nonzero(self.productivity), strict=True):
            done = np.minimum(free[group] * self.productivity[group, task], waiting[task])
            people = done / self.productivity[group, task]
            free[group] -= people if self.sharing else np.minimum(np.ceil(people), free[group])
            waiting[task] -= done
        return np.asarray((demand - waiting.T) @ self.revenue)


def _joint(laws: Sequence[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    values = np.array(list(product(*(values for values, _ in laws))), dtype=float)
    chances = [math.prod(each) for each in product(*(chances for _, chances in laws))]
    return values, np.array(chances)


def _attendance(people: int, absence_rate: float) -> tuple[Floats, Floats]:
    counts = np.arange(people + 1)
    return counts.astype(float), np.diff(special.bdtr(counts, people, 1 - absence_rate), prepend=0)


def _capped(demand: Demand, most: int) -> tuple[Floats, Floats]:
    counts = np.arange(most + 1.0)
    if isinstance(demand, Poisson):
        up_to = special.pdtr(counts[:-1], demand.mean)
    elif isinstance(demand, NegativeBinomial) and demand.mean > 0:
        size, success = _shape(demand)
        up_to = special.betainc(size, counts[:-1] + 1, success)
    else:
        return np.array([min(stated_mean(demand), most)]), np.ones(1)
    return counts, np.diff(up_to, prepend=0, append=1)


def _shape(demand: NegativeBinomial) -> tuple[float, float]:
    return demand.mean**2 / (demand.sd**2 - demand.mean), demand.mean / demand.sd**2
