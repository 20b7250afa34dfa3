"""The exhaustive search for sets of tasks that a skill matrix leaves short."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from hashlib import sha256

import numpy as np

from app.solvers.training.arrays import Flags, Floats, distinct, holding
from app.solvers.training.branching import search_subsets
from app.solvers.training.climbing import climb
from app.solvers.training.findings import Findings, SearchOver
from app.solvers.training.flows import Network, suspect_tasks
from app.solvers.training.maximal import ranked_scenarios
from app.solvers.training.mixes import BlockMixes
from app.solvers.training.undone import Undone

_FEW_TASKS = 12
_BRANCHABLE_TASKS = 20
_FEW_CORNERS = 200

# A plan comes up again when it is evened out or explained, and a large team's proof takes long.
_proven_bars: dict[bytes, float] = {}
_PROOFS_KEPT = 10_000


def search(findings: Findings) -> Findings:
    """Search until the findings are complete or enough, or their time is up."""
    cover, skills = findings.cover, findings.skills
    paces = skills if cover.paces is None else cover.paces_with(skills)
    parts = (*cover.mixes.identity, cover.hours.tobytes(), cover.absences, paces.tobytes())
    question = sha256(pickle.dumps(parts)).digest()
    with suppress(SearchOver):
        if findings.bar < _proven_bars.get(question, np.inf):
            if cover.slows(skills):
                _weigh_paces(findings)
            else:
                if skills.shape[1] > _FEW_TASKS:
                    climb(findings)
                    if findings.enough and findings.short:
                        return findings
                _exhaust(findings)
        findings.complete = True
        if findings.proven and not (findings.enough and findings.short):
            if len(_proven_bars) > _PROOFS_KEPT:
                _proven_bars.clear()
            _proven_bars[question] = findings.bar
    return findings


def quick_search(findings: Findings) -> Findings:
    """A search that is always quick, and complete only where the tasks are few."""
    is_slowed = findings.cover.slows(findings.skills)
    if findings.skills.shape[1] <= _FEW_TASKS and not is_slowed:
        return search(findings)
    with suppress(SearchOver):
        if is_slowed:
            _at_the_slowest(findings, quick_search)
        else:
            climb(findings)
    return findings


def shortfall_bound(findings: Findings) -> float:
    """Hours that the worst shortfall cannot exceed, however far the search came."""
    if findings.complete:
        return findings.shortfall if findings.proven else findings.doubt
    cover, skills = findings.cover.slowest(findings.skills), findings.skills
    undone = Network(skills, cover.hours).assign(cover.mixes.task_ceilings[None]).undone
    all_at_their_peak = undone.sum() + cover.most_lost(cover.hours > 0)
    return max(findings.shortfall, min(float(all_at_their_peak), findings.cap))


def _at_the_slowest(findings: Findings, method: Callable[[Findings], Findings]) -> Findings:
    """Search as if everybody always worked at their lowest pace, and try what that finds."""
    cover, skills = findings.cover, findings.skills
    allowance = findings.bar - cover.mixes.tolerance
    slowest = method(
        Findings(cover.slowest(skills), skills, findings.is_due, allowance, findings.enough)
    )
    findings.offer(np.array([*np.eye(skills.shape[1], dtype=bool), *slowest.short.values()]))
    return slowest


def _weigh_paces(findings: Findings) -> None:
    """Close in on the worst shortfall from both sides. What stays between them is `doubt`."""
    slowest = _at_the_slowest(findings, search)
    if not (findings.enough and slowest.short):
        findings.cap = shortfall_bound(slowest)
    cover, paces = findings.cover, findings.cover.paces_with(findings.skills)
    for work, outweighs_all in _trial_mixes(findings) if findings.cap > findings.bar else []:
        undone = Undone(paces, cover.hours, cover.absences, work, cover.mixes.tolerance)
        _offer_the_undone(findings, undone, outweighs_all)
        if findings.is_due() or (findings.enough and findings.short):
            raise SearchOver
        if findings.cap <= findings.bar:
            break
    findings.doubt = max(findings.doubt, findings.cap)


def _offer_the_undone(findings: Findings, undone: Undone, outweighs_all: bool) -> None:
    def has_ended() -> bool:
        return findings.is_due() or bool(findings.enough and undone.found.max() > findings.bar)

    def bar() -> float:
        return max(findings.bar, float(undone.found.max()) + undone.tolerance / 2)

    undone.search(has_ended, bar, branching=outweighs_all)
    if outweighs_all:
        findings.cap = min(findings.cap, float(undone.bound.max()))
    findings.offer(np.unique(undone.weights[undone.found > findings.bar], axis=0))


def _trial_mixes(findings: Findings) -> Iterator[tuple[Floats, bool]]:
    """Lists of hours per task, and whether a matrix that copes with the list copes with all."""
    mixes = findings.cover.mixes
    if mixes.corners is None:
        starts = np.eye(mixes.split.shape[1])
        slow = (findings.cover.paces_with(findings.skills) % 1 > 0).any(axis=0)
        near = np.array([*starts, *(starts + slow / 2), *(1 - starts), *findings.short.values()])
        yield mixes.heaviest(near) @ mixes.split, False
        yield mixes.task_ceilings[None], True
    else:
        yield mixes.corners @ mixes.split, True
    if isinstance(mixes, BlockMixes) and (maximal := ranked_scenarios(mixes)) is not None:
        yield maximal @ mixes.split, True


def _exhaust(findings: Findings) -> None:
    mixes = findings.cover.mixes
    in_demand = mixes.task_ceilings > 0
    groups, tasks = in_demand[None], in_demand.sum()
    corners = mixes.corners if tasks > _FEW_TASKS else None
    if corners is not None and (tasks > _BRANCHABLE_TASKS or len(corners) <= _FEW_CORNERS):
        # A set is shortest at a corner, so it lies among the suspects of that corner.
        groups = _suspects_at_the_corners(findings, corners)
    elif tasks > _BRANCHABLE_TASKS:
        groups = _suspects_at_the_peaks(findings, in_demand)
    for group in _widest(groups):
        search_subsets(findings, group)


def _suspects(findings: Findings, work: Floats) -> Iterator[Flags]:
    network = Network(findings.skills, findings.cover.hours)
    for first in range(0, len(work), network.rows_at_once):
        yield suspect_tasks(findings, network, work[first : first + network.rows_at_once])


def _suspects_at_the_corners(findings: Findings, corners: Floats) -> Flags:
    """Tasks that an earlier search cleared stay cleared, unless a skill has been taken away."""
    known, work = findings.cover.clearance, corners @ findings.cover.mixes.split
    if known.suspects is None:
        known.suspects = work > 0
    hardest_first = np.argsort(known.suspects.sum(axis=1) <= _FEW_TASKS, kind="stable")
    if known.skills is None or (known.skills & ~findings.skills).any() or findings.bar < known.bar:
        known.suspects = work > 0
    known.skills, known.bar = findings.skills.copy(), findings.bar

    waiting = hardest_first[known.suspects[hardest_first].any(axis=1)]
    for suspects in _suspects(findings, (work * known.suspects)[waiting]):
        known.suspects[waiting[: len(suspects)]], known.bar = suspects, findings.bar
        waiting = waiting[len(suspects) :]
    return known.suspects


def _suspects_at_the_peaks(findings: Findings, in_demand: Flags) -> Flags:
    """Suppose that all tasks peak at once, in sets that leave at least one person out.

    A set that involves everybody is no shorter than the set of all tasks.
    """
    groups = [np.zeros_like(in_demand[None])]
    findings.offer(in_demand[None])
    unknown = _widest(~findings.skills[holding(findings.skills, in_demand)] & in_demand)
    for suspects in _suspects(findings, unknown * findings.cover.mixes.task_ceilings):
        if suspects.sum(axis=1).max() > _BRANCHABLE_TASKS:
            return in_demand[None]
        groups.append(suspects)
    return np.concatenate(groups)


def _widest(groups: Flags) -> Flags:
    """The groups that are neither empty nor part of another."""
    groups = distinct(groups[groups.any(axis=1)])
    packed = np.packbits(groups, axis=1)
    supersets = [np.count_nonzero(~(group & ~packed).any(axis=1)) for group in packed]
    return groups[np.flatnonzero(np.array(supersets) == 1)]
