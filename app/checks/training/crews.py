"""Each crew as a team of its own, and a crew's posts as work of their own."""

from collections.abc import Iterable

from app.problems.base import Training
from app.problems.training.documents import CoverProblem, Crew


def by_crew(problem: CoverProblem) -> dict[str | None, CoverProblem]:
    """Documents without crews, by the crew's name. A team that has none is there as None."""
    return {crew.name: _alone(problem, crew) for crew in problem.crews} or {None: problem}


def _alone(problem: CoverProblem, crew: Crew) -> CoverProblem:
    def share_of(hours: dict[str, float], share: float = crew.share) -> dict[str, float]:
        return {task: share * amount for task, amount in hours.items()}

    # A whole unit of the team is that much less work for the crew.
    units = [
        product.model_copy(update={"hours": share_of(product.hours, crew.share or 1)})
        for product in problem.products
    ]
    return problem.model_copy(
        update={
            "crews": [],
            "workers": [worker for worker in problem.workers if worker.crew == crew.name],
            "absences": problem.absences if crew.absences is None else crew.absences,
            "min_holders": {**problem.min_holders, **crew.min_holders},
            "posts": problem.posts if crew.posts is None else crew.posts,
            "workload": crew.share * problem.planned_hours,
            "products": units,
            "mixes": [share_of(mix) for mix in problem.mixes],
        }
    )


def with_mixes(problem: CoverProblem, mixes: Iterable[dict[str, float]]) -> CoverProblem:
    """The same people, with these as all their work."""
    plain: dict[str, object] = {"products": [], "workload": None, "blocks": "continuous"}
    return problem.model_copy(
        update=plain | {"mixes": list(mixes), "set_aside_beyond_hours": False}
    )


def posts_as_work(crew: CoverProblem) -> CoverProblem:
    """Everybody has one hour and each place takes one: whole numbers then make whole matches."""
    heads = [worker.model_copy(update={"hours": 1}) for worker in crew.workers]
    places = with_mixes(
        crew, [{k: float(n) for k, n in posts.items()} for posts in crew.posts or [{}]]
    )
    return places.model_copy(update={"workers": heads, "count_productivity": False})


def paces_of(problem: CoverProblem, train: Iterable[Training]) -> dict[str, dict[str, float]]:
    """Per person and known task, the work that they do in an hour."""
    paces = {worker.name: dict(worker.skills) for worker in problem.workers}
    for training in train:
        if training.worker in paces:
            paces[training.worker].setdefault(training.task, problem.trained_productivity)
    if problem.count_productivity:
        return paces
    return {name: dict.fromkeys(known, 1.0) for name, known in paces.items()}
