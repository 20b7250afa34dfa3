"""What the targets need at the least, and what is missing where a roster does not reach them."""

from datetime import datetime, time, timedelta

import numpy as np

from app import words
from app.problems.base import Queue
from app.problems.roster.result import Outlook, Service
from app.solvers import queues
from app.solvers.roster.demand import carried_over
from app.solvers.roster.instance import Instance
from app.solvers.roster.service_levels import Centre

_MOST_DAYS_TOLD = 3


def least_hours(instance: Instance, centre: Centre) -> float:
    """No roster that meets the targets pays less: the calls answered in time must be handled.

    Each stretch of work can end with one call in hand, which is finished in unpaid time.
    """
    problem, hours = instance.problem, centre.interval / 60
    best = centre.productivity.max(axis=0).clip(1e-9)
    work = (
        hours * (centre.load.sum(axis=0) * [queue.target for queue in centre.queues] / best).sum()
    )
    slowest = centre.productivity[centre.productivity > 0].min(initial=1)
    overrun = max(queue.handle_seconds for queue in centre.queues) / slowest / 3600
    work -= sum(len(intervals) * hours + overrun for _, intervals in carried_over(problem))
    per_paid_hour = max(
        (shift.paid_minutes / 60 + (1 + len(shift.breaks)) * overrun)
        / max(shift.paid_minutes / 60, 1e-9)
        for shift in instance.team.horizon.calendar.shifts
    )
    return max(float(work / per_paid_hour), 0)


def shortfalls(centre: Centre, outlook: Outlook) -> list[str]:
    notes = []
    for index, (name, queue) in enumerate(zip(centre.names, centre.queues, strict=True)):
        service = outlook.service[name]
        levels = {
            d: s for d, s in enumerate(service.in_time_by_day) if s is not None and s < queue.target
        }
        if not levels:
            continue
        worst = sorted(sorted(levels, key=levels.__getitem__)[:_MOST_DAYS_TOLD])
        told = [_day(centre, index, queue, service, day) for day in worst]
        aim = f"{words.percent(queue.target)} in {words.counted(queue.answer_seconds, 'second')}"
        days = words.counted(len(levels), "day")
        these = ", and by most on these" if len(told) < len(levels) else ""
        notes.append(f"{name} misses its target of {aim} on {days}{these}. {' '.join(told)}")
    return notes


def _day(centre: Centre, index: int, queue: Queue, service: Service, day: int) -> str:
    """The stretch with the most calls beyond what the target allows to be late."""
    span = slice(day * centre.per_day, (day + 1) * centre.per_day)
    levels = np.array(
        [1 if share is None else share for share in service.in_time_by_interval[span]]
    )
    lost = np.append(0, np.cumsum((queue.target - levels) * centre.calls[span, index] - 1e-9))
    first, end = np.unravel_index(np.triu(lost - lost[:, None]).argmax(), (len(lost),) * 2)
    end = max(end, first + 1)
    load = centre.load[span, index][first:end].mean()
    level = float(levels[first:end].mean())
    more = queues.agents_needed(load, queue) - (
        queues.agents_needed(load, queue, level) if level else 0
    )
    midnight = datetime.combine(centre.problem.horizon.date_of(day), time())
    start, stop = (midnight + timedelta(minutes=int(at) * centre.interval) for at in (first, end))
    reached = words.percent(min(service.in_time_by_day[day] or 0, queue.target - 0.001), 1)
    return (
        f"On {words.short_day(midnight)} it reaches {reached}, and lacks about "
        f"{words.counted(max(float(more), 1), 'agent')} from {start:%H:%M} to {stop:%H:%M}."
    )
