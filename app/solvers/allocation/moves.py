"""Moving one person at a time: a sound plan to start from, and to fall back on."""

import numpy as np

from app.solvers.allocation.crew import Crew, Plan

TIE = 1e-12
"""Relative to the worth of the plan: two plans closer than this differ by rounding alone."""


def settle(crew: Crew, plan: Plan) -> Plan:
    """Move people while that gains something, or takes them home at no loss."""
    plan, homes = plan.copy(), crew.at_home()
    skills = [
        {int(task): float(row[task]) for task in np.flatnonzero(row)} for row in crew.productivity
    ]

    def change(task: int, people: float) -> float:
        curve = crew.curves[task]
        return curve.worth(labour[task] + people) - curve.worth(labour[task])

    settled = False
    while not settled:
        settled, labour, tie = True, crew.labour(plan).tolist(), TIE * crew.worth(plan)
        for person, known in enumerate(skills):
            here = int(plan[person])
            labour[here] -= known[here]
            gains = {task: change(task, productivity) for task, productivity in known.items()}
            best = max(gains, key=gains.__getitem__)
            if gains[homes[person]] >= gains[best] - tie:
                best = int(homes[person])
            elif gains[here] >= gains[best] - tie:
                best = here
            labour[best] += known[best]
            if best != here:
                plan[person], settled = best, False
    return plan
