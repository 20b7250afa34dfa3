"""The exact method: CP-SAT on the sets known to matter gives the bound, local search the plans."""

from collections.abc import Callable
from math import ceil, inf

import numpy as np

from app.problems.training.arrays import Flags
from app.problems.training.findings import Findings
from app.problems.training.search import glance, search
from app.solvers import cpsat
from app.solvers.stop import Stop
from app.solvers.training.model import PlanModel, fewest_holders
from app.solvers.training.moves import Draft, first_draft
from app.solvers.training.needs import Needs
from app.solvers.training.team import Team

_SETS_PER_SEARCH = 40
_ROWS_PER_ROUND = 20
_MOVES = 150


class Planner:
    """Looks for the cheapest plan that is never short by more than `allowance` hours.

    With `affordable` (a price), any plan up to that will do and no dearer one is wanted.
    """

    def __init__(
        self,
        team: Team,
        needs: Needs,
        seed: int,
        allowance: float = 0.0,
        affordable: float | None = None,
        on_change: Callable[["Planner"], None] = lambda _: None,
    ) -> None:
        self.team, self.needs, self.allowance = team, needs, allowance
        self.affordable, self.on_change = affordable, on_change
        self.rng = np.random.default_rng(seed)
        self.best: Flags | None = None
        """The cheapest verified plan."""
        self.unverified: Flags | None = None
        self.bound: float = self._single_task_bound()
        """No plan has a lower price."""
        self.rows = set(range(min(team.present.shape[1] + 1, len(needs.sets))))
        """The needs that CP-SAT is given."""

    @property
    def ceiling(self) -> float:
        """The highest price that is still of interest."""
        if self.best is not None:
            return self.team.price(self.best) - 1 if self.affordable is None else -1
        return inf if self.affordable is None else self.affordable

    @property
    def finished(self) -> bool:
        return self.bound > self.ceiling or self.bound == inf

    def run(self, stop: Stop, start: Flags | None = None) -> "Planner":
        if not self.finished:
            if start is None:
                start = first_draft(self.team, self.needs, self.allowance, self.rng)
            if self.team.allows(start):
                self._improve(start, _MOVES, stop)
        effort = 1.0
        while not self.finished and not stop.due:
            proposal, settled = self._solve_model(effort, stop)
            effort *= 1.1 if settled else 2
            if proposal is not None:
                self._follow_up(proposal, int(_MOVES * effort), stop)
            if self.best is not None and not settled:
                self._improve(self.best, int(4 * _MOVES * effort), stop)
        return self

    def _single_task_bound(self) -> float:
        """Each task needs its own holders, and nobody has more than their cap."""
        team, hours = self.team, self.needs.hours.counts
        room = team.caps - team.given.sum(axis=1)
        if (room < 0).any() or (team.pinned & team.barred).any():
            return inf
        if len(self.needs.unmet(team.given | team.open, self.allowance)):
            return inf
        price, learners = team.price(team.given), 0
        for task, units in enumerate(self.needs.required(self.allowance)[: team.given.shape[1]]):
            sure, others = hours[team.given[:, task]], np.sort(hours[team.open[:, task]])[::-1]
            more = fewest_holders(sure, others, self.needs.cover.absences, units) - len(sure)
            price += int(np.sort(team.prices.counts[team.open[:, task], task])[:more].sum())
            learners += more
        return price if learners <= room.sum() else inf

    def _findings(self, plan: Flags, stop: Stop) -> Findings:
        return Findings(self.needs.cover, plan, lambda: stop.due, self.allowance, _SETS_PER_SEARCH)

    def verify(self, plan: Flags, stop: Stop) -> bool:
        """Whether the plan is proven to hold. The sets that it leaves short are noted."""
        findings = search(self._findings(plan, stop))
        self.needs.add(findings.short.values())
        if not findings.short and not findings.proven:
            self.unverified = plan.copy()
        return findings.proven and not findings.short

    def _keep(self, plan: Flags) -> None:
        self.best = plan.copy()
        self.on_change(self)

    def mend(self, draft: Draft, ceiling: float, moves: int, stop: Stop) -> bool:
        """Repair a draft until a quick search finds no short set."""
        while draft.repair(ceiling, moves, stop):
            draft.trim()
            if not self.needs.add(glance(self._findings(draft.plan, stop)).short.values()):
                return not stop.due
            draft.catch_up()
        return False

    def _improve(self, plan: Flags, moves: int, stop: Stop, ceiling: float | None = None) -> None:
        """Repair a plan, then make it cheaper until the search stalls."""
        draft = Draft(self.team, self.needs, self.allowance, plan, self.rng)
        moves += 2 * len(plan)
        ceiling = self.ceiling if ceiling is None else ceiling
        while not self.finished and self.mend(draft, ceiling, moves, stop):
            known = len(self.needs.sets)
            if self.verify(draft.plan, stop):
                self._keep(draft.plan)
                ceiling = self.ceiling
            elif len(self.needs.sets) == known:
                break
            draft.catch_up()
        hardest = np.argsort(-draft.weights)[:_ROWS_PER_ROUND]
        self.rows.update(hardest[draft.weights[hardest] > 1].tolist())

    def _follow_up(self, proposal: Flags, moves: int, stop: Stop) -> None:
        """Keep CP-SAT's plan if it holds. If not, tell CP-SAT why, and try to mend it."""
        if not len(self.needs.unmet(proposal, self.allowance)) and self.verify(proposal, stop):
            self._keep(proposal)
            return
        unmet = self.needs.unmet(proposal, self.allowance)
        shortage = self.needs.shortfalls(proposal)[unmet] / self.needs.sets[unmet].sum(axis=1)
        self.rows.update(unmet[np.argsort(-shortage)[:_ROWS_PER_ROUND]].tolist())
        self._improve(proposal, moves, stop)

    def _solve_model(self, effort: float, stop: Stop) -> tuple[Flags | None, bool]:
        """The cheapest plan for the chosen needs that beats the best, and whether CP-SAT ended."""
        built = PlanModel(self.team, self.needs)
        built.keep_caps_and_spread()
        required = self.needs.required(self.allowance)
        for row in sorted(self.rows):
            if stop.due:
                return None, False
            built.require(self.needs.sets[row], int(required[row]))
        built.model.add(built.price >= int(self.bound))
        if self.ceiling < inf:
            built.model.add(built.price <= int(self.ceiling))
        built.model.minimize(built.price)
        status, solver = cpsat.run(
            built.model,
            stop,
            int(self.rng.integers(2**31)),
            num_workers=1,
            linearization_level=2,
            max_deterministic_time=effort / 2,
            cp_model_probing_level=0,
            max_presolve_iterations=1,
            add_lp_constraints_lazily=False,
        )
        if status == "infeasible":
            self.bound = self.ceiling + 1
        else:
            self.bound = max(self.bound, ceil(solver.best_objective_bound - 1e-6))
        self.on_change(self)
        found = status in ("optimal", "feasible")
        return built.plan(solver, self.rng) if found else None, status in ("optimal", "infeasible")
