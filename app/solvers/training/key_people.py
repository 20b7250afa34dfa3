"""Whose absence hurts most."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from app.problems.training.documents import CoverProblem
from app.problems.training.results import KeyPerson
from app.solvers.training.arrays import Flags, overlaps
from app.solvers.training.cover import Cover


def key_people(
    problem: CoverProblem, cover: Cover, skills: Flags, short_sets: Iterable[Flags] = ()
) -> list[KeyPerson]:
    """Everybody in the problem's order, judged on the single tasks and on these sets."""
    tasks = skills.shape[1]
    sets = np.array([*np.eye(tasks, dtype=bool), *short_sets])
    peaks = np.array([cover.mixes.peak(tasks, quick=True).hours for tasks in sets])[:, None]
    holders = overlaps(sets, skills) > 0
    others = max(cover.absences - 1, 0)
    before = replace(cover, absences=others).hours_left(holders)[:, None]
    at_worst = replace(cover, absences=others + 1).hours_left(holders)[:, None]
    shortfalls = (peaks - np.maximum(before - holders * cover.hours, at_worst)).max(axis=0)

    with_all = peaks[:tasks] - (holders[:tasks] @ cover.hours)[:, None]
    without = with_all + holders[:tasks] * cover.hours
    lost = (np.maximum(without, 0) - np.maximum(with_all, 0)).sum(axis=0)
    alone = skills & (skills.sum(axis=0) == 1) & (peaks[:tasks, 0] > 0)
    return [
        KeyPerson(
            worker=worker.name,
            shortfall=shortfalls[person] if shortfalls[person] > cover.mixes.tolerance else 0,
            proven=False,
            task_hours_lost=lost[person] if lost[person] > cover.mixes.tolerance else 0,
            only_holder_of=[problem.tasks[task].name for task in np.flatnonzero(alone[person])],
        )
        for person, worker in enumerate(problem.workers)
    ]


def ranked(people: Iterable[KeyPerson]) -> list[KeyPerson]:
    def harm(person: KeyPerson) -> tuple[float, int, float]:
        return round(person.shortfall, 6), len(person.only_holder_of), person.task_hours_lost

    return sorted(people, key=harm, reverse=True)
