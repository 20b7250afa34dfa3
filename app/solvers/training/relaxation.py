"""When no plan is possible: the smallest changes that allow one, each checked by solving it."""

from collections.abc import Iterable
from math import ceil

import numpy as np

from app.checks.training.plans import check_relaxation
from app.problems.training.documents import TrainingProblem
from app.problems.training.results import Limit, Relaxation
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.cover import Cover
from app.solvers.training.limits import eased, limits_of, worded
from app.solvers.training.model import Individual, PlanModel, Sum, total
from app.solvers.training.needs import Needs
from app.solvers.training.planner import Planner
from app.solvers.training.team import Team, trainings


def find_relaxations(problem: TrainingProblem, needs: Needs, stop: Stop) -> list[Relaxation]:
    """Up to three ways out: looser limits on people, fewer absences, or less work."""
    found = [
        _loosen_people(problem, needs, stop.within(stop.remaining * 0.6)),
        _lower(problem, Limit(field="absences", value=problem.absences), stop),
        _lower(problem, Limit(field="workload", value=problem.workload), stop),
    ]
    return [relaxation for relaxation in found if relaxation]


def _checked(
    problem: TrainingProblem, changes: list[Limit], plan: Flags, smallest: bool
) -> Relaxation:
    team = Team.of(problem)
    relaxation = Relaxation(
        changes=worded(changes, relaxed=True),
        smallest=smallest,
        train=trainings(problem, plan & ~team.present),
        cost=team.cost(plan),
    )
    check_relaxation(problem, relaxation)
    return relaxation


def _lower(problem: TrainingProblem, limit: Limit, stop: Stop) -> Relaxation | None:
    """The highest whole value below this limit's that works, by bisection."""
    works, fails = -1 if limit.field == "absences" else 0, ceil(limit.value or 0)
    best, smallest = None, True
    while fails - works > 1 and not stop.due:
        change = limit.model_copy(update={"relaxed_to": (works + fails + 1) // 2})
        trial = eased(problem, [change])
        planner = Planner(Team.of(trial), Needs(Cover.of(trial)), problem.seed, any_plan=True)
        planner.run(stop.within(stop.remaining / 3))
        if planner.best is None:
            fails, smallest = (works + fails + 1) // 2, smallest and planner.finished
        else:
            works, best = (works + fails + 1) // 2, (change, planner.best)
    if best is None:
        return None
    return _checked(problem, [best[0]], best[1], smallest and fails - works == 1)


def _loosen_people(problem: TrainingProblem, needs: Needs, stop: Stop) -> Relaxation | None:
    """The fewest steps: a cap or the spread raised by one, a ban lifted, a pin removed."""
    limits = [limit for limit in limits_of(problem) if limit.field != "absences"]
    free = Team.of(eased(problem, limits))
    fallback = Planner(free, needs, problem.seed, any_plan=True).run(stop)
    if fallback.best is None:
        return None
    rows = set(fallback.rows)
    while not stop.due:
        proposal, smallest = _fewest_steps(Team.of(problem), free, needs, rows, problem.seed, stop)
        if proposal is None:
            break
        changes = _broken(problem, limits, proposal)
        trial = Planner(Team.of(eased(problem, changes)), needs, problem.seed, any_plan=True)
        trial.run(stop.within(stop.remaining / 2), proposal)
        if trial.best is not None:
            return _checked(problem, _broken(problem, limits, trial.best), trial.best, smallest)
        rows |= trial.rows | set(needs.unmet(proposal, 0).tolist())
    return _checked(problem, _broken(problem, limits, fallback.best), fallback.best, False)


def _fewest_steps(
    team: Team, free: Team, needs: Needs, rows: set[int], seed: int, stop: Stop
) -> tuple[Flags | None, bool]:
    """A plan for these needs that oversteps the limits least, and whether that is proven."""
    built = PlanModel(free, needs, count_peers=False)
    model, tasks = built.model, team.present.shape[1]
    if not built.require_all(rows, 0, stop):
        return None, False
    fewest, wider = model.new_int_var(0, tasks, ""), model.new_int_var(0, tasks, "")
    steps: list[Sum] = [wider]
    for group in built.groups:
        assert isinstance(group, Individual)
        person, over = group.people[0], model.new_int_var(0, tasks, "")
        skills = int(team.present[person].sum()) + total(list(group.learns.values()))
        model.add(skills <= int(team.caps[person]) + over)
        if team.spread is not None:
            model.add(skills >= fewest)
            model.add(skills <= fewest + team.spread + wider)
        steps += [over]
        steps += [x for task, x in group.learns.items() if team.barred[person, task]]
        steps += [1 - x for task, x in group.learns.items() if team.pinned[person, task]]
    model.minimize(total(steps))
    status, solver = built.solve(stop.within(stop.remaining / 2), seed)
    if status not in ("optimal", "feasible"):
        return None, False
    return built.plan(solver, np.random.default_rng(seed)), status == "optimal"


def _broken(problem: TrainingProblem, limits: Iterable[Limit], plan: Flags) -> list[Limit]:
    """The limits that a plan oversteps, each relaxed just enough."""
    row = {worker.name: index for index, worker in enumerate(problem.workers)}
    column = {name: index for index, name in enumerate(problem.task_names)}
    counts, broken = plan.sum(axis=1), []
    for limit in limits:
        if limit.worker is not None and limit.task is not None:
            person = row[limit.worker]
            is_new = limit.task not in problem.workers[person].skills
            if is_new and plan[person, column[limit.task]] != (limit.field == "pinned"):
                broken.append(limit)
        else:
            used = np.ptp(counts) if limit.worker is None else counts[row[limit.worker]]
            if used > (limit.value or 0):
                broken.append(limit.model_copy(update={"relaxed_to": int(used)}))
    return broken
