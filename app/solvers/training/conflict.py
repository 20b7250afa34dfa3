"""When no plan is possible: a small set of the manager's limits that cannot all be kept."""

from itertools import groupby

from app.problems.training.documents import TrainingProblem
from app.problems.training.results import Limit
from app.solvers.stop import Stop
from app.solvers.training.cover import Cover
from app.solvers.training.limits import eased, limits_of, worded
from app.solvers.training.needs import Needs
from app.solvers.training.planner import Planner
from app.solvers.training.team import Team


def find_conflict(
    problem: TrainingProblem, needs: Needs, rows: set[int], stop: Stop
) -> list[Limit]:
    """Lift limits, whole sorts and then ever fewer at a time, while it stays proven impossible.

    `rows` are the needs that proved it. Only `explain` looks beyond them, for a smaller conflict.
    """
    same_work = problem.model_copy(update={"workload": problem.planned_hours})
    limits = limits_of(problem)
    needs_by_absences = {problem.absences: needs}
    lifted: list[Limit] = []

    def stays_impossible(also: list[Limit]) -> bool:
        trial = eased(same_work, lifted + also)
        if trial.absences not in needs_by_absences:
            needs_by_absences[trial.absences] = Needs(Cover.of(trial))
            needs_by_absences[trial.absences].add(needs.sets)
        planner = Planner(
            Team.of(trial), needs_by_absences[trial.absences], problem.seed, any_plan=True
        )
        slice_of_time = stop.within(stop.remaining / 3)
        if planner.refute(rows, slice_of_time):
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
    if problem.workload is not None and all(limit.field == "absences" for limit in conflict):
        conflict.append(Limit(field="workload", value=problem.workload))
    return worded(conflict, relaxed=False)
