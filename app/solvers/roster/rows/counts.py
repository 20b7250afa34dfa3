"""A sum over a row and what it costs, and packing such counts for the pricing."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd, inf

import numpy as np

from app.solvers.compiled import Floats2
from app.solvers.roster.rows.graph import Graph
from app.solvers.roster.rows.pricing import Counts, reach
from app.solvers.roster.rules.limit import Limit, Pattern

Terms = tuple[tuple[Pattern, float], ...]
Piece = tuple[float, float, float]
"""A least, a most, and the cost of each unit beyond them."""


@dataclass(frozen=True)
class Count:
    terms: Terms
    pieces: tuple[Piece, ...] | None
    """None where the terms' weights are themselves the costs."""

    @classmethod
    def of(cls, limits: Sequence[Limit]) -> "Count":
        """Limits on one sum, in the largest unit that divides its sizes."""
        terms = limits[0].terms
        unit = gcd(*(size for _, size in terms)) or 1
        most_possible = sum(size for _, size in terms)
        pieces: list[Piece] = []
        for limit in limits:
            # A bound between two totals is missed by part of a unit: it becomes one on each side.
            whole, part = divmod(limit.least, unit)
            sides = [(whole, inf, unit - part), (whole + 1, inf, part)]
            if limit.most < most_possible:
                whole, part = divmod(int(limit.most), unit)
                sides += [(0, whole, unit - part), (0, whole + 1, part)]
            pieces += [
                (least, most, share * limit.penalty)
                for least, most, share in sides
                if share and (least, most) != (0, inf)
            ]
        return cls(tuple((pattern, size // unit) for pattern, size in terms), tuple(pieces))

    @property
    def days(self) -> range:
        first = min((pattern.first for pattern, _ in self.terms), default=0)
        return range(first, max((p.first + len(p.options) for p, _ in self.terms), default=1))

    @property
    def is_linear(self) -> bool:
        return self.pieces is not None and all(len(p.options) == 1 for p, _ in self.terms)


def packed(loose: Sequence[tuple[Count, Graph]], graph: Graph, prices: Floats2) -> Counts:
    """Each count comes with the graph that matches its terms."""
    many, options = len(loose), prices.shape[1]
    most_pieces = max((len(count.pieces or ()) for count, _ in loose), default=0)
    pieces = np.tile([0, inf, 0], (many, most_pieces, 1))
    days, starts, offsets = np.zeros((many, 2), int), np.zeros(many, int), np.zeros(many, int)
    ends, scales = np.zeros((many, 2)), np.ones(many)
    heads, weights = [np.zeros((0, options), int)], [np.zeros((0, options))]
    ranges = [np.zeros((0, 2))]
    for index, (count, own) in enumerate(loose):
        span = count.days
        first, end = own.layers[span.start], own.layers[span.stop]
        days[index], starts[index] = (span.start, span[-1]), sum(map(len, heads))
        heads.append(own.heads[first:end, own.kinds].astype(int) - first + starts[index])
        weights.append(own.weights[first:end, own.kinds])
        if count.is_linear:
            found = reach(graph, prices, span.start, np.ascontiguousarray(weights[-1]))
            origin, entering = graph.layers[span.start], np.diff(graph.layers)[span.start]
            scales[index] = max(weights[-1].max(), 1)
        else:
            found, origin, entering = _own_reach(own, span), starts[index], 1
        offsets[index] = sum(map(len, ranges)) - origin
        ends[index] = found[:entering, 0].min(), found[:entering, 1].max()
        ranges.append(found)
        pieces[index, : len(count.pieces or ())] = np.reshape(count.pieces or (), (-1, 3))
    penalties = pieces[:, :, 2]
    below, above = pieces[:, :, 0] > 0, pieces[:, :, 1] < inf
    return Counts(
        days=days,
        starts=starts,
        heads=np.ascontiguousarray(np.concatenate(heads), np.uint32),
        weights=np.ascontiguousarray(np.concatenate(weights)),
        pieces=pieces,
        linear=np.array([count.is_linear for count, _ in loose], bool),
        additive=np.array([count.pieces is None for count, _ in loose], bool),
        offsets=offsets,
        ranges=np.concatenate(ranges),
        ends=ends,
        scales=scales,
        steepest=np.column_stack([np.where(side, penalties, 0).sum(1) for side in (below, above)]),
    )


def _own_reach(own: Graph, span: range) -> Floats2:
    ranges = np.zeros((len(own.heads), 2))
    for day in reversed(span):
        nodes = slice(own.layers[day], own.layers[day + 1])
        ahead = own.weights[nodes, :, None] + ranges[own.heads[nodes]]
        ranges[nodes] = np.column_stack([ahead[..., 0].min(axis=1), ahead[..., 1].max(axis=1)])
    return ranges[own.layers[span.start] : own.layers[span.stop] + 1]
