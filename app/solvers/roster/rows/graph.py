"""Layered graphs in which a path is a row, and the ways to combine and shrink them."""

from typing import NamedTuple

import numpy as np

from app.solvers.compiled import Floats2, Indexes2, Ints, Ints2, compiled


class Graph(NamedTuple):
    """A node is what must be remembered of the days so far. Paths run from first to last."""

    layers: Ints
    """[day]: its first node. Two more entries enclose the end."""
    kinds: Ints
    """[option]: its arc at every node. Options that no rule tells apart share one."""
    heads: Indexes2
    """[node, kind]: where the arc leads."""
    weights: Floats2
    """[node, kind]: its cost, or what it adds to a count. Infinite for an arc that is not there."""


def free_graph(days: int, options: int) -> Graph:
    heads = np.minimum(np.arange(1, days + 2), days).astype(np.uint32)[:, None]
    return Graph(np.arange(days + 2), np.zeros(options, int), heads, np.zeros((days + 1, 1)))


def product(one: Graph, other: Graph, most_arcs: int) -> Graph | None:
    """The rows that both allow, at both their costs. None if it would have too many arcs."""
    numbers: dict[tuple[int, int], int] = {}
    pairs = zip(one.kinds.tolist(), other.kinds.tolist(), strict=True)
    kinds = np.array([numbers.setdefault(pair, len(numbers)) for pair in pairs])
    most_nodes = int(np.diff(one.layers) @ np.diff(other.layers))
    room = min(most_nodes, 2 * most_arcs // len(numbers))
    graph = _product(one, other, kinds, np.array(list(numbers)), max(room, len(one.layers)))
    return _within(graph, most_arcs)


def counted(counter: Graph, pieces: Floats2, most_arcs: int) -> Graph | None:
    """The graph that remembers the sum of the counter's whole weights, and charges for it.

    Each of the pieces is a least, a most and the cost of a unit beyond them.
    """
    widest = int(np.maximum.reduceat(counter.weights.max(axis=1), counter.layers[:-1]).sum()) + 1
    room = min(widest * len(counter.heads), 4 * most_arcs // counter.heads.shape[1])
    return _within(_counted(counter, pieces, widest, max(room, len(counter.layers))), most_arcs)


def _within(graph: Graph, most_arcs: int) -> Graph | None:
    if not graph.layers[-1]:
        return None
    graph = reduced(graph)
    return graph if graph.heads.size <= most_arcs else None


@compiled
def _product(one: Graph, other: Graph, kinds: Ints, pairs: Ints2, room: int) -> Graph:
    """Without room it leaves the last entry of `layers` at 0."""
    days = len(one.layers) - 2
    layers = np.zeros(days + 2, np.int64)
    heads = np.zeros((room, len(pairs)), np.uint32)
    weights = np.empty((room, len(pairs)))
    parts = np.zeros((room, 2), np.int64)
    count = 1
    for day in range(days):
        layers[day + 1] = count
        width = other.layers[day + 2] - other.layers[day + 1]
        seen = np.zeros((one.layers[day + 2] - one.layers[day + 1]) * width, np.int32)
        for node in range(layers[day], layers[day + 1]):
            for kind in range(len(pairs)):
                first, second = (parts[node, 0], pairs[kind, 0]), (parts[node, 1], pairs[kind, 1])
                weights[node, kind] = one.weights[first] + other.weights[second]
                if weights[node, kind] == np.inf:
                    continue
                left, right = np.int64(one.heads[first]), np.int64(other.heads[second])
                key = (left - one.layers[day + 1]) * width + right - other.layers[day + 1]
                if not seen[key]:
                    if count == room:
                        return Graph(layers, kinds, heads, weights)
                    seen[key], parts[count, 0], parts[count, 1] = count, left, right
                    count += 1
                heads[node, kind] = seen[key]
    layers[days + 1] = count
    return Graph(layers, kinds, heads, weights)


@compiled
def _counted(counter: Graph, pieces: Floats2, widest: int, room: int) -> Graph:
    """Without room it leaves the last entry of `layers` at 0."""
    days, kinds = len(counter.layers) - 2, counter.heads.shape[1]
    top = 0.0  # beyond it every further unit costs the same, and is charged at once
    slope = 0.0
    for least, most, penalty in pieces:
        top = max(top, least if most == np.inf else most)
        slope += 0.0 if most == np.inf else penalty
    top = min(top, widest - 1)
    layers = np.zeros(days + 2, np.int64)
    heads = np.zeros((room, kinds), np.uint32)
    weights = np.zeros((room, kinds))
    parts = np.zeros((room, 2), np.int64)
    count = 1
    for day in range(days):
        layers[day + 1] = count
        first = counter.layers[day + 1]
        seen = np.zeros((counter.layers[day + 2] - first, int(top) + 1), np.int32)
        for node in range(layers[day], layers[day + 1]):
            for kind in range(kinds):
                total = parts[node, 1] + counter.weights[parts[node, 0], kind]
                cost = (total - top) * slope if total > top else 0.0
                total = min(total, top)
                if day == days - 1:
                    for least, most, penalty in pieces:
                        if not least <= total <= most:
                            cost += penalty * max(least - total, total - most)
                    total = 0.0
                weights[node, kind] = cost
                if cost == np.inf:
                    continue
                head = np.int64(counter.heads[parts[node, 0], kind])
                if not seen[head - first, int(total)]:
                    if count == room:
                        return Graph(layers, counter.kinds, heads, weights)
                    seen[head - first, int(total)] = count
                    parts[count, 0], parts[count, 1] = head, int(total)
                    count += 1
                heads[node, kind] = seen[head - first, int(total)]
    layers[days + 1] = count
    return Graph(layers, counter.kinds, heads, weights)


@compiled
def reduced(graph: Graph) -> Graph:
    """Without dead ends, and with one node for all that have the same future.

    Costs are pushed towards the start, so that futures which differ by a constant are the same.
    Every day keeps a node, also where no row is left.
    """
    days, kinds = len(graph.layers) - 2, graph.heads.shape[1]
    room = graph.layers[days + 1] + days + 1
    heads, weights = np.zeros((room, kinds), np.int64), np.zeros((room, kinds))
    pushed = np.zeros(room)  # by old node: the least cost from it to the end
    merged = np.zeros(room, np.int64)  # by old node: its new number, counted from the end
    ends = np.zeros(days + 2, np.int64)
    count = ends[days] = 1
    for day in range(days - 1, -1, -1):
        size = 4 * (graph.layers[day + 1] - graph.layers[day]) + 1
        table = np.zeros(size, np.int64)
        for node in range(graph.layers[day], graph.layers[day + 1]):
            least = np.inf
            for kind in range(kinds):
                weights[count, kind] = graph.weights[node, kind] + pushed[graph.heads[node, kind]]
                least = min(least, weights[count, kind])
            pushed[node] = least
            if least == np.inf:
                continue
            key = 0
            for kind in range(kinds):
                there = weights[count, kind] < np.inf
                weights[count, kind] -= least if day else 0.0
                heads[count, kind] = merged[graph.heads[node, kind]] if there else 0
                share = int(min(weights[count, kind], 1e9) * 1000.0 + 0.37)
                key = (key * 1_000_003 + heads[count, kind] * 7919 + share) & 0xFFFFFFFFFF
            slot = key % size
            while table[slot]:
                same = True
                for kind in range(kinds):
                    ours, theirs = weights[count, kind], weights[table[slot], kind]
                    same &= heads[count, kind] == heads[table[slot], kind]
                    same &= ours == theirs or abs(ours - theirs) < 1e-12 * min(ours, theirs)
                if same:
                    break
                slot = (slot + 1) % size
            if not table[slot]:
                table[slot] = count
                count += 1
            merged[node] = table[slot]
        if count == ends[day + 1]:
            for kind in range(kinds):
                heads[count, kind], weights[count, kind] = 0, np.inf
            count += 1
        ends[day] = count
    layers = np.empty(days + 2, np.int64)
    for day in range(days + 2):
        layers[day] = count - ends[day]
    new = Graph(layers, graph.kinds, np.empty((count, kinds), np.uint32), np.empty((count, kinds)))
    for node in range(count):
        for kind in range(kinds):
            new.heads[node, kind] = count - 1 - heads[count - 1 - node, kind]
            new.weights[node, kind] = weights[count - 1 - node, kind]
    return new
