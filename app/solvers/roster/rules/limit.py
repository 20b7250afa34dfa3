"""The one shape in which work rules are stated: a limit on how often patterns occur in a row.

A row gives a person one option each day: 0 for off, or 1 + the shift. Without a calendar each
period is a day with one shift.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

OFF = 1
"""A set of options is a bit mask. This one holds only the day off."""


class Pattern(NamedTuple):
    """It occurs where, from day `first` on, each day's option is in that day's set."""

    first: int
    options: tuple[int, ...]

    def occurs(self, row: Sequence[int]) -> bool:
        return all(mask >> row[day] & 1 for day, mask in enumerate(self.options, self.first))


class Limit(NamedTuple):
    """Bounds on the sum of the `sizes` of the patterns that occur. By default none may."""

    rule: str
    text: str
    """What is required, worded to follow the person's name."""
    patterns: tuple[Pattern, ...]
    least: int = 0
    most: float = 0
    sizes: tuple[int, ...] | None = None
    penalty: float = inf
    """The cost of each unit beyond the bounds."""

    @property
    def terms(self) -> list[tuple[Pattern, int]]:
        return list(zip(self.patterns, self.sizes or (1,) * len(self.patterns), strict=True))

    @property
    def is_ban(self) -> bool:
        """Then each pattern that occurs has its own cost, and nothing needs counting."""
        return self.least == self.most == 0

    def cost(self, row: Sequence[int]) -> float:
        total = sum(size for pattern, size in self.terms if pattern.occurs(row))
        beyond = max(self.least - total, total - self.most, 0)
        return beyond and beyond * self.penalty
