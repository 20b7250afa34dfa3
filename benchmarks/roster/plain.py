"""The baseline for work rules: the whole CP-SAT model on every core, with no search of ours."""

import os
from math import inf
from typing import Any

from app.problems.kinds import parse_problem
from app.solvers.roster.budget import Budget
from app.solvers.roster.demand import demand_need, skills_of
from app.solvers.roster.exact import whole_model
from app.solvers.roster.instance import Instance
from app.solvers.roster.sample import building_sample
from app.solvers.stop import Stop


def solve_plainly(document: dict[str, Any]) -> float | None:
    """Its best cost within the time limit, which starts once the model is built."""
    problem: Any = parse_problem(document)
    instance = Instance(problem, Budget(inf, Stop(inf)))
    demand = demand_need(problem, instance.duties, building_sample(problem, 1), skills_of(problem))
    model = whole_model(instance, [*instance.needs, demand])
    budget = Budget(inf, Stop(problem.time_limit))
    status, _ = model.solve(budget, inf, num_workers=os.cpu_count(), linearization_level=1)
    return model.cost if status in ("optimal", "feasible") else None
