"""The solver of `expected-sales`."""

from dataclasses import replace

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
from app.solvers.sales.estimates import UNPROVEN_NOTE, sample_note
from app.solvers.sales.period import Staffed
from app.solvers.sales.skills import Skills
from app.solvers.stop import Stop

_CONFIDENCE_ERRORS = 2.0


def solve(
    problem: ExpectedSalesProblem, stop: Stop, on_progress: OnProgress
) -> ExpectedSalesResult:
    on_progress(Progress(message="Going through attendance and demand."))
    known, revenue = [g.skills for g in problem.groups], [task.revenue for task in problem.tasks]
    skills = Skills.of(known, problem.task_names, revenue, problem.sharing)
    scheduled = np.array([group.scheduled for group in problem.groups], dtype=np.int64)
    period = Staffed(skills, scheduled, problem.absence_rate, problem.demands)
    seconds = min(problem.time_limit, 60)
    outcomes: dict[Method, measures.Outcome] = {
        "exact": measures.exact(period, seconds, problem.seed, stop),
        "priority": measures.priority(period, problem.seed),
        "averages": measures.averages(period),
    }
    methods = {
        method: MethodSales(
            sales=outcome.completions.sum(axis=0) @ skills.revenue,
            sampled=outcome.sampled,
            standard_error=outcome.standard_error,
        )
        for method, outcome in outcomes.items()
    }
    chosen, sales = outcomes[problem.method], methods[problem.method].sales
    demand, done = period.usual_demand, chosen.completions.sum(axis=0)
    lost = np.maximum(demand - done, 0) * skills.revenue
    is_search = problem.method == "exact" and not skills.is_exact
    most = chosen
    if is_search:
        most = measures.exact(replace(period, skills=skills.shared), seconds, problem.seed, stop)
    bound = most.completions.sum(axis=0) @ skills.revenue + _CONFIDENCE_ERRORS * most.standard_error
    result = ExpectedSalesResult(
        status="feasible" if chosen.sampled or is_search else "optimal",
        objective=sales,
        bound=max(bound, sales),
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
        allocation=_allocate(problem, skills, problem.given) if problem.given else None,
    )
    if chosen.sampled:
        result.notes.append(sample_note(chosen.standard_error))
    if is_search:
        result.notes.append(UNPROVEN_NOTE)
    return result


def _allocate(
    problem: ExpectedSalesProblem, skills: Skills, given: Situation
) -> SituationAllocation:
    groups, tasks = [group.name for group in problem.groups], problem.task_names
    present, demand = as_matrix([given.present], groups)[0], as_matrix([given.demand], tasks)[0]
    found = skills.allocate(present, demand)
    done = found.completions(np.ones(1))
    people = done / np.where(skills.productivity > 0, skills.productivity, 1)
    short = np.maximum(demand - done.sum(axis=0), 0)
    return SituationAllocation(
        sales=found.served[0] @ skills.revenue,
        lost_sales=short @ skills.revenue,
        people=_by_name(problem, people),
        completions=_by_name(problem, done),
        idle=dict(zip(groups, np.maximum(present - people.sum(axis=1), 0), strict=True)),
        short=dict(zip(tasks, short, strict=True)),
        prices=dict(zip(tasks, np.minimum(found.prices[0], skills.revenue), strict=True)),
    )


def _by_name(problem: ExpectedSalesProblem, amounts: Floats) -> PerGroupAndTask:
    column = {task: index for index, task in enumerate(problem.task_names)}
    return {
        group.name: {task: float(row[column[task]]) for task in group.skills}
        for group, row in zip(problem.groups, amounts, strict=True)
    }
