"""Large problems: the relaxation shows where to look, and CP-SAT makes whole people of it."""

import numpy as np
from ortools.sat.python import cp_model

from app.problems.progress import OnProgress, Progress
from app.problems.sales.groups import Floats
from app.solvers import cpsat
from app.solvers.sales.staffing.balance import Balance
from app.solvers.sales.staffing.cuts import Cuts
from app.solvers.sales.staffing.instance import Found, Plan
from app.solvers.sales.staffing.polish import Polish
from app.solvers.sales.staffing.relaxation import Relaxation
from app.solvers.sales.staffing.sample import Sample
from app.solvers.sales.staffing.workforce import WholeModel, Workforce
from app.solvers.stop import Stop

_MONEY_STEPS = 10**8
_NEAREST_CUTS = 20


def search(
    workforce: Workforce,
    plan: Plan,
    seconds: float,
    stop: Stop,
    on_progress: OnProgress,
    thorough: bool,
) -> Found:
    """Unless `thorough`, there is no time for a bound."""
    instance = workforce.instance
    if not instance.book.stretches:
        return Found(plan, instance.ceiling)
    sample = Sample(instance, instance.book.stretches, seconds / 650, stream=0)
    on_progress(Progress(message="Working out the best mix of skills."))
    polish, centre = Polish(instance, sample, plan), None
    if instance.book.listed:
        small = Sample(instance, instance.book.stretches, seconds / 2500, stream=0)
        come = 1 - instance.absence_rate
        balance = Balance(instance, lambda on_duty: small.sell_relaxed(on_duty, come).worth(come))
        balance.settle(stop.within(stop.remaining / 3))
        centre = workforce.counts(balance.loose)
        polish.offer(balance.plan(stop.within(stop.remaining / 2)))
        polish.report(on_progress)
        cells = len(instance.book.stretches) * instance.skills.groups
        is_too_fine = instance.book.is_fine and cells > 50 * seconds
        if is_too_fine or (not thorough and polish.plan is not plan):
            return Found(polish.run(stop, on_progress), instance.ceiling, finished=not stop.due)

    relaxation = Relaxation(workforce, sample, centre)
    relaxation.solve(stop.within(stop.remaining / 2))
    if relaxation.centre is not None and not stop.due:
        whole = _near(workforce, relaxation.centre, relaxation.cuts)
        status, solver = cpsat.run(
            whole.model,
            stop.within(stop.remaining / 4),
            instance.seed,
            num_workers=1,
            max_deterministic_time=seconds / 40,
            linearization_level=2,
            cp_model_presolve=False,
            cp_model_probing_level=0,
            relative_gap_limit=3e-4,
        )
        if status in ("optimal", "feasible"):
            polish.offer(whole.plan(solver))
    plan = polish.run(stop, on_progress)
    return Found(plan, relaxation.bound, bound_sampled=not sample.is_exact, finished=not stop.due)


def _near(workforce: Workforce, centre: Floats, cuts: Cuts) -> WholeModel:
    """Every count is rounded up or down, and sales are the lowest of the cuts around there."""
    lower = np.maximum(np.floor(centre + 0.01), workforce.lower).astype(np.int64)
    upper = np.minimum(np.ceil(centre - 0.01), workforce.upper).astype(np.int64)
    upper[workforce.on_duty] = np.minimum(upper + 1, workforce.upper)[workforce.on_duty]
    lower[workforce.on_duty] = np.maximum(lower - 1, 0)[workforce.on_duty]
    whole, earned = WholeModel(workforce, lower, upper), []
    top = max(workforce.instance.ceiling, max(slopes.max() for slopes in cuts.slopes))
    step = (top or 1) / _MONEY_STEPS
    for stretch, columns in enumerate(workforce.on_duty.T):
        sales = whole.model.new_int_var(0, 10 * _MONEY_STEPS, f"sales{stretch}")
        for cut in cuts.heights(stretch, centre[columns]).argsort()[:_NEAREST_CUTS]:
            factors = np.round(cuts.slopes[stretch][cut] / step).astype(np.int64).tolist()
            level = max(round(cuts.levels[stretch][cut] / step), 0)
            whole.model.add(sales <= level + whole.sum(columns, factors))
        earned.append(sales)
    whole.model.maximize(step * cp_model.LinearExpr.sum(earned) - whole.cost)
    return whole
