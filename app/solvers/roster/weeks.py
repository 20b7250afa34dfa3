"""Every way to work one week under one person's rules, so that the best is found by looking."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from app.problems.roster.requirements import Limit, Requirement, TimeOff
from app.solvers.roster.arrays import Floats

_MOST_PARTIAL, _MOST_LISTED = 40_000, 12_000


def is_settled_within(requirement: Requirement, week: slice) -> bool:
    """Whether it must hold, and depends on this week alone."""
    binds = not isinstance(requirement, Limit) or requirement.penalty is None
    return binds and all(week.start <= period < week.stop for period in requirement.periods)


def valid_weeks(requirements: Iterable[Requirement], week: slice) -> Floats | None:
    """[way, period of the week], as 0 and 1. None where there are too many ways, or none."""

    def moved(periods: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(period - week.start for period in periods)

    # Without their dates, most weeks of most people have the same rules.
    settled = [r for r in requirements if is_settled_within(r, week)]
    limits = (
        replace(r, text="", periods=moved(r.periods)) for r in settled if isinstance(r, Limit)
    )
    spells = (tuple(map(moved, r.spells)) for r in settled if isinstance(r, TimeOff))
    return _listed(frozenset(limits), frozenset(spells), (week.stop - week.start) // 7)


@lru_cache(maxsize=256)
def _listed(
    limits: frozenset[Limit], time_off: frozenset[tuple[tuple[int, ...], ...]], shifts: int
) -> Floats | None:
    sizes = np.zeros((7 * shifts, len(limits)), np.float32)
    for column, limit in enumerate(limits):
        sizes[list(limit.periods), column] = limit.sizes or 1
    ways = np.zeros((1, 0), np.float32)
    day = np.eye(shifts + 1, shifts, -1, dtype=np.float32)
    for _ in range(7):
        if len(ways) * len(day) > _MOST_PARTIAL:
            return None
        ways = np.hstack([np.repeat(ways, len(day), axis=0), np.tile(day, (len(ways), 1))])
        ways = ways[(ways @ sizes[: ways.shape[1]] <= [limit.most for limit in limits]).all(axis=1)]
    kept = (ways @ sizes >= [limit.least for limit in limits]).all(axis=1)
    for spells in time_off:
        kept &= np.any([~ways[:, list(spell)].any(axis=1) for spell in spells], axis=0)
    return ways[kept] if 0 < kept.sum() <= _MOST_LISTED else None
