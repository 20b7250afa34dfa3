"""The few shapes in which work rules are stated, and what it means to keep each."""

from collections.abc import Set
from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Stated:
    rule: str
    text: str
    """What is required, worded to follow the person's name."""
    periods: tuple[int, ...]
    """The periods that it is about."""


@dataclass(frozen=True)
class Limit(Stated):
    """Bounds on how many of the periods are worked, or on the sum of their `sizes`."""

    least: int = 0
    most: float = inf
    sizes: tuple[int, ...] | None = None
    penalty: float | None = None
    """The cost of each unit beyond the bounds. Without one, the bounds must hold."""

    def cost(self, worked: Set[int]) -> float:
        sizes = self.sizes or (1,) * len(self.periods)
        total = sum(size for p, size in zip(self.periods, sizes, strict=True) if p in worked)
        beyond = max(self.least - total, total - self.most, 0)
        return beyond and beyond * (inf if self.penalty is None else self.penalty)


@dataclass(frozen=True)
class Choice(Stated):
    """Of the periods, exactly those of one option are worked, at that option's cost."""

    options: dict[frozenset[int], float]

    def cost(self, worked: Set[int]) -> float:
        return self.options.get(frozenset(worked).intersection(self.periods), inf)


@dataclass(frozen=True)
class TimeOff(Stated):
    """At least one of the spells has no work in it."""

    spells: tuple[tuple[int, ...], ...]

    def cost(self, worked: Set[int]) -> float:
        return 0 if any(worked.isdisjoint(spell) for spell in self.spells) else inf


Requirement = Limit | Choice | TimeOff
"""Of one person. Its cost is infinite where it is broken."""


@dataclass(frozen=True)
class Cover:
    """Of the team: at least `least` of these people, by position, are on duty in the period."""

    task: str
    text: str
    period: int
    people: tuple[int, ...]
    least: int
