"""A fixed sample of demand and attendance, on which any head counts can be valued."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.sales import scenarios
from app.solvers.sales.network import Ints
from app.solvers.sales.simplex import Bases, allocate, prices
from app.solvers.sales.staffing.instance import Instance

_MOST_NUMBERS = 8_000_000


@dataclass(frozen=True)
class Sold:
    """Per situation, already weighted: a sum over a span's columns is its expectation."""

    sales: Floats
    served: Floats
    worth: Floats
    """Of one more person present, as groups by spans by situations."""


class Sample:
    """Equally many situations for each span of periods. Each remembers its last best basis."""

    def __init__(
        self, instance: Instance, spans: Sequence[Sequence[int]], seconds: float, stream: int
    ) -> None:
        self.network, self.absence_rate = instance.network, instance.absence_rate
        self.is_exact, rng = instance.is_certain, np.random.default_rng([instance.seed, stream])
        tasks, lengths = self.network.tasks, instance.book.period_lengths
        if self.is_exact:
            self.count = max(map(len, spans))
            self.demand = np.zeros((tasks, len(spans), self.count))
            self.weight = np.zeros((len(spans), self.count))
            for index, periods in enumerate(spans):
                self.demand[:, index, : len(periods)] = instance.mean_demand[list(periods)].T
                self.weight[index, : len(periods)] = lengths[list(periods)]
            self.luck = np.zeros((self.network.groups, len(spans), self.count))
        else:
            wanted = min(self.network.situations(seconds), _MOST_NUMBERS / self.network.effort)
            self.count = scenarios.sample_size(wanted / len(spans), 16, 8_192)
            laws = ([instance.demands[period] for period in periods] for periods in spans)
            drawn = [scenarios.draw_demand(periods, rng, self.count) for periods in laws]
            self.demand = np.stack([demand for demand, _ in drawn], axis=1)
            picks = zip(spans, (picked for _, picked in drawn), strict=True)
            self.weight = np.array([lengths[list(span)][at] * len(span) for span, at in picks])
            self.weight /= self.count
            luck = scenarios.draw_shares(rng, self.network.groups * len(spans), self.count)
            self.luck = luck.reshape(self.network.groups, len(spans), self.count)
        self.spans = np.arange(len(spans))
        self._bases: Bases | None = None

    def turnout(self, on_duty: Ints, spans: Ints) -> Floats:
        """Who comes, for head counts as groups by the given spans."""
        present, luck = np.zeros((*on_duty.shape, self.count)), self.luck[: len(on_duty), spans]
        for count in np.unique(on_duty[on_duty > 0]).tolist():
            cells = on_duty == count
            present[cells] = scenarios.turnout(count, self.absence_rate, luck[cells])
        return present

    def sell(self, present: Floats, spans: Ints) -> Sold:
        """The first call must be for all spans."""
        network, shape = self.network, (len(spans), self.count)
        present = np.broadcast_to(present, (network.groups, *shape))
        demand = self.demand[:, spans]
        if self._bases is None:
            usual = allocate(network, present.mean(axis=2), demand.mean(axis=2))
            self._bases = usual.bases.take(np.repeat(spans, self.count))
        columns = (spans[:, None] * self.count + np.arange(self.count)).ravel()
        present, demand = present.reshape(network.groups, -1), demand.reshape(network.tasks, -1)
        found = allocate(network, present, demand, self._bases.take(columns))
        self._bases.put(columns, found.bases)
        weight = self.weight[spans]
        return Sold(
            found.sales().reshape(shape) * weight,
            found.served().reshape(shape) * weight,
            network.worth(prices(network, found.bases)).reshape(-1, *shape) * weight,
        )

    def batch_totals(self, weighted: Floats) -> Floats:
        """What each batch alone makes of the expectation; one figure if nothing is random."""
        if self.is_exact:
            return np.asarray(weighted.sum(axis=-1, keepdims=True))
        return scenarios.batch_means(weighted) * self.count
