"""What one person more or fewer in each group changes, while everyone else keeps their tour."""

from collections.abc import Callable

import numpy as np

from app.problems.sales.groups import Estimate, Floats
from app.problems.sales.staffing import Margin
from app.solvers.compiled import Ints
from app.solvers.sales.estimates import estimate
from app.solvers.sales.staffing.instance import Instance, Plan
from app.solvers.sales.staffing.sample import Remembered, Sample
from app.solvers.sales.staffing.tables import SalesTable
from app.solvers.stop import Stop

Sales = Callable[[Ints], Floats]
"""From head counts to sales, as stretches by batches (one batch where it is exact)."""


def settle(
    instance: Instance,
    plan: Plan,
    proven: bool,
    tables: list[SalesTable] | None,
    seconds: float,
    stop: Stop,
) -> tuple[Plan, dict[int, Margin]]:
    """Make each change that pays and is allowed, until none does. Gives the margins of the last
    plan, as many as time allows. They ignore the limits, which shows what those cost."""
    on_duty, book, room = instance.on_duty(plan), instance.book, instance.room_on_duty
    listed = (on_duty < room[:, None]).all(axis=1) | (room >= instance.enough)
    if (tables is not None and proven and listed.all()) or not book.stretches:
        sales = _looked_up(tables or [], len(book.stretches))
    else:
        sales = _sampled(Sample(instance, book.stretches, seconds / len(room) / 2, stream=2))
    found: dict[int, Margin] = {}
    order, turn = np.argsort(-instance.people(plan), kind="stable").tolist(), 0
    while len(found) < len(order) and not stop.due:
        group, turn = order[turn % len(order)], turn + 1
        (more, with_more), (fewer, with_fewer) = _changes(instance, sales, plan, group)
        assert more
        allowed = [
            (change, other)
            for change, other in ((more, with_more), (fewer, with_fewer))
            if change and instance.allows(other)
        ]
        for change, other in allowed:
            if not proven and change.value > 1e-9 * instance.ceiling:
                plan, found = other, {}
                break
            # Rounding, or the sample's luck against a proof.
            change.value, change.low = min(change.value, 0), min(change.low, 0)
        else:
            found[group] = Margin(
                one_more=more,
                one_fewer=fewer,
                more_is_barred=not instance.allows(with_more),
                fewer_is_barred=fewer is not None and not instance.allows(with_fewer),
            )
    return plan, found


def _changes(
    instance: Instance, sales: Sales, plan: Plan, group: int
) -> list[tuple[Estimate | None, Plan]]:
    """On the best tour to add to the group, and on the best to drop."""
    on_duty, book, wage = instance.on_duty(plan), instance.book, instance.wages[group]
    before, person = sales(on_duty), (np.arange(len(on_duty)) == group)[:, None]
    gained = sales(on_duty + person) - before
    _, (added,) = book.best(gained.mean(axis=1)[None], wage[None])
    more = estimate(gained[list(added)].sum(axis=0) - book.cost(added, wage))
    fewer, without = None, plan
    if worked := [tour for owner, tour in plan if owner == group]:
        lost = before - sales(np.maximum(on_duty - person, 0))
        changes = {tour: book.cost(tour, wage) - lost[list(tour)].sum(axis=0) for tour in worked}
        dropped = max(changes, key=lambda tour: changes[tour].mean())
        fewer, without = estimate(changes[dropped]), plan - Plan([(group, dropped)])
    return [(more, plan + Plan([(group, added)])), (fewer, without)]


def _looked_up(tables: list[SalesTable], stretches: int) -> Sales:
    return lambda on_duty: sum((t.look_up(on_duty) for t in tables), np.zeros(stretches))[:, None]


def _sampled(sample: Sample) -> Sales:
    remembered = Remembered(sample)
    return lambda on_duty: remembered.totals(on_duty)[0]
