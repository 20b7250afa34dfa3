"""The exact method: local search finds the plans, and an LP and CP-SAT raise the bound."""

import time
from collections.abc import Callable
from math import ceil, inf

import numpy as np

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.breadth import Breadth
from app.solvers.training.draft import Draft
from app.solvers.training.drafting import first_draft, padded, sweep
from app.solvers.training.findings import Findings
from app.solvers.training.improving import Improving
from app.solvers.training.model import PlanModel, Proposer, alike, fewest_holders, solve_model
from app.solvers.training.needs import Needs
from app.solvers.training.search import search
from app.solvers.training.team import Team

_SETS_PER_SEARCH = 40
_ROWS_PER_ROUND = 20
MOVES = 150
_SMALL_MODEL = 250
"""Classes of people times tasks, up to which CP-SAT goes first."""
_SLOW = 12
"""Verification is slow once the time left would not hold this many."""
_FLOODS = 7
"""Searches that each turn up many new needs, before a draft is taken to be far from holding."""


class Planner:
    """Looks for the cheapest plan that is never short by more than `allowance` hours.

    Prices are whole units of cost. No plan above `affordable` is wanted, and with `any_plan` the
    first one that holds will do.
    """

    def __init__(
        self,
        team: Team,
        needs: Needs,
        seed: int,
        *,
        allowance: float = 0.0,
        affordable: float = inf,
        any_plan: bool = False,
        on_change: Callable[["Planner"], None] = lambda _: None,
    ) -> None:
        self.team, self.needs, self.allowance = team, needs, allowance
        self.affordable, self.any_plan, self.on_change = affordable, any_plan, on_change
        self.rng = np.random.default_rng(seed)
        self.best: Flags | None = None
        """The cheapest verified plan."""
        self.unverified: Flags | None = None
        self.is_called_off = False
        self.breadth = Breadth.of(team, needs.cover, allowance)
        by_task, by_person = self._single_task_bound(), self.breadth.least_price(team)
        self._people_first = by_person > by_task
        self.bound = max(by_task, by_person)
        """No plan has a lower price."""
        self.rows = set(range(min(team.present.shape[1] + 1, len(needs.sets))))
        """The needs that CP-SAT is given."""
        self.verifying_seconds = 0.0
        self._enough = max(_SETS_PER_SEARCH, min(len(team.caps), 200))
        self._learned = 0
        """How many needs the latest verification added."""
        self._improving: Improving | None = None

    @property
    def ceiling(self) -> float:
        """The highest price that is still of interest."""
        if self.best is None:
            return self.affordable
        return -1 if self.any_plan else self.team.price(self.best) - 1

    @property
    def finished(self) -> bool:
        return self.is_called_off or self.bound > self.ceiling or self.bound == inf

    @property
    def cost_bound(self) -> float:
        if self.best is not None and self.bound >= self.team.price(self.best):
            return self.team.cost(self.best)
        return float(f"{self.bound * self.team.prices.size:.12g}")

    def run(self, stop: Stop, start: Flags | None = None, patience: float = inf) -> "Planner":
        """Search until finished or stopped, or until the rounds' effort adds up to `patience`."""
        if not self.finished:
            if start is None:
                team, rng = self.team, self.rng
                start = self.breadth.widen(team, rng) if self._people_first else team.given
                start = first_draft(team, self.needs, self.allowance, start, rng)
            if self.team.allows(start):
                self._improve(start, MOVES, stop)
        effort, is_stalled = min(0.5, patience / 4), False
        if not self.finished:
            is_stalled = len(alike(self.team, self.needs)) * self.team.open.shape[1] > _SMALL_MODEL
        while not self.finished and not stop.due and patience > 0:
            is_bounded = self._anneal(effort, stop) if is_stalled else True
            if is_bounded and not self.finished and not stop.due:
                proposal, has_ended = self._solve_model(effort, stop)
                if proposal is not None:
                    self.follow_up(proposal, int(MOVES * effort), stop)
                is_stalled = not has_ended
                effort *= 2 if is_stalled else 1.1
            patience -= effort
        return self

    def refute(self, rows: set[int], stop: Stop) -> bool:
        """Whether these needs alone are proven to allow no plan. No plan is looked for."""
        self.rows |= rows
        if not self.finished:
            self._solve_model(1, stop)
        return self.finished

    def _single_task_bound(self) -> float:
        """Each task needs its own holders, and nobody has more than their cap."""
        team, hours = self.team, self.needs.hours.counts
        room = team.caps - team.given.sum(axis=1)
        if (room < 0).any() or (team.given & team.barred).any():
            return inf
        if len(self.needs.unmet(team.given | team.open, self.allowance)):
            return inf
        price, learners = team.price(team.given), 0
        for task, units in enumerate(self.needs.required(self.allowance)[: team.given.shape[1]]):
            sure, others = hours[team.given[:, task]], np.sort(hours[team.open[:, task]])[::-1]
            fewest = fewest_holders(sure, others, self.needs.cover.absences, units)
            more = max(fewest, self.needs.heads[task]) - len(sure)
            price += int(np.sort(team.prices.counts[team.open[:, task], task])[:more].sum())
            learners += more
        return price if learners <= room.sum() else inf

    def verify(self, plan: Flags, stop: Stop) -> bool:
        """Whether a plan that meets the known needs is proven to hold.

        The sets that it leaves short are noted.
        """
        started, cover = time.monotonic(), self.needs.cover
        findings = Findings(cover, plan, lambda: stop.due, self.allowance, self._enough)
        if cover.posts:
            posts = search(Findings(cover.posts, plan, findings.is_due, enough=self._enough))
            findings = posts if posts.short or not posts.proven else findings
        if findings.cover is cover:
            search(findings)
        self.verifying_seconds = max(self.verifying_seconds, time.monotonic() - started)
        self._learned = self.needs.add(findings.short.values())
        if not findings.short and not findings.proven:
            self.unverified = plan.copy()
        return findings.proven and not findings.short

    def holds(self, plan: Flags, stop: Stop) -> bool:
        return not len(self.needs.unmet(plan, self.allowance)) and self.verify(plan, stop)

    def offer(self, plan: Flags, stop: Stop) -> bool:
        """Whether a plan holds. It is then kept, if it is the best."""
        if holds := self.holds(plan, stop):
            self._keep(plan)
        return holds

    def _keep(self, plan: Flags) -> None:
        if self.team.price(plan) <= self.ceiling and self.team.allows(plan):
            self.best = plan.copy()
            self.on_change(self)

    def _improve(self, plan: Flags, moves: int, stop: Stop) -> None:
        """Mend a plan, at no extra cost if that can be done."""
        draft = Draft(self.team, self.needs, self.allowance, plan, self.rng)
        moves += min(2 * len(plan), 3 * MOVES)
        as_it_is = min(max(draft.price, self.bound), self.ceiling)
        for ceiling in sorted({as_it_is, self.ceiling}):
            if self.finished or self._secure(draft, ceiling, moves, stop):
                break
        hardest = np.argsort(-draft.weights)[:_ROWS_PER_ROUND]
        self.rows.update(hardest[draft.weights[hardest] > 1].tolist())

    def _secure(self, draft: Draft, ceiling: float, moves: int, stop: Stop) -> bool:
        """Repair a draft until it is proven to hold, and keep it."""
        floods = 0
        while True:
            # Verification goes on from where it was only if trainings are added and none dropped.
            hurried = self.ceiling == inf and self.verifying_seconds > stop.remaining / _SLOW
            if hurried and ceiling < inf:
                return False
            # Any plan comes before a cheap one.
            is_thrifty_too_soon = ceiling < self.ceiling == inf
            mending = stop.within(stop.remaining / _SLOW) if is_thrifty_too_soon else stop
            if ceiling < inf:
                sweep(draft, mending)
            if not draft.repair(ceiling, moves, mending):
                return False
            if not hurried and (floods < _FLOODS or ceiling < inf):
                draft.trim(stop)
            if not self.team.allows(draft.plan):  # a chain of prerequisites overran a cap
                return False
            if self.verify(draft.plan, stop):
                self._keep(draft.plan)
                return True
            if not self._learned:
                return False
            draft.catch_up()
            floods += self._learned > self._enough / 2
            if floods >= _FLOODS and ceiling == inf:
                draft.thicken()
            elif floods >= _FLOODS * (1 if self.best is None else 2):
                return False

    def _anneal(self, effort: float, stop: Stop) -> bool:
        """A round of annealing, with the LP beside it. Whether the LP has given all that it can."""
        if self._improving is None:
            start = padded(self.team, self.team.given if self.best is None else self.best, self.rng)
            if not self.team.allows(start):
                return True
            self._improving = Improving(self, start)
        self._improving.run(stop)
        if self._improving.benders.is_settled and not self.finished and effort > 1:
            self.needs.complete(self.allowance)
        return self._improving.benders.is_settled

    def follow_up(self, proposal: Flags, moves: int, stop: Stop) -> bool:
        """Keep CP-SAT's plan if it holds. If not, tell CP-SAT why, and try to mend it."""
        if self.offer(proposal, stop):
            return True
        self.add_rows_for(proposal)
        self._improve(proposal, moves, stop)
        return False

    def add_rows_for(self, plan: Flags) -> None:
        """Give CP-SAT the needs that this plan falls shortest of."""
        unmet = self.needs.unmet(plan, self.allowance)
        shortage = self.needs.shortfalls(plan)[unmet] / self.needs.sets[unmet].sum(axis=1)
        self.rows.update(unmet[np.argsort(-shortage)[:_ROWS_PER_ROUND]].tolist())

    def model(self, stop: Stop) -> Proposer | None:
        built = PlanModel(self.team, self.needs)
        built.keep_breadth(self.breadth)
        built.keep_caps_and_spread()
        if self._improving:
            built.keep_cuts(self._improving.benders.cuts)
        return built if built.require_all(self.rows, self.allowance, stop) else None

    def _solve_model(self, effort: float, stop: Stop) -> tuple[Flags | None, bool]:
        """The cheapest plan for the chosen needs that beats the best, and whether CP-SAT ended."""
        built = self.model(stop)
        if built is None:
            return None, False
        built.model.add(built.price >= int(self.bound))
        if self.ceiling < inf:
            built.model.add(built.price <= int(self.ceiling))
        if not self.any_plan or self.ceiling < inf:
            built.model.minimize(built.price)
        status, solver = solve_model(built.model, stop, int(self.rng.integers(2**31)), effort / 2)
        if status == "infeasible":
            self.bound = max(self.bound, self.ceiling + 1)
        else:
            self.bound = max(self.bound, ceil(solver.best_objective_bound - 1e-6))
        self.on_change(self)
        found = status in ("optimal", "feasible")
        return built.plan(solver, self.rng) if found else None, status in ("optimal", "infeasible")
