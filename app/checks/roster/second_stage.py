"""Who does what in one interval, as a plain linear or integer program on SciPy's HiGHS.

A task's labour is cut into pieces, each worth less than the one before.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from app.checks.chance import Floats

_MOST_PEOPLE = 200
"""On one task, for each to be a piece of their own."""
_NEARBY = np.linspace(-1, 1, 7)
_MOST_NODES = 200


class Pieces(NamedTuple):
    """[case, task, piece]"""

    labour: Floats
    worth: Floats
    """Per unit of labour."""


@dataclass(frozen=True)
class Cases:
    """Several scenarios of one interval."""

    skills: Floats
    """[group, task]: productivity."""
    heads: Floats
    """[case, group]"""
    demand: Floats
    """[case, task]"""
    whole: bool

    @property
    def is_network(self) -> bool:
        """All who can do a task do it equally fast."""
        return bool(((self.skills == 0) | (self.skills == self.skills.max(axis=0))).all())

    @property
    def by_person(self) -> bool:
        """With a piece for each person, the linear program has whole people at its corners."""
        return self.whole and self.is_network and self._most_people <= _MOST_PEOPLE

    @property
    def _most_people(self) -> int:
        wanted = np.ceil(self.demand / self.skills.max(axis=0).clip(1e-9))
        return int(np.minimum(wanted, self.heads @ (self.skills > 0)).max(initial=1))

    def pieces(self, rates: Floats, power: int = 1) -> Pieces:
        """Exact `by_person`, and for a linear cost."""
        demand = self.demand[..., None]
        if not self.by_person:
            return Pieces(demand, np.broadcast_to(rates[:, None], demand.shape))
        pace = self.skills.max(axis=0).clip(1e-9)[:, None]
        short = (demand - pace * np.arange(self._most_people + 1)).clip(0)
        worth = -np.diff(short**power) * rates[:, None] / pace
        return Pieces(pace * (worth > 0), worth)

    def tangents(self, rates: Floats, served: Floats) -> Pieces:
        """Above the worth of a squared shortage, and touching it at [case, task, point]."""
        demand = self.demand[..., None]
        points = np.sort(np.concatenate([0 * demand, served.clip(0, demand), demand], axis=2))
        kinks = (points[..., 1:] + points[..., :-1]) / 2
        widths = np.diff(kinks, prepend=0 * demand, append=demand)
        return Pieces(widths, 2 * (demand - points) * rates[:, None])

    def short(self, sent: Floats) -> Floats:
        return np.asarray((self.demand - (sent * self.skills).sum(axis=1)).clip(0))


def allocate(cases: Cases, rates: Floats, power: int, exactly: bool) -> tuple[Floats, Floats]:
    """Minimise the sum of rate × short^power. `exactly` spends more time on closing the gap.

    Gives the [case, task] shortage of a real allocation, and per case a cost that none goes below.
    """
    is_curved = power == 2 and not cases.by_person
    served, radius, points = cases.demand / 2, cases.demand / 2, []
    for _ in range((6 if exactly else 3) if is_curved else 1):
        points.append(served[..., None] + radius[..., None] * _NEARBY)
        near = np.concatenate(points, axis=2)
        pieces = cases.tangents(rates, near) if is_curved else cases.pieces(rates, power)
        solved = _solve(cases, pieces)
        assert solved, "Sending nobody is always possible."
        sent, worth = solved
        served, radius = cases.demand - cases.short(sent), radius / 3
    nobody = cases.demand**power @ rates
    short = cases.short(_rounded(cases, sent, rates, power) if cases.whole else sent)
    least = nobody - worth
    for case in range(len(short)) if exactly and cases.whole and not cases.by_person else ():
        one = Cases(cases.skills, cases.heads[[case]], cases.demand[[case]], whole=True)
        touching, found = near[[case]], short[[case]]
        for _ in range(4 if is_curved else 1):
            if short[case] ** power @ rates <= least[case] + 1e-7 * nobody[case]:
                break
            touching = np.concatenate([touching, (one.demand - found)[..., None]], axis=2)
            pieces = one.tangents(rates, touching) if is_curved else one.pieces(rates)
            if not (solved := _solve(one, pieces, integer=True)):
                break
            found = one.short(solved[0].round())
            least[case] = max(least[case], nobody[case] - solved[1][0])
            if found[0] ** power @ rates < short[case] ** power @ rates:
                short[case] = found[0]
    return short, least


def most_served(cases: Cases, at_least: Floats) -> Floats | None:
    """Per case, in all tasks; None if the tasks cannot be served `at_least` so much on average."""
    solved = _solve(cases, cases.pieces(np.ones(len(at_least))), at_least=at_least)
    return solved[1] if solved else None


def _solve(
    cases: Cases, pieces: Pieces, integer: bool = False, at_least: Floats | None = None
) -> tuple[Floats, Floats] | None:
    """[case, group, task] people sent, and per case a worth that no allocation passes."""
    (count, tasks), groups = cases.demand.shape, len(cases.skills)
    case, group, task = np.nonzero(cases.heads[..., None] * cases.skills)
    piece = np.nonzero(pieces.labour)
    arcs, worth = len(case), np.r_[np.zeros(len(case)), pieces.worth[piece]]
    sent = np.zeros((count, groups, tasks))
    if not len(worth):
        return None if at_least is not None and at_least.max() > 0 else (sent, np.zeros(count))

    def rows(number: int, row: np.ndarray, values: Floats) -> sparse.csr_array:
        return sparse.csr_array((values, (row, np.arange(len(worth)))), (number, len(worth)))

    none = np.zeros(len(worth) - arcs, dtype=int)
    people = rows(count * groups, np.r_[case * groups + group, none], np.r_[np.ones(arcs), none])
    of_task = np.r_[case * tasks + task, piece[0] * tasks + piece[1]]
    labour = rows(count * tasks, of_task, np.r_[-cases.skills[group, task], none + 1])
    limits = [LinearConstraint(people, ub=cases.heads.ravel()), LinearConstraint(labour, ub=0)]
    if at_least is not None:
        limits.append(LinearConstraint(rows(tasks, of_task % tasks, worth), lb=count * at_least))
    scale = worth.max() or 1
    found = milp(
        -worth / scale,
        constraints=limits,
        bounds=Bounds(0, np.r_[np.full(arcs, np.inf), pieces.labour[piece]]),
        integrality=np.r_[np.full(arcs, int(integer)), none],
        options={"node_limit": _MOST_NODES, "mip_rel_gap": 1e-8},
    )
    if found.x is None:
        return None
    sent[case, group, task] = found.x[:arcs]
    if found.mip_dual_bound is not None and integer:
        return sent, np.array([-found.mip_dual_bound * scale])
    return sent, np.bincount(piece[0], (worth * found.x)[arcs:], count).astype(float)


def _rounded(cases: Cases, sent: Floats, rates: Floats, power: int) -> Floats:
    """Whoever is divided or idle goes, one by one, where they help most."""
    sent = np.floor(sent + 1e-6)
    for group, skills in enumerate(cases.skills):
        while True:
            short, free = cases.short(sent), cases.heads[:, group] > sent[:, group].sum(axis=1)
            gain = (short**power - (short - skills).clip(0) ** power) * rates
            if not len(helped := np.flatnonzero(free & (gain.max(axis=1) > 0))):
                break
            sent[helped, group, gain[helped].argmax(axis=1)] += 1
    return sent
