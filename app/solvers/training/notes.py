"""What a manager should know about the question that was asked."""

import numpy as np

from app.problems.training.documents import CoverProblem
from app.solvers.training.mixes import admitted_mixes


def notes_on(problem: CoverProblem) -> list[str]:
    notes = []
    shares = sum(product.max_share for product in problem.products)
    if problem.products and shares < 1 - 1e-9:
        notes.append(
            f"The peak shares add up to {shares * 100:.4g}%, "
            "so part of the team's time is unplanned."
        )
    of_crews = sum(crew.share for crew in problem.crews)
    if problem.crews and problem.planned_hours and of_crews < 1 - 1e-6:
        notes.append(f"The crews' shares add up to {of_crews * 100:.4g}%. Nobody does the rest.")
    paces = (pace for worker in problem.workers for pace in worker.skills.values())
    if not problem.count_productivity and min(paces, default=1) < 1:
        notes.append(
            "Skills with a productivity under 1 count in full here. "
            "Set `count_productivity` to count only the work that they get done."
        )
    if problem.planned_hours == 0:
        has_rules = any(
            any(problem.min_holders_in(crew).values()) or problem.posts_in(crew)
            for crew in problem.each_crew
        )
        notes.append(
            "This counts the people who can do each task, not hours of work."
            if has_rules
            else "There are no hours of work, so nothing needs cover."
        )
    elif problem.blocks == "fixed":
        unplanned = (problem.products[j] for j in np.flatnonzero(admitted_mixes(problem).caps == 0))
        if names := [f"“{product.name}”" for product in unplanned if product.max_share > 0]:
            notes.append(f"Not one whole unit fits in the share of {', '.join(names)}.")
    return notes
