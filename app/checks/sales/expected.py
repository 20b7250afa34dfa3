"""The checker of `expected-sales`."""

import numpy as np

from app.checks.sales.audit import WHOLE_PEOPLE, Audit, Period
from app.checks.verdict import Verdict, require_close
from app.problems.base import CheckFailed
from app.problems.sales.expected import (
    ExpectedSalesProblem,
    ExpectedSalesResult,
    PerGroupAndTask,
    Situation,
    SituationAllocation,
)
from app.problems.sales.groups import Floats, as_matrix


def check_expected_sales(problem: ExpectedSalesProblem, result: ExpectedSalesResult) -> Verdict:
    if result.sampled and result.status == "optimal":
        raise CheckFailed("A sampled figure is called optimal.")
    audit = Audit(
        as_matrix([group.skills for group in problem.groups], problem.task_names),
        np.array([task.revenue for task in problem.tasks]),
        problem.absence_rate,
        problem.sharing,
    )
    scheduled = np.array([group.scheduled for group in problem.groups], dtype=float)
    # A sample's attendance is near its mean, but only the head count is sure to hold it.
    present = scheduled if result.sampled else scheduled * (1 - problem.absence_rate)
    demand = np.array([result.tasks[task].demand for task in problem.task_names])
    done = _possible(problem, audit, result.completions, present, demand)
    require_close(result.objective, float(done @ audit.revenue), "Expected sales")
    require_close(
        result.methods[problem.method].sales, float(done @ audit.revenue), "The method's sales"
    )
    exact = result.methods["exact"]
    error = exact.standard_error if exact.sampled else None
    audit.require(exact.sales, error, [Period(scheduled, problem.demands)])
    if problem.given:
        _check_allocation(problem, audit, problem.given, result.allocation)
    checked = ["The completions fit the people and the demand, and give the expected sales."]
    return Verdict(checked, [] if problem.sharing else [WHOLE_PEOPLE])


def _as_array(problem: ExpectedSalesProblem, completions: PerGroupAndTask) -> Floats:
    return as_matrix([completions[group.name] for group in problem.groups], problem.task_names)


def _possible(
    problem: ExpectedSalesProblem,
    audit: Audit,
    completions: PerGroupAndTask,
    present: Floats,
    demand: Floats,
) -> Floats:
    """The completions per task, once they are seen to fit the skills, the people and the demand."""
    done = _as_array(problem, completions)
    skilled = audit.productivity > 0
    if (done < 0).any() or done[~skilled].any():
        raise CheckFailed("A group does work that it cannot do.")
    time = np.divide(done, audit.productivity, out=np.zeros_like(done), where=skilled)
    if (time.sum(axis=1) > present * (1 + 1e-6) + 1e-6).any():
        raise CheckFailed("A group works more than its people can.")
    if (done.sum(axis=0) > demand * (1 + 1e-6) + 1e-6).any():
        raise CheckFailed("More is completed than is asked for.")
    return np.asarray(done.sum(axis=0))


def _check_allocation(
    problem: ExpectedSalesProblem, audit: Audit, given: Situation, found: SituationAllocation | None
) -> None:
    if found is None:
        raise CheckFailed("The given situation has no allocation.")
    present = np.array([given.present.get(group.name, 0.0) for group in problem.groups])
    demand, prices = as_matrix([given.demand, found.prices], problem.task_names)
    done = _possible(problem, audit, found.completions, present, demand)
    require_close(found.sales, float(done @ audit.revenue), "The allocation's sales")
    if not problem.sharing:
        people = np.divide(_as_array(problem, found.completions), audit.productivity.clip(1e-300))
        if (np.ceil(people - 1e-6).sum(axis=1) > present).any():
            raise CheckFailed("Someone is on more than one task.")
        return
    most = audit.at_prices(np.clip(prices, 0, audit.revenue)[None], present, demand)[0]
    require_close(found.sales, most, "The best allocation's sales")
