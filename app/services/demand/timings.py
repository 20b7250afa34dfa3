"""Recorded handling times and waits, and the task settings that follow them."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from sqlalchemy import delete, insert, select

from app import limits, words
from app.db.models.demand import TimedDay
from app.db.models.matrix import Task
from app.errors import Invalid
from app.forecast.timings import Timing, handling_time, patience
from app.problems.base import Document
from app.problems.dates import Day, plausible
from app.services import history, tasks
from app.services.access import Access
from app.services.demand.intervals import DAY_SECONDS, queue_of

__all__ = [
    "Learned",
    "Timing",
    "TimingFields",
    "adopt",
    "following",
    "learned",
    "listing",
    "store",
    "write",
]

_TOTALS = Timing._fields[2:]
_MOST = limits.NUMBER * DAY_SECONDS


class TimingFields(Document):
    """Totals of one task and date. Repeated rows add up."""

    date: Day
    task: str
    handled: float = 0
    handle_seconds: float = 0
    offered: float = 0
    abandoned: float = 0
    wait_seconds: float = 0

    def as_row(self) -> Timing:
        return Timing(**dict(self))


@dataclass(frozen=True)
class Learned:
    task: str
    handling_minutes: float | None = None
    handled: float = 0
    patience_seconds: float | None = None
    abandoned: float = 0

    @property
    def sentence(self) -> str:
        parts = []
        if self.handling_minutes:
            each = words.counted(self.handling_minutes, "minute", places=2)
            parts.append(f"{each} each, from {words.number(self.handled, 0)} handled")
        if self.patience_seconds:
            wait = words.counted(self.patience_seconds, "second", places=0)
            parts.append(
                f"callers would wait {wait} on average before they hang up, "
                f"from {words.number(self.abandoned, 0)} who did"
            )
        return f"{self.task}: {'; '.join(parts)}."

    def differences(self, task: Task) -> dict[str, float]:
        """The task's settings that are not what was learned. Only a queue has a patience."""
        found = {
            "handling_minutes": self.handling_minutes,
            "patience_seconds": queue_of(task) and self.patience_seconds,
        }
        return {key: new for key, new in found.items() if new and new != getattr(task, key)}


def listing(access: Access) -> list[Timing]:
    """Oldest first."""
    totals = (getattr(TimedDay, name) for name in _TOTALS)
    query = select(TimedDay.day, Task.name, *totals).join(Task)
    query = query.where(TimedDay.team_id == access.team.id)
    return [Timing(*row) for row in access.db.execute(query.order_by(TimedDay.day, Task.id))]


def learned(access: Access) -> dict[str, Learned]:
    """By task, for those whose timings teach anything."""
    return _learn(listing(access))


def _learn(rows: Iterable[Timing]) -> dict[str, Learned]:
    days = defaultdict(list)
    for row in rows:
        days[row.task].append(row)
    found = {}
    for task, own in days.items():
        work, wait = handling_time(own), patience(own)
        if work or wait:
            found[task] = Learned(
                task,
                work and _setting(work.seconds, 60),
                work.events if work else 0,
                wait and _setting(wait.seconds, 1),
                wait.events if wait else 0,
            )
    return found


def _setting(seconds: float, unit: int) -> float:
    """To three digits, and within what a queue accepts."""
    return float(f"{min(max(seconds, 1), DAY_SECONDS) / unit:.3g}")


def store(access: Access, rows: Iterable[Timing], *, dry_run: bool = False) -> list[Learned]:
    """Each task and date in the rows replaces what was stored for it. Returns what those teach.

    A dry run stores nothing, and takes tasks that do not exist yet.
    """
    if not (new := _added_up(rows)):
        return []
    if not dry_run:
        access.begin_change()
    days = {(row.task, row.date): row for row in listing(access)} | new
    if len(days) > limits.DEMAND_ROWS:
        raise Invalid(f"A team can keep {limits.DEMAND_ROWS:,} days of handling times.")
    if not dry_run:
        with following(access):
            write(access, days.values())
        label = words.counted(len({day for _, day in new}), "day")
        history.record(access, "imported", "handling times and waits", label)
    named = {task for task, _ in new}
    return [one for task, one in _learn(days.values()).items() if task in named]


def write(access: Access, rows: Iterable[Timing]) -> None:
    """In place of all that are stored. The tasks' settings stay as they are."""
    known = tasks.by_name(access)
    values = [
        {"team_id": access.team.id, "task_id": tasks.find(known, task, "rows").id, "day": day}
        | dict(zip(_TOTALS, totals, strict=True))
        for day, task, *totals in _added_up(rows).values()
    ]
    access.db.execute(delete(TimedDay).filter_by(team_id=access.team.id))
    if values:
        access.db.execute(insert(TimedDay), values)


def _added_up(rows: Iterable[Timing]) -> dict[tuple[str, dt.date], Timing]:
    sums: dict[tuple[str, dt.date], list[float]] = {}
    for day, task, *totals in rows:
        if not all(0 <= total <= _MOST for total in totals):
            raise Invalid(f"{task} on {day}: a count or a time is negative, or far too large.")
        before = sums.get((task, day), [0] * len(totals))
        sums[task, day] = [a + b for a, b in zip(before, totals, strict=True)]
    days = {(task, day): Timing(plausible(day), task, *own) for (task, day), own in sums.items()}
    for row in days.values():
        if row.abandoned > row.offered:
            raise Invalid(f"{row.task} on {row.date}: more calls were abandoned than offered.")
    return days


@contextmanager
def following(access: Access) -> Iterator[None]:
    """Around a change of timings. A setting follows them unless a manager has typed another."""
    before = learned(access)
    yield
    known = tasks.by_name(access)
    for name, after in learned(access).items():
        for key, value in after.differences(known[name]).items():
            if getattr(known[name], key) in (None, getattr(before.get(name), key, None)):
                setattr(known[name], key, value)
    access.db.flush()


def adopt(access: Access) -> None:
    """Put what was learned in place of what was typed. It follows new timings from then on."""
    access.begin_change()
    known = tasks.by_name(access)
    for name, one in learned(access).items():
        for key, value in one.differences(known[name]).items():
            setattr(known[name], key, value)
    access.db.flush()
