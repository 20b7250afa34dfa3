"""Whose absence hurts most."""

from collections.abc import Iterable

import numpy as np

from app.problems.training.documents import CoverProblem
from app.problems.training.results import KeyPerson
from app.solvers.training.arrays import Flags
from app.solvers.training.cover import Cover, admitted, covers_of, present_skills
from app.solvers.training.undone import without_the_best


def most_missed(problem: CoverProblem) -> list[KeyPerson]:
    """Everybody, judged within their crew and on single tasks alone, which takes no search."""
    skills, covers = present_skills(problem), covers_of(admitted(problem)[0])
    return ranked(p for cover in covers for p in key_people(problem, cover, skills[cover.people]))


def key_people(
    problem: CoverProblem, cover: Cover, skills: Flags, short_sets: Iterable[Flags] = ()
) -> list[KeyPerson]:
    """A crew's people in the problem's order, judged on the single tasks and on these sets."""
    tasks = skills.shape[1]
    sets = np.array([*np.eye(tasks, dtype=bool), *short_sets])
    peaks = np.array([cover.mixes.peak(tasks, quick=True).hours for tasks in sets])[:, None]
    capacity, others = cover.capacity(skills, sets), max(cover.absences - 1, 0)
    before = without_the_best(capacity, others)[:, None]
    at_worst = without_the_best(capacity, others + 1)[:, None]
    shortfalls = (peaks - np.maximum(before - capacity, at_worst)).max(axis=0)

    with_all = peaks[:tasks] - capacity[:tasks].sum(axis=1, keepdims=True)
    lost = (np.maximum(with_all + capacity[:tasks], 0) - np.maximum(with_all, 0)).sum(axis=0)
    alone = skills & (skills.sum(axis=0) == 1) & (peaks[:tasks, 0] > 0)
    return [
        KeyPerson(
            worker=problem.workers[place].name,
            shortfall=shortfalls[person] if shortfalls[person] > cover.mixes.tolerance else 0,
            proven=False,
            task_hours_lost=lost[person] if lost[person] > cover.mixes.tolerance else 0,
            only_holder_of=[problem.tasks[task].name for task in np.flatnonzero(alone[person])],
            crew=cover.crew,
        )
        for person, place in enumerate(np.arange(len(problem.workers))[cover.people])
    ]


def ranked(people: Iterable[KeyPerson]) -> list[KeyPerson]:
    def harm(person: KeyPerson) -> tuple[float, int, float]:
        return round(person.shortfall, 6), len(person.only_holder_of), person.task_hours_lost

    return sorted(people, key=harm, reverse=True)
