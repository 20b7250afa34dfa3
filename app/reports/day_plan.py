"""Who does what, when, for the wall. It does not name those who are absent."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby

from app import words
from app.problems.allocation.day import DayPlanProblem, DayPlanResult, DayWorker
from app.problems.allocation.document import Shares
from app.problems.roster.curves import clock
from app.reports.allocation import divided
from app.reports.model import Cell, Column, Report, Row, Table

_LONGEST_BREAK_MINUTES = 120


@dataclass(frozen=True)
class Segment:
    """Intervals in a row in which a person does the same."""

    first: int
    end: int
    doing: str
    """Empty when they are not at work."""
    task: str | None = None
    """The main one; None for a break, or for no task."""


def time_at(problem: DayPlanProblem, interval: int) -> str:
    return clock(60 * problem.start.hour + problem.start.minute + interval * problem.interval)


def times(problem: DayPlanProblem, first: int, end: int) -> str:
    return f"{time_at(problem, first)}–{time_at(problem, end)}"


def timelines(problem: DayPlanProblem, result: DayPlanResult) -> dict[str, list[Segment]]:
    """By name, those who start first on top. Each covers the whole day."""
    people = sorted(
        problem.workers, key=lambda w: (w.at_work[:1], w.at_work[-1:], w.name.casefold())
    )
    return {worker.name: _segments(problem, worker, result.work[worker.name]) for worker in people}


def _segments(problem: DayPlanProblem, worker: DayWorker, work: list[Shares]) -> list[Segment]:
    """Calls come as they come, so an agent is shown on all their queues, whatever the shares."""
    queues = [task.name for task in problem.tasks if task.queue]
    own, there = [task for task in queues if task in problem.places(worker)], set(worker.at_work)

    def activity(at: int) -> tuple[bool, list[str]]:
        on_calls = work[at] and work[at].keys() <= set(own)
        return at in there, own if on_calls else sorted(work[at])

    segments = []
    for (is_there, tasks), run in groupby(range(problem.intervals), activity):
        ats = list(run)
        first, end = ats[0], ats[-1] + 1
        shares = {task: sum(work[at].get(task, 0) for at in ats) / len(ats) for task in tasks}
        if tasks:
            doing, main = divided(shares), max(shares, key=shares.__getitem__)
            if tasks == own:
                doing, main = " + ".join(own), worker.primary if worker.primary in own else own[0]
            segments.append(Segment(first, end, doing, main))
        elif is_there:
            is_past = end <= problem.first_open and worker.name not in problem.earlier
            segments.append(Segment(first, end, "At work" if is_past else "No task"))
        else:
            is_between = first > 0 and end < problem.intervals
            is_break = is_between and len(ats) * problem.interval <= _LONGEST_BREAK_MINUTES
            segments.append(Segment(first, end, "Break" * is_break))
    return segments


def people_at_work(problem: DayPlanProblem) -> list[int]:
    there = [set(worker.at_work) for worker in problem.workers]
    return [sum(at in own for own in there) for at in range(problem.intervals)]


def need(problem: DayPlanProblem) -> list[float]:
    return [sum(problem.demand_in(at).values()) for at in range(problem.intervals)]


def short(problem: DayPlanProblem, result: DayPlanResult) -> list[float | None]:
    """In people; None for what is past."""
    totals = map(sum, zip(*result.short.values(), strict=True))
    return [total if at >= problem.first_open else None for at, total in enumerate(totals)]


def report(
    problem: DayPlanProblem, result: DayPlanResult, *, team: str, day: date, lead: str
) -> Report:
    people: list[Row] = [
        [name, times(problem, part.first, part.end), Cell(part.doing, shaded=not part.task)]
        for name, segments in timelines(problem, result).items()
        for part in segments
        if part.doing
    ]
    columns = zip(need(problem), people_at_work(problem), short(problem, result), strict=True)
    intervals: list[Row] = [
        [
            *(time_at(problem, at), needed, there, Cell(lack, strong=bool(lack))),
            *(service.in_time_by_interval[at] for service in result.service.values()),
        ]
        for at, (needed, there, lack) in enumerate(columns)
    ]
    titles: list[Column | str] = [
        "From",
        *(Column("Needed", 1), Column("At work", 0), Column("Short", 1)),
        *(Column(f"{task} in time", 0, percent=True) for task in result.service),
    ]
    note = f"In people, for {words.counted(problem.interval, 'minute')} at a time."
    tables = [
        Table("Who does what", ["Person", "Time", "Task"], people, if_empty="Nobody is at work."),
        Table("Work against people", titles, intervals, notes=[note]),
    ]
    return Report("Today's plan", team, day, lead, tables)
