"""The baseline: CODEMI with the paper's flow variables, eq. 2 to 9, on SCIP."""

from itertools import combinations

import numpy as np
from ortools.linear_solver import pywraplp

from app.problems.training.documents import TrainingProblem
from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats
from app.solvers.training.cover import Cover
from app.solvers.training.maximal import ranked_scenarios
from app.solvers.training.mixes import BlockMixes
from app.solvers.training.scenarios import unmet_scenarios
from app.solvers.training.team import Team


def solve(problem: TrainingProblem, cap: float) -> tuple[str, float | None]:
    """The status and the cost. Step 7 uses Skillmix's own quick test, which flatters the paper."""
    stop, cover, team = Stop(cap), Cover.of(problem), Team.of(problem)
    assert isinstance(cover.mixes, BlockMixes)
    scenarios = ranked_scenarios(cover.mixes)
    assert scenarios is not None
    chosen = np.arange(min(problem.codemi.first_scenarios, len(scenarios)))
    while True:
        status, plan = _solve_mip(cover, team, scenarios[chosen] @ cover.mixes.split, stop)
        if plan is None:
            return status, None
        unmet = unmet_scenarios(cover, scenarios, plan, stop)
        if unmet is None:
            return "capped", None
        if not len(unmet):
            return "optimal", team.cost(plan)
        chosen = np.r_[chosen, unmet[: problem.codemi.added_scenarios]]


def _solve_mip(cover: Cover, team: Team, work: Floats, stop: Stop) -> tuple[str, Flags | None]:
    solver = pywraplp.Solver.CreateSolver("SCIP")
    people, tasks = map(range, team.present.shape)
    knows = [[solver.IntVar(int(team.present[w, k]), 1, "") for k in tasks] for w in people]  # 7
    for hours in work:
        for present in combinations(people, len(people) - cover.absences):  # 3
            time = {(w, k): solver.NumVar(0, solver.infinity(), "") for w in present for k in tasks}
            for w in present:
                solver.Add(solver.Sum(time[w, k] for k in tasks) <= cover.hours[w])  # 2
                for k in tasks:
                    solver.Add(time[w, k] <= float(cover.hours[w]) * knows[w][k])  # 5
            for k in tasks:
                solver.Add(solver.Sum(time[w, k] for w in present) >= hours[k])  # 4
    for w in people:
        solver.Add(solver.Sum(knows[w]) <= int(team.caps[w]))  # 6
    solver.Minimize(
        solver.Sum(float(team.costs[w, k]) * knows[w][k] for w in people for k in tasks)
    )
    solver.SetTimeLimit(int(1000 * stop.remaining) + 1)
    status = solver.Solve()
    if status != solver.OPTIMAL:
        return "infeasible" if status == solver.INFEASIBLE else "capped", None
    return "optimal", np.array([[x.solution_value() > 0.5 for x in row] for row in knows])
