"""Hall's condition: the people who know a set of tasks, less the absent, must have its hours."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from app.problems.base import Training
from app.problems.training.documents import CoverProblem, Crew
from app.problems.training.results import TaskCover
from app.solvers.training.arrays import Flags, Floats, Whole, overlaps
from app.solvers.training.mixes import ROUNDING, ListedMixes, Mixes, admitted_mixes, as_rows
from app.solvers.training.undone import Undone, capacity_at, without_the_best

P = TypeVar("P", bound=CoverProblem)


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
    least: Whole | int = 0
    """Holders per task, whatever their hours."""
    paces: Floats | None = None
    """People by tasks: the productivity that they have, or would have once trained. None: 1."""
    posts: "Cover | None" = None
    """The same condition on heads: everybody has one hour, and each place is an hour's work."""
    is_posts: bool = False
    crew: str | None = None
    share: float = 1
    people: Whole | slice = field(default_factory=lambda: slice(None))
    """Their places in the document."""

    @classmethod
    def of(
        cls, problem: CoverProblem, crew: Crew | None = None, mixes: Mixes | None = None
    ) -> "Cover":
        """The team's work, or a crew's, as if everybody were there for it."""
        least = problem.min_holders_in(crew)
        tasks, share = problem.task_names, crew.share if crew else 1
        paces = None
        if problem.is_slowed:
            new = problem.trained_productivity
            paces = np.array(
                [[w.skills.get(k, new) for k in tasks] for w in problem.workers], float
            )
        cover = cls(
            mixes=mixes or admitted_mixes(problem, share),
            hours=np.array([worker.hours for worker in problem.workers], dtype=float),
            absences=problem.absences_in(crew),
            least=np.array([least.get(task, 0) for task in tasks]),
            paces=paces,
            crew=crew.name if crew else None,
            share=share,
        )
        if not (places := as_rows(problem, problem.posts_in(crew))).any():
            return cover
        listed = ListedMixes(np.eye(len(tasks)), places, places.sum(axis=1).max())
        heads = np.ones(len(cover.hours))
        return replace(
            cover, posts=cls(listed, heads, cover.absences, is_posts=True, crew=cover.crew)
        )

    def among(self, people: Whole) -> "Cover":
        paces = None if self.paces is None or self.paces[people].min() == 1 else self.paces[people]
        posts = self.posts and self.posts.among(people)
        return replace(self, hours=self.hours[people], paces=paces, posts=posts, people=people)

    def slows(self, skills: Flags) -> bool:
        return self.paces is not None and bool((self.paces[skills] < 1).any())

    def slowest(self, skills: Flags) -> "Cover":
        """Everybody works at their lowest pace on all their tasks. What holds so, holds."""
        if self.paces is None:
            return self
        lowest = self.paces.min(axis=1, where=skills, initial=1)
        return replace(self, hours=self.hours * lowest, paces=None)

    def paces_with(self, skills: Flags) -> Floats:
        return np.where(skills, 1.0 if self.paces is None else self.paces, 0.0)

    def heads(self, tasks: Flags) -> int:
        """How many people must know one of these tasks, whatever their hours."""
        tasks = tasks > 0
        least = int((self.least * tasks).max()) if tasks.sum() == 1 else 0
        places = round(self.posts.mixes.peak(tasks).hours) if self.posts else 0
        return max(least, places and places + self.absences)

    def missing(self, skills: Flags) -> Whole:
        """Per task, the holders that its least number lacks."""
        return np.asarray(np.maximum(self.least - skills.sum(axis=0), 0))

    @cached_property
    def clearance(self) -> Clearance:
        """What the latest search established."""
        return Clearance()

    @cached_property
    def longest_first(self) -> Whole:
        return np.argsort(-self.hours, kind="stable")

    def capacity(self, skills: Flags, sets: Flags) -> Floats:
        """Sets by people: the hours that each can give. With paces, a set may have weights."""
        if self.paces is None:
            return np.asarray((overlaps(sets, skills) > 0) * self.hours)
        return capacity_at(self.paces_with(skills) * self.hours[:, None], sets)

    def available(self, skills: Flags, sets: Flags) -> Floats:
        """Hours for each set of tasks, with the holders away who can give it most."""
        if self.paces is not None:
            return without_the_best(self.capacity(skills, sets), self.absences)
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


def crew_of(problem: CoverProblem) -> Whole:
    """Per person, the number of their crew. A team without crews is one crew."""
    number = {crew.name: index for index, crew in enumerate(problem.crews)}
    return np.array([number.get(worker.crew or "", 0) for worker in problem.workers])


def covers_of(problem: CoverProblem) -> list[Cover]:
    """Per crew, its work and its own people."""
    home = crew_of(problem)
    return [
        Cover.of(problem, crew).among(np.flatnonzero(home == number))
        for number, crew in enumerate(problem.each_crew)
    ]


def beyond_hours(problem: CoverProblem, mixes: Sequence[Mapping[str, float]]) -> Flags:
    """Which of these mixes leave some crew short even if everybody knows every task."""
    beyond = np.zeros(len(mixes), dtype=bool)
    for cover in covers_of(problem) if mixes else []:
        work = cover.share * as_rows(problem, mixes)
        everything = np.ones((len(cover.hours), work.shape[1]), dtype=bool)
        tolerance = ROUNDING * work.sum(axis=1)
        hours = cover.slowest(everything).hours_left(everything.T[:1])
        short = work.sum(axis=1) - hours > tolerance
        if cover.paces is not None and short.any():
            close = tolerance[short]
            undone = Undone(cover.paces, cover.hours, cover.absences, work[short], close.min())
            short[short] = undone.bounded().found > close
        beyond |= short
    return beyond


def admitted(problem: P) -> tuple[P, list[int]]:
    """The problem with the mixes emptied that it sets aside, and which are beyond its hours."""
    beyond = beyond_hours(problem, problem.mixes)
    if problem.set_aside_beyond_hours:
        mixes = [{} if out else mix for mix, out in zip(problem.mixes, beyond, strict=True)]
        problem = problem.model_copy(update={"mixes": mixes, "set_aside_beyond_hours": False})
    return problem, np.flatnonzero(beyond).tolist()


def holders_needed(problem: CoverProblem) -> list[TaskCover]:
    """Per crew and task, the holders there are and the holders that its own peak needs.

    With unequal hours, today's holders count first, then the others, the longest-working first.
    """
    rows, present = [], present_skills(problem)
    for cover in covers_of(admitted(problem)[0]):
        skills, least = present[cover.people], np.broadcast_to(cover.least, len(problem.tasks))
        rates = cover.paces_with(np.ones_like(skills)) * cover.hours[:, None]
        for task, alone in enumerate(np.eye(len(problem.tasks), dtype=bool)):
            peak, holders = cover.mixes.peak(alone, quick=True).hours, skills[:, task]
            needed = _needed(rates[:, task], holders, cover.absences, peak - cover.mixes.tolerance)
            rows.append(
                TaskCover(
                    task=problem.tasks[task].name,
                    holders=int(holders.sum()),
                    needed=max(needed, cover.heads(alone)),
                    peak_hours=peak,
                    crew=cover.crew,
                    min_holders=least[task],
                )
            )
    return rows


def _needed(rates: Floats, holders: Flags, absences: int, hours: float) -> int:
    if hours <= 0:
        return 0
    queue = rates[np.lexsort((-rates, ~holders))]

    def left(count: int) -> float:
        return float(np.sort(queue[:count])[::-1][absences:].sum())

    needed = bisect_left(range(len(queue) + 1), hours, key=left)
    if needed > len(queue) and queue.max() > 0:
        return len(queue) + int(np.ceil((hours - left(len(queue))) / queue.max()))
    return needed
