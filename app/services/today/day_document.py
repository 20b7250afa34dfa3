"""A stored team and a manager's word on today, as a day plan."""

import numpy as np

from app.errors import Invalid
from app.forecast.periods import Period
from app.forecast.sources import people_for
from app.problems.allocation.day import DayPlanProblem, DayWorker
from app.problems.allocation.document import Shares
from app.problems.base import Worker, require_known
from app.problems.sales.groups import as_matrix
from app.services import answers, attendance, matrix
from app.services.access import Access
from app.services.amendments import stand_ins
from app.services.demand.intervals import queue_of
from app.services.demand.overrides import require_handling_time
from app.services.matrix import Matrix
from app.services.today import again
from app.services.today.document import settle_goal
from app.services.today.options import DayPlanOptions
from app.services.today.whole_day import WholeDay, whole_day
from app.services.today.whole_day import now_within as now_within
from app.solvers.recourse import allocate

_SWITCH_MINUTES = 10
"""What a change of task must save, for people who stay on one."""
_MOST_TRIED = 4
"""Of the shifts that someone could be called in for, against the work rules."""


def problem(access: Access, options: DayPlanOptions) -> DayPlanProblem:
    """Also settles the date and goal in `options`, so that the run keeps what it was for."""
    due = whole_day(access, options)
    options.date, options.everyone = due.date, not due.from_roster
    team = matrix.load(access, on=due.date)
    team.require_people_and_tasks()
    people = {person.name: person for person in team.problem_workers()}
    for field in ("absent", "pins"):
        require_known(getattr(options, field), people, "person", field)
    there = at_work(due, options)
    pins = {name: task for name, task in options.pins.items() if name not in options.absent}
    if away := sorted(pins.keys() - there.keys()):
        raise Invalid(f"{away[0]} is not at work on this day.", "pins", away[0])
    stated = DayPlanProblem(
        kind="day-plan",
        tasks=team.problem_tasks(queues=True),
        interval=due.interval,
        intervals=due.intervals,
        start=due.start.time(),
        workers=[DayWorker(**dict(people[name]), at_work=own) for name, own in there.items()],
        demand=_demand(team, due, options),
        goal=settle_goal(team, options),
        sharing=attendance.shares_time(access, undecided=False),
        switch_minutes=_SWITCH_MINUTES,
        pins=pins,
        first_open=_first_open(due, options),
    )
    if stated.first_open:
        stated.earlier = _earlier(access, due, stated)
    named = {*options.absent, *(change.worker for change in options.hours)}
    free = [people[name] for name in due.off_duty if name not in named]
    stated.off_duty = _callable(access, due, stated, free)
    return stated


def at_work(due: WholeDay, options: DayPlanOptions) -> dict[str, list[int]]:
    """The intervals of everyone who comes. Breaks stay where the roster has them."""
    there, changed = dict(due.at_work), set[str]()
    for index, change in enumerate(options.hours):
        name, own = change.worker, due.at_work.get(change.worker, [])
        require_known([name], {*due.at_work, *due.elsewhere}, "person", "hours", index, "worker")
        if name in changed:
            raise Invalid("This person is listed twice.", "hours", index, "worker")
        changed.add(name)
        missing = [field for field in ("start", "end") if getattr(change, field) is None]
        if missing[1:] or (missing and not own):
            message = "Enter when they come or go." if own else "Enter when they come and go."
            raise Invalid(message, "hours", index, missing[0])
        start = due.moment(change.start) if change.start else due.start + own[0] * due.step
        end = (
            due.moment(change.end, ends=True)
            if change.end
            else due.start + (own[-1] + 1) * due.step
        )
        if end <= start:
            field = "end" if change.end else "start"
            raise Invalid(
                f"They would come at {start:%H:%M} and go at {end:%H:%M}.", "hours", index, field
            )
        gaps = set(range(own[0], own[-1])) - set(own) if own else set()
        there[name] = sorted(due.within(Period(start, end)) - gaps)
    return {name: own for name, own in there.items() if own and name not in options.absent}


def _first_open(due: WholeDay, options: DayPlanOptions) -> int:
    if options.replan_from is None:
        return 0
    moment = due.moment(options.replan_from)
    if not due.start <= moment < due.end:
        raise Invalid(f"This day runs from {due.start:%H:%M} to {due.end:%H:%M}.", "replan_from")
    return (moment - due.start) // due.step


def _earlier(access: Access, due: WholeDay, stated: DayPlanProblem) -> dict[str, list[Shares]]:
    """The day's latest plan, as far as its people were there and still have those skills."""
    before = answers.solved(access.team, again.latest_plan(access, due, answered=True))
    frame = stated.start, stated.interval, stated.intervals
    if not before or frame != (
        before.problem.start,
        before.problem.interval,
        before.problem.intervals,
    ):
        return {}
    return {
        worker.name: [
            shares if at in worker.at_work and shares.keys() <= worker.skills.keys() else {}
            for at, shares in enumerate(before.result.work[worker.name])
        ]
        for worker in stated.workers
        if worker.name in before.result.work
    }


def _demand(team: Matrix, due: WholeDay, options: DayPlanOptions) -> dict[str, list[float]]:
    """A volume keeps the shape of the expected day, or is spread evenly where none is expected."""
    handling = {task.name: task.handling_minutes for task in team.tasks}
    require_known(options.demand, handling, "task", "demand")
    require_known(options.volume, handling, "task", "volume")
    means = dict(options.demand)
    for task, volume in options.volume.items():
        if task in options.demand:
            raise Invalid("Give people or a volume, not both.", "volume", task)
        minutes = require_handling_time(task, handling[task], "volume", task)
        means[task] = people_for(volume, minutes, due.intervals * due.interval / 60)
    demand = dict(due.expected)
    for name in (task.name for task in team.tasks if not queue_of(task)):
        demand[name] = [round(people, 2) for people in demand[name]]  # as for one shift
    for task, mean in means.items():
        shape = np.array(demand[task]) if any(demand[task]) else np.ones(due.intervals)
        demand[task] = (mean * shape / shape.mean()).tolist()
    return demand


def _callable(
    access: Access, due: WholeDay, stated: DayPlanProblem, free: list[Worker]
) -> list[DayWorker]:
    """Each for the rest of the shortest shift that covers most of what their tasks lack, of those
    that their work rules allow."""
    if not free:
        return []
    tasks, day = stated.task_names, range(due.intervals)
    skills = as_matrix([*map(stated.places, stated.workers), {}], tasks)
    heads = np.zeros((due.intervals, len(skills)))
    for column, worker in enumerate(stated.workers):
        heads[worker.at_work, column] = 1
    demand = as_matrix([stated.demand_in(at) for at in day], tasks)
    terms = stated.rates, stated.goal == "utility", stated.shares_time
    short = allocate(skills, heads, demand, *terms).short
    spans, choices = due.rest_of_shifts(stated.first_open), {}
    for person in free:
        # Someone who lacks the short task may still free a colleague for it.
        own = short @ as_matrix([person.skills], tasks)[0]
        use = np.minimum(own if own.any() else short.sum(axis=1), 1)
        gain = {shift: round(float(use[span].sum()), 6) for shift, span in spans.items()}
        choices[person.name] = sorted(gain, key=gain.__getitem__, reverse=True)[:_MOST_TRIED]
    chosen = {name: shifts[0] for name, shifts in choices.items() if shifts}
    if due.from_roster:
        chosen = stand_ins.keeping_rules(access, due.date, choices)
    return [DayWorker(**dict(p), at_work=spans[chosen[p.name]]) for p in free if p.name in chosen]
