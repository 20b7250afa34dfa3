"""How a skill matrix fares on each of a list of mixes, with the absences that are worst for it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from app.problems.training.documents import CoverProblem
from app.problems.training.results import MixCover
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats
from app.solvers.training.cover import Cover, beyond_hours, covers_of
from app.solvers.training.findings import Findings
from app.solvers.training.mixes import ROUNDING, ListedMixes, as_rows
from app.solvers.training.search import search
from app.solvers.training.undone import Undone

_LISTABLE_TASKS = 16
_CELLS_AT_ONCE = 1_000_000


def mix_by_mix(
    problem: CoverProblem, skills: Flags, mixes: Sequence[Mapping[str, float]], stop: Stop
) -> list[MixCover]:
    if not mixes:
        return []
    covers, work = covers_of(problem), as_rows(problem, mixes)
    hours, proven = np.zeros((len(covers), len(work))), np.ones(len(work), dtype=bool)
    for done, cover in enumerate(covers):
        turn = stop.within(stop.remaining / (len(covers) - done))
        found, is_worst = _shortfalls(cover, skills[cover.people], cover.share * work, turn)
        hours[done] = found * (found > ROUNDING * cover.share * work.sum(axis=1))
        proven &= is_worst
    return [
        MixCover(
            shortfall=short.max(),
            crew=covers[short.argmax()].crew if short.any() else None,
            beyond_hours=beyond,
            proven=sure,
        )
        for short, sure, beyond in zip(hours.T, proven, beyond_hours(problem, mixes), strict=True)
    ]


def _shortfalls(cover: Cover, skills: Flags, work: Floats, stop: Stop) -> tuple[Floats, Flags]:
    """Per mix, the most hours short that were found, and whether none can be more."""
    is_slowed = cover.slows(skills)
    if not is_slowed and work.any(axis=0).sum() <= _LISTABLE_TASKS:
        return _over_all_sets(cover.slowest(skills), skills, work), np.ones(len(work), dtype=bool)
    tolerance = ROUNDING * float(work.sum(axis=1).max())
    undone = Undone(cover.paces_with(skills), cover.hours, cover.absences, work, tolerance)
    found = undone.search(lambda: stop.due, branching=is_slowed).found
    proven = undone.bound <= found + tolerance
    for row in np.flatnonzero(~proven) if not is_slowed else []:
        if stop.due:
            break
        alone = ListedMixes(np.eye(work.shape[1]), work[[row]], float(work[row].sum()))
        findings = Findings(replace(cover, mixes=alone), skills, lambda: stop.due, found[row])
        found[row], proven[row] = max(found[row], search(findings).shortfall), findings.proven
    return found, proven


def _over_all_sets(cover: Cover, skills: Flags, work: Floats) -> Floats:
    busy = work.any(axis=0)
    skills, work, worst = skills[:, busy], work[:, busy], np.zeros(len(work))
    every_set = np.arange(2 ** busy.sum())[:, None] & (1 << np.arange(busy.sum())) > 0
    at_once = _CELLS_AT_ONCE // max(len(work), len(skills))
    for first in range(0, len(every_set), at_once):
        sets = every_set[first : first + at_once]
        available = cover.available(skills, sets)
        may_be_short = sets @ work.max(axis=0) > available
        short = sets[may_be_short] @ work.T - available[may_be_short, None]
        worst = np.maximum(worst, short.max(axis=0, initial=0))
    return worst
