"""Who is at work in each interval."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from app.checks.chance import Floats
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import RosterResult


class Attendance:
    """A stint is one person's shift. Without intervals, each period is one."""

    def __init__(self, problem: RosterProblem, result: RosterResult) -> None:
        self.problem = problem
        stints = _stints(problem, result)
        self.worker = np.array([worker for worker, _, _ in stints], dtype=int)
        """Per stint."""
        self.period = np.array([period for _, period, _ in stints], dtype=int)
        """Per stint; -1 for a shift of the roster before, from which nobody is absent."""
        at_work: list[dict[int, int]] = [{} for _ in range(problem.intervals)]
        for stint, (worker, _, intervals) in enumerate(stints):
            for interval in intervals:
                at_work[interval][worker] = stint
        self.stints = [np.array(list(each.values()), dtype=int) for each in at_work]
        """Per interval, those in which someone is at work and not on a break."""
        tasks = problem.task_names
        self.skills: Floats = np.array(
            [[worker.skills.get(task, 0.0) for task in tasks] for worker in problem.workers]
        )
        """[worker, task]"""

    def draw(self, rng: np.random.Generator, count: int) -> NDArray[np.bool_]:
        """[scenario, stint]: whether they come."""
        comes = rng.random((count, len(self.period))) >= self.problem.absence_rate
        return np.asarray(comes | (self.period < 0))

    def heads(self, interval: int, comes: NDArray[np.bool_], group: NDArray[np.int64]) -> Floats:
        """[scenario, group]: how many are at work, given each worker's group."""
        stints = self.stints[interval]
        heads = np.zeros((group.max() + 1, len(comes)))
        np.add.at(heads, group[self.worker[stints]], comes[:, stints].T.astype(float))
        return heads.T


def _stints(problem: RosterProblem, result: RosterResult) -> list[tuple[int, int, set[int]]]:
    """Each as the worker's number, the period and the intervals."""
    workers = list(enumerate(problem.workers))
    if not problem.interval:
        return [(n, period, {period}) for n, w in workers for period in result.on_duty[w.name]]
    horizon, step = problem.horizon, problem.interval
    on_break: dict[tuple[str, int], set[int]] = defaultdict(set)
    for pause in result.breaks:
        day, shift = divmod(pause.period, horizon.shifts)
        start = 1440 * day + horizon.calendar.shifts[shift].begins + pause.after
        last = start + pause.minutes - 1
        on_break[pause.worker, pause.period].update(range(start // step, last // step + 1))
    stints = []
    for number, worker in workers:
        for other in worker.other_shifts:
            if intervals := horizon.intervals_between(other.start, other.end):
                stints.append((number, -1, set(intervals)))
        for period in result.on_duty[worker.name]:
            at_work = set(horizon.intervals(period)) - on_break[worker.name, period]
            stints.append((number, period, at_work))
    return stints
