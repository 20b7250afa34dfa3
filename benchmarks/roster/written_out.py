"""The baseline: the two-stage model with every scenario written out, on HiGHS. 0/1 skills only."""

from collections import Counter, defaultdict
from datetime import timedelta
from math import ceil
from typing import Any

from ortools.math_opt.python import mathopt

from app.problems.base import PROVEN_GAP
from app.problems.kinds import parse_problem
from app.problems.tours import list_tours


def solve_written_out(document: dict[str, Any], cap: float) -> tuple[float | None, bool]:
    """The best objective within the cap in seconds, and whether it is proven.

    People with the same skills are counted together, which only helps the baseline.
    """
    problem: Any = parse_problem(document)
    tours = list_tours(problem.tours, problem.periods)
    profiles = Counter(tuple(sorted(worker.skills)) for worker in problem.workers)
    model, on_duty = mathopt.Model(), defaultdict(list)
    model.objective.is_maximize = True
    for profile, people in profiles.items():
        counts = [model.add_integer_variable(lb=0, ub=people) for _ in tours]
        model.add_linear_constraint(mathopt.fast_sum(counts) == people)
        for tour, count in zip(tours, counts, strict=True):
            model.objective.set_linear_coefficient(count, -(tour.cost or 0))
            for period in tour.periods:
                on_duty[profile, period].append(count)
    for period in range(problem.periods):
        heads = {profile: model.add_variable(lb=0) for profile in profiles}
        for profile, count in heads.items():
            model.add_linear_constraint(count == mathopt.fast_sum(on_duty[profile, period]))
        for scenario in problem.scenarios:
            labour = defaultdict(list)
            for profile, count in heads.items():
                sent = [model.add_variable(lb=0) for _ in profile]
                model.add_linear_constraint(mathopt.fast_sum(sent) <= count)
                for task, people in zip(profile, sent, strict=True):
                    labour[task].append(people)
            for task in problem.tasks:
                need = scenario[task.name][period]
                steps = [model.add_variable(lb=0, ub=1) for _ in range(ceil(need))]
                supply = mathopt.fast_sum(labour[task.name])
                model.add_linear_constraint(mathopt.fast_sum(steps) <= supply)
                for there, step in enumerate(steps):
                    gain = (need - there) ** 2 - max(need - there - 1, 0) ** 2
                    weight = task.weight / len(problem.scenarios)
                    model.objective.set_linear_coefficient(step, weight * gain)
    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=cap), relative_gap_tolerance=PROVEN_GAP
    )
    solved = mathopt.solve(model, mathopt.SolverType.HIGHS, params=parameters)
    best = solved.objective_value() if solved.has_primal_feasible_solution() else None
    return best, solved.termination.reason == mathopt.TerminationReason.OPTIMAL
