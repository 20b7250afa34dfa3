"""The graph that recognises patterns: a node is the set of those that are under way."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from app.solvers.roster.rows.graph import Graph
from app.solvers.roster.rules.limit import Pattern


def matcher(terms: Sequence[tuple[Pattern, float]], days: int, options: int) -> Graph:
    """Each pattern's weight is on the arc that completes it."""
    starting, ending = [0] * days, [0] * days
    accepting: list[dict[int, int]] = [defaultdict(int) for _ in range(days)]
    for number, ((first, masks), _) in enumerate(terms):
        bit = 1 << number
        starting[first] |= bit
        ending[first + len(masks) - 1] |= bit
        for day, mask in enumerate(masks, first):
            accepting[day][mask] |= bit
    every_mask = list({mask for masks in accepting for mask in masks})
    examples: dict[tuple[int, ...], int] = {}
    alike = [
        examples.setdefault(tuple(mask >> option & 1 for mask in every_mask), option)
        for option in range(options)
    ]
    number_of = {option: kind for kind, option in enumerate(examples.values())}

    sums = {0: 0.0}

    def weight_of(done: int) -> float:
        if done not in sums:
            rest, sums[done] = done, 0.0
            while rest:
                sums[done] += terms[rest.bit_length() - 1][1]
                rest ^= 1 << rest.bit_length() - 1
        return sums[done]

    layers, heads, weights, nodes = [0, 1], [], [], {0: 0}
    for day in range(days):
        arcs = [
            sum(bits for mask, bits in accepting[day].items() if mask >> option & 1)
            for option in number_of
        ]
        following: dict[int, int] = {}
        for under_way in nodes:
            for accepted in arcs:
                matched = (under_way | starting[day]) & accepted
                done = matched & ending[day]
                weights.append(weight_of(done))
                heads.append(layers[-1] + following.setdefault(matched ^ done, len(following)))
        nodes = following
        layers.append(layers[-1] + len(nodes))
    shape = -1, len(number_of)
    return Graph(
        np.array(layers),
        np.array([number_of[option] for option in alike]),
        np.array(heads + [layers[-2]] * len(number_of), np.uint32).reshape(shape),
        np.array(weights + [0.0] * len(number_of), float).reshape(shape),
    )
