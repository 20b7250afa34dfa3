"""Why the cheapest plan and Next training choose differently."""

from app.db.models.runs import Run
from app.services import answers, runs
from app.services.access import Access
from app.services.training import wording

_AIMS = {
    "sales": "adds most to sales",
    "served": "gets most work done",
    "service": "gets most calls answered in time",
}


def why(access: Access, shown: Run) -> str | None:
    """For a run of either kind, against the latest of the other. None where they agree, or where
    one of them is missing or out of date."""
    pair = [
        shown if shown.kind == kind else runs.latest(access, kind, answered=True)
        for kind in ("training", "next-training")
    ]
    if shown not in pair or any(run is None or runs.is_outdated(access.db, run) for run in pair):
        return None
    plan, ranked = (answers.solved(access.team, run) for run in pair)
    if not (plan and ranked and plan.result.has_answer and ranked.result.has_answer):
        return None
    apart = [t for t in ranked.result.train if t not in plan.result.train]
    if apart:
        choice = (
            f"Next training picks {wording.trainings(apart, 2)}, which the cheapest plan leaves out"
        )
    elif plan.result.train and not ranked.result.train:
        choice = "Next training picks none of the cheapest plan's trainings"
    else:
        return None
    price = ", whatever it costs" if ranked.problem.budget is None else " for its budget"
    return (
        f"{choice}: it asks what {_AIMS[ranked.problem.goal]} on average over a week{price}, "
        f"while the plan pays only for what makes the team {wording.ready(plan.problem)}."
    )
