"""Demand history, with the tasks that it names."""

from collections.abc import Iterator

from app import words
from app.services.access import Access
from app.services.demand.recorded import store_history
from app.services.imports.plan import Action, Plan, plan_tasks
from app.sheets.records import Demand, DemandRow


class _Amount:
    noun = "amount"
    plural = None


def plan_demand(access: Access, plan: Plan, demand: Demand) -> None:
    tasks = plan_tasks(access, plan, demand.tasks)
    names = {written: task.name for written, task in tasks.items()}

    def rows() -> Iterator[DemandRow]:
        return ((date, time, names[task], amount) for date, time, task, amount in demand)

    changes = store_history(access, rows(), dry_run=True)
    span = f"{words.day(min(demand.dates))} to {words.day(max(demand.dates))}"
    counts: tuple[tuple[Action, int, str], ...] = (
        ("added", changes.added, "that the team does not have yet"),
        ("changed", changes.changed, "that differ from those stored"),
        ("removed", changes.removed, "at times of day that the file does not have for their date"),
    )
    for action, count, detail in counts:
        plan.tell(action, _Amount, span, f"{words.counted(count, 'amount')} {detail}", count)
    plan.steps.append(lambda: store_history(access, rows()))
