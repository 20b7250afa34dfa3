"""Hall's condition for one set of tasks when people's hours differ, in CP-SAT."""

from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from app.solvers.training.arrays import Whole

_MOST_COMBINATIONS = 200_000
_MOST_COVERS = 150
_SCALE = 10_000
weighted = cp_model.LinearExpr.weighted_sum


@dataclass(frozen=True)
class Holders:
    """The people who know a task of the set, per level of hours, the longest first."""

    levels: Whole
    counts: list[Any]
    fewest: Whole
    most: Whole


def require_hours(model: cp_model.CpModel, holders: Holders, absences: int, units: int) -> None:
    """The holders, less the longest-working absent ones, have this many units of hours."""
    covers = _minimal_covers(holders, absences, units)
    if covers is None:
        _by_last_absent(model, holders, absences, units)
        return
    # A choice among the minimal covers that suffice gives the LP the exact convex hull.
    chosen = [model.new_bool_var(f"holders per level: {cover}") for cover in covers.tolist()]
    model.add_exactly_one(chosen)
    for level in range(len(holders.levels)):
        at_least_as_long = sum(holders.counts[: level + 1])
        model.add(at_least_as_long >= weighted(chosen, covers[:, level].tolist()))


def _minimal_covers(holders: Holders, absences: int, units: int) -> Whole | None:
    """Per cover and level, how many work at least that long. None if the covers are too many."""
    enough_alone = absences + -(-units // holders.levels)
    sizes = np.minimum(holders.most - holders.fewest, enough_alone) + 1
    if prod(sizes.tolist()) > _MOST_COMBINATIONS or len(sizes) > 8:
        return None
    counts = np.indices(sizes).reshape(len(sizes), -1).T + holders.fewest
    steps = -np.diff(holders.levels, append=0)
    suffices = (np.maximum(counts.cumsum(axis=1) - absences, 0) @ steps >= units).reshape(sizes)
    least = suffices.copy()
    for level in range(len(sizes)):
        np.moveaxis(least, level, 0)[1:] &= ~np.moveaxis(suffices, level, 0)[:-1]
    covers: Whole = counts[least.ravel()].cumsum(axis=1)
    if len(covers) > 10 * _MOST_COVERS:
        return None
    covers = covers[(covers[:, None] >= covers).all(axis=2).sum(axis=1) == 1]
    return covers if len(covers) <= _MOST_COVERS else None


def _by_last_absent(model: cp_model.CpModel, holders: Holders, absences: int, units: int) -> None:
    """The hours left are the most, over t, of Σ min(hours, t) - absences · t.

    The best t is the hours of the last absent holder, who works no less than the last sure one.
    """
    levels = holders.levels
    counts = [model.new_int_var(0, most, f"holders of {most}") for most in holders.most.tolist()]
    for count, expression in zip(counts, holders.counts, strict=True):
        model.add(count == expression)
    last = np.searchsorted(holders.fewest.cumsum(), absences)
    options = [(np.minimum(levels, t), units + absences * t) for t in levels[: last + 1].tolist()]
    chosen = [model.new_bool_var(f"last absent at level {n}") for n in range(len(options))]
    model.add_bool_or(chosen)
    for flag, (coefficients, needed) in zip(chosen, options, strict=True):
        model.add(weighted(counts, coefficients.tolist()) >= needed).only_enforce_if(flag)
    # What all the options imply, for the sake of the LP.
    share = np.minimum(
        np.max([coefficients / needed for coefficients, needed in options], axis=0), 1
    )
    model.add(weighted(counts, np.ceil(share * _SCALE).astype(int).tolist()) >= _SCALE)
