"""Who goes where in one shift, for the wall. It does not name those who are absent."""

from dataclasses import dataclass
from datetime import date

from app import words
from app.problems.allocation.document import AllocationProblem, AllocationResult, Shares
from app.reports.model import Cell, Column, Report, Table

_ABOUT = 0.25
"""People. So near to a whole number, an amount is called about that."""


@dataclass(frozen=True)
class Place:
    person: str
    task: str | None
    productivity: float | None
    moved_from: str | None
    pinned: bool
    share: float = 1
    """Of their time."""


def places(problem: AllocationProblem, result: AllocationResult) -> list[Place]:
    """By name. Someone who divides their time has a place for each task, the main one first."""
    moved, found = set(result.moved), []
    for worker in sorted(problem.workers, key=lambda worker: worker.name.casefold()):
        main, pinned = result.assignments[worker.name], worker.name in problem.pins
        if main is None:
            found.append(Place(worker.name, None, None, None, pinned))
            continue
        shares = result.shares.get(worker.name) or {main: 1}
        for task in sorted(shares, key=lambda task: -shares[task]):
            origin = worker.primary if worker.name in moved and task != worker.primary else None
            found.append(
                Place(worker.name, task, worker.skills[task], origin, pinned, shares[task])
            )
    return found


def divided(shares: Shares) -> str:
    """Sewing 70% + Cutting 30%; a single task has no figure."""
    tasks = sorted(shares, key=lambda task: -shares[task])
    if len(tasks) == 1:
        return tasks[0]
    return " + ".join(f"{task} {words.percent(max(shares[task], 0.01))}" for task in tasks)


def duration(hours: float) -> str:
    """2 h 25 min, to five minutes and never 0."""
    whole, minutes = divmod(5 * max(round(12 * hours), 1), 60)
    return " ".join([f"{whole} h"] * bool(whole) + [f"{minutes} min"] * bool(minutes))


def hours_short(amount: float) -> str:
    """Never 0."""
    return (
        words.hours(amount)
        if amount >= 1
        else words.counted(max(60 * amount, 1), "minute", places=0)
    )


def people_short(amount: float) -> str:
    """In whole people: 2 people, about 2 people, 2 to 3 people, less than 1 person."""
    if amount < 1 - _ABOUT:
        return "less than 1 person"
    if abs(amount - round(amount)) > _ABOUT:
        return f"{int(amount):,} to {words.people(int(amount) + 1)}"
    return "about " * (not _is_whole(amount)) + words.people(round(amount))


def work(shift_hours: float | None, *people: float) -> list[str]:
    """Amounts that are read together: in people if all are whole, and else in hours of work."""
    if all(map(_is_whole, people)):
        return [words.people(round(amount)) for amount in people]
    if not shift_hours:
        return [people_short(amount) if amount else "nobody" for amount in people]
    return [hours_short(amount * shift_hours) if amount else "0 hours" for amount in people]


def _is_whole(people: float) -> bool:
    return not people or (people > 0.5 and abs(people - round(people)) < 0.005)


def report(
    problem: AllocationProblem, result: AllocationResult, *, team: str, day: date, lead: str
) -> Report:
    placed = places(problem, result)
    is_divided = any(place.share < 1 for place in placed)
    by_person = Table(
        "Who goes where",
        [
            *("Person", "Task", "Moved from", Column("Productivity", percent=True), "Pinned"),
            *[Column("Share of time", 0, percent=True)] * is_divided,
        ],
        [
            [
                place.person,
                Cell(place.task, strong=bool(place.moved_from)),
                place.moved_from,
                place.productivity,
                "Yes" if place.pinned else None,
                *[place.share if place.task else None] * is_divided,
            ]
            for place in placed
        ],
        if_empty="Nobody is at work.",
    )
    by_task = Table(
        "Cover per task",
        ["Task", "People", Column("Needed", 2), Column("Placed", 2), Column("Short", 2)],
        [
            [
                row.task,
                sum(place.share for place in placed if place.task == row.task),
                row.demand,
                row.labour,
                Cell(row.short, strong=row.short > 0, shaded=row.short > 0),
            ]
            for row in result.cover
        ],
        notes=["Needed, placed and short are counted in fully trained people."],
    )
    return Report("Today's allocation", team, day, lead, [by_person, by_task])
