"""Demand history, with the tasks that it names."""

from collections import Counter, defaultdict
from dataclasses import astuple
from datetime import date
from functools import partial

from app import words
from app.db.models.matrix import Task
from app.services import tasks
from app.services.access import Access
from app.services.demand import timings
from app.services.demand.recorded import HistoryChanges, store_history
from app.services.imports.options import ImportOptions
from app.services.imports.plan import Action, Plan, matched, plan_tasks
from app.sheets.records import Demand

_BATCH_ROWS = 100_000


class _Amount:
    noun = "amount"
    plural = None


class _Timed:
    noun = "day of timings"
    plural = "days of timings"


def plan_demand(access: Access, plan: Plan, demand: Demand, options: ImportOptions) -> None:
    written = list(dict.fromkeys(demand.tasks))
    if options.unknown_tasks == "skip":
        found = matched(written, tasks.by_name(access))
        if skipped := [name for name in written if name not in found]:
            plan.warnings.append(f"Left out, as no tasks of this team: {words.listed(skipped)}.")
    else:
        found = plan_tasks(access, plan, written)
    names = {name: task.name for name, task in found.items()}

    def store(*, dry_run: bool = False) -> HistoryChanges:
        parts = [
            store_history(
                access,
                (
                    (day, time, names[task], amount)
                    for day, time, task, amount in demand
                    if day in days and task in names
                ),
                dry_run=dry_run,
            )
            for days in _batches(demand)
        ]
        return HistoryChanges(*map(sum, zip(*map(astuple, parts), strict=True)))

    changes = store(dry_run=True)
    span = f"{words.day(min(demand.dates))} to {words.day(max(demand.dates))}"
    counts: tuple[tuple[Action, int, str], ...] = (
        ("added", changes.added, "that the team does not have yet"),
        ("changed", changes.changed, "that differ from those stored"),
        ("removed", changes.removed, "stored earlier for the same dates, which the file replaces"),
    )
    for action, count, detail in counts:
        plan.tell(action, _Amount, span, f"{words.counted(count, 'volume')} {detail}", count)
    timed = [
        timings.Timing(day, names[task], *totals)
        for day, task, *totals in demand.timings
        if task in names
    ]
    plan.notes += [learned.sentence for learned in timings.store(access, timed, dry_run=True)]
    stored = set(timings.listing(access)) if timed else set()
    days = len({row.date for row in timed if row not in stored})
    plan.tell("added", _Timed, span, "with handling times or waits", days)
    plan.steps += [store, lambda: timings.store(access, timed)]
    if demand.in_hours:
        _count_in_hours(plan, [task for task in found.values() if task.handling_minutes != 60])


def _count_in_hours(plan: Plan, others: list[Task]) -> None:
    """A handling time that a task has is kept, as its stored history rests on it."""
    for task in others:
        if task.handling_minutes:
            plan.warnings.append(
                f"The file gives hours, but one unit of {task.name} is set to take "
                f"{words.counted(task.handling_minutes, 'minute', places=2)}. Set it to 60."
            )
        else:
            plan.steps.append(partial(setattr, task, "handling_minutes", 60))
    if not all(task.handling_minutes for task in others):
        plan.notes.append("The volumes are hours of work, so each counts as 60 minutes.")


def _batches(demand: Demand) -> list[set[date]]:
    """Runs of whole days. A million rows at once would take half a gigabyte to compare."""
    batches: dict[int, set[date]] = defaultdict(set)
    rows = 0
    for day, count in sorted(Counter(demand.dates).items()):
        batches[rows // _BATCH_ROWS].add(day)
        rows += count
    return list(batches.values())
