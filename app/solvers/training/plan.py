"""The `training` kind: the cheapest plan with its reasons, or why there is none."""

from math import inf

from app.checks.training.plans import check_moves
from app.problems.base import PROVEN_GAP, is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.training.documents import TrainingProblem
from app.problems.training.results import TrainingResult
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.budget import least_shortfall
from app.solvers.training.codemi import Codemi
from app.solvers.training.conflict import find_conflict
from app.solvers.training.cover import cells
from app.solvers.training.crews import Crews
from app.solvers.training.even_load import even_out
from app.solvers.training.limits import summary
from app.solvers.training.mix_by_mix import mix_by_mix
from app.solvers.training.moving import MovePlanner
from app.solvers.training.notes import notes_on
from app.solvers.training.relaxation import find_relaxations
from app.solvers.training.steps import explain
from app.solvers.training.team import trainings
from app.solvers.training.team_planner import TeamPlanner
from app.solvers.training.wishes import grant_wishes

_MOVING_SECONDS = 20
_EVENING_SECONDS = 10
_EXPLAINING_SECONDS = 6
_DIAGNOSING_SECONDS = 20
_OUT_OF_TIME = "No plan was found and verified before the search ended. Allow more time."


def solve(problem: TrainingProblem, stop: Stop, on_progress: OnProgress) -> TrainingResult:
    offers_moves = problem.move_cost is not None and len(problem.crews) > 1
    for_the_plan = (0.65 if offers_moves else 1) * (0.9 if problem.replay else 1)
    solving = _Solving(problem, stop.within(stop.remaining * for_the_plan), on_progress)
    result = solving.by_codemi() if problem.method == "codemi" else solving.exactly()
    asked = solving.crews.problem
    result.workload, result.beyond_hours = asked.planned_hours, solving.crews.beyond_hours
    result.notes = notes_on(asked) + result.notes
    if problem.replay and result.has_answer:
        today, turn = solving.team.present, stop.within(stop.remaining / 2)
        trained = today | cells(problem, result.train)
        result.replay_before = mix_by_mix(problem, today, problem.replay, turn)
        result.replay_after = mix_by_mix(problem, trained, problem.replay, stop)
    if offers_moves and result.status != "unknown" and not stop.due:
        solving.offer_moves(result, stop.within(min(_MOVING_SECONDS, stop.remaining * 0.9)))
    return result


class _Solving:
    def __init__(self, problem: TrainingProblem, stop: Stop, on_progress: OnProgress) -> None:
        self.problem, self.stop, self.on_progress = problem, stop, on_progress
        self.crews, self.budget = Crews(problem), inf if problem.budget is None else problem.budget
        self.planner = TeamPlanner(self.crews, budget=self.budget, on_change=self._report)
        self.team = self.planner.team
        self.searching = stop.within(stop.remaining * (0.85 if problem.explain else 0.95))

    def exactly(self) -> TrainingResult:
        self.on_progress(Progress(message="Looking for a first plan."))
        planner, has_budget = self.planner, self.budget < inf
        planner.run(self.searching.within(self.searching.remaining / (2 if has_budget else 1)))
        if planner.best is not None:
            planner.run(self.searching)
            return self._answer(planner.best, planner.bound)
        if has_budget:
            return self._within_budget()
        if planner.finished:
            return self._impossible(planner)
        result = TrainingResult(status="unknown", reason=_OUT_OF_TIME, bound=planner.bound)
        if (unverified := planner.unverified) is not None:
            result.unverified_train = trainings(self.problem, unverified & ~self.team.present)
            result.reason = (
                "A plan with no known flaw was found, but its verification did not finish, "
                "so it is not called safe. Allow more time."
            )
        return result

    def by_codemi(self) -> TrainingResult:
        needs = self.crews.needs[0]
        codemi = Codemi(self.problem, self.team, needs, self.on_progress).run(self.searching)
        if codemi.plan is not None:
            result = self._answer(codemi.plan, codemi.bound * self.team.prices.size)
        elif codemi.bound == inf:
            self.planner.parts[0].rows = set(range(len(needs.sets)))
            result = self._impossible(self.planner)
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

    def offer_moves(self, result: TrainingResult, stop: Stop) -> None:
        message = "Looking for moves between crews that save trainings."
        self.on_progress(Progress(message=message, objective=result.objective, bound=result.bound))
        to_beat = result.cost if result.minimised == "cost" and result.has_answer else None
        mover = MovePlanner(self.planner, self.problem.move_cost or 0)
        offer = mover.offer(stop)
        if offer and offer.moves and (to_beat is None or offer.cost < to_beat * (1 - PROVEN_GAP)):
            result.with_moves = offer
            if not result.has_answer:
                result.notes += check_moves(self.problem, result).notes
        elif not mover.finished:
            result.notes.append("No move between crews was found to pay, but not all were tried.")

    def _report(self, planner: TeamPlanner) -> None:
        if planner.best is not None:
            count = (planner.best & ~self.team.present).sum()
            message = (
                f"Best plan so far: {count:,} trainings, costing {planner.cost:,.10g}. "
                f"None can cost less than {planner.bound:,.10g}."
            )
            self.on_progress(Progress(message=message, objective=planner.cost, bound=planner.bound))

    def _preferred(self, plan: Flags, stop: Stop) -> Flags:
        """A plan that costs no more, with an even load and then with people's wishes."""
        parts = TeamPlanner(self.crews).parts
        for done, part in enumerate(parts):
            people = part.needs.cover.people
            turn = stop.within(stop.remaining / (len(parts) - done))
            if part.needs.cover.paces is None:
                evening = turn.within(turn.remaining / (2 if part.team.wished.any() else 1))
                evened = plan.copy()
                evened[people] = even_out(part, plan[people], self.problem.seed, evening)
                plan = evened if self.team.allows(evened) else plan
            granted = plan.copy()
            granted[people] = grant_wishes(part, plan[people], turn)
            plan = granted if self.team.allows(granted) else plan
        return plan

    def _answer(self, plan: Flags, bound: float, shortfall: float = 0) -> TrainingResult:
        stop = self.stop
        if not shortfall:
            seconds = min(_EVENING_SECONDS, stop.remaining / (2 if self.problem.explain else 1))
            plan = self._preferred(plan, stop.within(seconds))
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
            today, result.steps = explain(
                self.crews, plan, shortfall, stop.within(_EXPLAINING_SECONDS)
            )
            result.shortfall_before, result.shortfall_before_proven = today
        return result

    def _within_budget(self) -> TrainingResult:
        problem, stop = self.problem, self.searching
        any_cover = TeamPlanner(self.crews, allowance=problem.planned_hours).run(stop)
        if any_cover.best is None and any_cover.finished:
            return self._impossible(any_cover)
        if any_cover.bound > self.budget * (1 + 1e-11):
            rules = "The pinned trainings and the limit on spread"
            if any(needs.heads.any() for needs in self.crews.needs):
                rules = "The least numbers of holders and the posts, with any pins and spread,"
            reason = f"{rules} alone cost more than the budget."
            return TrainingResult(status="infeasible", reason=reason)
        if any_cover.best is None or any_cover.cost > self.budget * (1 + 1e-11):
            return TrainingResult(status="unknown", reason=_OUT_OF_TIME)
        best = least_shortfall(self.crews, any_cover.best, self.budget, stop, self.on_progress)
        if best is None:
            return TrainingResult(status="unknown", reason=_OUT_OF_TIME)
        if not best.shortfall:
            return self._answer(best.plan, self.planner.bound)
        result = self._answer(best.plan, best.bound, best.shortfall)
        result.minimised, result.worst_case = "shortfall", best.measure.worst_case
        return result

    def _impossible(self, failed: TeamPlanner) -> TrainingResult:
        self.on_progress(Progress(message="No plan is possible. Finding out why."))
        stop = self.stop.within(_DIAGNOSING_SECONDS)
        problem = self.problem.model_copy(update={"budget": None})
        relaxations = find_relaxations(problem, failed, stop.within(stop.remaining * 0.6))
        conflict = find_conflict(self.crews, failed.hard_sets, stop)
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
