"""Writing a team's history from what each flush changes, in the same transaction."""

from collections.abc import Iterator
from typing import Any

from pydantic_core import to_jsonable_python
from sqlalchemy import insert, inspect
from sqlalchemy.orm import Session

from app.db.base import Audited, Base, Json
from app.db.models.matrix import Crew, Task, Worker
from app.db.models.teams import Change, Team

AUTHOR = "author"
"""The key in `Session.info` of the e-mail address that changes are put down to."""
MUTED = "history is muted"
"""The key in `Session.info` that turns the lines off, while a whole team is being filled."""

_PENDING = "pending history"
_BOOKKEEPING = {"id", "team_id", "worker_id", "task_id", "product_id", "version"}


def note_deletions(db: Session, *_: object) -> None:
    """Before a flush: describe what is going while its relations can still be read."""
    db.info[_PENDING] = [_line(db, row, "deleted") for row in _audited(db, db.deleted)]


def write_history(db: Session, *_: object) -> None:
    """After a flush: new rows have their ids, and the old values are still at hand."""
    lines = db.info.pop(_PENDING, [])
    lines += [_line(db, row, "added") for row in _audited(db, db.new)]
    changed = (_line(db, row, "changed") for row in _audited(db, db.dirty))
    lines += [line for line in changed if line["fields"]]
    gone_teams = {row.id for row in db.deleted if isinstance(row, Team)}
    gone_workers = {row.id for row in db.deleted if isinstance(row, Worker)}
    kept = [
        line | {"worker_id": None} if line["worker_id"] in gone_workers else line
        for line in lines
        if line["team_id"] not in gone_teams
    ]
    if kept:
        db.connection().execute(insert(Change), kept)


def _audited(db: Session, rows: Any) -> list[Any]:
    return [] if db.info.get(MUTED) else [row for row in rows if isinstance(row, Audited)]


def _line(db: Session, row: Any, action: str) -> Json:
    fields = dict(_differences(db, row, action))
    return {
        "team_id": row.id if isinstance(row, Team) else row.team_id,
        "author": db.info.get(AUTHOR),
        "action": action,
        "subject": row.noun,
        "label": row.label,
        "topic": row.topic_of_change(fields.keys()) if action == "changed" else row.topic,
        "worker_id": row.id if isinstance(row, Worker) else getattr(row, "worker_id", None),
        "fields": to_jsonable_python(fields),
    }


def _differences(db: Session, row: Base, action: str) -> Iterator[tuple[str, list[Any]]]:
    assert isinstance(row, Audited)
    state = inspect(row)
    for name in state.mapper.columns.keys():  # noqa: SIM118
        if name in _BOOKKEEPING or name in row.unaudited:
            continue
        value = getattr(row, name)
        if action == "changed":
            history = state.attrs[name].history
            pair = [next(iter(history.deleted), None) if history.has_changes() else value, value]
        else:
            pair = [None, value] if action == "added" else [value, None]
        if pair[0] == pair[1]:
            continue
        if name.endswith(("_task_id", "crew_id")):
            model: Any = Crew if name.endswith("crew_id") else Task
            named = [db.get(model, key) if key else None for key in pair]
            yield name.removesuffix("_id"), [one.name if one else None for one in named]
        else:
            yield name, pair
