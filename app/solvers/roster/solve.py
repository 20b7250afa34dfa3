"""Solving a roster: the search, a proof where it is small, and a judgement on fresh scenarios."""

from app.checks.roster import changes_between, review, tallies
from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import RosterResult, Witness
from app.solvers.compiled import Ints2
from app.solvers.roster import exact, planning
from app.solvers.roster.budget import STEPS_PER_SECOND, Budget
from app.solvers.roster.capacity import too_few_hours
from app.solvers.roster.conflict import in_words, name_conflict
from app.solvers.roster.coverage import Coverage
from app.solvers.roster.demand import demand_need, skills_of
from app.solvers.roster.exact import NoRoster
from app.solvers.roster.flexibility import flexibility
from app.solvers.roster.instance import Instance
from app.solvers.roster.judge import outlook_of
from app.solvers.roster.judgement import Judgement
from app.solvers.roster.sample import building_sample, draws_in_time, fresh_sample, is_sampled
from app.solvers.roster.service.plan import plan_service
from app.solvers.stop import Stop

_COUNTED_SHARE = 0.8
"""The part of the time limit that is planned as counted steps; the rest is for slower machines."""
_SEARCHING_SHARE = 0.95
"""Of the time on the clock; the rest is for judging and checking."""


def solve_roster(problem: RosterProblem, stop: Stop, on_progress: OnProgress) -> RosterResult:
    on_progress(Progress(message="Looking for a first roster that keeps every rule."))
    sampled = is_sampled(problem)
    seconds = _worthwhile_seconds(problem) if sampled else problem.time_limit
    searching = stop.within(_SEARCHING_SHARE * stop.remaining)
    budget = Budget(_COUNTED_SHARE * seconds * STEPS_PER_SECOND, searching)
    instance, drawn = Instance(problem, budget), draws_in_time(problem, seconds)
    if conflict := too_few_hours(instance):
        return RosterResult(status="infeasible", reason=in_words(conflict), conflict=conflict)
    sample = building_sample(problem, drawn)
    demand = demand_need(problem, instance.duties, sample, skills_of(problem))
    needs = [*instance.needs, demand] if len(demand.slots) else instance.needs
    share, service = 0.85 if problem.compare else 0.95, None
    try:
        if any(task.queue for task in problem.tasks):
            service = plan_service(instance, demand, budget.part(share), on_progress)
            lines, bound = service.lines, service.bound
        else:
            lines, bound = planning.plan(instance, needs, sampled, budget.part(share), on_progress)
            lines = instance.duties.keeping_breaks(lines)
    except NoRoster as failure:
        return _without_roster(instance, failure, stop)

    on_duty, breaks = instance.duties.on_duty(lines), instance.duties.placed_breaks(lines)
    built = Judgement(problem, sample, on_duty, breaks)
    is_exact = exact.allocate_best(instance, demand, built, budget.part(0 if sampled else 0.9))
    result = _costed(instance, lines, built, bound, budget)
    result.on_duty, result.breaks, result.sampled = on_duty, breaks, sampled
    pairs = (result.cost, result.cost_bound), (result.objective, result.bound)
    if all(is_proven(one or 0, bound or 0) for one, bound in pairs) and not (sampled or service):
        result.status = "optimal"

    def say(message: str) -> None:
        on_progress(Progress(message=message, objective=result.objective, bound=result.bound))

    judged = built
    if sampled:
        say("Judging the roster on fresh scenarios.")
        judged = Judgement(problem, fresh_sample(problem, 2 * drawn), on_duty, breaks)
    result.outlook = outlook_of(judged)
    if service:
        result.notes += service.report(result.outlook)
    if problem.compare and budget.left:
        say("Working out what flexibility is worth.")
        result.flexibility = flexibility(instance, lines, sample, judged, budget)
    if problem.compare and result.flexibility is None:
        result.notes.append("There was no time left to work out what flexibility is worth.")
    if not (sampled or is_exact or result.status == "optimal"):
        result.notes.append("The objective is that of good allocations, not proven to be the best.")
    if searching.due or (budget.was_hurried and stop.remaining < problem.time_limit / 4):
        result.notes.append("The search was cut short, so a repeat may give another roster.")
    found = review(problem, on_duty)
    result.unmet, result.open_posts = found.unmet, found.open_posts
    result.tallies = tallies(problem, on_duty)
    result.changes = changes_between(problem.replan.on_duty, on_duty) if problem.replan else []
    shown = built.witness
    return result.witnessed_by(Witness(shown, shown if judged is built else judged.witness))


def _worthwhile_seconds(problem: RosterProblem) -> float:
    """On a sample the last small gains are below its noise. A limit above the default buys them."""
    if any(task.queue for task in problem.tasks):
        return problem.time_limit
    enough = 3 + len(problem.workers) * problem.intervals / 500
    return min(problem.time_limit, min(enough, 32) * max(1, problem.time_limit / 60))


def _costed(
    instance: Instance, lines: Ints2, built: Judgement, bound: float, budget: Budget
) -> RosterResult:
    problem, duties = instance.problem, instance.duties
    across = Coverage(instance.needs, len(lines), duties.days, len(duties.option))
    for person, line in enumerate(lines):
        across.set(person, line)
    pay, tour_cost = (instance.cost_of_rule(rule, lines) for rule in ("pay", "tour"))
    rules = across.cost(budget) + sum(map(instance.cost, range(len(lines)), lines))
    penalty = max(round(rules - pay - tour_cost, 10), 0)
    shortage, value = built.shortage_cost, float(built.value.mean())
    if problem.goal == "service":
        shortage, value = pay, -pay
    cost, objective = shortage + tour_cost + penalty, value - tour_cost - penalty
    if bound > cost + 1e-6 * (abs(cost) + problem.unit):
        raise AssertionError(f"The bound {bound} lies above a roster that costs {cost}.")
    bound = cost if bound >= cost - 1e-9 * (cost + problem.unit) else bound
    return RosterResult(
        status="feasible",
        objective=objective,
        bound=objective + (cost - bound),
        cost=cost,
        cost_bound=bound,
        tour_cost=tour_cost,
        penalty=penalty,
    )


def _without_roster(instance: Instance, failure: NoRoster, stop: Stop) -> RosterResult:
    if not failure.proven:
        cause = "The solve was stopped" if stop.requested else "Time ran out"
        return RosterResult(
            status="unknown", reason=f"{cause} before a roster that keeps every rule was found."
        )
    conflict = name_conflict(instance, failure, stop)
    return RosterResult(status="infeasible", reason=in_words(conflict), conflict=conflict)
