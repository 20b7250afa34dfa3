"""A short set of tasks as a manager sees it: who is away, what work there is, and the hours."""

import numpy as np

from app.problems.training.documents import CoverProblem
from app.problems.training.results import Case, MissingHolders
from app.solvers.training.arrays import Flags
from app.solvers.training.cover import Cover
from app.solvers.training.mixes import ListedMixes
from app.solvers.training.undone import least_undone


def describe_case(problem: CoverProblem, cover: Cover, skills: Flags, tasks: Flags) -> Case:
    """The absences and the mix that are hardest on a set of tasks."""
    peak, capacity = cover.mixes.peak(tasks, quick=True), cover.capacity(skills, tasks[None])[0]
    holders = np.flatnonzero(skills[:, tasks > 0].any(axis=1))
    holders = holders[np.argsort(-capacity[holders], kind="stable")]
    absent, present = holders[: cover.absences], holders[cover.absences :]
    mix, index, names = peak.mix, None, [product.name for product in problem.products]
    if (problem.mixes or cover.is_posts) and isinstance(cover.mixes, ListedMixes):
        index = int(np.argmax(cover.mixes.listed @ tasks))
        mix, names = cover.mixes.listed[index], problem.task_names
    needed, available = peak.hours, float(capacity[present].sum())
    if cover.paces is not None:
        work = mix @ cover.mixes.split * (tasks > 0)
        hours = cover.hours * np.isin(np.arange(len(skills)), present)
        needed = float(work.sum())
        available = max(needed - least_undone(cover.paces_with(skills), hours, work)[0][0], 0)
    people = np.arange(len(problem.workers))[cover.people]
    return Case(
        absent=[problem.workers[person].name for person in people[absent]],
        mix={names[j]: float(mix[j]) for j in np.flatnonzero(mix)},
        short_tasks=[problem.tasks[task].name for task in np.flatnonzero(tasks)],
        hours_needed=needed,
        hours_available=available,
        crew=cover.crew,
        mix_index=index,
        posts=cover.is_posts,
    )


def missing_holders(problem: CoverProblem, cover: Cover, skills: Flags) -> list[MissingHolders]:
    return [
        MissingHolders(task=task, holders=held, min_holders=held + missing, crew=cover.crew)
        for task, held, missing in zip(
            problem.task_names, skills.sum(axis=0), cover.missing(skills), strict=True
        )
        if missing
    ]
