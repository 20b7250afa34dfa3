"""The `training` kind: the cheapest plan with its reasons, or why there is none."""

from math import inf

from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.training.documents import TrainingProblem
from app.problems.training.results import TrainingResult
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.budget import least_shortfall
from app.solvers.training.codemi import Codemi
from app.solvers.training.conflict import find_conflict
from app.solvers.training.cover import Cover, describe_case
from app.solvers.training.even_load import even_out
from app.solvers.training.limits import summary
from app.solvers.training.needs import Needs
from app.solvers.training.notes import notes_on
from app.solvers.training.planner import Planner
from app.solvers.training.relaxation import find_relaxations
from app.solvers.training.steps import explain
from app.solvers.training.team import Team, trainings

_EVENING_SECONDS = 10
_EXPLAINING_SECONDS = 6
_DIAGNOSING_SECONDS = 20
_OUT_OF_TIME = "No plan was found and verified before the search ended. Allow more time."


def solve(problem: TrainingProblem, stop: Stop, on_progress: OnProgress) -> TrainingResult:
    solving = _Solving(problem, stop, on_progress)
    result = solving.by_codemi() if problem.method == "codemi" else solving.exactly()
    result.workload = problem.planned_hours
    result.notes = notes_on(problem) + result.notes
    return result


class _Solving:
    def __init__(self, problem: TrainingProblem, stop: Stop, on_progress: OnProgress) -> None:
        self.problem, self.stop, self.on_progress = problem, stop, on_progress
        self.team, self.needs = Team.of(problem), Needs(Cover.of(problem))
        self.affordable = self.team.affordable(problem.budget)
        self.searching = stop.within(stop.remaining * (0.85 if problem.explain else 0.95))

    def exactly(self) -> TrainingResult:
        self.on_progress(Progress(message="Looking for a first plan."))
        planner = self._planner(affordable=self.affordable)
        planner.on_change = self._report
        has_budget = self.problem.budget is not None
        planner.run(self.searching.within(self.searching.remaining / (2 if has_budget else 1)))
        if planner.best is not None:
            planner.run(self.searching, planner.best)
            return self._answer(planner.best, planner.cost_bound)
        if has_budget:
            return self._within_budget()
        if planner.finished:
            return self._impossible(planner.rows)
        result = TrainingResult(status="unknown", reason=_OUT_OF_TIME, bound=planner.cost_bound)
        if planner.unverified is not None:
            result.unverified_train = trainings(
                self.problem, planner.unverified & ~self.team.present
            )
            result.reason = (
                "A plan with no known flaw was found, but its verification did not finish, "
                "so it is not called safe. Allow more time."
            )
        return result

    def by_codemi(self) -> TrainingResult:
        codemi = Codemi(self.problem, self.team, self.needs, self.on_progress).run(self.searching)
        if codemi.plan is not None:
            result = self._answer(codemi.plan, codemi.bound * self.team.prices.size)
        elif codemi.bound == inf:
            result = self._impossible(set(range(len(self.needs.sets))))
        else:
            result = TrainingResult(status="unknown", reason=_why_codemi_ended(codemi))
        result.scenario_count, result.iterations = codemi.scenario_count, codemi.iterations
        result.approximation = codemi.approximation
        result.approximate = codemi.approximation is not None
        if result.approximate and result.has_answer:
            result.notes.append(
                "This plan is approximate: CODEMI made it for coarser blocks. "
                "It passed the stress test of the problem as given."
            )
        return result

    def _planner(
        self, *, allowance: float = 0, affordable: float = inf, any_plan: bool = False
    ) -> Planner:
        return Planner(
            self.team,
            self.needs,
            self.problem.seed,
            allowance=allowance,
            affordable=affordable,
            any_plan=any_plan,
        )

    def _report(self, planner: Planner) -> None:
        if planner.best is not None:
            cost, count = self.team.cost(planner.best), (planner.best & ~self.team.present).sum()
            message = (
                f"Best plan so far: {count:,} trainings, costing {cost:,.10g}. "
                f"None can cost less than {planner.cost_bound:,.10g}."
            )
            self.on_progress(Progress(message=message, objective=cost, bound=planner.cost_bound))

    def _answer(self, plan: Flags, bound: float, shortfall: float = 0) -> TrainingResult:
        planner, stop = self._planner(allowance=shortfall), self.stop
        if not shortfall:
            seconds = min(_EVENING_SECONDS, stop.remaining / (2 if self.problem.explain else 1))
            plan = even_out(planner, plan, self.problem.seed, stop.within(seconds))
        cost = self.team.cost(plan)
        objective = shortfall or cost
        result = TrainingResult(
            status="optimal" if is_proven(objective, bound) else "feasible",
            objective=objective,
            bound=objective if is_proven(objective, bound) else bound,
            train=trainings(self.problem, plan & ~self.team.present),
            cost=cost,
            shortfall=shortfall,
        )
        if self.problem.explain:
            message = "Working out the reasons and the order."
            self.on_progress(Progress(message=message, objective=objective, bound=result.bound))
            result.shortfall_before, result.shortfall_before_proven, result.steps = explain(
                self.problem,
                self.team,
                self.needs,
                plan,
                shortfall,
                stop.within(_EXPLAINING_SECONDS),
            )
        return result

    def _within_budget(self) -> TrainingResult:
        problem, stop = self.problem, self.searching
        any_cover = self._planner(allowance=problem.planned_hours).run(stop)
        if any_cover.best is None and any_cover.finished:
            return self._impossible(any_cover.rows)
        if any_cover.bound > self.affordable:
            reason = "The pinned trainings and the limit on spread alone cost more than the budget."
            return TrainingResult(status="infeasible", reason=reason)
        if any_cover.best is None or self.team.price(any_cover.best) > self.affordable:
            return TrainingResult(status="unknown", reason=_OUT_OF_TIME)
        best = least_shortfall(
            self.team,
            self.needs,
            any_cover.best,
            self.affordable,
            problem.seed,
            stop,
            self.on_progress,
        )
        if best is None:
            return TrainingResult(status="unknown", reason=_OUT_OF_TIME)
        if best.worst is None:
            return self._answer(best.plan, self._planner().cost_bound)
        result = self._answer(best.plan, best.bound, best.shortfall)
        result.minimised = "shortfall"
        result.worst_case = describe_case(problem, self.needs.cover, best.plan, best.worst)
        return result

    def _impossible(self, rows: set[int]) -> TrainingResult:
        self.on_progress(Progress(message="No plan is possible. Finding out why."))
        stop = self.stop.within(_DIAGNOSING_SECONDS)
        problem = self.problem.model_copy(update={"budget": None})
        relaxations = find_relaxations(problem, self.needs, stop.within(stop.remaining * 0.6))
        conflict = find_conflict(problem, self.needs, rows, stop)
        return TrainingResult(
            status="infeasible",
            reason=f"No plan can keep all of these limits. {summary(conflict)}",
            conflict=conflict,
            relaxations=relaxations,
        )


def _why_codemi_ended(codemi: Codemi) -> str:
    if codemi.scenario_count is None:
        cause = "The mixes of work are too many for CODEMI to list"
        if codemi.problem.blocks == "continuous":
            cause += ", as continuous blocks admit any amounts"
    elif codemi.approximation is None:
        cause = "CODEMI found no plan in the time allowed"
    elif codemi.approximation.worst_case is None:
        cause = "CODEMI's approximate plan, made for coarser blocks, could not be verified in time"
    else:
        cause = (
            "CODEMI's approximate plan, made for coarser blocks, leaves the problem as given "
            f"up to {codemi.approximation.shortfall:,.1f} hours short"
        )
    return f"{cause}. Use the exact method, which needs no list of mixes."
