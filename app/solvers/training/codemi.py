"""CODEMI, the eleven steps of Olivella and Nembhard (2016), section 4.1."""

import time
from dataclasses import dataclass, field, replace
from math import inf

import numpy as np

from app.problems.progress import OnProgress, Progress
from app.problems.training.documents import LeveledBlocks, TrainingProblem
from app.problems.training.results import Approximation, Iteration
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats
from app.solvers.training.cases import describe_case
from app.solvers.training.cover import Cover
from app.solvers.training.findings import Findings
from app.solvers.training.maximal import ranked_scenarios
from app.solvers.training.mixes import BlockMixes, ListedMixes
from app.solvers.training.needs import Needs
from app.solvers.training.planner import Planner
from app.solvers.training.scenarios import unmet_scenarios
from app.solvers.training.search import search
from app.solvers.training.team import Team, trainings

_SHORTER_HORIZON = 0.75
_MOST_COARSENINGS = 6


@dataclass
class Codemi:
    """One run of the procedure. Steps 1 and 2 are the problem's `blocks` and `codemi`."""

    problem: TrainingProblem
    team: Team
    needs: Needs
    on_progress: OnProgress
    scenario_count: int | None = None
    iterations: list[Iteration] = field(default_factory=list)
    plan: Flags | None = None
    """A plan that meets every scenario of the problem as it was given."""
    bound: float = 0
    """No such plan has a lower price."""
    approximation: Approximation | None = None

    def run(self, stop: Stop) -> "Codemi":
        problem, horizon = self.problem, 1.0
        first = problem.codemi.first_scenarios
        for _ in range(_MOST_COARSENINGS + 1):
            cover = Cover.of(problem)
            scenarios = _scenarios(cover)
            if scenarios is None:
                break
            self.scenario_count = self.scenario_count or len(scenarios)
            plan = self._select(cover, scenarios, first, stop, problem is self.problem)
            if self._timed_out(stop) and first > 1 and problem is self.problem:
                first = first * 2 // 3  # step 10
                self.iterations[-1].change = f"Start again from {first} scenarios."
                plan = self._select(cover, scenarios, first, stop, True)
            if plan is not None and problem is self.problem:
                self.plan = plan
            elif plan is not None:
                self._stress_test(plan, problem, horizon, stop)
            if not self._timed_out(stop):
                break
            problem, shrunk, self.iterations[-1].change = _coarser(problem)  # step 11
            horizon *= shrunk
        return self

    def _timed_out(self, stop: Stop) -> bool:
        return self.iterations[-1].outcome == "timed out" and not stop.due

    def _select(
        self, cover: Cover, scenarios: Floats, first: int, stop: Stop, as_given: bool
    ) -> Flags | None:
        """Steps 5 to 9: solve for a few scenarios, test all, and add the best-ranked unmet ones."""
        settings = self.problem.codemi
        chosen, plan, bound = np.arange(min(first, len(scenarios))), None, 0.0
        sets = self.needs.sets
        while True:
            started = time.monotonic()
            listed = ListedMixes(cover.mixes.split, scenarios[chosen], cover.mixes.workload)
            needs = Needs(replace(cover, mixes=listed))
            needs.add(sets)
            planner = Planner(self.team, needs, self.problem.seed)
            planner.bound = max(planner.bound, bound)
            planner.run(stop.within(settings.step_seconds or self.problem.time_limit / 4), plan)
            plan, bound, sets = planner.best, planner.bound, needs.sets
            if as_given:
                self.bound = max(self.bound, bound)
                self.needs.add(sets)
            iteration = Iteration(scenarios=len(chosen), outcome="timed out", seconds=0)
            unmet = None
            if planner.finished and plan is None:
                iteration.outcome = "infeasible"
            elif planner.finished and plan is not None:
                unmet = unmet_scenarios(cover, scenarios, plan, stop)
                iteration.outcome, iteration.cost = "solved", self.team.cost(plan)
                iteration.unmet = None if unmet is None else len(unmet)
            iteration.seconds = round(time.monotonic() - started, 3)
            self._record(iteration)
            if unmet is None or not len(unmet):
                return None if unmet is None else plan
            chosen = np.r_[chosen, unmet[: settings.added_scenarios]]

    def _record(self, iteration: Iteration) -> None:
        self.iterations.append(iteration)
        unmet = f", {iteration.unmet:,} of all still unmet" if iteration.unmet else ""
        self.on_progress(
            Progress(
                message=f"Round {len(self.iterations)}: {iteration.scenarios} mixes{unmet}.",
                bound=self.bound * self.team.prices.size if self.bound < inf else None,
            )
        )

    def _stress_test(
        self, plan: Flags, coarser: TrainingProblem, horizon: float, stop: Stop
    ) -> None:
        cover = self.needs.cover
        findings = search(Findings(cover, plan, lambda: stop.due))
        self.approximation = Approximation(
            blocks=coarser.blocks,
            horizon_factor=horizon,
            train=trainings(self.problem, plan & ~self.team.present),
            cost=self.team.cost(plan),
            shortfall=findings.shortfall,
        )
        if findings.worst is not None:
            self.approximation.worst_case = describe_case(self.problem, cover, plan, findings.worst)
        elif findings.proven:
            self.plan = plan


def _scenarios(cover: Cover) -> Floats | None:
    if cover.mixes.workload == 0:
        return np.zeros_like(cover.mixes.caps[None])
    return ranked_scenarios(cover.mixes) if isinstance(cover.mixes, BlockMixes) else None


def _coarser(problem: TrainingProblem) -> tuple[TrainingProblem, float, str]:
    """Larger leveled blocks, or a shorter horizon for fixed ones; its factor; and that in words."""
    if isinstance(problem.blocks, LeveledBlocks):
        share, fewest = problem.blocks.max_block_share, problem.blocks.min_blocks
        if share >= 0.25:
            fewest = max(1, fewest * 2 // 3)
        share = min(1.0, round(max(share + 0.05, 0.15), 9))
        blocks = LeveledBlocks(min_blocks=fewest, max_block_share=share)
        words = f"Coarser blocks: up to {share:.0%} of the time, at least {fewest} per product."
        return problem.model_copy(update={"blocks": blocks}), 1.0, words
    workers = [w.model_copy(update={"hours": w.hours * _SHORTER_HORIZON}) for w in problem.workers]
    shorter = {"workers": workers, "workload": problem.planned_hours * _SHORTER_HORIZON}
    return problem.model_copy(update=shorter), _SHORTER_HORIZON, "A quarter off the horizon."
