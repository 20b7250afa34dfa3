"""Hall's condition: the people who know a set of tasks, less the absent, must have its hours."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.problems.base import Training
from app.problems.training.documents import CoverProblem
from app.problems.training.results import Case, TaskCover
from app.solvers.training.arrays import Flags, Floats, Whole, holding, overlaps
from app.solvers.training.mixes import Mixes, admitted_mixes


@dataclass
class Clearance:
    """Per corner of the mixes, the tasks that with these skills may be short by over the bar."""

    suspects: Flags | None = None
    skills: Flags | None = None
    bar: float = 0


@dataclass(frozen=True)
class Cover:
    """What a skill matrix has to withstand."""

    mixes: Mixes
    hours: Floats
    absences: int

    @classmethod
    def of(cls, problem: CoverProblem) -> "Cover":
        hours = np.array([worker.hours for worker in problem.workers], dtype=float)
        return cls(admitted_mixes(problem), hours, problem.absences)

    @cached_property
    def clearance(self) -> Clearance:
        """What the latest search established."""
        return Clearance()

    @cached_property
    def longest_first(self) -> Whole:
        return np.argsort(-self.hours, kind="stable")

    def available(self, skills: Flags, sets: Flags) -> Floats:
        """Hours for each set of tasks, with its longest-working holders away."""
        return self.hours_left(overlaps(sets, skills) > 0)

    def hours_left(self, groups: Flags) -> Floats:
        """Hours of each group of people, with its longest-working members away."""
        left: Floats
        if self.hours.min() == self.hours.max():
            left = np.maximum(groups.sum(axis=1) - self.absences, 0) * self.hours[0]
        else:
            ranked = groups[:, self.longest_first]
            present = ranked & (ranked.cumsum(axis=1, dtype=np.int16) > self.absences)
            left = present @ self.hours[self.longest_first]
        return left

    def most_lost(self, people: Flags) -> float:
        """The most hours that absences can take from these people."""
        longest = self.longest_first[people[self.longest_first]]
        return float(self.hours[longest[: self.absences]].sum())


def cells(problem: CoverProblem, trainings: Iterable[Training]) -> Flags:
    """People by tasks, set where a training names the pair."""
    row = {worker.name: index for index, worker in enumerate(problem.workers)}
    column = {name: index for index, name in enumerate(problem.task_names)}
    marked = np.zeros((len(row), len(column)), dtype=bool)
    for training in trainings:
        marked[row[training.worker], column[training.task]] = True
    return marked


def present_skills(problem: CoverProblem) -> Flags:
    tasks = problem.task_names
    return np.array([[task in worker.skills for task in tasks] for worker in problem.workers])


def describe_case(problem: CoverProblem, cover: Cover, skills: Flags, tasks: Flags) -> Case:
    """The absences and the mix that are hardest on a set of tasks."""
    peak = cover.mixes.peak(tasks, quick=True)
    holders = cover.longest_first[holding(skills, tasks)[cover.longest_first]]
    return Case(
        absent=[problem.workers[person].name for person in holders[: cover.absences]],
        mix={problem.products[j].name: float(peak.mix[j]) for j in np.flatnonzero(peak.mix)},
        short_tasks=[problem.tasks[task].name for task in np.flatnonzero(tasks)],
        hours_needed=peak.hours,
        hours_available=float(cover.hours[holders[cover.absences :]].sum()),
    )


def holders_needed(problem: CoverProblem) -> list[TaskCover]:
    """Per task, the holders there are and the holders that its own peak needs.

    With unequal hours, today's holders count first, then the others, the longest-working first.
    """
    cover, skills = Cover.of(problem), present_skills(problem)
    peaks = [
        cover.mixes.peak(task, quick=True).hours for task in np.eye(len(problem.tasks), dtype=bool)
    ]
    return [
        TaskCover(
            task=task.name,
            holders=int(holders.sum()),
            needed=_needed(cover, holders, peak - cover.mixes.tolerance),
            peak_hours=peak,
        )
        for task, holders, peak in zip(problem.tasks, skills.T, peaks, strict=True)
    ]


def _needed(cover: Cover, holders: Flags, hours: float) -> int:
    if hours <= 0:
        return 0
    queue = cover.hours[np.lexsort((-cover.hours, ~holders))]

    def left(count: int) -> float:
        return float(np.sort(queue[:count])[::-1][cover.absences :].sum())

    needed = bisect_left(range(len(queue) + 1), hours, key=left)
    if needed > len(queue) and queue.max() > 0:
        return len(queue) + int(np.ceil((hours - left(len(queue))) / queue.max()))
    return needed
