"""Staffing when nothing is random. The allocation then fits into the model itself, and as it may
split people's time it is a mixed-integer program, which SCIP proves far sooner than CP-SAT."""

from dataclasses import dataclass

import numpy as np
from ortools.linear_solver import pywraplp

from app.problems.base import is_proven
from app.problems.sales.groups import Floats
from app.solvers.compiled import Ints
from app.solvers.cpsat import interrupting
from app.solvers.sales.staffing.instance import Found, Plan
from app.solvers.sales.staffing.workforce import Workforce
from app.solvers.stop import Stop


@dataclass(frozen=True)
class Floors:
    """Least amounts to serve, each over some periods."""

    row_of: Ints
    """Per period."""
    need: Floats
    fine: float
    """For each unit short."""


def search(
    workforce: Workforce, plan: Plan, gap: float, stop: Stop, floors: Floors | None = None
) -> tuple[Found, bool]:
    """Also tells whether it came within this relative gap."""
    solver, ceiling = pywraplp.Solver.CreateSolver("SCIP"), workforce.instance.ceiling
    solver.SetSolverSpecificParametersAsString(
        "misc/catchctrlc = FALSE\nseparating/maxroundsroot = 2\nseparating/maxrounds = 0\n"
        "presolving/maxrestarts = 0\n"
        # Shifts that share no tour are solved apart in presolve, which yields no plan or bound
        # if time runs out there.
        "constraints/components/nodelimit = 200\n"
    )
    counts = _build(solver, workforce, floors)
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, gap)
    solver.SetTimeLimit(int(1000 * stop.remaining) + 1)
    with interrupting(stop, solver.InterruptSolve):
        status = solver.Solve(parameters)
    if status not in (pywraplp.Solver.OPTIMAL, pywraplp.Solver.FEASIBLE):
        return Found(plan, ceiling, finished=False), False
    values, objective = np.array([round(n.solution_value()) for n in counts]), solver.Objective()
    bound, is_close = min(objective.BestBound(), ceiling), status == pywraplp.Solver.OPTIMAL
    proven = is_proven(objective.Value(), bound)
    return Found(workforce.plan(values), bound, proven, finished=is_close), is_close


def relaxed_bound(workforce: Workforce, stop: Stop, floors: Floors) -> float:
    """With fractions of people."""
    solver = pywraplp.Solver.CreateSolver("GLOP")
    _build(solver, workforce, floors)
    with interrupting(stop, solver.InterruptSolve):
        solved = not stop.due and solver.Solve() == pywraplp.Solver.OPTIMAL
    return solver.Objective().Value() if solved else np.inf


def _build(
    solver: pywraplp.Solver, workforce: Workforce, floors: Floors | None
) -> list[pywraplp.Variable]:
    instance, skills = workforce.instance, workforce.instance.skills
    objective, counts = solver.Objective(), []
    objective.SetMaximization()
    for low, high, cost in zip(workforce.lower, workforce.upper, workforce.cost, strict=True):
        counts.append(solver.IntVar(int(low), int(high), ""))
        objective.SetCoefficient(counts[-1], -cost)
    for columns, factors, low, high in workforce.rows:
        row = solver.Constraint(int(low), int(high))
        for column, factor in zip(columns, factors, strict=True):
            row.SetCoefficient(counts[column], factor)
    least = [solver.Constraint(need, np.inf) for need in (floors.need if floors else ())]
    for row in least:
        assert floors
        short = solver.NumVar(0, np.inf, "")
        row.SetCoefficient(short, 1)
        objective.SetCoefficient(short, -floors.fine)
    row_of = floors.row_of if floors else np.zeros(len(instance.mean_demand))
    for periods, columns in zip(instance.book.stretches, workforce.on_duty.T, strict=True):
        keys = np.column_stack([row_of, instance.mean_demand])[periods]
        distinct, which = np.unique(keys, axis=0, return_inverse=True)
        lengths = np.bincount(which, instance.book.period_lengths[periods])
        for key, length in zip(distinct, lengths, strict=True):
            demand, work = key[1:], {}
            for task in np.flatnonzero(demand):
                served, work[task] = (
                    solver.NumVar(0, demand[task], ""),
                    solver.Constraint(0, np.inf),
                )
                work[task].SetCoefficient(served, -1)
                objective.SetCoefficient(served, length * skills.revenue[task] * instance.sells)
                if least:
                    least[int(key[0])].SetCoefficient(served, length)
            for rates, column in zip(skills.productivity, columns, strict=True):
                time = solver.Constraint(-np.inf, 0)
                time.SetCoefficient(counts[column], -1)
                for task in np.flatnonzero(rates * demand):
                    people = solver.Var(0, np.inf, not skills.sharing, "")
                    time.SetCoefficient(people, 1)
                    work[task].SetCoefficient(people, rates[task])
    return counts
