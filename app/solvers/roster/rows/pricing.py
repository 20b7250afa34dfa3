"""The cheapest row of one person, for any prices on (day, option).

Where all their rules are in the graph, it is one backward pass. The counts that would make the
graph too large are relaxed with Lagrange multipliers, and a beam search, guided by the relaxed
cost to the end, finds a row that keeps them.
"""

from typing import NamedTuple

import numpy as np

from app.solvers.compiled import Flags, Floats, Floats2, Floats3, Indexes2, Ints, Ints2, compiled
from app.solvers.roster.rows.graph import Graph


class Counts(NamedTuple):
    """The rules outside the graph. Each has a small graph of its own whose weights are summed."""

    days: Ints2
    """[count]: its first and its last day."""
    starts: Ints
    """[count]: its node on the first of them, in `heads` and `weights`."""
    heads: Indexes2
    """[node, option]"""
    weights: Floats2
    pieces: Floats3
    """[count, piece]: a least, a most, and the cost of each unit beyond them."""
    linear: Flags
    """[count]: whether it has one node a day, so that a multiplier on it is a price."""
    additive: Flags
    """[count]: whether its weights are simply costs."""
    offsets: Ints
    """[count]: added to a node of the graph (if linear) or of its own, gives a row of `ranges`."""
    ranges: Floats2
    """The least and the most that can still be added from a node on."""
    ends: Floats2
    """[count]: the least and the most that it can come to."""
    scales: Floats
    """[count]: the most that a day adds."""
    steepest: Floats2
    """[count]: the most that a unit can cost, below its range and above."""


class Priced(NamedTuple):
    row: Ints
    cost: float
    """With the prices. Infinite where no row below the cutoff was found."""
    bound: float
    steps: int


@compiled
def backward(graph: Graph, prices: Floats2, to_go: Floats) -> int:
    """Fills `to_go` with each node's least cost to the end. Returns the arcs visited."""
    days, kinds = len(prices), graph.heads.shape[1]
    cheapest, steps = np.empty(kinds), 0
    to_go[len(graph.heads) - 1] = 0.0
    for day in range(days - 1, -1, -1):
        for kind in range(kinds):
            cheapest[kind] = np.inf
        for option in range(prices.shape[1]):
            kind = graph.kinds[option]
            cheapest[kind] = min(cheapest[kind], prices[day, option])
        first, end = np.uint64(graph.layers[day]), np.uint64(graph.layers[day + 1])
        for node in range(first, end):
            to_go[node] = np.inf
        for column in range(np.uint64(kinds)):
            price = cheapest[column]
            if price < np.inf:
                for node in range(first, end):
                    cost = price + graph.weights[node, column] + to_go[graph.heads[node, column]]
                    to_go[node] = cost if cost < to_go[node] else to_go[node]
                steps += int(end - first)
    return steps + 4 * prices.size


@compiled
def reach(graph: Graph, allowed: Floats2, first: int, sizes: Floats2) -> Floats2:
    """For the nodes of the days from `first` on, and one more: the least and the most that `sizes`
    [day, option] can still add. Options with an infinite entry in `allowed` are left out."""
    start, last = graph.layers[first], first + len(sizes)
    ranges = np.zeros((graph.layers[last + 1] - start, 2))
    for day in range(last - 1, first - 1, -1):
        for node in range(graph.layers[day], graph.layers[day + 1]):
            low, high = 1e15, -1e15
            for option in range(allowed.shape[1]):
                if allowed[day, option] + graph.weights[node, graph.kinds[option]] < np.inf:
                    head = np.int64(graph.heads[node, graph.kinds[option]]) - start
                    low = min(low, sizes[day - first, option] + ranges[head, 0])
                    high = max(high, sizes[day - first, option] + ranges[head, 1])
            ranges[node - start, 0], ranges[node - start, 1] = low, high
    return ranges


@compiled
def _charge(counts: Counts, count: int, total: float) -> float:
    cost = 0.0
    for piece in range(counts.pieces.shape[1]):
        beyond = max(counts.pieces[count, piece, 0] - total, total - counts.pieces[count, piece, 1])
        if beyond > 1e-7:
            cost += beyond * counts.pieces[count, piece, 2]
    return cost


@compiled
def row_cost(graph: Graph, counts: Counts, prices: Floats2, row: Ints, totals: Floats) -> float:
    """Also fills in the total of each count."""
    cost, node = 0.0, 0
    for day in range(len(row)):
        cost += prices[day, row[day]] + graph.weights[node, graph.kinds[row[day]]]
        node = int(graph.heads[node, graph.kinds[row[day]]])
    for count in range(len(counts.starts)):
        node, totals[count] = counts.starts[count], 0.0
        for day in range(counts.days[count, 0], counts.days[count, 1] + 1):
            totals[count] += counts.weights[node, row[day]]
            node = int(counts.heads[node, row[day]])
        cost += totals[count] if counts.additive[count] else _charge(counts, count, totals[count])
    return cost


@compiled
def _aim(counts: Counts, count: int, multiplier: float, low: float, high: float) -> float:
    """The total from low to high at which its charge, less the multiplier on it, is least."""
    aim, least = low, _charge(counts, count, low) - multiplier * low
    for corner in range(2 * counts.pieces.shape[1]):
        total = min(max(counts.pieces[count, corner // 2, corner % 2], low), high)
        value = _charge(counts, count, total) - multiplier * total
        if value < least:
            aim, least = total, value
    return high if _charge(counts, count, high) - multiplier * high < least else aim


@compiled
def _relax(
    graph: Graph, counts: Counts, prices: Floats2, multipliers: Floats, to_go: Floats, aims: Floats2
) -> Priced:
    """The best row and the bound with the counts relaxed. `aims` gets each count's best total,
    and its part of the bound."""
    priced, bound = prices.copy(), 0.0
    for count in range(len(counts.starts)):
        first, start, multiplier = counts.days[count, 0], counts.starts[count], multipliers[count]
        if multiplier:
            for day in range(first, counts.days[count, 1] + 1):
                for option in range(prices.shape[1]):
                    priced[day, option] += multiplier * counts.weights[start + day - first, option]
        low, high = counts.ends[count, 0], counts.ends[count, 1]
        aim = aims[count, 0] = _aim(counts, count, multiplier, low, high)
        aims[count, 1] = low if counts.additive[count] else _charge(counts, count, aim)
        aims[count, 1] -= multiplier * aim if multiplier else 0.0
        bound += aims[count, 1]
    steps = backward(graph, priced, to_go)
    row, node = np.zeros(len(prices), np.int64), 0
    for day in range(len(prices)):
        least = np.inf
        for option in range(prices.shape[1]):
            kind = graph.kinds[option]
            cost = priced[day, option] + graph.weights[node, kind] + to_go[graph.heads[node, kind]]
            if cost < least:
                least, row[day] = cost, option
        node = int(graph.heads[node, graph.kinds[row[day]]])
    return Priced(row, np.inf, bound + to_go[0], steps + 2 * prices.size * len(counts.starts))


@compiled
def _beam(
    graph: Graph,
    counts: Counts,
    prices: Floats2,
    multipliers: Floats,
    to_go: Floats,
    aims: Floats2,
    binding: Flags,
    cutoff: float,
    width: int,
) -> Priced:
    """Labels that agree on the node and the `binding` counts are merged; `width` go on each day."""
    (days, options), many = prices.shape, len(counts.starts)
    room = width * options
    # Two generations of labels: node of the graph, cost so far, and each count's node and total.
    nodes, costs = np.zeros((2, width), np.int64), np.zeros((2, width))
    states, totals = np.zeros((2, width, many), np.int64), np.zeros((2, width, many))
    moves = np.zeros((days, width), np.int64)
    offers, values, keys = np.empty(room, np.int64), np.empty(room), np.empty(room, np.int64)
    table, active = np.empty(4 * room, np.int64), np.empty(many, np.int64)
    alive, steps, lost = 1, 0, cutoff
    for day in range(days):
        now, then = day % 2, 1 - day % 2
        open_counts, ahead = 0, 0.0
        for count in range(many):
            if day < counts.days[count, 0]:
                ahead += aims[count, 1]
            elif day <= counts.days[count, 1]:
                active[open_counts] = count
                open_counts += 1
            if day == counts.days[count, 0]:
                for label in range(alive):
                    states[now, label, count], totals[now, label, count] = counts.starts[count], 0.0
        found, size = 0, 2 * alive * options + 1
        for slot in range(size):
            table[slot] = -1
        for label in range(alive):
            for option in range(options):
                arc = nodes[now, label], graph.kinds[option]
                head = np.int64(graph.heads[arc])
                value = costs[now, label] + prices[day, option] + graph.weights[arc]
                value += to_go[head] + ahead
                if value == np.inf:
                    continue
                key, merges = head, False
                for index in range(open_counts):
                    count = active[index]
                    own = states[now, label, count], option
                    total, state = (
                        totals[now, label, count] + counts.weights[own],
                        counts.heads[own],
                    )
                    if day == counts.days[count, 1]:
                        value += total if counts.additive[count] else _charge(counts, count, total)
                        continue
                    at = counts.offsets[count] + (head if counts.linear[count] else np.int64(state))
                    if counts.additive[count]:
                        value += total + counts.ranges[at, 0]
                        key = key * 1_000_003 + np.int64(state)
                        continue
                    low, high = total + counts.ranges[at, 0], total + counts.ranges[at, 1]
                    final = min(max(aims[count, 0], low), high)
                    value += _charge(counts, count, final) - multipliers[count] * (final - total)
                    if binding[count]:
                        key = (key * 1_000_003 + np.int64(state)) * 10_007 + int(total)
                    else:
                        merges = True
                steps += 8 + 8 * open_counts
                if not value < cutoff:
                    continue
                slot = (key & 0xFFFFFFFFFFFF) % size
                while table[slot] >= 0 and keys[table[slot]] != key:
                    slot = (slot + 1) % size
                if table[slot] < 0:
                    table[slot], keys[found], values[found] = found, key, np.inf
                    found += 1
                if merges:
                    lost = min(lost, max(value, values[table[slot]]))
                if value < values[table[slot]]:
                    values[table[slot]], offers[table[slot]] = value, label * options + option
        if not found:
            return Priced(np.zeros(days, np.int64), np.inf, lost, steps)
        limit = np.inf
        if found > width:  # the value below which at most `width` lie, by bisection
            below, limit = np.inf, -np.inf
            for offer in range(found):
                below, limit = min(below, values[offer]), max(limit, values[offer])
            for _ in range(12):
                middle, within = (below + limit) / 2, 0
                for offer in range(found):
                    within += values[offer] <= middle
                below, limit = (below, middle) if within >= width else (middle, limit)
            lost = min(lost, below)
            steps += 8 * found
        alive = 0
        for sure in (True, False):
            for offer in range(found):
                clearly = found <= width or values[offer] <= below
                if clearly != sure or values[offer] > limit or alive == width:
                    continue
                label, option = offers[offer] // options, offers[offer] % options
                arc = nodes[now, label], graph.kinds[option]
                nodes[then, alive], moves[day, alive] = graph.heads[arc], offers[offer]
                cost = costs[now, label] + prices[day, option] + graph.weights[arc]
                for index in range(open_counts):
                    count = active[index]
                    own = states[now, label, count], option
                    total = totals[now, label, count] + counts.weights[own]
                    states[then, alive, count], totals[then, alive, count] = (
                        counts.heads[own],
                        total,
                    )
                    if day == counts.days[count, 1]:
                        cost += total if counts.additive[count] else _charge(counts, count, total)
                costs[then, alive] = cost
                alive += 1
    row, label = np.zeros(days, np.int64), 0
    for day in range(days - 1, -1, -1):
        label, row[day] = moves[day, label] // options, moves[day, label] % options
    return Priced(row, costs[days % 2, 0], min(lost, costs[days % 2, 0]), steps)


@compiled
def best_row(
    graph: Graph,
    counts: Counts,
    prices: Floats2,
    multipliers: Floats,
    cutoff: float,
    rounds: int,
    width: int,
) -> Priced:
    """`multipliers` are improved by subgradient steps, and serve as the next call's start."""
    many = len(counts.starts)
    to_go, kept = np.empty(len(graph.heads)), np.empty(len(graph.heads))
    aims, kept_aims = np.zeros((many, 2)), np.zeros((many, 2))
    trial, totals, slopes = multipliers.copy(), np.zeros(many), np.zeros(many)
    binding, ends = np.zeros(many, np.bool_), counts.ends
    row, cost, bound, steps, pace = np.zeros(len(prices), np.int64), np.inf, -np.inf, 0, 1.0
    for _ in range(rounds):
        relaxed = _relax(graph, counts, prices, trial, to_go, aims)
        steps += relaxed.steps
        if relaxed.bound == np.inf:
            return Priced(row, np.inf, np.inf, steps)
        real = row_cost(graph, counts, prices, relaxed.row, totals)
        if real < min(cost, cutoff):
            row, cost = relaxed.row, real
        if relaxed.bound > bound:
            bound, to_go, kept, aims, kept_aims = relaxed.bound, kept, to_go, kept_aims, aims
            for count in range(many):
                multipliers[count] = trial[count]
        else:
            pace /= 2
        if bound >= min(cost, cutoff) - 1e-13 * abs(bound):
            return Priced(row, cost, bound, steps)
        length = 0.0
        for count in range(many):
            # Of the best totals, the one nearest to the row's own gives the shortest subgradient.
            lean, low, high = 1e-9 * (1 + abs(trial[count])), ends[count, 0], ends[count, 1]
            nearest = max(totals[count], _aim(counts, count, trial[count] - lean, low, high))
            nearest = min(nearest, _aim(counts, count, trial[count] + lean, low, high))
            binding[count] |= nearest != totals[count] or trial[count] != 0
            slope = totals[count] - nearest if counts.linear[count] else 0.0
            slopes[count] = slope / counts.scales[count] ** 2
            length += slope * slopes[count]
        if not length:
            break
        above = min(cost, cutoff) - relaxed.bound
        step = pace * (above if above < np.inf else 0.1 * abs(relaxed.bound) + 1e-3) / length
        for count in range(many):
            moved = trial[count] + step * slopes[count]
            moved = min(max(moved, -counts.steepest[count, 0]), counts.steepest[count, 1])
            trial[count] = 0.0 if moved * trial[count] < 0 else moved
    top = min(cost, cutoff)
    beam = _beam(graph, counts, prices, multipliers, kept, kept_aims, binding, top, width)
    if beam.cost < cost:
        row, cost = beam.row, beam.cost
    return Priced(row, cost, max(bound, beam.bound), steps + beam.steps)
