"""A fixed sample of demand and attendance, on which any head counts can be valued."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints
from app.solvers.recourse import Allocation
from app.solvers.sales import estimates
from app.solvers.sales.staffing.instance import Instance
from app.solvers.scenarios import turnout

_MOST_NUMBERS = 8_000_000


@dataclass(frozen=True)
class Sold:
    """Spans by situations, already weighted: a sum over a span's row is its expectation."""

    sales: Floats
    served: Floats
    weight: Floats
    allocation: Allocation

    def worth(self, share: Floats | float = 1.0) -> Floats:
        """Of one more person who comes for this share of the time, as groups by spans."""
        worth = self.allocation.worth.reshape(*self.weight.shape, -1)
        return np.asarray(np.einsum("scg,sc->gs", worth, self.weight * share))


class Sample:
    """Equally many situations for each span of periods."""

    def __init__(
        self, instance: Instance, spans: Sequence[Sequence[int]], seconds: float, stream: int
    ) -> None:
        """Valuing all spans once takes about this many seconds."""
        self.skills, self.absence_rate = instance.skills, instance.absence_rate
        self.is_exact, self.spans = instance.is_certain, np.arange(len(spans))
        groups, lengths = self.skills.groups, instance.book.period_lengths
        if self.is_exact:
            self.count = max(map(len, spans))
            self.demand = np.zeros((len(spans), self.count, self.skills.tasks))
            self.weight = np.zeros((len(spans), self.count))
            for index, periods in enumerate(spans):
                self.demand[index, : len(periods)] = instance.mean_demand[list(periods)]
                self.weight[index, : len(periods)] = lengths[list(periods)]
            self.luck = np.zeros((len(spans), self.count, groups))
        else:
            wanted = min(self.skills.cases(seconds), _MOST_NUMBERS / self.skills.numbers_per_case)
            sampler = estimates.batched_sampler(
                instance.seed, stream, wanted / len(spans), 16, 8192
            )
            self.count = sampler.count
            drawn = [sampler.demand_across(instance.forecast, periods) for periods in spans]
            self.demand = np.array([demand for demand, _ in drawn])
            picks = zip(spans, (picked for _, picked in drawn), strict=True)
            self.weight = np.array([lengths[at] * len(span) / self.count for span, at in picks])
            self.luck = sampler.luck(groups, self.spans)
        # A share served is steadier than an amount, and is exactly 1 where nothing is short.
        asked = (self.demand.sum(axis=2) * self.weight).sum(axis=1)
        expected = [instance.mean_demand[list(s)].sum(axis=1) @ lengths[list(s)] for s in spans]
        self._to_expected = expected / np.where(asked > 0, asked, 1)

    def turnout(self, on_duty: Ints, spans: Ints) -> Floats:
        """Who comes, as spans by situations by groups, for head counts as groups by spans."""
        present = np.zeros((len(spans), self.count, len(on_duty)))
        for count in np.unique(on_duty[on_duty > 0]).tolist():
            groups, rows = np.nonzero(on_duty == count)
            luck = self.luck[spans[rows], :, groups]
            present[rows, :, groups] = turnout(count, self.absence_rate, luck)
        return present

    def sell(self, on_duty: Ints, spans: Ints) -> Sold:
        """Under real attendance."""
        present = self.turnout(on_duty, spans).reshape(-1, self.skills.groups)
        demand = self.demand[spans].reshape(-1, self.skills.tasks)
        return self._sold(self.skills.allocate(present, demand), spans)

    def sell_relaxed(self, on_duty: Floats, share: Floats | float) -> Sold:
        """In all spans, if everyone comes for this share of the time, and may divide it."""
        present = on_duty.T[:, None] * np.broadcast_to(share, self.weight.shape)[..., None]
        cases = (each.reshape(self.weight.size, -1) for each in (present, self.demand))
        return self._sold(self.skills.shared.allocate(*cases), self.spans)

    def _sold(self, found: Allocation, spans: Ints) -> Sold:
        weight = self.weight[spans]
        sales = np.einsum("ct,t->c", found.served, self.skills.revenue).reshape(weight.shape)
        served = found.served.sum(axis=1).reshape(weight.shape) * self._to_expected[spans, None]
        return Sold(sales * weight, served * weight, weight, found)

    def batch_totals(self, weighted: Floats) -> Floats:
        """What each batch alone makes of the expectation; one figure if nothing is random."""
        if self.is_exact:
            return np.asarray(weighted.sum(axis=-1, keepdims=True))
        return estimates.batch_means(weighted) * self.count


class Remembered:
    """A sample that values each span's head counts once."""

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self.spans_valued = 0
        self._known: dict[tuple[int, bytes], Floats] = {}

    def totals(self, on_duty: Ints) -> Floats:
        """Sales and demand served, each as spans by batches."""
        keys = [(span, counts.tobytes()) for span, counts in enumerate(on_duty.T)]
        new = np.flatnonzero([key not in self._known for key in keys])
        if len(new):
            sold = self.sample.sell(on_duty[:, new], new)
            totals = self.sample.batch_totals(np.stack([sold.sales, sold.served], axis=1))
            self._known.update(zip((keys[span] for span in new), totals, strict=True))
            self.spans_valued += len(new)
        return np.stack([self._known[key] for key in keys], axis=1)
