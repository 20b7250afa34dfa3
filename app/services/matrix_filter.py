"""Narrowing a large matrix to the part that matters now."""

from typing import Literal

from pydantic import BaseModel

from app.db.models.matrix import Task, Worker
from app.services.matrix import Cell, Matrix, weakness


class Filter(BaseModel):
    person: str = ""
    task: str = ""
    only: Literal["", "weak", "expiring", "learning"] = ""
    crew: str = ""
    """A crew's name."""


def apply(
    matrix: Matrix, needed: dict[int, int], wanted: Filter
) -> tuple[list[Worker], list[Task]]:
    tasks = [task for task in matrix.tasks if _holds(task.name, wanted.task)]
    people = [worker for worker in matrix.workers if _holds(worker.name, wanted.person)]

    if wanted.crew:
        chosen = {crew.id for crew in matrix.crews if crew.name == wanted.crew}
        people = [worker for worker in people if worker.crew_id in chosen]

    def stands_out(cell: Cell) -> bool:
        if wanted.only == "expiring":
            return cell.has_expired(matrix.on) or cell.expires_soon(matrix.on)
        return 0 < cell.level < matrix.team.cover_level

    if wanted.only == "weak":
        tasks = [t for t in tasks if weakness(matrix.holders[t.id], needed.get(t.id, 0))]
    elif wanted.only:
        people = [w for w in people if any(stands_out(matrix.cell(w, task)) for task in tasks)]
    return people, tasks


def _holds(name: str, typed: str) -> bool:
    return typed.strip().casefold() in name.casefold()
