"""The solver of `expected-sales`."""

import numpy as np

from app.problems.progress import OnProgress, Progress
from app.problems.sales.expected import (
    ExpectedSalesProblem,
    ExpectedSalesResult,
    Method,
    MethodSales,
    PerGroupAndTask,
    Situation,
    SituationAllocation,
    TaskSales,
)
from app.problems.sales.groups import Floats, as_matrix
from app.solvers.sales import measures, spread
from app.solvers.sales.network import Network
from app.solvers.sales.period import Staffed
from app.solvers.sales.scenarios import sample_note
from app.solvers.sales.simplex import allocate, prices
from app.solvers.stop import Stop

_CONFIDENCE_ERRORS = 2.0


def solve(
    problem: ExpectedSalesProblem, stop: Stop, on_progress: OnProgress
) -> ExpectedSalesResult:
    on_progress(Progress(message="Going through attendance and demand."))
    network = Network.of(problem, [group.skills for group in problem.groups])
    scheduled = np.array([group.scheduled for group in problem.groups], dtype=np.int64)
    period = Staffed(network, scheduled, problem.absence_rate, problem.demands)
    rng = np.random.default_rng(problem.seed)
    outcomes: dict[Method, measures.Outcome] = {
        "exact": measures.exact(period, min(problem.time_limit, 60), rng, stop),
        "priority": measures.priority(period, rng),
        "averages": measures.averages(period),
    }
    methods = {
        method: MethodSales(
            sales=outcome.completions.sum(axis=0) @ network.revenue,
            sampled=outcome.sampled,
            standard_error=outcome.standard_error,
        )
        for method, outcome in outcomes.items()
    }
    chosen, sales = outcomes[problem.method], methods[problem.method].sales
    demand, done = period.usual_demand, chosen.completions.sum(axis=0)
    lost = np.maximum(demand - done, 0) * network.revenue
    result = ExpectedSalesResult(
        status="feasible" if chosen.sampled else "optimal",
        objective=sales,
        bound=sales + _CONFIDENCE_ERRORS * chosen.standard_error,
        method=problem.method,
        sampled=chosen.sampled,
        scenario_count=chosen.scenario_count,
        standard_error=chosen.standard_error,
        completions=_by_name(problem, chosen.completions),
        lost_sales=lost.sum(),
        share_served=min(done.sum() / demand.sum(), 1) if demand.any() else 1,
        tasks={
            task.name: TaskSales(
                demand=demand[i],
                completions=done[i],
                sales=done[i] * task.revenue,
                lost_sales=lost[i],
            )
            for i, task in enumerate(problem.tasks)
        },
        distribution=spread.describe(chosen.sales),
        methods=methods,
        overstatement=max(methods["averages"].sales - methods["exact"].sales, 0),
        allocation=_allocate(problem, network, problem.given) if problem.given else None,
    )
    if chosen.sampled:
        result.notes.append(sample_note(chosen.standard_error))
    return result


def _allocate(
    problem: ExpectedSalesProblem, network: Network, given: Situation
) -> SituationAllocation:
    groups, tasks = [group.name for group in problem.groups], problem.task_names
    present, demand = as_matrix([given.present], groups)[0], as_matrix([given.demand], tasks)[0]
    found = allocate(network, present[:, None], demand[:, None])
    done = found.completions()
    people = done / np.where(network.productivity > 0, network.productivity, 1)
    short = np.maximum(demand - done.sum(axis=0), 0)
    return SituationAllocation(
        sales=found.sales()[0],
        lost_sales=short @ network.revenue,
        people=_by_name(problem, people),
        completions=_by_name(problem, done),
        idle=dict(zip(groups, np.maximum(present - people.sum(axis=1), 0), strict=True)),
        short=dict(zip(tasks, short, strict=True)),
        prices=dict(zip(tasks, prices(network, found.bases)[:, 0], strict=True)),
    )


def _by_name(problem: ExpectedSalesProblem, amounts: Floats) -> PerGroupAndTask:
    column = {task: index for index, task in enumerate(problem.task_names)}
    return {
        group.name: {task: float(row[column[task]]) for task in group.skills}
        for group, row in zip(problem.groups, amounts, strict=True)
    }
