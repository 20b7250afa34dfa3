"""What a roster's total hides: queues below their target, and hours that lack people."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

import numpy as np

from app import words
from app.problems.roster.curves import Curves, widest_gap
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import OnDuty, Outlook, Tally
from app.services.demand.planning import TeamDemand
from app.solvers.roster.service.shortfalls import shortfalls
from app.solvers.roster.service_levels import Centre

_HOUR = 60
_WELL_ABOVE_TARGET = 0.05
_AS_CONTRACTED = 0.85, 1.05
"""Paid hours over those due. Whole shifts seldom add up to a contract."""


def on_service(curves: Curves, paid_hours: float) -> str:
    """The rest of a sentence that begins with the dates."""
    service, hours = curves.outlook.service, words.counted(paid_hours, "paid hour")
    levels = words.listed(f"{words.percent(service[t].in_time)} for {t}" for t in curves.queues)
    missed = {day for days in curves.missed.values() for day in days}
    verdict = (
        f"miss a target on {len(missed)} of {words.counted(len(curves.days), 'day')}"
        if missed
        else "meet each day's target" + "s" * (len(curves.queues) > 1)
    )
    return f"{hours} {verdict}. Answered in time: {levels}."


def set_by_contracts(curves: Curves, paid_hours: float, tallies: Iterable[Tally]) -> Iterator[str]:
    """Where the hours are about the contracts' and every queue is well above its target."""
    due, (low, high) = sum(tally.due_hours or 0 for tally in tallies), _AS_CONTRACTED
    spare = min(curves.outlook.service[t].in_time - q.target for t, q in curves.queues.items())
    is_beaten = spare >= _WELL_ABOVE_TARGET and not any(curves.missed.values())
    if due and is_beaten and low * due <= paid_hours <= high * due:
        yield (
            "Contracts, not calls, set these hours: filling them gives more than the targets need. "
            f"Agents are on calls for {words.percent(curves.occupancy)} of their time."
        )


def service_figures(curves: Curves) -> Iterator[tuple[str, str]]:
    if any(queue.patience_seconds for queue in curves.queues.values()):
        yield "Callers who hang up", words.percent(curves.abandoned, 1)
    yield "Occupancy", words.percent(curves.occupancy)


def missed_targets(problem: RosterProblem, outlook: Outlook) -> list[str]:
    """What is missing, and when. A task that became a queue after the judging has no figures."""
    tasks = [
        task if task.name in outlook.service else task.model_copy(update={"queue": None})
        for task in problem.tasks
    ]
    if not any(task.queue for task in tasks):
        return []
    return shortfalls(Centre(problem.model_copy(update={"tasks": tasks})), outlook)


def within_shifts(demand: TeamDemand, problem: RosterProblem, on_duty: OnDuty) -> str | None:
    """For a roster that counts per shift: its worst hour, if the history tells of a bad one."""
    if problem.interval or not any(task.shape.timed for task in demand.sources.learned.values()):
        return None
    horizon = problem.horizon
    need = np.sum(
        list(demand.by_interval(horizon.date_of(0), horizon.days, _HOUR).means.values()), 0
    )
    people, midnight = np.zeros(len(need)), horizon.times[0][0].replace(hour=0, minute=0)
    hours = np.arange(len(need))
    for periods in on_duty.values():
        for period in periods:
            start, end = ((edge - midnight) / timedelta(hours=1) for edge in horizon.times[period])
            people += (np.minimum(hours + 1, end) - np.maximum(hours, start)).clip(0)
    # The night before the first day belongs to another roster.
    need[: -(-min(shift.begins for shift in horizon.calendar.shifts) // _HOUR)] = 0
    gap = widest_gap(horizon.date_of(0), _HOUR, need.tolist(), (need - people).tolist())
    if gap is None:
        return None
    return (
        f"That is on average over each shift. {gap.text} "
        "To plan for the busy hours, count demand in intervals, under Shifts."
    )
