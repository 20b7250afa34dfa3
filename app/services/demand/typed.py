"""Typed-in demand: the people needed per task, weekday and shift, the same every week."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, Literal, cast

from pydantic import Field, TypeAdapter
from sqlalchemy import ColumnElement, delete, insert, true, tuple_

from app.db.models.demand import DemandSource, TeamShift, TypedDemand
from app.db.models.matrix import Task
from app.errors import Invalid
from app.problems.base import Document
from app.problems.dates import WEEKDAYS, Weekday
from app.problems.demand import Demand
from app.services import editing, history, tasks
from app.services.access import Access
from app.services.demand import shifts
from app.services.editing import Version

Source = Literal["history", "typed"]
DEMAND: TypeAdapter[Demand] = TypeAdapter(Demand)


class Entry(Document):
    weekday: Weekday
    shift: str
    demand: Demand


class Week(Document):
    entries: list[Entry] = Field(max_length=7 * shifts.MOST_SHIFTS)
    version: Version


class Fill(Document):
    """One demand for many cells at once."""

    tasks: list[str] = Field(min_length=1)
    weekdays: list[Weekday] = Field(min_length=1)
    shifts: list[str] = Field(min_length=1)
    demand: Demand


class SourceChoice(Document):
    source: Source


def weeks(access: Access) -> dict[int, dict[tuple[int, str], Demand]]:
    """By task id, then weekday and shift name."""
    query = access.rows(TypedDemand).add_columns(TeamShift.name).join(TeamShift)
    found: dict[int, dict[tuple[int, str], Demand]] = defaultdict(dict)
    for row, shift in access.db.execute(query.order_by(TypedDemand.weekday, TeamShift.start)):
        spread = {} if row.sd is None else {"sd": row.sd}
        stated = (
            row.mean if row.type == "number" else {"type": row.type, "mean": row.mean, **spread}
        )
        found[row.task_id][row.weekday, shift] = DEMAND.validate_python(stated)
    return dict(found)


def entries(week: Mapping[tuple[int, str], Demand]) -> list[Entry]:
    return [Entry(weekday=day, shift=shift, demand=need) for (day, shift), need in week.items()]


def read_week(access: Access, task_id: int) -> Week:
    task = access.get(Task, task_id)
    source = access.db.get(DemandSource, task.id)
    week = weeks(access).get(task.id, {})
    return Week(entries=entries(week), version=source.version if source else 0)


def save_week(access: Access, task_id: int, week: Week) -> None:
    """Replace a task's week. From now on it counts instead of the task's history."""
    access.begin_change()
    task = access.get(Task, task_id)
    editing.require_version(access.db.get(DemandSource, task.id), week.version)
    known, cells = shifts.stored(access), {}
    for index, entry in enumerate(week.entries):
        cell = (entry.weekday, shifts.find(known, entry.shift, "entries", index, "shift").id)
        if cell in cells:
            raise Invalid("This weekday and shift are listed twice.", "entries", index)
        cells[cell] = entry.demand
    _write(access, [task], cells, replacing=true())


def fill(access: Access, wanted: Fill) -> None:
    access.begin_change()
    named, known = tasks.by_name(access), shifts.stored(access)
    chosen = [tasks.find(named, name, "tasks") for name in dict.fromkeys(wanted.tasks)]
    shift_ids = {shifts.find(known, name, "shifts").id for name in wanted.shifts}
    cells = {(day, shift): wanted.demand for day in set(wanted.weekdays) for shift in shift_ids}
    among = tuple_(TypedDemand.weekday, TypedDemand.shift_id).in_(list(cells))
    _write(access, chosen, cells, replacing=among)


def _write(
    access: Access,
    chosen: Sequence[Task],
    cells: Mapping[tuple[int, int], Demand],
    *,
    replacing: ColumnElement[bool],
) -> None:
    before = weeks(access)
    of_tasks = TypedDemand.task_id.in_([task.id for task in chosen])
    access.db.execute(delete(TypedDemand).where(of_tasks, replacing))
    rows = [
        {"team_id": access.team.id, "task_id": task.id, "weekday": weekday, "shift_id": shift_id}
        | columns(demand)
        for task in chosen
        for (weekday, shift_id), demand in cells.items()
    ]
    if rows:
        access.db.execute(insert(TypedDemand), rows)
    after = weeks(access)
    for task in chosen:
        with history.muted(access):
            _choose(access, task, "typed" if cells else "history").touch()
        changes = _changes(before.get(task.id, {}), after.get(task.id, {}))
        history.record(
            access, "changed", "typed-in demand", task.name, topic="demand", fields=changes
        )


def _changes(
    before: Mapping[tuple[int, str], Demand], after: Mapping[tuple[int, str], Demand]
) -> dict[str, tuple[str | None, str | None]]:
    return {
        f"{WEEKDAYS[day]}, {shift}": (_in_words(old), _in_words(new))
        for day, shift in sorted({*before, *after})
        if (old := before.get((day, shift))) != (new := after.get((day, shift)))
    }


def _in_words(demand: Demand | None) -> str | None:
    if demand is None:
        return None
    stated = columns(demand)
    spread = "" if stated["sd"] is None else f" ± {stated['sd']:g}"
    kind = "" if stated["type"] == "number" else f" ({stated['type']})"
    return f"{stated['mean']:g}{spread}{kind}"


def columns(demand: Demand) -> dict[str, Any]:
    stated = {"mean": demand} if isinstance(demand, int | float) else demand.model_dump()
    return {"type": "number", "sd": None} | stated


def chosen_sources(access: Access) -> dict[int, Source]:
    """By task id. A task that is left out goes by its history."""
    rows = access.db.scalars(access.rows(DemandSource))
    return {row.task_id: cast(Source, row.source) for row in rows}


def choose_source(access: Access, task_id: int, choice: SourceChoice) -> None:
    access.begin_change()
    _choose(access, access.get(Task, task_id), choice.source)
    access.db.flush()


def _choose(access: Access, task: Task, source: Source) -> DemandSource:
    row = access.db.get(DemandSource, task.id) or DemandSource(team_id=access.team.id, task=task)
    row.source = source
    access.db.add(row)
    return row
