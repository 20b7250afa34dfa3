"""A team's skill matrix as it stands on a date, and as problem documents state it."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import select

from app.db.models.matrix import Crew, Exclusion, Skill, Task, Worker
from app.db.models.teams import Team
from app.errors import Invalid
from app.problems import base
from app.services import crews, tasks, workers
from app.services.access import Access
from app.services.demand import intervals

EXPIRY_WARNING = timedelta(days=60)
NO_CREW = "No crew"


class Cell(NamedTuple):
    level: int = 0
    productivity: float | None = None
    """The cell's own, where it overrides the level's."""
    expires_on: date | None = None
    version: int = 0

    def has_expired(self, on: date) -> bool:
        return self.expires_on is not None and self.expires_on < on

    def expires_soon(self, on: date) -> bool:
        return self.expires_on is not None and on <= self.expires_on <= on + EXPIRY_WARNING

    def covers(self, team: Team, on: date) -> bool:
        return self.level >= team.cover_level and not self.has_expired(on)


EMPTY = Cell()


def weakness(holders: int, needed: int) -> str | None:
    """What is wrong with a task that has this many holders, if anything."""
    if holders < 2:
        return "A single point of failure" if holders else "Nobody covers this task"
    return "Fewer holders than needed" if holders < needed else None


@dataclass(frozen=True)
class Matrix:
    team: Team
    on: date
    workers: list[Worker]
    """Without those who are archived."""
    tasks: list[Task]
    cells: dict[int, dict[int, Cell]]
    """By worker id, then task id. Level 0 is left out."""
    barred: dict[int, list[int]]
    """By worker id, the ids of the tasks that they cannot learn."""
    crews: list[Crew] = field(default_factory=list)

    def by_crew(self) -> list[tuple[Crew | None, "Matrix"]]:
        """Each crew's part of the matrix, then that of the people without a crew, if any.

        For a team without crews, that is one part: the whole.
        """
        if not self.crews:
            return [(None, self)]
        people: dict[int | None, list[Worker]] = defaultdict(list)
        for worker in self.workers:
            people[worker.crew_id].append(worker)
        parts: list[tuple[Crew | None, Matrix]]
        parts = [(crew, replace(self, workers=people.pop(crew.id, []))) for crew in self.crews]
        rest = [worker for others in people.values() for worker in others]
        return [*parts, (None, replace(self, workers=rest))] if rest else parts

    def cell(self, worker: Worker, task: Task) -> Cell:
        return self.cells[worker.id].get(task.id, EMPTY)

    def covers(self, cell: Cell) -> bool:
        return cell.covers(self.team, self.on)

    def productivity(self, cell: Cell) -> float:
        if cell.has_expired(self.on):
            return 0
        return cell.productivity or self.team.level_productivity[cell.level]

    @cached_property
    def crew_names(self) -> dict[str, str]:
        """By the name of each person who has a crew."""
        names = {crew.id: crew.name for crew in self.crews}
        return {w.name: names[w.crew_id] for w in self.workers if w.crew_id in names}

    @cached_property
    def trained_level(self) -> int:
        """What a training leads to: the lowest level that counts as cover and gets work done."""
        paces = self.team.level_productivity
        levels = range(self.team.cover_level, len(paces))
        return next((level for level in levels if paces[level]), self.team.cover_level)

    @cached_property
    def holders(self) -> Counter[int]:
        """How many people cover each task, by its id."""
        rows = (self.cells[worker.id] for worker in self.workers)
        return Counter(task for row in rows for task, cell in row.items() if self.covers(cell))

    def filled(self) -> list[tuple[Worker, Task, Cell]]:
        by_id = {task.id: task for task in self.tasks}
        return [
            (worker, by_id[task_id], cell)
            for worker in self.workers
            for task_id, cell in self.cells[worker.id].items()
        ]

    def require_people_and_tasks(self) -> None:
        if not self.workers or not self.tasks:
            raise Invalid("Add people and tasks first, or import your skill matrix.")

    def problem_tasks(self, period_hours: float = 1, *, queues: bool = False) -> list[base.Task]:
        """Revenue is stored per hour of work, and a document states it per period.

        `queues` is for a document that counts in intervals.
        """
        return [
            base.Task(
                name=task.name,
                weight=task.weight,
                revenue=(task.revenue or 0) * period_hours,
                training_cost=task.training_cost,
                queue=intervals.queue_of(task) if queues else None,
            )
            for task in self.tasks
        ]

    def problem_workers(self, *, cover_only: bool = False) -> list[base.Worker]:
        """With every productive skill or, for Cover and Training, those that count as cover."""
        names = {task.id: task.name for task in self.tasks}

        def strength(cell: Cell) -> float:
            return self.productivity(cell) if not cover_only or self.covers(cell) else 0

        stated = []
        for worker in self.workers:
            row = self.cells[worker.id]
            skills = {names[task]: value for task, cell in row.items() if (value := strength(cell))}
            primary = names.get(worker.primary_task_id or 0)
            stated.append(
                base.Worker(
                    name=worker.name,
                    skills=skills,
                    primary=primary if primary in skills else None,
                    hours=worker.hours,
                    max_skills=worker.max_skills,
                    cannot_learn=[names[task] for task in self.barred[worker.id]],
                )
            )
        return stated


def without_cells(access: Access) -> Matrix:
    """People, tasks and crews, for what reads no skill. It takes half the time of `load`."""
    people, known = workers.listing(access), tasks.listing(access)
    blank = defaultdict[int, dict[int, Cell]](dict), defaultdict[int, list[int]](list)
    return Matrix(access.team, access.team.today, people, known, *blank, crews.listing(access))


def load(access: Access, on: date | None = None) -> Matrix:
    """As of today in the team's time zone, unless a date is given. Five queries at any size."""
    columns = select(
        Skill.worker_id,
        Skill.task_id,
        Skill.level,
        Skill.productivity,
        Skill.expires_on,
        Skill.version,
    )
    team = without_cells(access)
    task_ids, cells, barred = {task.id for task in team.tasks}, team.cells, team.barred
    query = columns.where(Skill.team_id == access.team.id).order_by(Skill.task_id)
    rows = access.db.connection().execute(query).all()
    for worker_id, task_id, level, productivity, expires_on, version in rows:
        if task_id in task_ids:  # a task added between the two queries waits for the next load
            cells[worker_id][task_id] = Cell(level, productivity, expires_on, version)
    marks = select(Exclusion.worker_id, Exclusion.task_id).filter_by(team_id=access.team.id)
    for worker_id, task_id in access.db.execute(marks.order_by(Exclusion.task_id)):
        if task_id in task_ids:
            barred[worker_id].append(task_id)
    return replace(team, on=on or team.on)
