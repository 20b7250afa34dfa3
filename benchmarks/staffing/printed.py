"""Easton's model (11)-(14) as printed: one binary per staff vector and period, on SCIP."""

import time

import numpy as np
from ortools.linear_solver import pywraplp

from app.problems.kinds import parse_problem
from app.problems.tours import list_tours
from app.solvers.sales.staffing.instance import Instance
from app.solvers.sales.staffing.tables import tabulate
from app.solvers.stop import Stop


def solve_printed(document: dict, cap: float) -> tuple[float, bool, float]:
    """The objective, whether it is proven, and the seconds. Its table of sales comes free."""
    problem = parse_problem(document)
    (table,) = tabulate(Instance.of(problem), 60, Stop(600))
    started = time.perf_counter()
    solver, tours = pywraplp.Solver.CreateSolver("SCIP"), list_tours(problem.tours, problem.periods)
    objective = solver.Objective()
    on_tour = [[solver.IntVar(0, g.max_on_duty, "") for _ in tours] for g in problem.groups]
    for group, counts in zip(problem.groups, on_tour, strict=True):
        for tour, count in zip(tours, counts, strict=True):
            objective.SetCoefficient(count, -problem.wage(group) * len(tour.periods))
    for period, sales in enumerate(table.sales):
        one, links = solver.Constraint(1, 1), [solver.Constraint(0, 0) for _ in on_tour]
        for link, counts in zip(links, on_tour, strict=True):
            for tour, count in zip(tours, counts, strict=True):
                link.SetCoefficient(count, -(period in tour.periods))
        for earning, vector in zip(sales, np.transpose(table.vectors), strict=True):
            chosen = solver.BoolVar("")
            objective.SetCoefficient(chosen, earning)
            for row, factor in zip([one, *links], [1, *vector], strict=True):
                row.SetCoefficient(chosen, factor)
    objective.SetMaximization()
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 1e-6)
    solver.SetTimeLimit(int(cap * 1000))
    status = solver.Solve(parameters)
    found = status in (solver.OPTIMAL, solver.FEASIBLE)
    value = objective.Value() if found else float("nan")
    return value, status == solver.OPTIMAL, time.perf_counter() - started
