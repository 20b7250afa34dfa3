"""Totals that a report sets among its amounts without calling them so."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import compress
from math import isclose

from app.sheets.layout import Layout, quoted
from app.sheets.records import Demand

Positions = Mapping[tuple[str, dt.time | None], Mapping[dt.date, int]]
"""Where each amount stands in a `Demand`: by task and time, and then by date."""


def drop_sums(
    demand: Demand, positions: Positions, layout: Layout, sure_tasks: Collection[str]
) -> None:
    gone = _day_totals(demand, positions)
    if gone:
        layout.note(f"Rows without a time, left out as the totals of their days: {len(gone):,}.")
    if (task := _sum_of_tasks(demand, positions)) and task not in sure_tasks:
        layout.note(f"{quoted(task)} was left out, as the sum of the other tasks.")
        gone.update(at for at, own in enumerate(demand.tasks) if own == task)
        demand.timings = [timing for timing in demand.timings if timing.task != task]
    if gone:
        kept = [at not in gone for at in range(len(demand.dates))]
        for name in ("dates", "times", "tasks", "amounts"):
            setattr(demand, name, list(compress(getattr(demand, name), kept)))


def _day_totals(demand: Demand, positions: Positions) -> set[int]:
    sums: dict[int, float] = defaultdict(float)
    for (task, time), own in positions.items():
        if time is not None and (whole := positions.get((task, None))):
            for date in own.keys() & whole.keys():
                sums[whole[date]] += demand.amounts[own[date]]
    return {at for at, total in sums.items() if isclose(total, demand.amounts[at])}


def _sum_of_tasks(demand: Demand, positions: Positions) -> str | None:
    """The task that is half of all at every moment. With few amounts that may be chance."""
    totals: dict[str, float] = defaultdict(float)
    for (task, _), own in positions.items():
        totals[task] += sum(map(demand.amounts.__getitem__, own.values()))
    task = max(totals, key=totals.__getitem__, default="")
    if sum(map(bool, totals.values())) < 3 or not isclose(2 * totals[task], sum(totals.values())):
        return None
    rest: dict[tuple[dt.date, dt.time | None], float] = defaultdict(float)
    for date, time, name, amount in demand:
        rest[date, time] += -amount if name == task else amount
    varies = len({amount for *_, name, amount in demand if name == task}) > 1
    return task if varies and all(abs(left) < 1e-6 for left in rest.values()) else None
