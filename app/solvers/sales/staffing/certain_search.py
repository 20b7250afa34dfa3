"""Staffing when nothing is random. The allocation then fits into the model itself, and as it
splits people's time it is a mixed-integer program, which SCIP proves far sooner than CP-SAT."""

import numpy as np
from ortools.linear_solver import pywraplp

from app.problems.base import is_proven
from app.solvers.cpsat import interrupting
from app.solvers.sales.staffing.instance import Found, Plan
from app.solvers.sales.staffing.workforce import Workforce
from app.solvers.stop import Stop


def search(workforce: Workforce, plan: Plan, gap: float, stop: Stop) -> tuple[Found, bool]:
    """Also tells whether it came within this relative gap."""
    instance, network = workforce.instance, workforce.instance.network
    solver = pywraplp.Solver.CreateSolver("SCIP")
    solver.SetSolverSpecificParametersAsString(
        "misc/catchctrlc = FALSE\nseparating/maxroundsroot = 2\nseparating/maxrounds = 0\n"
        "presolving/maxrestarts = 0\n"
        # Shifts that share no tour are solved apart in presolve, which yields no plan or bound
        # if time runs out there.
        "constraints/components/nodelimit = 200\n"
    )
    objective, counts = solver.Objective(), []
    for low, high, cost in zip(workforce.lower, workforce.upper, workforce.cost, strict=True):
        counts.append(solver.IntVar(int(low), int(high), ""))
        objective.SetCoefficient(counts[-1], -cost)
    for columns, factors, low, high in workforce.rows:
        row = solver.Constraint(int(low), int(high))
        for column, factor in zip(columns, factors, strict=True):
            row.SetCoefficient(counts[column], factor)
    for periods, columns in zip(instance.book.stretches, workforce.on_duty.T, strict=True):
        demands, which = np.unique(instance.mean_demand[periods], axis=0, return_inverse=True)
        lengths = np.bincount(which, instance.book.period_lengths[periods])
        for demand, length in zip(demands, lengths, strict=True):
            work = [solver.Constraint(0, amount) for amount in demand]
            for rates, column in zip(network.productivity, columns, strict=True):
                time = solver.Constraint(-np.inf, 0)
                time.SetCoefficient(counts[column], -1)
                for task in np.flatnonzero(rates * demand):
                    people = solver.NumVar(0, np.inf, "")
                    time.SetCoefficient(people, 1)
                    work[task].SetCoefficient(people, rates[task])
                    objective.SetCoefficient(people, length * rates[task] * network.revenue[task])
    objective.SetMaximization()
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, gap)
    solver.SetTimeLimit(int(1000 * stop.remaining) + 1)
    with interrupting(stop, solver.InterruptSolve):
        status = solver.Solve(parameters)
    if status not in (pywraplp.Solver.OPTIMAL, pywraplp.Solver.FEASIBLE):
        return Found(plan, instance.ceiling), False
    values = np.array([round(count.solution_value()) for count in counts])
    bound = min(objective.BestBound(), instance.ceiling)
    found = Found(workforce.plan(values), bound, is_proven(objective.Value(), bound))
    return found, status == pywraplp.Solver.OPTIMAL
