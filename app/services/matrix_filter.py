"""Narrowing a large matrix to the part that matters now."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel

from app.db.models.matrix import Crew, Task, Worker
from app.services.matrix import NO_CREW, Cell, Matrix, weakness
from app.services.needs import Needs


class Filter(BaseModel):
    person: str = ""
    task: str = ""
    only: Literal["", "weak", "expiring", "learning"] = ""
    crew: str = ""
    """A crew's name."""


@dataclass(frozen=True)
class Group:
    """A crew's rows of the matrix, or all of them in a team without crews."""

    crew: Crew | None
    people: list[Worker]
    """Those whom the filter leaves. Holders are counted among all."""
    holders: Counter[int]
    needed: dict[int, int]
    stands_alone: bool
    """False for the people who have no crew yet, of whom nothing is asked."""

    @property
    def name(self) -> str:
        return self.crew.name if self.crew else NO_CREW

    def weakness(self, task: Task) -> str | None:
        found = weakness(self.holders[task.id], self.needed.get(task.id, 0))
        return found if self.stands_alone else None


def grouped(needs: Needs, wanted: Filter) -> tuple[list[Group], list[Task]]:
    groups, shown = [], set[int]()
    for crew, part in needs.team.by_crew():
        if not part.workers or wanted.crew not in ("", crew.name if crew else NO_CREW):
            continue
        needed, stands_alone = needs.by_task_id(crew), bool(crew or not part.crews)
        people, tasks = apply(part, needed, wanted)
        if stands_alone or wanted.only != "weak":
            shown.update(task.id for task in tasks)
        groups.append(Group(crew, people, part.holders, needed, stands_alone))
    return groups, [task for task in needs.team.tasks if task.id in shown]


def apply(
    matrix: Matrix, needed: dict[int, int], wanted: Filter
) -> tuple[list[Worker], list[Task]]:
    """Within one crew, or a team without any."""
    tasks = [task for task in matrix.tasks if _holds(task.name, wanted.task)]
    people = [worker for worker in matrix.workers if _holds(worker.name, wanted.person)]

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
