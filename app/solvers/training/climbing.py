"""A quick local search for short sets of tasks. It finds most, and proves nothing."""

import numpy as np

from app.solvers.training.arrays import Flags, distinct, overlaps
from app.solvers.training.findings import Findings

_MOST_STARTS = 60
_MOST_LEFT_OUT = 4
_MOST_PAIRS = 12_000_000


def climb(findings: Findings) -> None:
    """Grow a set from each task, and shrink the sets that the least versatile people miss."""
    singles = np.eye(findings.skills.shape[1], dtype=bool)
    findings.offer(singles)
    findings.offer(np.ones_like(singles[:1]))
    unknown = distinct(~findings.skills)
    closest = _closest(findings, unknown)
    _try_corners(findings, unknown)
    _walk(findings, singles, grow=True)
    _walk(findings, closest, grow=False)
    for _ in range(_MOST_LEFT_OUT - 1):
        closest = _closest(findings, _leave_one_more_out(findings, closest, unknown))


def _try_corners(findings: Findings, unknown: Flags) -> None:
    """A corner's tasks, less those of someone for whom it has little work."""
    mixes = findings.cover.mixes
    if mixes.corners is None or len(mixes.corners) * len(unknown) > _MOST_PAIRS:
        return
    work = (mixes.corners @ mixes.split).astype(np.float32)
    for_each = work @ (~unknown).T.astype(np.float32)
    tries = min(2 * len(unknown), for_each.size - 1)
    least = np.argpartition(for_each, tries, axis=None)[: tries + 1]
    corner, person = np.unravel_index(least, for_each.shape)
    findings.offer(distinct((work[corner] > 0) & unknown[person]))


def _closest(findings: Findings, sets: Flags) -> Flags:
    """Offer these sets, and keep those that come closest to being short."""
    findings.check_time()
    available = findings.cover.available(findings.skills, sets)
    findings.offer(sets, available)
    return sets[np.argsort(available - findings.cover.mixes.ceiling(sets))[:_MOST_STARTS]]


def _leave_one_more_out(findings: Findings, sets: Flags, unknown: Flags) -> Flags:
    """Each set without the skills of one of its holders, for the holders who cost it least work."""
    mixes = findings.cover.mixes
    lost = (mixes.heaviest(sets) @ mixes.split * sets) @ ~unknown.T
    lost[overlaps(sets, ~unknown) == 0] = np.inf
    holders = np.argsort(lost, axis=1)[:, : _MOST_STARTS // 2]
    return distinct((sets[:, None] & unknown[holders]).reshape(-1, sets.shape[1]))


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
