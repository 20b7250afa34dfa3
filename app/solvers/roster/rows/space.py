"""The rows that one person's rules allow, compiled from their limits."""

from collections import defaultdict
from collections.abc import Sequence
from math import inf

import numpy as np

from app.solvers.compiled import Floats, Floats2, Ints
from app.solvers.roster.rows import graph as graphs
from app.solvers.roster.rows.counts import Count, Terms, packed
from app.solvers.roster.rows.graph import Graph
from app.solvers.roster.rows.matching import matcher
from app.solvers.roster.rows.pricing import Priced, best_row, row_cost
from app.solvers.roster.rules.limit import Limit, Pattern

_MOST_ARCS = 100_000
"""In one person's graph. Beyond about this, a relaxed count and a beam are the quicker way."""
_MOST_ARCS_IN_ALL = 10_000_000
_STEPS_PER_ARC_BUILT = 25
_SUBGRADIENT_ROUNDS = 3
BEAM = 24

_Part = tuple[Count, ...]
"""What one rule adds to the graph: all of it, or none."""


class RowSpace:
    def __init__(self, prices: Floats2, graph: Graph, loose: Sequence[tuple[Count, Graph]]) -> None:
        self.prices = prices
        """[day, option]: what the rules charge for that alone."""
        self.graph = graph
        self.counts = packed(loose, graph, prices)

    def cost(self, row: Ints) -> float:
        """Infinite if it breaks a rule."""
        return row_cost(self.graph, self.counts, self.prices, row, self.new_multipliers())

    def new_multipliers(self) -> Floats:
        return np.zeros(len(self.counts.starts))

    def best(
        self, prices: Floats2, multipliers: Floats, cutoff: float = inf, width: int = BEAM
    ) -> Priced:
        """The row that costs least with these further prices, if that is below the cutoff."""
        return best_row(
            self.graph,
            self.counts,
            self.prices + prices,
            multipliers,
            cutoff,
            _SUBGRADIENT_ROUNDS if cutoff < inf else 4 * _SUBGRADIENT_ROUNDS,
            width,
        )


class Compiler:
    """People share the graph of the rules that they have in common."""

    def __init__(self, days: int, options: int, people: int) -> None:
        self._days, self._options = days, options
        self._most_arcs = min(_MOST_ARCS * max(days, 28) // 28, _MOST_ARCS_IN_ALL // people)
        self._matchers: dict[Terms, Graph] = {}
        self._parts: dict[_Part, Graph | None] = {}
        self._products: dict[tuple[int, int], Graph | None] = {}
        self._free = graphs.free_graph(days, options)
        self.steps = 0

    def compile(self, rules: Sequence[Sequence[Limit]]) -> RowSpace:
        prices = np.zeros((self._days, self._options))
        parts = [part for limits in rules for part in self._parts_of(limits, prices)]
        graph, loose = self._free, []
        for part in sorted(parts, key=_precedence):
            own = self._graph_of(part)
            larger = None if own is None else self._product(graph, own)
            if larger is None:
                loose += [(count, self._matcher(count.terms)) for count in part]
            else:
                graph = larger
        return RowSpace(prices, graph, loose)

    def _parts_of(self, limits: Sequence[Limit], prices: Floats2) -> list[_Part]:
        """Bans on a single day go into `prices` instead."""
        bans: list[tuple[Pattern, float]] = []
        sums: dict[object, list[Limit]] = defaultdict(list)
        for limit in limits:
            if not limit.is_ban:
                sums[limit.patterns, limit.sizes].append(limit)
                continue
            for pattern, size in limit.terms:
                if len(pattern.options) > 1:
                    bans.append((pattern, size * limit.penalty))
                else:
                    banned = [o for o in range(self._options) if pattern.options[0] >> o & 1]
                    prices[pattern.first, banned] += size * limit.penalty
        counts = tuple(count for count in map(Count.of, sums.values()) if count.pieces)
        return [part for part in ((Count(tuple(bans), None),) if bans else (), counts) if part]

    def _matcher(self, terms: Terms) -> Graph:
        if (found := self._matchers.get(terms)) is None:
            found = self._matchers[terms] = matcher(terms, self._days, self._options)
        return found

    def _graph_of(self, part: _Part) -> Graph | None:
        if part not in self._parts:
            whole: Graph | None = self._free
            for count in part:
                own: Graph | None = self._matcher(count.terms)
                if own and count.pieces:
                    own = graphs.counted(own, np.array(count.pieces, float), self._most_arcs)
                elif own:
                    own = graphs.reduced(own)
                whole = own and whole and self._product(whole, own, keep=False)
                if whole is None:
                    break
            self._parts[part] = whole
        return self._parts[part]

    def _product(self, one: Graph, other: Graph, keep: bool = True) -> Graph | None:
        if one is self._free:
            return other
        key = id(one), id(other)
        if keep and key in self._products:
            return self._products[key]
        found = graphs.product(one, other, self._most_arcs)
        self.steps += _STEPS_PER_ARC_BUILT * (found.heads.size if found else self._most_arcs)
        if keep:
            self._products[key] = found
        return found


def _precedence(part: _Part) -> tuple[int, int]:
    """First what a multiplier cannot stand in for; of the rest, the short and the widest counts."""
    if part[0].pieces is None:
        return 0, 0
    if not part[0].is_linear or len(part) > 1:
        return 1, len(part[0].days)
    return 2, -sum(mask.bit_count() for pattern, _ in part[0].terms for mask in pattern.options)
