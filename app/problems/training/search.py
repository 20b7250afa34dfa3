"""The exhaustive search for sets of tasks that a skill matrix leaves short."""

from collections import deque
from contextlib import suppress

import numpy as np

from app.problems.training.arrays import Flags, distinct, overlaps
from app.problems.training.branching import search_subsets
from app.problems.training.climbing import climb
from app.problems.training.findings import Findings, SearchOver
from app.problems.training.flows import Network, suspect_tasks

_FEW_TASKS = 12
_BRANCHABLE_TASKS = 20
_FEW_CORNERS = 50

# The checker asks what the solver has just asked, and for a large team the proof takes long.
_proofs: deque[tuple[tuple[object, ...], float]] = deque(maxlen=64)


def search(findings: Findings) -> Findings:
    """Search until the findings are complete or enough, or their time is up."""
    cover, skills = findings.cover, findings.skills
    question = (*cover.mixes.identity, cover.hours.tobytes(), cover.absences, skills.tobytes())
    with suppress(SearchOver):
        if not _is_settled(question, findings):
            if skills.shape[1] > _FEW_TASKS:
                climb(findings)
                if findings.enough and findings.short:
                    return findings
            if not _is_settled(question, findings):
                _exhaust(findings)
        findings.complete = True
        if findings.proven and not (findings.enough and findings.short):
            _proofs.append((question, findings.bar))
    return findings


def glance(findings: Findings) -> Findings:
    """A search that is always quick, and complete only where the tasks are few."""
    if findings.skills.shape[1] <= _FEW_TASKS:
        return search(findings)
    with suppress(SearchOver):
        climb(findings)
    return findings


def shortfall_bound(findings: Findings) -> float:
    """Hours that the worst shortfall cannot exceed, however far the search came."""
    if findings.complete:
        return findings.shortfall if findings.proven else findings.doubt
    cover, skills = findings.cover, findings.skills
    _, undone = Network(skills, cover.hours).assign(cover.mixes.task_ceilings)
    all_at_their_peak = undone.sum() + cover.most_lost(skills.any(axis=1))
    return max(findings.shortfall, min(float(all_at_their_peak), cover.mixes.workload))


def _is_settled(question: tuple[object, ...], findings: Findings) -> bool:
    return any(asked == question and bar <= findings.bar for asked, bar in list(_proofs))


def _exhaust(findings: Findings) -> None:
    mixes = findings.cover.mixes
    in_demand = mixes.task_ceilings > 0
    if in_demand.sum() <= _FEW_TASKS:
        groups = [in_demand]
    elif mixes.corners is None:
        groups = _suspects_at_the_peaks(findings, in_demand)
    elif in_demand.sum() <= _BRANCHABLE_TASKS and len(mixes.corners) > _FEW_CORNERS:
        groups = [in_demand]
    else:
        # A set is shortest at a corner, so it lies among the suspects of that corner.
        network = Network(findings.skills, findings.cover.hours)
        groups = []
        for mix in mixes.corners:
            groups.append(suspect_tasks(findings, network, mix @ mixes.split))
            if findings.enough and findings.short and len(groups) % _FEW_CORNERS == 0:
                raise SearchOver
    for group in _widest(np.array(groups)):
        search_subsets(findings, group)


def _suspects_at_the_peaks(findings: Findings, in_demand: Flags) -> list[Flags]:
    """Suppose that all tasks peak at once, in sets that leave at least one person out.

    A set that involves everybody is no shorter than the set of all tasks.
    """
    cover, skills = findings.cover, findings.skills
    if in_demand.sum() <= _BRANCHABLE_TASKS:
        return [in_demand]
    findings.offer(in_demand[None])
    network = Network(skills, cover.hours)
    groups = []
    for unknown in _widest(~skills[(skills & in_demand).any(axis=1)] & in_demand):
        groups.append(suspect_tasks(findings, network, cover.mixes.task_ceilings * unknown))
        if groups[-1].sum() > _BRANCHABLE_TASKS:
            return [in_demand]
    return groups or [~in_demand]


def _widest(groups: Flags) -> Flags:
    """The groups that are neither empty nor part of another."""
    groups = distinct(groups[groups.any(axis=1)])
    keep = [(overlaps(group[None], ~groups) == 0).sum() == 1 for group in groups]
    return groups[np.array(keep, dtype=bool)]
