"""When no plan is possible: the smallest changes that allow one, each checked by solving it."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from math import ceil, inf

import numpy as np

from app.checks.training.plans import check_relaxation
from app.problems.training.documents import TrainingProblem
from app.problems.training.results import Limit, Relaxation
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.crews import Crews
from app.solvers.training.joint_model import JointModel
from app.solvers.training.limits import eased, limits_of, worded
from app.solvers.training.model import Sum, solve_model, total
from app.solvers.training.team import Team, trainings
from app.solvers.training.team_planner import TeamPlanner

Found = tuple[list[Limit], Flags, bool]
"""Changes, a plan that they allow, and whether no smaller ones do."""


def find_relaxations(problem: TrainingProblem, failed: TeamPlanner, stop: Stop) -> list[Relaxation]:
    """Ways out: looser limits on people, fewer absences, or less work."""
    covers = [part.needs.cover for part in failed.parts]
    stuck = [part.needs.cover for part in failed.parts if part.bound == inf] or covers

    def with_fewer_away(most: int) -> list[Limit]:
        return [
            Limit(field="absences", crew=cover.crew, value=cover.absences, relaxed_to=most)
            for cover in stuck
            if cover.absences > most
        ]

    def with_less_work(hours: int) -> list[Limit]:
        return [Limit(field="workload", value=problem.planned_hours, relaxed_to=hours)]

    found = [
        _loosen_people(failed.crews, stop.within(stop.remaining * 0.6)),
        _lower(problem, with_fewer_away, -1, max(cover.absences for cover in stuck), stop),
    ]
    if problem.mixes:
        found.append(_set_aside(problem, failed.crews, stop))
    elif problem.workload is not None or problem.crews or problem.is_slowed:
        found.append(_lower(problem, with_less_work, 0, ceil(problem.planned_hours), stop))
    return [_checked(problem, *each) for each in found if each]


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


def _any_plan(problem: TrainingProblem, changes: list[Limit], stop: Stop) -> TeamPlanner:
    planner = TeamPlanner(Crews(eased(problem, changes)), any_plan=True)
    return planner.run(stop.within(stop.remaining / 3))


def _lower(
    problem: TrainingProblem, to: Callable[[int], list[Limit]], works: int, fails: int, stop: Stop
) -> Found | None:
    """The highest whole value between these two that works, by bisection."""
    best, smallest = None, True
    while fails - works > 1 and not stop.due:
        middle = (works + fails + 1) // 2
        planner = _any_plan(problem, to(middle), stop)
        if planner.best is None:
            fails, smallest = middle, smallest and planner.finished
        else:
            works, best = middle, planner.best
    is_one_change = len(to(works)) == 1  # of several crews, some might keep more absences
    return (
        None
        if best is None
        else (to(works), best, smallest and is_one_change and fails - works == 1)
    )


def _set_aside(problem: TrainingProblem, crews: Crews, stop: Stop) -> Found | None:
    if problem.set_aside_beyond_hours or not crews.beyond_hours:
        return None
    changes = [Limit(field="mixes", value=len(crews.beyond_hours))]
    plan = _any_plan(problem, changes, stop).best
    return None if plan is None else (changes, plan, True)


def _loosen_people(crews: Crews, stop: Stop) -> Found | None:
    """The fewest steps: a cap or the spread raised by one, a ban lifted, a pin removed, or a least
    number of holders lowered by one."""
    problem = crews.problem
    limits = [limit for limit in limits_of(problem) if limit.field not in ("absences", "posts")]
    free = TeamPlanner(Crews(eased(problem, limits), like=crews), any_plan=True).run(stop)
    if free.best is None:
        return None
    built, sets = _fewest_steps(crews, free.team), free.hard_sets
    while all(
        built.require_all(crew, replace(work, least=0), sets[crew], 0, stop)
        for crew, work in enumerate(crews.work)
    ):
        status, solver = solve_model(built.model, stop.within(stop.remaining / 2), problem.seed)
        if status not in ("optimal", "feasible"):
            break
        proposal = built.plan(solver)
        looser = Crews(eased(problem, _broken(crews, limits, proposal)), like=crews)
        trial = TeamPlanner(looser, any_plan=True).run(stop.within(stop.remaining / 2), proposal)
        if trial.best is not None:
            return _broken(crews, limits, trial.best), trial.best, status == "optimal"
        sets = [
            [*hard, *needs.sets[needs.unmet(proposal[needs.cover.people], 0)]]
            for hard, needs in zip(trial.hard_sets, looser.needs, strict=True)
        ]
    return _broken(crews, limits, free.best), free.best, False


def _fewest_steps(crews: Crews, free: Team) -> JointModel:
    """A model in which any limit on people may be overstepped, and which counts the steps."""
    team, built = Team.of(crews.problem), JointModel(free, crews.places)
    model, tasks = built.model, team.present.shape[1]
    fewest, wider = (model.new_int_var(0, tasks, name) for name in ("fewest skills", "wider"))
    steps: list[Sum] = [wider]
    for person, learns in enumerate(built.learns):
        skills, over = built.skills_of(person), model.new_int_var(0, tasks, f"{person} over cap")
        model.add(skills <= int(team.caps[person]) + over)
        if team.spread is not None:
            model.add(skills >= fewest)
            model.add(skills <= fewest + team.spread + wider)
        steps += [over]
        steps += [x for task, x in learns.items() if team.barred[person, task]]
        steps += [1 - x for task, x in learns.items() if team.pinned[person, task]]
    for crew, work in enumerate(crews.work):
        people = np.flatnonzero(crews.home == crew)
        for task, missing in enumerate(work.missing(team.present[people]).tolist()):
            if missing:
                steps.append(model.new_int_var(0, missing, f"{crew} lacks {task}"))
                learners = total([built.learns[person].get(task, 0) for person in people])
                model.add(learners + steps[-1] >= missing)
    model.minimize(total(steps))
    return built


def _broken(crews: Crews, limits: Iterable[Limit], plan: Flags) -> list[Limit]:
    """The limits that a plan oversteps, each relaxed just enough."""
    problem = crews.problem
    row = {worker.name: index for index, worker in enumerate(problem.workers)}
    column = {name: index for index, name in enumerate(problem.task_names)}
    holders = {needs.cover.crew: plan[needs.cover.people].sum(axis=0) for needs in crews.needs}
    counts, broken = plan.sum(axis=1), []
    for limit in limits:
        if limit.field == "min_holders":
            if (held := holders[limit.crew][column[limit.task or ""]]) < (limit.value or 0):
                broken.append(limit.model_copy(update={"relaxed_to": int(held)}))
        elif limit.worker is not None and limit.task is not None:
            person = row[limit.worker]
            is_new = limit.task not in problem.workers[person].skills
            if is_new and plan[person, column[limit.task]] != (limit.field == "pinned"):
                broken.append(limit)
        else:
            used = np.ptp(counts) if limit.worker is None else counts[row[limit.worker]]
            if used > (limit.value or 0):
                broken.append(limit.model_copy(update={"relaxed_to": int(used)}))
    return broken
