"""The manager's own limits as a list, so that they can be lifted, eased and put in words."""

from collections.abc import Iterable

from app.problems.base import Training
from app.problems.training.documents import CoverProblem, Crew
from app.problems.training.results import Limit
from app.solvers.training.cover import P


def limits_of(problem: CoverProblem) -> list[Limit]:
    limits = []
    for worker in problem.workers:
        if worker.max_skills is not None and worker.max_skills < len(problem.tasks):
            limits.append(Limit(field="max_skills", worker=worker.name, value=worker.max_skills))
        limits += [
            Limit(field="cannot_learn", worker=worker.name, task=task)
            for task in dict.fromkeys(worker.cannot_learn)
        ]
    limits += [Limit(field="ruled_out", worker=t.worker, task=t.task) for t in problem.ruled_out]
    limits += [Limit(field="pinned", worker=t.worker, task=t.task) for t in problem.pinned]
    if problem.max_spread is not None:
        limits.append(Limit(field="max_spread", value=problem.max_spread))
    for crew in problem.each_crew:
        name = crew.name if crew else None
        if absences := problem.absences_in(crew):
            limits.append(Limit(field="absences", value=absences, crew=name))
        limits += [
            Limit(field="min_holders", task=task, value=least, crew=name)
            for task, least in problem.min_holders_in(crew).items()
            if least
        ]
        if places := max((sum(posts.values()) for posts in problem.posts_in(crew)), default=0):
            limits.append(Limit(field="posts", value=places, crew=name))
    return limits


def eased(problem: P, changes: Iterable[Limit]) -> P:
    """The problem with these limits at their `relaxed_to`, or lifted where they have none."""
    new: dict[tuple[str, str | None, str | None], float | None]
    new = {
        (limit.field, limit.worker or limit.crew, limit.task): limit.relaxed_to for limit in changes
    }

    def whole(key: tuple[str, str | None, str | None], now: int | None) -> int | None:
        value = new.get(key, now)
        return None if value is None else int(value)

    def kept(field: str, trainings: list[Training]) -> list[Training]:
        return [t for t in trainings if (field, t.worker, t.task) not in new]

    def rules_of(crew: Crew | None) -> dict[str, object]:
        name = crew.name if crew else None
        return {
            "absences": whole(("absences", name, None), problem.absences_in(crew)) or 0,
            "min_holders": {
                task: whole(("min_holders", name, task), least) or 0
                for task, least in problem.min_holders_in(crew).items()
            },
            "posts": [] if ("posts", name, None) in new else problem.posts_in(crew),
        }

    workers = [
        worker.model_copy(
            update={
                "max_skills": whole(("max_skills", worker.name, None), worker.max_skills),
                "cannot_learn": [
                    task
                    for task in worker.cannot_learn
                    if ("cannot_learn", worker.name, task) not in new
                ],
            }
        )
        for worker in problem.workers
    ]
    return problem.model_copy(
        update={
            **rules_of(None),
            "crews": [crew.model_copy(update=rules_of(crew)) for crew in problem.crews],
            "set_aside_beyond_hours": problem.set_aside_beyond_hours
            or ("mixes", None, None) in new,
            "workers": workers,
            "ruled_out": kept("ruled_out", problem.ruled_out),
            "pinned": kept("pinned", problem.pinned),
            "max_spread": whole(("max_spread", None, None), problem.max_spread),
            "workload": new.get(("workload", None, None), problem.workload),
        }
    )


_AS_IT_IS = {
    "max_skills": "{worker} has a cap of {value:,.0f} on skills.",
    "cannot_learn": "{worker} cannot learn {task}.",
    "ruled_out": "{task} is ruled out for {worker}.",
    "pinned": "{task} is pinned for {worker}.",
    "max_spread": "People's numbers of skills may differ by at most {value:,.0f}.",
    "absences": "The {team} must cope with {value:,.0f} away.",
    "workload": "There are {value:,.6g} hours of work{where}.",
    "min_holders": "At least {value:,.0f} must hold {task}{where}.",
    "posts": "Posts for up to {value:,.0f} must be filled at one time{where}.",
    "mixes": "The work of {value:,.0f} of the mixes is beyond the hours that there are.",
}
_RELAXED = {
    "max_skills": "Raise the cap on skills of {worker} from {value:,.0f} to {relaxed_to:,.0f}.",
    "cannot_learn": "Let {worker} learn {task}.",
    "ruled_out": "Allow {task} for {worker} again.",
    "pinned": "Unpin {task} for {worker}.",
    "max_spread": "Let numbers of skills differ by {relaxed_to:,.0f}, not {value:,.0f}.",
    "absences": "Plan for {relaxed_to:,.0f} away{where}, not {value:,.0f}.",
    "workload": "Plan for {relaxed_to:,.6g} hours of work, not {value:,.6g}.",
    "min_holders": "Ask that {relaxed_to:,.0f} hold {task}{where}, not {value:,.0f}.",
    "mixes": "Set aside the {value:,.0f} of the mixes that no training mends.",
}
_MANY = {
    "max_skills": "{:,} people have a cap on skills.",
    "cannot_learn": "{:,} pairs of person and task cannot be learned.",
    "ruled_out": "{:,} trainings are ruled out.",
    "pinned": "{:,} trainings are pinned.",
    "min_holders": "There are {:,} least numbers of holders.",
    "absences": "{:,} crews must cope with people away.",
    "posts": "{:,} crews have posts to fill.",
    "workload": "{:,} crews have more work than hours.",
}


def worded(limits: Iterable[Limit], *, relaxed: bool) -> list[Limit]:
    words = _RELAXED if relaxed else _AS_IT_IS

    def text(limit: Limit) -> str:
        team = f"crew {limit.crew}" if limit.crew else "team"
        where = f" in the {team}" if limit.crew else ""
        return words[limit.field].format(**vars(limit), team=team, where=where)

    return [limit.model_copy(update={"text": text(limit)}) for limit in limits]


def summary(conflict: list[Limit]) -> str:
    """A conflict in a few sentences: many limits of one sort are counted, not listed."""
    sentences = []
    for field in dict.fromkeys(limit.field for limit in conflict):
        texts = [limit.text for limit in conflict if limit.field == field]
        sentences += texts if len(texts) <= 3 else [_MANY[field].format(len(texts))]
    return " ".join(sentences)
