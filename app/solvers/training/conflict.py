"""When no plan is possible: a small set of the manager's limits that cannot all be kept."""

from itertools import groupby
from math import inf

from app.problems.training.results import Limit
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags
from app.solvers.training.crews import Crews
from app.solvers.training.limits import eased, limits_of, worded
from app.solvers.training.team_planner import TeamPlanner


def find_conflict(crews: Crews, sets: list[list[Flags]], stop: Stop) -> list[Limit]:
    """Lift limits, whole sorts and then ever fewer at a time, while it stays proven impossible.

    `sets` are the needs that proved it. Only `explain` looks beyond them, for a smaller conflict.
    """
    problem, limits = crews.problem, limits_of(crews.problem)
    lifted: list[Limit] = []

    def without(also: list[Limit]) -> TeamPlanner:
        return TeamPlanner(Crews(eased(problem, lifted + also), like=crews), any_plan=True)

    def stays_impossible(also: list[Limit]) -> bool:
        planner, slice_of_time = without(also), stop.within(stop.remaining / 3)
        if planner.refute(sets, slice_of_time):
            return True
        return problem.explain and planner.run(slice_of_time).finished and planner.best is None

    by_sort = groupby(sorted(limits, key=lambda limit: limit.field), lambda limit: limit.field)
    queue = sorted((list(sort) for _, sort in by_sort), key=len, reverse=True)
    while queue and not stop.due:
        batch = queue.pop(0)
        if stays_impossible(batch):
            lifted += batch
        elif len(batch) > 1:
            queue += [batch[: len(batch) // 2], batch[len(batch) // 2 :]]

    gone = set(map(id, lifted))
    conflict = [limit for limit in limits if id(limit) not in gone]
    if all(limit.field == "absences" for limit in conflict):
        conflict += _the_work(crews, without([]))
    return worded(conflict, relaxed=False)


def _the_work(crews: Crews, planner: TeamPlanner) -> list[Limit]:
    """With no limit on people left to blame, there is too much of it."""
    problem = crews.problem
    if any(problem.mixes[place] for place in crews.beyond_hours):
        return [Limit(field="mixes", value=len(crews.beyond_hours))]
    if problem.workload is None and not (problem.crews or problem.is_slowed or problem.mixes):
        return []
    short = [part.needs.cover for part in planner.parts if part.bound == inf]
    return [
        Limit(field="workload", value=cover.mixes.workload, crew=cover.crew) for cover in short
    ] or [Limit(field="workload", value=problem.planned_hours)]
