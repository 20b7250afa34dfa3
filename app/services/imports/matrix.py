"""A skill matrix: its tasks, its people and the cells where they cross."""

import math
import secrets
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import ARRAY, Function, cast, delete, func, literal, select, tuple_
from sqlalchemy.dialects.postgresql import Insert, insert

from app.db.models.matrix import Skill, Task, Worker
from app.services import history, tasks
from app.services.access import Access
from app.services.imports.options import ImportOptions
from app.services.imports.people import plan_workers, tasks_named
from app.services.imports.plan import Action, Plan, differences, plan_tasks
from app.sheets.records import Matrix, Person

_MOST_HISTORY_LINES = 2_000
_BATCH = 20_000


class Held(NamedTuple):
    level: int
    productivity: float | None = None
    expires_on: date | None = None


_COLUMNS = ("worker_id", "task_id", *Held._fields)


class Edit(NamedTuple):
    worker: Worker
    task: Task
    before: Held | None
    after: Held | None

    @property
    def action(self) -> Action:
        return "added" if self.before is None else "changed" if self.after else "removed"

    @property
    def label(self) -> str:
        return f"{self.worker.name}: {self.task.name}"


def plan_matrix(access: Access, plan: Plan, matrix: Matrix, options: ImportOptions) -> None:
    named = plan_tasks(access, plan, [*matrix.tasks, *tasks_named(matrix.workers)], warn=False)
    workers = plan_workers(access, plan, matrix.workers, named, options)
    stored = _stored(access)
    edits = [
        edit
        for person in matrix.workers
        for edit in _edits(person, workers[person.name], named, stored, options)
        if edit.before != edit.after
    ]
    for edit in edits:
        plan.tell(edit.action, Skill, edit.label, differences(*map(_shown, edit[2:])))
    plan.steps.append(lambda: _store(access, edits))


def _stored(access: Access) -> dict[int, dict[Task, Held]]:
    """By worker id. Archived people count, as an import may bring them back."""
    by_id = {task.id: task for task in tasks.listing(access)}
    columns = select(Skill.worker_id, Skill.task_id, *(getattr(Skill, f) for f in Held._fields))
    query = columns.filter_by(team_id=access.team.id).order_by(Skill.task_id)
    stored: dict[int, dict[Task, Held]] = defaultdict(dict)
    for worker_id, task_id, *held in access.db.execute(query):
        stored[worker_id][by_id[task_id]] = Held(*held)
    return stored


def _edits(
    person: Person,
    worker: Worker,
    named: Mapping[str, Task],
    stored: Mapping[int, Mapping[Task, Held]],
    options: ImportOptions,
) -> Iterator[Edit]:
    """A productivity or expiry date of which the file says nothing is kept.

    A list without levels lowers none, and a list of certificates raises none either.
    """
    own = stored.get(worker.id, {})
    for name, level in person.levels.items():
        before = own.get(named[name])
        if before and name in person.unrated:
            level = before.level if name in person.expires else max(level, before.level)
        productivity = person.productivity.get(name, before.productivity if before else None)
        if before and math.isclose(productivity or 0, before.productivity or 0):
            productivity = before.productivity  # a spreadsheet drops the last digits
        expires_on = person.expires.get(name, before.expires_on if before else None)
        yield Edit(worker, named[name], before, Held(level, productivity, expires_on))
    held = {named[name] for name in person.levels}
    cleared = {named[name] for name in person.unskilled}
    for task, before in own.items():
        if task not in held and (task in cleared or options.missing == "remove"):
            yield Edit(worker, task, before, None)


def _shown(held: Held | None) -> dict[str, str]:
    level, productivity, expires_on = held or Held(0)
    return {
        "level": str(level),
        "productivity": f"{productivity * 100:.10g}%" if productivity else "",
        "expiry": str(expires_on or ""),
    }


def _store(access: Access, edits: Sequence[Edit]) -> None:
    """In bulk, since a matrix may have 400,000 cells."""
    for start in range(0, len(edits), _BATCH):
        batch = edits[start : start + _BATCH]
        if filled := [(e.worker.id, e.task.id, *e.after) for e in batch if e.after]:
            access.db.execute(_upsert(access, filled))
        if gone := [(e.worker.id, e.task.id) for e in batch if not e.after]:
            cells = tuple_(Skill.worker_id, Skill.task_id).in_(select(*_unnested(gone)))
            access.db.connection().execute(delete(Skill).where(cells))
    for edit in edits:
        if edit.after is None and edit.before and edit.worker.primary_task is edit.task:
            edit.worker.primary_task = None
    _write_history(access, edits)


def _unnested(rows: Sequence[tuple[object, ...]]) -> list[Function[object]]:
    """The rows as one array parameter per column of `_COLUMNS`."""
    return [
        func.unnest(cast(list(values), ARRAY(Skill.__table__.c[name].type)))
        for name, values in zip(_COLUMNS, zip(*rows, strict=True), strict=False)
    ]


def _upsert(access: Access, rows: Sequence[tuple[object, ...]]) -> Insert:
    version = literal(secrets.randbelow(10**9) + 1)
    source = select(literal(access.team.id), version, *_unnested(rows))
    adding = insert(Skill).from_select(["team_id", "version", *_COLUMNS], source)
    fields = {name: adding.excluded[name] for name in Held._fields}
    return adding.on_conflict_do_update(
        index_elements=[Skill.worker_id, Skill.task_id],
        set_=fields | {"version": Skill.version + 1},
    )


def _write_history(access: Access, edits: Sequence[Edit]) -> None:
    if len(edits) > _MOST_HISTORY_LINES:
        history.record(access, "imported", "skill matrix", f"{len(edits):,} cells", topic="matrix")
        return
    for edit in edits:
        before, after = (held or (None, None, None) for held in (edit.before, edit.after))
        pairs = zip(Held._fields, before, after, strict=True)
        history.record(
            access,
            "deleted" if edit.action == "removed" else edit.action,
            Skill.noun,
            edit.label,
            topic="matrix",
            fields={name: (old, new) for name, old, new in pairs if old != new},
            worker_id=edit.worker.id,
        )
