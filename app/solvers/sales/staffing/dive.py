"""Whole people from an LP's fractions: round up those nearest to it, and let the rest adjust."""

from collections.abc import Callable

import numpy as np

from app.problems.sales.groups import Floats
from app.solvers.sales.staffing.instance import Plan
from app.solvers.sales.staffing.lp import Lp
from app.solvers.sales.staffing.workforce import Workforce
from app.solvers.stop import Stop

_WHOLE = 1e-5


def dive(workforce: Workforce, lp: Lp, cut: Callable[[Floats], object], stop: Stop) -> Plan | None:
    """`cut` tightens the LP at its answer: left alone, a dive runs to where the cuts are loose."""
    lower, upper, plan = workforce.lower.copy(), workforce.upper.copy(), None
    columns = workforce.on_tour.ravel() if workforce.instance.book.listed else np.arange(len(lower))
    raised: dict[int, int] = {}
    is_cautious = False
    while not stop.due:
        if lp.solve(stop) is None:
            if not raised:
                break
            # A limit is in the way: go on with one count at a time, and round that down.
            for column, before in raised.items():
                if len(raised) == 1:
                    upper[column] = lower[column] - 1
                lower[column] = before
                lp.set_bounds(column, lower[column], upper[column])
            raised, is_cautious = {}, True
            continue
        values = lp.values()
        cut(values)
        parts = values[columns] - np.floor(values[columns] + _WHOLE)
        fractions = np.count_nonzero(parts > _WHOLE)
        if not fractions or workforce.instance.book.listed:
            # On listed tours, plain rounding is a plan of sorts for when time runs out.
            plan = workforce.plan(values[: len(lower)].round().astype(np.int64))
        if not fractions:
            break
        chosen = np.argsort(-parts, kind="stable")[: 1 if is_cautious else 1 + fractions // 10]
        raised = {column: lower[column] for column in columns[chosen].tolist()}
        for column in raised:
            lower[column] = np.ceil(values[column])
            lp.set_bounds(column, lower[column], upper[column])
    for column in np.flatnonzero((lower != workforce.lower) | (upper != workforce.upper)).tolist():
        lp.set_bounds(column, workforce.lower[column], workforce.upper[column])
    return plan
