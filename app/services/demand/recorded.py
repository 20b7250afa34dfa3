"""Demand history: storing it in bulk, reading it back, and forgetting it."""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import Any, NamedTuple

import numpy as np
from sqlalchemy import ColumnElement, delete, func, select, text

from app import limits, words
from app.db.models.demand import RecordedDay, TimedDay
from app.db.models.matrix import Task
from app.errors import Invalid
from app.forecast.history import DAYS_LEARNED, UNTIMED, History, HistoryRow, Series, minute_of
from app.problems.base import Amount, Document
from app.problems.dates import ClockTime, Day, plausible
from app.services import history, tasks
from app.services.access import Access
from app.services.demand import timings
from app.services.paging import Paged, Window

_Days = dict[tuple[str, dt.date], dict[int, float]]
_COLUMNS = RecordedDay.task_id, RecordedDay.day, RecordedDay.minutes, RecordedDay.amounts
_ROWS = func.cardinality(RecordedDay.minutes)


class RowFields(Document):
    date: Day
    time: ClockTime | None = None
    task: str
    amount: Amount

    @classmethod
    def of(cls, row: HistoryRow) -> "RowFields":
        return cls.model_construct(**row._asdict())

    def as_row(self) -> HistoryRow:
        return HistoryRow(self.date, self.time, self.task, self.amount)


@dataclass
class HistoryChanges:
    """Counts of rows."""

    added: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0


class Extent(NamedTuple):
    first: dt.date
    last: dt.date
    rows: int


def store_history(
    access: Access,
    rows: Iterable[tuple[dt.date, dt.time | None, str, float]],
    *,
    dry_run: bool = False,
) -> HistoryChanges:
    """Each task and date in the rows replaces what was stored for it. Repeated rows add up.

    A dry run stores nothing, and counts the rows of a task that does not exist yet as added.
    """
    if not dry_run:
        access.begin_change()
    known, days = tasks.by_name(access), _gathered(rows)
    changes = HistoryChanges()
    replaced = _compare(access, days, {task.id: name for name, task in known.items()}, changes)
    held = sum(extent.rows for extent in extents(access).values())
    if held + changes.added - changes.removed > limits.DEMAND_ROWS:
        raise Invalid(
            f"A team can keep {limits.DEMAND_ROWS:,} rows of demand history, and has {held:,}. "
            "Delete the oldest on the Demand page, or import fewer."
        )
    if days and not dry_run:
        ids = {name: tasks.find(known, name, "rows").id for name in {task for task, _ in days}}
        _write(access, days, ids, replaced)
        label = f"{changes.added:,} added, {changes.changed:,} changed, {changes.removed:,} removed"
        history.record(access, "imported", "demand history", label, topic="demand")
    return changes


def _gathered(rows: Iterable[tuple[dt.date, dt.time | None, str, float]]) -> _Days:
    days: _Days = defaultdict(dict)
    for day, time, task, amount in rows:
        if not 0 <= amount <= limits.NUMBER:
            raise Invalid(f"{task} on {day}: enter a volume from 0 to {limits.NUMBER:,.0f}.")
        amounts, minute = days[task, plausible(day)], minute_of(time)
        amounts[minute] = amounts.get(minute, 0.0) + amount
    return days


def _compare(
    access: Access, days: _Days, names: dict[int, str], changes: HistoryChanges
) -> list[tuple[int, dt.date]]:
    """Count the changes, and drop unchanged days from `days`. Returns the days to replace."""
    replaced = []
    dates = {day for _, day in days}
    within = RecordedDay.day.between(
        min(dates, default=dt.date.max), max(dates, default=dt.date.min)
    )
    changes.added = sum(map(len, days.values()))
    for task_id, day, minutes, amounts in _stored(access, within):
        if (new := days.get((names[task_id], day))) is None:
            continue
        same = sum(new.get(minute) == old for minute, old in zip(minutes, amounts, strict=True))
        common = len(new.keys() & minutes)
        changes.added -= common
        changes.unchanged += same
        changes.changed += common - same
        changes.removed += len(minutes) - common
        if same == len(new) == len(minutes):
            del days[names[task_id], day]
        else:
            replaced.append((task_id, day))
    return replaced


def _write(
    access: Access, days: _Days, ids: dict[str, int], replaced: list[tuple[int, dt.date]]
) -> None:
    access.db.execute(
        text(
            "DELETE FROM demand_history WHERE (task_id, day) IN "
            "(SELECT * FROM unnest(CAST(:tasks AS integer[]), CAST(:days AS date[])))"
        ),
        {"tasks": [task for task, _ in replaced], "days": [day for _, day in replaced]},
    )
    statement = "COPY demand_history (team_id, task_id, day, minutes, amounts) FROM STDIN BINARY"
    connection: Any = access.db.connection().connection
    team_id = access.team.id
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        copy.set_types(["int4", "int4", "date", "int2[]", "float8[]"])
        for (task, day), amounts in days.items():
            minutes = sorted(amounts)
            copy.write_row((team_id, ids[task], day, minutes, [amounts[at] for at in minutes]))


def _stored(access: Access, *conditions: ColumnElement[bool]) -> Iterable[Any]:
    query = select(*_COLUMNS).where(RecordedDay.team_id == access.team.id, *conditions)
    return access.db.connection().execute(query.order_by(RecordedDay.day, RecordedDay.task_id))


def history_rows(
    access: Access, first: dt.date = dt.date.min, last: dt.date = dt.date.max
) -> Iterator[HistoryRow]:
    """Oldest first."""
    names = {task.id: task.name for task in tasks.listing(access)}
    wanted = RecordedDay.task_id.in_(names), RecordedDay.day.between(first, last)
    for task_id, day, minutes, amounts in _stored(access, *wanted):
        for minute, amount in zip(minutes, amounts, strict=True):
            time = None if minute == UNTIMED else dt.time(*divmod(minute, 60))
            yield HistoryRow(day, time, names[task_id], amount)


def listing(access: Access, window: Window) -> Paged[HistoryRow]:
    """Only the dates that the window touches are read."""
    query = select(RecordedDay.day, func.sum(_ROWS)).filter_by(team_id=access.team.id)
    days = access.db.execute(query.group_by(RecordedDay.day).order_by(RecordedDay.day)).all()
    before = [0, *accumulate(count for _, count in days)]
    items: list[HistoryRow] = []
    if window.offset < before[-1]:
        first = bisect_right(before, window.offset) - 1
        last = min(bisect_left(before, window.offset + window.limit), len(days)) - 1
        rows = list(history_rows(access, days[first][0], days[last][0]))
        items = rows[window.offset - before[first] :][: window.limit]
    return Paged(items, before[-1], window.limit, window.offset)


def extents(access: Access) -> dict[int, Extent]:
    """By task id."""
    day = RecordedDay.day
    query = select(RecordedDay.task_id, func.min(day), func.max(day), func.sum(_ROWS))
    found = access.db.execute(query.filter_by(team_id=access.team.id).group_by(RecordedDay.task_id))
    return {task_id: Extent(first, last, count) for task_id, first, last, count in found}


def recent(access: Access, known: Iterable[Task], *, and_earlier: bool = False) -> History:
    """The latest 53 weeks by task name, `and_earlier` days as totals without times."""
    latest = select(func.max(RecordedDay.day)).filter_by(team_id=access.team.id).scalar_subquery()
    is_recent = RecordedDay.day > latest - DAYS_LEARNED
    columns: dict[int, tuple[list[int], list[int], list[float]]] = defaultdict(lambda: ([], [], []))
    earlier = _totals(access, ~is_recent) if and_earlier else ()
    for task_id, day, minutes, amounts in chain(earlier, _stored(access, is_recent)):
        columns[task_id][0].extend([day.toordinal()] * len(minutes))
        columns[task_id][1].extend(minutes)
        columns[task_id][2].extend(amounts)
    return {t.name: Series(*map(np.array, columns[t.id])) for t in known if t.id in columns}


def _totals(access: Access, wanted: ColumnElement[bool]) -> Iterator[Any]:
    """Rows like those of `_stored`, with one amount a day."""
    total = select(func.sum(func.unnest(RecordedDay.amounts).column_valued())).scalar_subquery()
    query = select(RecordedDay.task_id, RecordedDay.day, total).filter_by(team_id=access.team.id)
    found = access.db.connection().execute(query.where(wanted).order_by(RecordedDay.day))
    return ((task_id, day, [UNTIMED], [amount]) for task_id, day, amount in found)


def digest(access: Access) -> object:
    """It changes with the history, and costs a small part of reading that."""
    # Hashed twice: a record's hash is linear in its fields, so swapped amounts would cancel out.
    each = "hashint8extended(hash_record_extended(h, 0), 0)"
    query = text(f"SELECT sum({each}) FROM demand_history h WHERE team_id = :team")
    return access.db.scalar(query, {"team": access.team.id})


class Forgetting(Document):
    task: str | None = None
    first: Day | None = None
    last: Day | None = None


def forget(access: Access, which: Forgetting) -> int:
    """Delete history: all of it unless a task or dates are given. Returns the rows deleted."""
    access.begin_change()
    within = which.first or dt.date.min, which.last or dt.date.max
    owner = {"team_id": access.team.id}
    if which.task is not None:
        owner["task_id"] = tasks.find(tasks.by_name(access), which.task, "task").id
    days, timed = (
        delete(table).filter_by(**owner).where(table.day.between(*within))
        for table in (RecordedDay, TimedDay)
    )
    rows = sum(access.db.scalars(days.returning(_ROWS)))
    with timings.following(access):
        access.db.execute(timed)
    if rows:
        label = f"{which.task or 'All tasks'}: {words.counted(rows, 'row')}"
        history.record(access, "deleted", "demand history", label, topic="demand")
    return int(rows)
