"""A plan for a whole team: crew by crew, and all together where a rule ties the crews."""

from collections.abc import Callable
from math import ceil, floor, inf

import numpy as np

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Whole
from app.solvers.training.crews import Crews
from app.solvers.training.drafting import padded
from app.solvers.training.joint_model import JointModel
from app.solvers.training.model import solve_model
from app.solvers.training.paced_planner import PacedPlanner
from app.solvers.training.planner import MOVES, Planner
from app.solvers.training.team import Team

_ROUNDING = 1 + 1e-11


class TeamPlanner:
    """As `Planner`, in costs rather than whole units.

    Crews share no work, so the cheapest plans of the crews make the cheapest plan, unless together
    they break the limit on spread.
    """

    def __init__(
        self,
        crews: Crews,
        *,
        allowance: float = 0.0,
        budget: float = inf,
        any_plan: bool = False,
        on_change: Callable[["TeamPlanner"], None] = lambda _: None,
    ) -> None:
        self.crews, self.team, self.allowance = crews, Team.of(crews.problem), allowance
        self.budget, self.any_plan, self.on_change = budget, any_plan, on_change
        self.rng = np.random.default_rng(crews.problem.seed)
        self.best: Flags | None = None
        self.cost = inf
        self.assignment = crews.home
        """Per person, their crew in the best plan."""
        self._planners: dict[tuple[int, bytes], Planner] = {}
        self.parts = self.parts_with(crews.home)
        self._joint_bound, self._effort = 0.0, 0.5
        self._model: JointModel | None = None

    def parts_with(self, assignment: Whole) -> list[Planner]:
        """A planner per crew. One is kept for as long as its crew has the same people."""
        keys = [(crew, (assignment == crew).tobytes()) for crew in range(len(self.crews.work))]
        for key in keys:
            if key not in self._planners:
                needs = self.crews.needs_with(key[0], assignment)
                self._planners[key] = (Planner if needs.cover.paces is None else PacedPlanner)(
                    self.team.among(needs.cover.people),
                    needs,
                    self.crews.problem.seed,
                    allowance=self.allowance,
                    any_plan=self.any_plan and (len(keys) == 1 or self.budget == inf),
                )
        return [self._planners[key] for key in keys]

    @property
    def bound(self) -> float:
        """No plan costs less."""
        apart = sum(part.cost_bound for part in self.parts)
        return min(float(f"{max(apart, self._joint_bound):.12g}"), self.cost)

    @property
    def finished(self) -> bool:
        if self.best is None:
            return self.bound == inf or self.bound > self.budget * _ROUNDING
        return self.any_plan or self.bound * _ROUNDING >= self.cost

    @property
    def unverified(self) -> Flags | None:
        """A plan with no known flaw."""
        plans = [part.unverified if part.best is None else part.best for part in self.parts]
        return self._together(self.parts, plans)

    @property
    def hard_sets(self) -> list[list[Flags]]:
        """Per crew, the needs that CP-SAT was given."""
        sets: list[list[Flags]] = [[] for _ in self.parts]
        for (crew, _), part in self._planners.items():
            sets[crew] += list(part.needs.sets[sorted(part.rows)])
        return sets

    @property
    def _is_tied(self) -> bool:
        return len(self.parts) > 1 and self.team.spread is not None

    def run(self, stop: Stop, start: Flags | None = None, patience: float = inf) -> "TeamPlanner":
        apart = stop.within(stop.remaining / (2 if self._is_tied else 1))
        if len(self.parts) > 1:
            self._run_apart(self.crews.home, apart, start, 0)
        if patience or len(self.parts) == 1:
            self._run_apart(self.crews.home, apart, start, patience)
        # What the easy crews leave of their time goes to the hard ones.
        while patience == inf and not apart.due and self._run_apart(self.crews.home, apart):
            pass
        while self._is_tied and patience > 0 and not self.finished and not stop.due:
            patience -= self._solve_jointly(stop)
        return self

    def refute(self, sets: list[list[Flags]], stop: Stop) -> bool:
        """Whether these needs alone are proven to allow no plan. No plan is looked for."""
        for part, hard in zip(self.parts, sets, strict=True):
            if not self.finished:
                part.refute(part.needs.rows_of(hard), stop)
        if self._is_tied and not self.finished:
            self._solve_jointly(stop)
        return self.finished and self.best is None

    def _run_apart(
        self, assignment: Whole, stop: Stop, start: Flags | None = None, patience: float = inf
    ) -> bool:
        """Give each crew that is not finished its share of the time. False if there was none."""
        parts = self.parts_with(assignment)
        waiting = [] if self.finished else [part for part in parts if not part.finished]
        for done, part in enumerate(waiting):
            if self.finished:
                break
            if len(parts) == 1:
                part.affordable = part.team.affordable(self.budget)
            part.on_change = lambda _: self._combine(assignment)
            own = None if start is None else start[part.needs.cover.people]
            turn = stop.within(stop.remaining / (len(waiting) - done))
            part.run(turn, own if part.best is None else part.best, patience)
        return bool(waiting)

    def _together(self, parts: list[Planner], plans: list[Flags | None]) -> Flags | None:
        whole = self.team.given.copy()
        for part, plan in zip(parts, plans, strict=True):
            if plan is None:
                return None
            whole[part.needs.cover.people] = plan
        whole = padded(self.team, whole, self.rng)
        return whole if self.team.allows(whole) else None

    def _combine(self, assignment: Whole) -> None:
        parts = self.parts_with(assignment)
        if (plan := self._together(parts, [part.best for part in parts])) is not None:
            self._keep(plan, assignment)
        if self.finished:
            for part in parts:
                part.is_called_off = True
        self.on_change(self)

    def _cost_of(self, plan: Flags, assignment: Whole) -> float:
        return self.team.cost(plan)

    def _keep(self, plan: Flags, assignment: Whole) -> None:
        cost = self._cost_of(plan, assignment)
        if cost < self.cost and cost <= self.budget * _ROUNDING:
            self.best, self.cost, self.assignment = plan, cost, assignment

    def _new_model(self) -> JointModel:
        return JointModel(self.team, self.crews.places)

    def _solve_jointly(self, stop: Stop) -> float:
        """One round of CP-SAT on all crews, below the best cost. Gives the effort that it took."""
        if self._model is None:
            self._model = self._new_model()
            self._model.keep_caps_and_spread()
            self._model.model.minimize(self._model.price)
        built, size = self._model, self._model.units.size
        for crew, sets in enumerate(self.hard_sets):
            if not built.require_all(crew, self.crews.work[crew], sets, self.allowance, stop):
                return inf
        ceiling = self.budget / size * _ROUNDING if self.best is None else self.cost / size - 0.5
        if ceiling < 2**60:
            built.model.add(built.price <= floor(ceiling))
        built.model.add(built.price >= ceil(self.bound / size / _ROUNDING - 1e-6))
        status, solver = solve_model(built.model, stop, int(self.rng.integers(2**31)), self._effort)
        bound = inf if status == "infeasible" else ceil(solver.best_objective_bound - 1e-6) * size
        self._joint_bound = max(self._joint_bound, bound)
        if status in ("optimal", "feasible"):
            self._follow_up(built.plan(solver), built.assignment(solver), stop)
        self._effort *= 1.1 if status in ("optimal", "infeasible") else 2
        self.on_change(self)
        return float(solver.deterministic_time) + 0.1

    def _follow_up(self, proposal: Flags, assignment: Whole, stop: Stop) -> None:
        parts = self.parts_with(assignment)
        holds = [part.follow_up(proposal[part.needs.cover.people], MOVES, stop) for part in parts]
        if all(holds):
            self._keep(proposal, assignment)
        self._combine(assignment)
