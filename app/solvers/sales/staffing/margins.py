"""What one person more or fewer in each group changes, while everyone else keeps their tour."""

from collections.abc import Callable

import numpy as np

from app.problems.sales.groups import Floats
from app.problems.sales.staffing import Margin
from app.solvers.sales import scenarios
from app.solvers.sales.network import Ints
from app.solvers.sales.staffing.instance import Instance, Plan
from app.solvers.sales.staffing.sample import Sample
from app.solvers.sales.staffing.tables import SalesTable
from app.solvers.stop import Stop

Sales = Callable[[Ints], Floats]
"""From head counts to sales, as stretches by batches (one batch where it is exact)."""


def margins(
    instance: Instance, plan: Plan, tables: list[SalesTable] | None, seconds: float, stop: Stop
) -> dict[int, Margin]:
    """Largest group first, while time allows. Limits are ignored, which shows what they cost."""
    on_duty, book, room = instance.on_duty(plan), instance.book, instance.room_on_duty
    listed = (on_duty < room[:, None]).all(axis=1) | (room >= instance.enough)
    if (tables is not None and listed.all()) or not book.stretches:
        sales = _looked_up(tables or [], len(book.stretches))
    else:
        sales = _sampled(Sample(instance, book.stretches, seconds / len(room), stream=2))
    before, found = sales(on_duty), {}
    for group in np.argsort(-instance.people(plan), kind="stable").tolist():
        if stop.due:
            break
        wage = instance.wages[group]
        person = (np.arange(len(room)) == group)[:, None]
        gained = sales(on_duty + person) - before
        _, (tour,) = book.best(gained.mean(axis=1)[None], wage[None])
        more = gained[list(tour)].sum(axis=0) - book.cost(tour, wage)
        fewer = None
        if worked := [tour for owner, tour in plan if owner == group]:
            lost = before - sales(np.maximum(on_duty - person, 0))
            changes = [book.cost(tour, wage) - lost[list(tour)].sum(axis=0) for tour in worked]
            fewer = scenarios.estimate(max(changes, key=lambda change: change.mean()))
        found[group] = Margin(one_more=scenarios.estimate(more), one_fewer=fewer)
    return found


def _looked_up(tables: list[SalesTable], stretches: int) -> Sales:
    return lambda on_duty: sum((t.look_up(on_duty) for t in tables), np.zeros(stretches))[:, None]


def _sampled(sample: Sample) -> Sales:
    spans = sample.spans
    return lambda on_duty: sample.batch_totals(
        sample.sell(sample.turnout(on_duty, spans), spans).sales
    )
