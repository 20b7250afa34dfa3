"""A quick local search for short sets of tasks. It finds most, and proves nothing."""

import numpy as np

from app.problems.training.arrays import Flags, distinct, overlaps
from app.problems.training.findings import Findings

_MOST_STARTS = 120


def climb(findings: Findings) -> None:
    """Grow a set from each task, and shrink one from all that a person does not know."""
    skills = findings.skills
    singles = np.eye(skills.shape[1], dtype=bool)
    findings.offer(singles)
    findings.offer(np.ones_like(singles[:1]))
    _walk(findings, singles, grow=True)
    narrow_first = skills[np.argsort(skills.sum(axis=1), kind="stable")]
    _walk(findings, distinct(~narrow_first)[:_MOST_STARTS], grow=False)


def _walk(findings: Findings, sets: Flags, grow: bool) -> None:
    cover, skills = findings.cover, findings.skills
    hours = (skills * cover.hours[:, None]).astype(np.float32)
    while len(sets):
        findings.check_time()
        known = overlaps(sets, skills)
        findings.offer(sets, cover.hours_left(known > 0))
        work = cover.mixes.heaviest(sets) @ cover.mixes.split
        if grow:
            gain = np.where(sets, -np.inf, work - (known == 0).astype(np.float32) @ hours)
        else:
            gain = np.where(sets, (known == 1).astype(np.float32) @ hours - work, -np.inf)
        moved = sets.copy()
        moved[np.arange(len(sets)), gain.argmax(axis=1)] ^= True
        sets = distinct(moved[np.isfinite(gain.max(axis=1))])
