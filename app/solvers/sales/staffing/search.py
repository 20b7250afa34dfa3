"""The best plan for one instance, by whichever method its size allows."""

from dataclasses import replace

import numpy as np

from app.problems.base import Status
from app.problems.progress import OnProgress, ignore_progress
from app.solvers import cpsat
from app.solvers.sales.staffing import certain_search, exact_search, sampled_search
from app.solvers.sales.staffing.instance import Found, Instance, Plan
from app.solvers.sales.staffing.tables import SalesTable, tabulate
from app.solvers.sales.staffing.workforce import WholeModel, Workforce
from app.solvers.stop import Stop

_FIRST_PLAN_SECONDS = 10
_COMPARISON_GAP = 5e-3


def best_plan(
    instance: Instance,
    seconds: float,
    stop: Stop,
    on_progress: OnProgress = ignore_progress,
    thorough: bool = True,
) -> tuple[Found | Status, list[SalesTable] | None]:
    """The plan or why there is none, and the exact tables if the search could use them."""
    stop, workforce = stop.within(seconds), Workforce(instance)
    first = any_plan(workforce)
    if isinstance(first, str):
        return first, None
    if instance.is_certain:
        return _when_certain(workforce, first, seconds, stop, thorough), None
    tables = tabulate(instance, min(seconds, 60) / 3, stop.within(seconds / 2))
    if tables is not None:
        return exact_search.search(workforce, tables, first, stop, on_progress), tables
    return sampled_search.search(workforce, first, seconds, stop, on_progress, thorough), None


def best_of_allowed(instance: Instance, seconds: float, stop: Stop) -> Found | Status:
    """As `best_plan`, but for a comparison: without the groups that may have nobody, and
    content with a plan that is nearly the best."""
    allowed = np.flatnonzero(instance.most)
    if not len(allowed):
        return Found(Plan(), 0, proven=True) if instance.allows(Plan()) else "infeasible"
    found, _ = best_plan(instance.only(allowed), seconds, stop, thorough=False)
    if isinstance(found, str):
        return found
    plan = Plan({(int(allowed[group]), tour): n for (group, tour), n in found.plan.items()})
    return replace(found, plan=plan)


def _when_certain(
    workforce: Workforce, plan: Plan, seconds: float, stop: Stop, thorough: bool
) -> Found:
    """With many groups the mixed-integer program can end far from the best; polishing helps."""
    gap, share = (1e-7, 0.8) if thorough else (_COMPARISON_GAP, 0.4)
    found, is_close = certain_search.search(
        workforce, plan, gap, stop.within(share * stop.remaining)
    )
    if is_close:
        return found
    better = sampled_search.search(workforce, found.plan, seconds, stop, ignore_progress, False)
    return Found(better.plan, found.bound, finished=better.finished)


def any_plan(workforce: Workforce) -> Plan | Status:
    instance = workforce.instance
    if instance.allows(Plan()):
        return Plan()
    whole = WholeModel(workforce, workforce.lower, workforce.upper)
    status, solver = cpsat.run(
        whole.model, Stop(_FIRST_PLAN_SECONDS), instance.seed, num_workers=1, linearization_level=2
    )
    return whole.plan(solver) if status in ("optimal", "feasible") else status
