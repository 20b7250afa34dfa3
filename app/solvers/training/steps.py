"""Why each training is in the plan, and the order in which the worst shortfall falls fastest."""

from typing import Literal, NamedTuple

import numpy as np

from app.problems.training.documents import CoverProblem
from app.problems.training.results import Case, Step
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats, Whole, holding
from app.solvers.training.cases import describe_case
from app.solvers.training.crews import Crews
from app.solvers.training.findings import Findings
from app.solvers.training.needs import Needs
from app.solvers.training.search import quick_search, search
from app.solvers.training.team import Team
from app.solvers.training.undone import without_the_best

_GLANCES = 60
_REORDERINGS = 4


class Stage(NamedTuple):
    """The worst shortfall at some point, and whether that is proven."""

    shortfall: float
    proven: bool


def explain(crews: Crews, plan: Flags, left: float, stop: Stop) -> tuple[Stage, list[Step]]:
    """Today, and the steps of a plan that leaves `left` hours short. The crew that is shortest
    always takes the next step."""
    team, stages, waiting = Team.of(crews.problem), [], []
    for done, needs in enumerate(crews.needs):
        people, turn = needs.cover.people, stop.within(stop.remaining / (len(crews.needs) - done))
        today, own = _in_a_crew(crews.problem, team.among(people), needs, plan[people], left, turn)
        stages.append(today)
        waiting.append(own)

    def overall() -> Stage:
        return Stage(max(s.shortfall for s in stages), all(s.proven for s in stages))

    before, steps = overall(), []
    counts = dict(zip((w.name for w in crews.problem.workers), plan.sum(axis=1), strict=True))
    while busy := [crew for crew, own in enumerate(waiting) if own]:
        crew = max(busy, key=lambda crew: stages[crew].shortfall)
        step = waiting[crew].pop(0)
        stages[crew] = Stage(step.shortfall_after, step.proven)
        step.shortfall_after, step.proven = overall() if any(waiting) else (left, True)
        if step.why == "spare" and max(counts.values()) - counts[step.worker] == team.spread:
            step.why = "spread"
        steps.append(step)
    return before, steps


def _in_a_crew(
    problem: CoverProblem, team: Team, needs: Needs, plan: Flags, left: float, stop: Stop
) -> tuple[Stage, list[Step]]:
    needs.add(quick_search(Findings(needs.cover, team.present)).short.values())
    nothing = np.empty((0, 2), dtype=np.int64)
    sure_before = _probe(team, needs, nothing, stop.within(stop.remaining / 2), True)[1]
    order = _order(team, needs, plan, stop.within(stop.remaining / 2))
    for _ in range(_REORDERINGS):
        stages = np.unique(np.linspace(0, len(order), _GLANCES).astype(int))
        if not sum(_probe(team, needs, order[:done], stop, False)[0] for done in stages):
            break
        order = _order(team, needs, plan, stop.within(stop.remaining / 2))
    proven = [_probe(team, needs, order[:done], stop, True)[1] for done in range(1, len(order))]
    proven.append(not left or _probe(team, needs, order, stop, True)[1])

    before, *curve = _curve(team, needs, order)
    people, steps = np.arange(len(problem.workers))[needs.cover.people], []
    for (person, task), after, sure in zip(order, curve, proven, strict=False):
        case = _case_without(problem, needs, plan, person, task, left)
        steps.append(
            Step(
                worker=problem.workers[people[person]].name,
                task=problem.tasks[task].name,
                cost=team.costs[person, task],
                why=_why(team, needs, plan, person, task, case),
                breaks_without=case,
                shortfall_after=after,
                proven=sure,
            )
        )
    return Stage(before, sure_before), steps


def _why(
    team: Team, needs: Needs, plan: Flags, person: int, task: int, case: Case | None
) -> Literal["pinned", "cover", "holders", "posts", "prerequisite", "spare"]:
    if team.pinned[person, task]:
        return "pinned"
    if case is not None:
        return "cover"
    without = plan.copy()
    without[person, task] = False
    if needs.cover.missing(without).any():
        return "holders"
    if needs.cover.posts and quick_search(Findings(needs.cover.posts, without, enough=1)).short:
        return "posts"
    return "prerequisite" if team.relied_on(plan)[person, task] else "spare"


def _probe(team: Team, needs: Needs, done: Whole, stop: Stop, thorough: bool) -> tuple[bool, bool]:
    """Look for a worse set than is known after these trainings: was one found, was that all."""
    if stop.due:
        return False, False
    skills = team.present.copy()
    skills[tuple(done.T)] = True
    known = max(float(needs.shortfalls(skills).max()), 0)
    findings = Findings(needs.cover, skills, lambda: stop.due, allowance=known)
    (search if thorough else quick_search)(findings)
    return bool(needs.add(findings.short.values())), findings.proven


class _Progression:
    """The known needs while trainings are done one by one."""

    def __init__(self, team: Team, needs: Needs) -> None:
        self.needs, self.cover = needs, needs.cover
        self.rates = self.cover.paces_with(np.ones_like(team.present)) * self.cover.hours[:, None]
        self.capacity = self.cover.capacity(team.present, needs.sets)
        self.short = needs.peaks - without_the_best(self.capacity, self.cover.absences)

    def train(self, person: int, task: int) -> None:
        capacity = self.needs.sets[:, task] * self.rates[person, task]
        rows = np.flatnonzero(capacity > self.capacity[:, person])
        self.capacity[rows, person] = capacity[rows]
        available = without_the_best(self.capacity[rows], self.cover.absences)
        self.short[rows] = self.needs.peaks[rows] - available

    @property
    def worst(self) -> float:
        return float(self.short.max()) if self.short.max() > self.needs.tolerance else 0.0

    def relief(self, trainings: Whole) -> tuple[Floats, Floats]:
        """Per training: the worst shortfall after it, and how much it eases the worst few sets."""
        absences, longest = self.cover.absences, max(self.cover.hours.max(), 1e-9)
        rows = np.flatnonzero(self.short >= self.short.max() - 3 * longest)
        capacity, short = self.capacity[rows], np.maximum(self.short[rows], 0)
        people, tasks = trainings.T
        now = capacity[:, people]
        trained = self.needs.sets[rows][:, tasks] * self.rates[people, tasks]
        last_absent = np.full((len(rows), 1), longest)
        if absences:
            last_absent = -np.partition(-capacity, absences - 1, axis=1)[:, [absences - 1]]
        after = short[:, None] - np.maximum(np.minimum(trained, last_absent) - now, 0)
        urgency = np.exp(2 * (short - short.max()) / longest) * (short > 0)
        return np.maximum(after.max(axis=0), 0), urgency @ np.maximum(trained - now, 0)


def _order(team: Team, needs: Needs, plan: Flags, stop: Stop) -> Whole:
    """One at a time; once time is up, the best quarter of the rest at a time."""
    progression = _Progression(team, needs)
    left = np.argwhere(plan & ~team.present)
    order = left[:0]
    while len(left):
        worst, eased = progression.relief(left)
        ranked = np.lexsort((team.costs[tuple(left.T)], -eased.round(9), worst.round(6)))
        best = ranked[: max(1, len(left) // 4) if stop.due else 1]
        picks = _after_their_prerequisites(team, left, best.tolist())
        for person, task in left[picks]:
            progression.train(person, task)
        order, left = np.concatenate([order, left[picks]]), np.delete(left, picks, axis=0)
    return order


def _after_their_prerequisites(team: Team, left: Whole, picks: list[int]) -> list[int]:
    if not team.has_prerequisites:
        return picks
    order = []
    for pick in picks:
        person, task = left[pick]
        first = (left[:, 0] == person) & team.before[task, left[:, 1]] & ~team.renews[person, task]
        order += [*_after_their_prerequisites(team, left, np.flatnonzero(first).tolist()), pick]
    return list(dict.fromkeys(order))


def _curve(team: Team, needs: Needs, order: Whole) -> list[float]:
    progression = _Progression(team, needs)
    curve = [progression.worst]
    for person, task in order:
        progression.train(person, task)
        curve.append(progression.worst)
    return curve


def _case_without(
    problem: CoverProblem, needs: Needs, plan: Flags, person: int, task: int, left: float
) -> Case | None:
    """The simplest known case that is shorter than the plan leaves it, without this training."""
    without = plan.copy()
    without[person, task] = False
    rows = np.flatnonzero(needs.sets[:, task])
    if needs.cover.paces is None:
        rows = rows[~holding(needs.sets[rows], without[person])]
    short = needs.peaks[rows] - needs.cover.available(without, needs.sets[rows])
    broken = needs.sets[rows[short > left + needs.tolerance]]
    if not len(broken):
        return None
    return describe_case(
        problem, needs.cover, without, broken[np.count_nonzero(broken, axis=1).argmin()]
    )
