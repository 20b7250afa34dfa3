"""Why each training is in the plan, and the order in which the worst shortfall falls fastest."""

from typing import Literal

import numpy as np

from app.problems.training.documents import TrainingProblem
from app.problems.training.results import Case, Step
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats, Whole, holding, overlaps
from app.solvers.training.cover import describe_case
from app.solvers.training.findings import Findings
from app.solvers.training.needs import Needs
from app.solvers.training.search import glance, search
from app.solvers.training.team import Team

_GLANCES = 60
_REORDERINGS = 4


def explain(
    problem: TrainingProblem, team: Team, needs: Needs, plan: Flags, left: float, stop: Stop
) -> tuple[float, bool, list[Step]]:
    """The worst shortfall today, whether that is proven, and the steps of a plan that leaves
    `left` hours short."""
    needs.add(glance(Findings(needs.cover, team.present)).short.values())
    nothing = np.empty((0, 2), dtype=np.int64)
    sure_before = _probe(team, needs, nothing, stop.within(stop.remaining / 2), True)[1]
    order = _order(team, needs, plan, stop.within(stop.remaining / 2))
    for _ in range(_REORDERINGS):
        stages = np.unique(np.linspace(0, len(order), _GLANCES).astype(int))
        if not sum(_probe(team, needs, order[:done], stop, False)[0] for done in stages):
            break
        order = _order(team, needs, plan, stop.within(stop.remaining / 2))
    proven = [_probe(team, needs, order[:done], stop, True)[1] for done in range(1, len(order))]

    before, *curve = _curve(team, needs, order)
    steps = []
    for (person, task), after, sure in zip(order, curve, [*proven, True], strict=False):
        case = _case_without(problem, needs, plan, person, task, left)
        why: Literal["cover", "pinned", "spread", "spare"] = "cover"
        if team.pinned[person, task]:
            why = "pinned"
        elif case is None:
            counts = plan.sum(axis=1)
            why = "spread" if counts.max() - counts[person] == team.spread else "spare"
        steps.append(
            Step(
                worker=problem.workers[person].name,
                task=problem.tasks[task].name,
                cost=team.costs[person, task],
                why=why,
                breaks_without=case,
                shortfall_after=after,
                proven=sure,
            )
        )
    return before, sure_before, steps


def _probe(team: Team, needs: Needs, done: Whole, stop: Stop, thorough: bool) -> tuple[bool, bool]:
    """Look for a worse set than is known after these trainings: was one found, was that all."""
    if stop.due:
        return False, False
    skills = team.present.copy()
    skills[tuple(done.T)] = True
    known = max(float(needs.shortfalls(skills).max()), 0)
    findings = Findings(needs.cover, skills, lambda: stop.due, allowance=known)
    (search if thorough else glance)(findings)
    return bool(needs.add(findings.short.values())), findings.proven


class _Progression:
    """The known needs while trainings are done one by one."""

    def __init__(self, team: Team, needs: Needs) -> None:
        self.needs, self.cover = needs, needs.cover
        self.holds = overlaps(needs.sets, team.present) > 0
        self.short = needs.peaks - self.cover.hours_left(self.holds)

    def train(self, person: int, task: int) -> None:
        rows = np.flatnonzero(self.needs.sets[:, task] & ~self.holds[:, person])
        self.holds[rows, person] = True
        self.short[rows] = self.needs.peaks[rows] - self.cover.hours_left(self.holds[rows])

    @property
    def worst(self) -> float:
        return float(self.short.max()) if self.short.max() > self.needs.tolerance else 0.0

    def relief(self, trainings: Whole) -> tuple[Floats, Floats]:
        """Per training: the worst shortfall after it, and how much it eases the worst few sets."""
        hours, longest = self.cover.hours, max(self.cover.hours.max(), 1e-9)
        rows = np.flatnonzero(self.short >= self.short.max() - 3 * longest)
        holds, short = self.holds[rows], np.maximum(self.short[rows], 0)
        people, tasks = trainings.T
        helps = self.needs.sets[rows][:, tasks] & ~holds[:, people]
        last_absent = np.full(len(rows), longest)
        if self.cover.absences:
            ranked = np.partition(-(holds * hours), self.cover.absences - 1, axis=1)
            last_absent = -ranked[:, self.cover.absences - 1]
        after = short[:, None] - helps * np.minimum(hours[people], last_absent[:, None])
        urgency = np.exp(2 * (short - short.max()) / longest) * (short > 0)
        return np.maximum(after.max(axis=0), 0), urgency @ helps * hours[people]


def _order(team: Team, needs: Needs, plan: Flags, stop: Stop) -> Whole:
    """One at a time; once time is up, the best quarter of the rest at a time."""
    progression = _Progression(team, needs)
    left = np.argwhere(plan & ~team.present)
    order = left[:0]
    while len(left):
        worst, eased = progression.relief(left)
        ranked = np.lexsort((team.costs[tuple(left.T)], -eased.round(9), worst.round(6)))
        picks = ranked[: max(1, len(left) // 4) if stop.due else 1]
        for person, task in left[picks]:
            progression.train(person, task)
        order, left = np.concatenate([order, left[picks]]), np.delete(left, picks, axis=0)
    return order


def _curve(team: Team, needs: Needs, order: Whole) -> list[float]:
    progression = _Progression(team, needs)
    curve = [progression.worst]
    for person, task in order:
        progression.train(person, task)
        curve.append(progression.worst)
    return curve


def _case_without(
    problem: TrainingProblem, needs: Needs, plan: Flags, person: int, task: int, left: float
) -> Case | None:
    """The simplest known case that is shorter than the plan leaves it, without this training."""
    without = plan.copy()
    without[person, task] = False
    rows = np.flatnonzero(needs.sets[:, task] & ~holding(needs.sets, without[person]))
    short = needs.peaks[rows] - needs.cover.available(without, needs.sets[rows])
    broken = needs.sets[rows[short > left + needs.tolerance]]
    if not len(broken):
        return None
    return describe_case(problem, needs.cover, without, broken[broken.sum(axis=1).argmin()])
