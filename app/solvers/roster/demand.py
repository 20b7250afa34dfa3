"""A roster's demand as a need, and the people who can serve it."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from app.problems.roster.document import RosterProblem
from app.solvers.compiled import Floats, Floats2, Ints
from app.solvers.roster.duties import Duties
from app.solvers.roster.needs import Need, grouped, serving_intervals, serving_periods
from app.solvers.roster.sample import Sample, absence_draws

Skills = Sequence[Mapping[int, float]]
"""Per person, productivity by task number."""


def skills_of(problem: RosterProblem) -> Skills:
    number = {name: index for index, name in enumerate(problem.task_names)}
    return [{number[task]: level for task, level in w.skills.items()} for w in problem.workers]


def home_skills(problem: RosterProblem, demand: Floats) -> Skills:
    """Everyone in one task. Someone without a primary task takes, of those they do best, the one
    with the most `demand` per person."""
    number = {name: index for index, name in enumerate(problem.task_names)}
    choices = [
        {
            number[task]: level
            for task, level in worker.skills.items()
            if task == worker.home_task
            or (worker.primary not in worker.skills and level == max(worker.skills.values()))
        }
        for worker in problem.workers
    ]
    labour = np.zeros(len(number))
    for own in sorted(filter(None, choices), key=len):
        task = max(own, key=lambda task: demand[task] / (labour[task] + 0.5))
        labour[task] += (level := own[task])
        own.clear()
        own[task] = level
    return choices


def shares_time(problem: RosterProblem) -> bool:
    return problem.sharing or any(task.queue for task in problem.tasks)


def carried_over(problem: RosterProblem) -> Iterator[tuple[int, range]]:
    """Who is at work in which intervals on a shift of another roster, such as last night's."""
    if problem.interval:
        horizon = problem.horizon
        for person, worker in enumerate(problem.workers):
            for other in worker.other_shifts:
                if intervals := horizon.intervals_between(other.start, other.end):
                    yield person, intervals


def demand_need(problem: RosterProblem, duties: Duties, sample: Sample, skills: Skills) -> Need:
    productivity, group = grouped(skills, len(problem.tasks))
    slots = np.flatnonzero(sample.demand.any(axis=(1, 2)))
    periods = (
        slots * duties.days // problem.intervals * duties.shifts if problem.interval else slots
    )
    _, firsts, draw = np.unique(absence_draws(problem)[periods], True, True)
    return Need(
        productivity,
        group,
        slots,
        demand=sample.demand[slots],
        rates=np.array(problem.rates, float),
        weights=np.array(problem.period_weights)[slots],
        serves=(
            serving_intervals(problem, duties, slots)
            if problem.interval
            else serving_periods(duties, slots)
        ),
        squared=problem.goal == "utility",
        sharing=shares_time(problem),
        present=sample.present[periods[firsts]].transpose(0, 2, 1),
        draw=draw,
        standing=_standing(problem, group, len(productivity))[slots],
    )


def _standing(problem: RosterProblem, group: Ints, groups: int) -> Floats2:
    people = np.zeros((problem.intervals, groups))
    for person, intervals in carried_over(problem):
        people[intervals, group[person]] += 1
    return people
