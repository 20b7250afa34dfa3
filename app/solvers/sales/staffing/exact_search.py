"""Model (11)-(14) on CP-SAT, with a binary only for the staff vectors that can still matter.

The LP relaxation prices each person on duty. At those prices a vector falls short of its
stretch's best by some amount, and no plan that uses it comes closer than that to the LP's bound.
"""

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python import cp_model

from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.sales.groups import Floats
from app.solvers import cpsat
from app.solvers.sales.staffing.instance import Found, Instance, Plan
from app.solvers.sales.staffing.tables import SalesTable
from app.solvers.sales.staffing.workforce import WholeModel, Workforce
from app.solvers.stop import Stop

_FIRST_VECTORS = 12


def search(
    workforce: Workforce, tables: list[SalesTable], plan: Plan, stop: Stop, on_progress: OnProgress
) -> Found:
    instance = workforce.instance
    priced = _price(workforce, tables, stop)
    if priced is None:
        return Found(plan, instance.ceiling, finished=False)
    relaxed, shortfalls = priced
    best, bound = _contribution(instance, tables, plan), relaxed
    ranked = np.sort(np.concatenate([[np.inf], *(short.ravel() for short in shortfalls)]))
    kept = _FIRST_VECTORS * len(tables) * len(instance.book.stretches)
    while not is_proven(best, bound) and not stop.due:
        reach = min(ranked[min(kept, len(ranked) - 1)], relaxed - best)
        whole = _with_vectors(workforce, tables, [short <= reach + 1e-9 for short in shortfalls])
        whole.hint(plan)
        status, solver = cpsat.run(
            whole.model,
            stop,
            instance.seed,
            num_workers=1,
            linearization_level=2,
            cp_model_probing_level=0,
            symmetry_level=0,
            absolute_gap_limit=0,
            relative_gap_limit=1e-7,
            mip_wanted_precision=min(1e-6, 1e-8 * abs(relaxed)),
        )
        if status not in ("optimal", "feasible"):
            break
        found = whole.plan(solver)
        if (value := _contribution(instance, tables, found)) > best:
            plan, best = found, value
        bound = min(bound, max(solver.best_objective_bound, relaxed - reach, best))
        message = f"The best team so far contributes {best:,.0f}."
        on_progress(Progress(message=message, objective=best, bound=bound))
        if reach >= relaxed - best:
            break
        kept *= 4
    return Found(plan, bound, is_proven(best, bound), finished=not stop.due)


def _contribution(instance: Instance, tables: list[SalesTable], plan: Plan) -> float:
    on_duty = instance.on_duty(plan)
    return float(sum(table.look_up(on_duty).sum() for table in tables)) - instance.cost(plan)


def _price(
    workforce: Workforce, tables: list[SalesTable], stop: Stop
) -> tuple[float, list[Floats]] | None:
    """The LP's bound and each vector's shortfall, by adding the best-paying vectors in rounds."""
    lp, cells = workforce.relaxed(), []
    for table in tables:
        for sales, columns in zip(table.sales, workforce.on_duty[table.groups].T, strict=True):
            rows = [lp.add_row(column[None], [-1], -np.inf, 0) for column in columns]
            rows.append(lp.add_row(columns[:0], [], -np.inf, 1))
            cells.append((table.vectors, sales, rows, set[int]()))
    while (bound := lp.solve(stop)) is not None:
        shortfalls, entering = [], []
        for vectors, sales, rows, added in cells:
            duals = lp.duals(rows)
            profit = sales - duals[:-1] @ vectors
            vector = int(profit.argmax())
            excess = max(profit[vector] - duals[-1], 0)
            bound += excess
            shortfalls.append(profit[vector] - profit)
            if excess > 1e-9 * sales[-1] and vector not in added:
                added.add(vector)
                entering.append((sales[vector], zip(rows, [*vectors[:, vector], 1], strict=True)))
        if not entering:
            each = iter(shortfalls)
            return bound, [np.array([next(each) for _ in table.sales]) for table in tables]
        for earning, entries in entering:
            lp.add_column(earning, entries)
    return None


def _with_vectors(
    workforce: Workforce, tables: list[SalesTable], kept: list[NDArray[np.bool_]]
) -> WholeModel:
    """Each stretch earns the sales of at most one vector, for which the people must be on duty."""
    whole, earned = WholeModel(workforce, workforce.lower, workforce.upper), []
    for table, keep in zip(tables, kept, strict=True):
        for stretch, vectors in enumerate(map(np.flatnonzero, keep)):
            chosen = [whole.model.new_bool_var(f"staff{stretch},{n}") for n in vectors]
            whole.model.add_at_most_one(chosen)
            for group, counts in zip(table.groups, table.vectors[:, vectors], strict=True):
                needed = cp_model.LinearExpr.weighted_sum(chosen, counts.astype(int).tolist())
                whole.model.add(needed <= whole.counts[workforce.on_duty[group, stretch]])
            sales = table.sales[stretch, vectors].tolist()
            earned.append(cp_model.LinearExpr.weighted_sum(chosen, sales))
    whole.model.maximize(cp_model.LinearExpr.sum(earned) - whole.cost)
    return whole
