"""Branch and bound over the sets of tasks, thousands of branches at a time."""

import numpy as np

from app.solvers.training.arrays import Flags, holding, overlaps
from app.solvers.training.findings import Findings

_CELLS_AT_ONCE = 400_000


def search_subsets(findings: Findings, within: Flags) -> None:
    """Offer every subset of these tasks that no bound rules out."""
    cover, skills = findings.cover, findings.skills
    ceilings = cover.mixes.task_ceilings
    order = np.flatnonzero(within)
    order = order[np.argsort(-(cover.hours @ skills)[order], kind="stable")]
    most_lost = cover.most_lost(holding(skills, within))
    at_once = max(64, _CELLS_AT_ONCE // max(*skills.shape, len(cover.mixes.caps)))

    stack = [(0, np.zeros((1, len(within)), dtype=bool))]
    while stack:
        findings.check_time()
        depth, sets = stack.pop()
        task, undecided = order[depth], order[depth + 1 :]
        holders = overlaps(sets, skills) > 0
        grown, more_holders = sets.copy(), holders | skills[:, task]
        grown[:, task] = True
        findings.offer(grown, cover.hours_left(more_holders))
        if not len(undecided):
            continue
        # A task that brings no new holder can only add to the shortfall: it is never left out.
        may_skip = ~holders[:, skills[:, task]].all(axis=1)
        sets = np.concatenate([grown, sets[may_skip]])
        holders = np.concatenate([more_holders, holders[may_skip]])

        # Share the other people's hours among the undecided tasks that they know. A task with
        # work d <= ceiling and share z adds at most d - z <= d (1 - z / ceiling) to the shortfall.
        pull = skills[:, undecided] * ceilings[undecided]
        shares = pull / np.maximum(pull.sum(axis=1, keepdims=True), 1e-300) * cover.hours[:, None]
        weights = sets.astype(float)
        weights[:, undecided] = np.maximum(1 - ~holders @ shares / ceilings[undecided], 0)
        bound = cover.mixes.ceiling(weights) - holders @ cover.hours + most_lost
        sets, holders = sets[bound > findings.bar], holders[bound > findings.bar]

        widest = sets.copy()
        widest[:, undecided] = True
        sets = sets[cover.mixes.ceiling(widest) - cover.hours_left(holders) > findings.bar]
        stack += [(depth + 1, sets[at : at + at_once]) for at in range(0, len(sets), at_once)]
