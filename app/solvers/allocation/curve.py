"""A task's worth as a function of its labour, and straight pieces that never lie below it."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from math import ceil, gcd

_TICKS = 63_000_000
"""Per person. Six decimals, thirds and sevenths are whole ticks; anything else is rounded up."""
_NEARBY = (0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 3, 5, 8)
"""People either side of a likely amount of labour, where the pieces should touch the curve."""


def _ticks(productivity: float) -> int:
    return max(1, ceil(productivity * _TICKS - 1e-7))


class Curve:
    """Labour is counted in steps: the largest amount that divides every productivity."""

    def __init__(
        self, rate: float, demand: float, squared: bool, heads: Mapping[float, int]
    ) -> None:
        """`heads` counts the people who could do the task, per productivity."""
        self.rate, self.demand, self.squared = rate, demand, squared
        self._ticks_per_step = gcd(*map(_ticks, heads)) or _TICKS
        self.step = self._ticks_per_step / _TICKS
        available = sum(self.steps(productivity) * count for productivity, count in heads.items())
        self._useful = min(available, ceil(demand / self.step)) if rate else 0
        self._touching: set[int] = set()
        # The last step may be a partial one, so it and its neighbour always have their own slope.
        self._touch(0, self._useful - 2, self._useful - 1)
        if squared:
            self._touch(*(self._useful * part // 16 for part in range(16)))

    def steps(self, productivity: float) -> int:
        return _ticks(productivity) // self._ticks_per_step

    def worth(self, labour: float) -> float:
        served = min(labour, self.demand)
        return self.rate * served * (2 * self.demand - served if self.squared else 1)

    def surplus(self, price: float, available: float) -> float:
        """The most that the worth can exceed the cost of labour bought at this price."""
        labour = self.demand if price < self.rate else 0.0
        if self.squared and self.rate:
            labour = max(0.0, self.demand - price / (2 * self.rate))
        labour = min(labour, available)
        return self.worth(labour) - price * labour

    def make_exact_at(self, steps: int) -> bool:
        """Make the pieces touch the curve there. False if they already did."""
        if not self.squared or steps >= self._useful or self._touching & {steps - 1, steps}:
            return False
        self._touch(steps)
        return True

    def focus(self, labour: float) -> None:
        if self.squared:
            offsets = (0, *_NEARBY, *(-offset for offset in _NEARBY))
            self._touch(*(int((labour + offset) / self.step) for offset in offsets))

    def pieces(self) -> dict[float, int]:
        """Length in steps per slope. Each step takes the slope of the nearest touching one.

        These are the secant cuts of the parabola: exact at both ends of a touching step and
        above it elsewhere. Slopes fall, so a maximiser fills the pieces in order by itself.
        """
        lengths: Counter[float] = Counter()
        touching = sorted(self._touching)
        for step in touching:
            lengths[self._slope(step)] += 1
        for left, right in pairwise(touching):
            half, odd = divmod(right - left - 1, 2)
            lengths[self._slope(left)] += half
            lengths[self._slope((left + right) // 2)] += odd
            lengths[self._slope(right)] += half
        return {slope: length for slope, length in lengths.items() if slope > 0 and length}

    def _slope(self, step: int) -> float:
        before = step * self.step
        served = min(self.step, self.demand - before)
        return self.rate * served * (2 * (self.demand - before) - served if self.squared else 1)

    def _touch(self, *steps: int) -> None:
        self._touching.update(step for step in steps if 0 <= step < self._useful)
