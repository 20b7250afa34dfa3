"""A quick local search for short sets of tasks. It finds most, and proves nothing."""

import numpy as np

from app.solvers.training.arrays import Flags, distinct, overlaps
from app.solvers.training.findings import Findings
from app.solvers.training.peeling import peel

_MOST_STARTS = 60
_MOST_LEFT_OUT = 4
_MOST_CORNERS = 2_000
_MOST_CELLS = 10_000_000
"""Corners times people times tasks, in one search."""
_PASSES = 8


def climb(findings: Findings) -> None:
    """Grow a set from each task, and shrink the sets that the least versatile people miss."""
    singles = np.eye(findings.skills.shape[1], dtype=bool)
    findings.offer(singles)
    findings.offer(np.ones_like(singles[:1]))
    _peel_corners(findings)
    if findings.enough and findings.short:
        return
    unknown = distinct(~findings.skills)
    closest = _closest(findings, unknown)
    _walk(findings, singles, grow=True)
    _walk(findings, closest, grow=False)
    for _ in range(_MOST_LEFT_OUT - 1):
        closest = _closest(findings, _leave_one_more_out(findings, closest, unknown))


def _peel_corners(findings: Findings) -> None:
    cover, order = findings.cover, findings.cover.longest_first
    if (corners := cover.mixes.corners) is None:
        return
    rng = np.random.default_rng(0)
    work = (
        rng.permutation(corners)[: min(_MOST_CORNERS, _MOST_CELLS // findings.skills.size + 1)]
        @ cover.mixes.split
    )
    noise = rng.lognormal(0, np.linspace(0, 1.5, _PASSES)[:, None], (_PASSES, work.shape[1]))
    sets = peel(
        findings.skills[order], cover.hours[order], cover.absences, work, noise, findings.bar
    )
    findings.offer(distinct(sets[sets.any(axis=1)]))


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
