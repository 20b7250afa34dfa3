"""What a manager should know about the question that was asked."""

import numpy as np

from app.problems.training.documents import CoverProblem
from app.solvers.training.mixes import admitted_mixes


def notes_on(problem: CoverProblem) -> list[str]:
    notes = []
    shares = sum(product.max_share for product in problem.products)
    if shares < 1 - 1e-9:
        notes.append(
            f"The largest shares add up to {shares * 100:.4g}%, "
            "so part of the team's time is unplanned."
        )
    if problem.planned_hours == 0:
        notes.append("There are no hours of work, so nothing needs cover.")
    elif problem.blocks == "fixed":
        unplanned = (problem.products[j] for j in np.flatnonzero(admitted_mixes(problem).caps == 0))
        if names := [f"“{product.name}”" for product in unplanned if product.max_share > 0]:
            notes.append(f"Not one whole unit fits in the share of {', '.join(names)}.")
    return notes
