"""Who goes where in one shift, for the wall. It does not name those who are absent."""

from dataclasses import dataclass
from datetime import date

from app import words
from app.problems.allocation.document import AllocationProblem, AllocationResult
from app.reports.model import Cell, Column, Report, Table


@dataclass(frozen=True)
class Place:
    person: str
    task: str | None
    productivity: float | None
    moved_from: str | None
    pinned: bool


def places(problem: AllocationProblem, result: AllocationResult) -> list[Place]:
    """By name."""
    moved = set(result.moved)
    return [
        Place(
            worker.name,
            task := result.assignments[worker.name],
            worker.skills[task] if task else None,
            worker.primary if worker.name in moved else None,
            worker.name in problem.pins,
        )
        for worker in sorted(problem.workers, key=lambda worker: worker.name.casefold())
    ]


def people_short(amount: float) -> str:
    """To two decimals, and never 0."""
    return words.counted(max(amount, 0.01), "person", "people", places=2)


def report(
    problem: AllocationProblem, result: AllocationResult, *, team: str, day: date, lead: str
) -> Report:
    placed = places(problem, result)
    by_person = Table(
        "Who goes where",
        ["Person", "Task", "Moved from", Column("Productivity", percent=True), "Pinned"],
        [
            [
                place.person,
                Cell(place.task, strong=bool(place.moved_from)),
                place.moved_from,
                place.productivity,
                "Yes" if place.pinned else None,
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
                sum(place.task == row.task for place in placed),
                row.demand,
                row.labour,
                Cell(row.short, strong=row.short > 0, shaded=row.short > 0),
            ]
            for row in result.cover
        ],
        notes=["Needed, placed and short are counted in fully trained people."],
    )
    return Report("Today's allocation", team, day, lead, [by_person, by_task])
