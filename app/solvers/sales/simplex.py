"""The allocation LP for thousands of situations at once, by a dual simplex method in NumPy.

Attendance and demand are only the LP's right-hand side, so a basis that was best for one
situation is a valid start for any other and is mostly a few pivots from the end. A call to an LP
library costs more than those pivots. Every array has one column per situation.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from app.problems.base import CheckFailed
from app.problems.sales.groups import Floats
from app.solvers.sales.network import Ints, Network

_LEAST_PIVOT = 1e-11
_CACHE_NUMBERS = 150_000


@dataclass
class Bases:
    """Each source has one `key` arc, which takes what its other arcs leave. One more arc per
    task is `free`, so only a tasks-by-tasks inverse is kept (generalised upper bounding)."""

    key: Ints
    free: Ints
    inverse: Floats
    """How each free arc's flow moves with each task's demand."""
    margin: Floats
    """The profit on one more unit of each task's demand; last comes idleness, at 0."""

    def __len__(self) -> int:
        return int(self.key.shape[1])

    @property
    def arrays(self) -> tuple[Ints, Ints, Floats, Floats]:
        return self.key, self.free, self.inverse, self.margin

    def take(self, columns: Ints) -> "Bases":
        key, free, inverse, margin = self.arrays
        return Bases(
            key.take(columns, -1),
            free.take(columns, -1),
            inverse.take(columns, -1),
            margin.take(columns, -1),
        )

    def put(self, columns: Ints, others: "Bases") -> None:
        for mine, theirs in zip(self.arrays, others.arrays, strict=True):
            mine[..., columns] = theirs

    def widened(self, network: Network) -> "Bases":
        """The bases for a network with more groups at its end, each on its best arc."""
        keys = [self.key]
        for source in range(len(self.key), network.groups + 1):
            arcs = np.flatnonzero(network.source == source)
            cost = network.rate[arcs, None] * self.margin[network.task[arcs]]
            keys.append(arcs[(network.profit[arcs, None] - cost).argmax(axis=0)][None])
        return Bases(np.vstack(keys), self.free, self.inverse, self.margin)


def first_basis(network: Network) -> Bases:
    """Everyone on their best-paid task: right when demand has no end."""
    tasks = network.tasks
    inverse = np.eye(tasks, tasks + 1)[:, :, None]
    lost = Bases(np.array([[tasks]]), np.arange(tasks)[:, None], inverse, np.zeros((tasks + 1, 1)))
    return lost.widened(network)


@dataclass(frozen=True)
class Allocations:
    """The flow on the basic arcs, in people: first the free arcs, then the keys."""

    network: Network
    bases: Bases
    flow: Floats

    @property
    def arcs(self) -> Ints:
        return np.vstack([self.bases.free, self.bases.key])

    def sales(self) -> Floats:
        return np.asarray((self.network.earning[self.arcs] * self.flow).sum(axis=0))

    def served(self) -> Floats:
        return np.asarray((self.network.output[self.arcs] * self.flow).sum(axis=0))

    def completions(self) -> Floats:
        """Groups by tasks, summed over the situations."""
        net = self.network
        done = np.zeros((net.groups + 1, net.tasks + 1))
        flow = np.bincount(self.arcs.ravel(), self.flow.ravel(), len(net.rate))
        done[net.source, net.task] = np.maximum(flow, 0) * net.output
        return done[1:, :-1]


def prices(network: Network, bases: Bases) -> Floats:
    """What one more unit of work on each task earns, without the tie-break."""
    keys = np.take_along_axis(bases.key, network.source[bases.free], axis=0)
    gains = network.earning[bases.free] - network.earning[keys]
    margin = np.einsum("in,ijn->jn", gains, bases.inverse[:, :-1])
    revenue = network.revenue[:, None]
    return np.asarray(np.clip(revenue - margin, 0, revenue))


def allocate(
    network: Network, present: Floats, demand: Floats, start: Bases | None = None
) -> Allocations:
    """The best allocation for each column. `start`, one basis per column, is changed in place."""
    count = present.shape[1]
    if start is None and count > 1:
        usual = allocate(network, present.mean(1, keepdims=True), demand.mean(1, keepdims=True))
        start = usual.bases.take(np.zeros(count, dtype=np.int64))
    bases = start or first_basis(network)
    # Demand far beyond reach changes no decision, but would drown the rest in rounding.
    demand = np.minimum(demand, network.productivity.T @ present + 1)
    flow = np.empty((network.tasks + network.groups + 1, count))
    width = max(16, _CACHE_NUMBERS // network.effort)
    for first in range(0, count, width):
        columns = np.arange(first, min(first + width, count))
        _settle(network, bases, present, demand, flow, columns)
    return Allocations(network, bases, flow)


def _settle(
    network: Network, bases: Bases, present: Floats, demand: Floats, flow: Floats, columns: Ints
) -> None:
    """Pivot these columns until no flow is negative, setting each aside as it gets there."""
    live, present, demand = bases.take(columns), present[:, columns], demand[:, columns]
    noise = 1e-11 * (1 + present.sum(axis=0))
    for _ in range(200 + 20 * len(network.rate)):
        found = flows(network, live, present, demand)
        settled = found.min(axis=0) >= -noise
        # Settled columns are carried along until it pays to copy the others.
        if settled.sum() * 5 >= len(settled):
            done, rest = np.flatnonzero(settled), np.flatnonzero(~settled)
            flow[:, columns[done]] = found[:, done]
            bases.put(columns[done], live.take(done))
            if not len(rest):
                return
            live, columns, noise = live.take(rest), columns[rest], noise[rest]
            present, demand, found = (a.take(rest, 1) for a in (present, demand, found))
            settled = settled[rest]
        pivot(network, live, found.argmin(axis=0), ~settled)
    raise CheckFailed("The allocation did not settle: productivities lie too far apart.")


def flows(network: Network, bases: Bases, present: Floats, demand: Floats) -> Floats:
    """The flows that the bases give, negative where one does not suit its situation."""
    keys = bases.key[1:]
    load = _sums(network.task[keys], present * network.rate[keys], network.tasks + 1)
    free = np.einsum("ijn,jn->in", bases.inverse[:, :-1], demand - load[:-1])
    keyed = -_sums(network.source[bases.free], free, network.groups + 1)
    keyed[0] = 0
    keyed[1:] += present
    return np.vstack([free, keyed])


def pivot(network: Network, bases: Bases, leaving: Ints, wanted: NDArray[np.bool_]) -> None:
    """Where wanted, replace the arc in row `leaving` of the flows, keeping the prices valid."""
    each = np.arange(len(bases))
    source = leaving - network.tasks
    is_key = source >= 0
    siblings = network.source[bases.free] == source
    slot = np.where(is_key, siblings.argmax(axis=0), leaving)
    weights = -1.0 * siblings
    weights[slot, each] = np.where(is_key, weights[slot, each], 1)
    row = np.einsum("in,ijn->jn", weights, bases.inverse)

    key_rate, key_task = network.rate[bases.key], network.task[bases.key] * len(each) + each
    key_effect = key_rate * row.take(key_task)
    key_effect[np.maximum(source, 0), each] -= is_key
    key_profit = network.profit[bases.key] - key_rate * bases.margin.take(key_task)
    rate = network.rate[:, None]
    lift = key_effect[network.source] - rate * row[network.task]
    loss = rate * bases.margin[network.task]
    loss += key_profit[network.source]
    loss -= network.profit[:, None]
    np.maximum(loss, 1e-100, out=loss)
    lift *= lift > _LEAST_PIVOT
    entering = (lift / loss).argmax(axis=0)

    lifted = lift[entering, each]
    moves = wanted & (lifted > 0)
    row *= moves / -np.where(moves, lifted, 1)
    replaced = bases.key[network.source[entering], each]
    effect = network.rate[entering] * bases.inverse[:, network.task[entering], each]
    effect -= network.rate[replaced] * bases.inverse[:, network.task[replaced], each]
    bases.margin -= loss[entering, each] * row
    bases.inverse -= effect[:, None] * row
    moved, rekeyed = each[moves], each[moves & is_key]
    bases.inverse[slot[moved], :, moved] = row[:, moved].T
    bases.key[source[rekeyed], rekeyed] = bases.free[slot[rekeyed], rekeyed]
    bases.free[slot[moved], moved] = entering[moved]


def _sums(rows: Ints, values: Floats, height: int) -> Floats:
    """Add each value to its row, within its own column."""
    width = rows.shape[1]
    cells = (rows * width + np.arange(width)).ravel()
    sums = np.bincount(cells, values.ravel(), height * width).astype(float, copy=False)
    return sums.reshape(height, width)
