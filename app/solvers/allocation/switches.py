"""Fewer switches in a day of whole people: each person's best path while the others stay."""

from collections.abc import Sequence

import numpy as np

from app.problems.allocation.day import DayPlanProblem, DayWorker
from app.problems.sales.groups import as_matrix
from app.solvers.allocation.worth import Work, main_task
from app.solvers.compiled import Floats2

_SWEEPS = 4
_TIE = 1e-7
"""In people short for an interval: what a switch costs at least."""


def smooth(problem: DayPlanProblem, day: list[Work], latest: Work) -> None:
    """Changes the open intervals in place. `latest` is what people did last before those."""
    tasks, rates = problem.task_names, np.array(problem.rates)
    power, unit = 2 if problem.goal == "utility" else 1, rates.mean() or 1
    penalty = unit * max(problem.switch_minutes / problem.interval, _TIE)
    lacking = as_matrix([problem.demand_in(at) for at in range(problem.intervals)], tasks)
    for worker in problem.workers:
        for at in problem.open_intervals(worker):
            for task in day[at].get(worker.name, {}):
                lacking[at, tasks.index(task)] -= worker.skills[task]
    movable = [
        w for w in problem.workers if len(problem.places(w)) > 1 and problem.open_intervals(w)
    ]
    for _ in range(_SWEEPS):
        changed = False
        for worker in movable:
            ats, known = problem.open_intervals(worker), list(worker.skills)
            columns, output = [tasks.index(t) for t in known], np.array([*worker.skills.values()])
            old = [known.index(next(iter(day[at][worker.name]))) for at in ats]
            without = lacking[np.ix_(ats, columns)] + np.eye(len(known))[old] * output
            short, with_them = np.maximum(without, 0), np.maximum(without - output, 0)
            # A task that counts for nothing is still better served than not.
            costs = np.maximum(rates[columns], 10 * _TIE * unit) * (with_them**power - short**power)
            costs += _preferences(worker, known, latest, penalty, unit, len(ats))
            new = _cheapest_path(costs, penalty)
            lacking[np.ix_(ats, columns)] = without - np.eye(len(known))[new] * output
            for at, choice in zip(ats, new, strict=True):
                day[at][worker.name] = {known[choice]: 1.0}
            changed |= new != old
        if not changed:
            return


def _preferences(
    worker: DayWorker, known: Sequence[str], latest: Work, penalty: float, unit: float, count: int
) -> Floats2:
    """A hair for each interval away from the primary task, and a switch at the very start."""
    costs = np.tile([unit * _TIE / 200 * (task != worker.primary) for task in known], (count, 1))
    if before := main_task(latest.get(worker.name, {})):
        costs[0] += [penalty * (task != before) for task in known]
    return costs


def _cheapest_path(costs: Floats2, penalty: float) -> list[int]:
    totals = costs.copy()
    for at in range(1, len(totals)):
        totals[at] += np.minimum(totals[at - 1], totals[at - 1].min() + penalty)
    path = [int(totals[-1].argmin())]
    for row in totals[-2::-1]:
        path.append(path[-1] if row[path[-1]] <= row.min() + penalty else int(row.argmin()))
    return path[::-1]
