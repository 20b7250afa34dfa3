"""The checkers of `training` and `resilience`. With `thorough`, they take seconds if need be."""

from collections.abc import Iterator

from app.checks.training.cases import check_case
from app.checks.training.cover import check_cover, check_holders_and_posts
from app.checks.training.crews import by_crew
from app.checks.training.limits import check_rules, missing_holders, relaxed
from app.checks.training.mixes import asked_for, check_each_mix
from app.checks.training.shortfalls import Shortfall, check_shortfalls
from app.checks.verdict import Verdict, require, require_between, require_close
from app.problems.base import Training, is_proven
from app.problems.training.documents import ResilienceProblem, TrainingProblem
from app.problems.training.results import Relaxation, ResilienceResult, TrainingResult


def check_training(
    problem: TrainingProblem, result: TrainingResult, thorough: bool = False
) -> Verdict:
    is_ours = "workload" in result.model_fields_set  # others may give no more than a plan
    asked, verdict = asked_for(problem, result.beyond_hours if is_ours else None, thorough)
    if is_ours:
        require_close(result.workload, asked.planned_hours, "The workload")
    verdict += check_moves(asked, result, thorough)
    if not result.has_answer:
        ways_out = (check_relaxation(problem, each, thorough) for each in result.relaxations)
        return sum(ways_out, verdict)
    for train, stated in (([], result.replay_before), (result.train, result.replay_after)):
        verdict += check_each_mix(problem, problem.replay, train, stated, thorough)
    return _check_plan(asked, result, thorough) + verdict


def _check_plan(problem: TrainingProblem, result: TrainingResult, thorough: bool) -> Verdict:
    cost, shortfall = check_rules(problem, result.train), 0.0
    if problem.budget is not None:
        require(cost <= problem.budget * (1 + 1e-9), "The plan costs more than the budget.")
    if result.minimised == "cost":
        require_close(result.objective, cost, "The cost")
    else:
        require(not (result.worst_case and result.worst_case.posts), "No budget excuses a post.")
        require(problem.budget is not None, "Only a budget excuses a shortfall.")
        shortfall = check_case(problem, result.train, result.worst_case)
        require_close(result.objective, shortfall, "The shortfall")
    for stated, actual, what in (
        (result.cost, cost, "The cost"),
        (result.shortfall, shortfall, "The shortfall"),
    ):
        require_close(actual if stated is None else stated, actual, what)
    require_between(result.bound or 0, 0, result.objective or 0, "The bound")
    verdict = Verdict(["The plan keeps every limit, and has the stated cost."])
    verdict += _check_holds(problem, result.train, thorough, shortfall)
    if result.steps:
        verdict += _check_steps(problem, result, shortfall)
    if thorough:
        verdict += check_shortfalls(_shortfalls(problem, result), "the shortfalls along the way")
    return verdict


def _check_holds(
    problem: TrainingProblem, train: list[Training], thorough: bool, shortfall: float = 0
) -> Verdict:
    verdict = check_cover(problem, train, shortfall, thorough)
    return verdict + check_holders_and_posts(problem, train, thorough)


def check_moves(
    problem: TrainingProblem, result: TrainingResult, thorough: bool = False
) -> Verdict:
    if (offer := result.with_moves) is None:
        return Verdict()
    require(problem.move_cost is not None and bool(offer.moves), "No moves were asked for or made.")
    moved = asked_for(problem, None, thorough)[0].model_copy(deep=True)
    workers, crews = {w.name: w for w in moved.workers}, {crew.name for crew in moved.crews}
    require(len({move.worker for move in offer.moves}) == len(offer.moves), "Someone moves twice.")
    for move in offer.moves:
        require(move.worker in workers, f"There is no {move.worker}.")
        worker = workers[move.worker]
        require(not worker.stays, f"{worker.name} may not be moved.")
        is_a_move = move.from_crew == worker.crew and move.to_crew in crews - {worker.crew}
        require(is_a_move, f"{worker.name} cannot move from {move.from_crew} to {move.to_crew}.")
        worker.crew = move.to_crew
    for name, crew in by_crew(moved).items():
        require(len(crew.workers) > crew.absences, f"Nobody is left at work in the crew {name}.")
    for stated in moved.crews:
        size = sum(worker.crew == stated.name for worker in moved.workers)
        require(size >= stated.min_people, f"The moves leave the crew {stated.name} too small.")
    cost = check_rules(moved, offer.train) + len(offer.moves) * (problem.move_cost or 0)
    require_close(offer.cost, cost, "The cost with moves")
    is_affordable = problem.budget is None or cost <= problem.budget * (1 + 1e-9)
    require(is_affordable, "The plan with moves costs more than the budget.")
    if result.has_answer and result.minimised == "cost":
        require(cost < (result.objective or 0), "The moves save nothing.")
    verdict = Verdict(["The plan with moves keeps every limit, and has the stated cost."])
    return verdict + _check_holds(moved, offer.train, thorough)


def _check_steps(problem: TrainingProblem, result: TrainingResult, left: float) -> Verdict:
    pairs = [sorted((t.worker, t.task) for t in each) for each in (result.steps, result.train)]
    require(pairs[0] == pairs[1], "The steps are not the plan's trainings.")
    workers = {worker.name: worker for worker in problem.workers}
    costs = {task.name: task.training_cost for task in problem.tasks}
    pinned = {(pin.worker, pin.task) for pin in problem.pinned}
    done: set[tuple[str, str]] = set()
    for step in result.steps:
        pair, name = (step.worker, step.task), f"{step.task} for {step.worker}"
        worker = workers[step.worker]
        cost = worker.training_costs.get(step.task, costs[step.task])
        require_close(step.cost, cost, f"The cost of {name}")
        require((step.why == "pinned") == (pair in pinned), f"{name} has the wrong reason.")
        first = [] if step.task in worker.lapsed else problem.prerequisites.get(step.task, [])
        is_ready = all(task in worker.skills or (worker.name, task) in done for task in first)
        require(is_ready, f"{name} comes before a prerequisite.")
        done.add(pair)
        others = [t for t in result.train if (t.worker, t.task) != pair]
        if step.why == "holders":
            require(bool(missing_holders(problem, others)), f"{name} has the wrong reason.")
        if step.why == "cover" or step.breaks_without:
            short = check_case(problem, others, step.breaks_without)
            require(short > left, f"The plan is no shorter without {name}.")
    require_close(result.steps[-1].shortfall_after, left, "The shortfall after the last step")
    return Verdict(["Each step's cost, and the case that breaks without it."])


def _shortfalls(problem: TrainingProblem, result: TrainingResult) -> Iterator[Shortfall]:
    if result.shortfall_before is not None:
        hours, proven = result.shortfall_before, result.shortfall_before_proven
        yield Shortfall("The shortfall before training", hours, proven, problem, [])
    done: list[Training] = []
    for step in result.steps:
        done = [*done, Training(worker=step.worker, task=step.task)]
        what = f"The shortfall after step {len(done)}"
        yield Shortfall(what, step.shortfall_after, step.proven, problem, done)


def check_relaxation(
    problem: TrainingProblem, way_out: Relaxation, thorough: bool = False
) -> Verdict:
    changed = relaxed(problem, way_out.changes)
    require_close(way_out.cost, check_rules(changed, way_out.train), "The cost of a way out")
    verdict = Verdict(["Each way out keeps the changed limits, and has the stated cost."])
    return verdict + _check_holds(changed, way_out.train, thorough)


def check_resilience(
    problem: ResilienceProblem, result: ResilienceResult, thorough: bool = False
) -> Verdict:
    verdict, seen, asked = Verdict(), set(), None
    for price in result.by_absences + result.by_shares:
        is_possible = 0 <= price.absences <= problem.most_absences and price.share_factor > 0
        require(is_possible, "A price is for absences or shares that cannot be.")
        has_plan = price.status in ("optimal", "feasible")
        require(has_plan == (price.cost is not None), "A price's status does not fit its plan.")
        if (price.absences, price.share_factor) == (problem.absences, 1):
            asked = price
        if price.cost is None or repr(price) in seen:
            continue
        seen.add(repr(price))
        variant = problem.variant(price.absences, price.share_factor)
        variant = asked_for(variant, price.beyond_hours, thorough)[0]
        require_close(price.cost, check_rules(variant, price.train), "The cost")
        require_between(price.bound or 0, 0, price.cost, "The bound")
        is_called_optimal = price.status == "optimal" and not is_proven(
            price.cost, price.bound or 0
        )
        require(not is_called_optimal, "A price is called optimal above its bound.")
        verdict += Verdict(["Each price is that of a plan that keeps every limit."])
        verdict += _check_holds(variant, price.train, thorough)
    if asked:
        stated = result.status, result.objective, result.bound
        require(
            stated == (asked.status, asked.cost, asked.bound), "The objective is not the price."
        )
    elif result.has_answer:
        verdict.unchecked.append("The objective, whose plan is not among those listed.")
    return verdict
