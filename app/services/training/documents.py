"""A stored team as a Cover or Training problem."""

from collections import Counter
from typing import Any, TypeVar

from app import words
from app.db.models.matrix import Crew as StoredCrew
from app.db.models.matrix import Worker as StoredWorker
from app.errors import Invalid
from app.problems.base import Worker
from app.problems.training.documents import CoverProblem, Crew, LeveledBlocks, Product, Trainee
from app.services import contracts, crew_work, matrix
from app.services.access import Access
from app.services.crew_shifts import ShiftTies
from app.services.matrix import Matrix
from app.services.staff.learning import would_learn
from app.services.training import learning, past, prices, readiness, wording
from app.services.training.options import LimitOptions, ReadinessOptions, TrainingOptions
from app.services.training.posts import Posts
from app.services.training.readiness import Work, work_of

P = TypeVar("P", bound=CoverProblem)
_MOVE_COST = 0.2
"""Of the cheapest full training: enough that nobody is moved to save next to nothing."""


def problem(access: Access, options: ReadinessOptions, kind: type[P], **more: Any) -> P:
    """Also settles the team's aim in `options`, so that the run keeps it."""
    if options.on is not None and options.on < access.team.today:
        raise Invalid("Choose today or a later day.", "on")
    return state(matrix.load(access, options.on), work_of(access), options, kind, **more)


def state(
    team: Matrix,
    work: Work,
    options: ReadinessOptions,
    kind: type[P],
    *,
    trainable: bool = True,
    **more: Any,
) -> P:
    """Not `trainable`, it leaves out the prices and the order of trainings, which take longest."""
    team.require_people_and_tasks()
    crew_work.require_sound(team)
    readiness.settle(team, work, options)
    ties = ShiftTies(work.access, team)
    absences = team.team.absences if options.absences is None else options.absences
    holders = _holders(team, Posts.of(ties), options, absences)
    stated, part = _work(team, work, options)
    if options.ready_for == "holders" and not _asks_for_any(holders):
        raise Invalid("Say how many holders each task needs, such as 3.", "min_holders")
    limits = options if isinstance(options, LimitOptions) else LimitOptions(kind=options.kind)
    workers = [
        _trainee(team, row, worker, limits.renewal_share if trainable else None, part)
        for row, worker in zip(team.workers, team.problem_workers(cover_only=True), strict=True)
    ]
    if isinstance(options, TrainingOptions):
        wishes = would_learn(work.access)
        for row, worker in zip(team.workers, workers, strict=True):
            worker.would_learn = wishes.get(row.id, [])
    if isinstance(options, TrainingOptions) and options.offer_moves and len(team.crews) > 1:
        cheapest = min((t.training_cost for t in team.tasks if t.training_cost), default=1)
        stated |= {"move_cost": _MOVE_COST * cheapest}
        bound = ties.bound_to_their_crew()
        for row, worker in zip(team.workers, workers, strict=True):
            worker.stays = row.id in bound
    found = kind(
        tasks=team.problem_tasks(),
        workers=workers,
        absences=absences,
        max_spread=limits.max_spread,
        prerequisites=learning.prerequisites(work.access) if trainable else {},
        pinned=limits.pinned,
        ruled_out=limits.ruled_out,
        **(holders | stated | more),
    )
    if options.ready_for == "posts":
        _require_people_for_posts(found)
    if found.move_cost is not None:
        _keep_crews_whole(found)
    if found.crews and found.products and found.workload is None:
        found.workload = found.most_workload
    return found


def _work(team: Matrix, work: Work, options: ReadinessOptions) -> tuple[dict[str, Any], float]:
    """The document's fields, and the part of a planning period that they are for."""
    if options.ready_for in ("holders", "posts"):
        return {"mixes": [{}]}, 1
    stated: dict[str, Any] = {
        "count_productivity": True,
        "trained_productivity": team.team.level_productivity[team.trained_level] or 1,
    }
    if options.ready_for in ("days", "weeks"):
        history = past.load(work.access, team.tasks, options.ready_for)
        if isinstance(options, TrainingOptions) and options.replay:
            history, later = history.split()
            stated |= {"replay": later.mixes(), "replay_names": later.names}
        history = history.usual(options.history_share or 1)
        stated |= {"mixes": history.mixes(options.growth or 0), "mix_names": history.names}
        days = (options.days_a_week or history.open_days) if history.unit == "days" else 1
        part = 1 / contracts.period_weeks(work.access) / days
        return stated | {"set_aside_beyond_hours": True}, part
    work.require_known(options.shares)
    shares = work.shares | options.shares
    stated["products"] = [
        Product(name=name, hours=hours, max_share=shares[name])
        for name, hours in work.hours().items()
    ]
    if not stated["products"]:
        raise Invalid("No product has any hours. Give them some on the Products page.")
    leveled = LeveledBlocks(min_blocks=options.min_blocks, max_block_share=options.max_block_share)
    stated["blocks"] = leveled if options.blocks == "leveled" else options.blocks
    return stated | {"workload": options.workload or team.team.workload}, 1


def _holders(
    team: Matrix, posts: Posts, options: ReadinessOptions, absences: int
) -> dict[str, Any]:
    """The document's crews, least holders and posts. A shift's minimum needs holders to spare.

    Where no hours are counted, nothing else sees to it that a task keeps a holder at work.
    """
    own = {
        t.name: options.min_holders if t.min_holders is None else t.min_holders for t in team.tasks
    }
    rule = Counter({task: least for task, least in own.items() if least})
    kept = list(rule) if options.ready_for == "holders" else []
    at_once: Counter[str] = Counter()
    if options.ready_for == "posts":
        kept = [task.name for task in team.tasks if task.min_holders != 0]
        at_once = +Counter({task.name: readiness.posts_of(task) for task in team.tasks})

    def asked_of(crew: StoredCrew | None, away: int) -> dict[str, Any]:
        for_shifts = Counter({task: n + away for task, n in posts.holders(crew).items()})
        one_left = Counter({task: (at_once[task] or 1) + away for task in kept})
        places = [dict(at_once | Counter(each)) for each in posts.at_once(crew) or [{}]]
        return {
            "min_holders": dict(rule | for_shifts | one_left),
            "posts": list(filter(None, places)),
        }

    if not team.crews:
        return asked_of(None, absences)
    shares = crew_work.shares(team)
    return {
        "crews": [
            Crew(
                name=crew.name,
                share=shares[crew.id],
                absences=crew.absences,
                **asked_of(crew, away),
            )
            for crew, away in zip(team.crews, crew_work.absences(team, absences), strict=True)
        ]
    }


def _require_people_for_posts(problem: CoverProblem) -> None:
    for crew in problem.each_crew:
        at_work = len(problem.members(crew) if crew else problem.workers) - problem.absences_in(
            crew
        )
        places = max((sum(posts.values()) for posts in problem.posts_in(crew)), default=0)
        if places > at_work:
            raise Invalid(
                f"No: that takes {words.people(places)} at the same time, and "
                f"{wording.crew(crew.name if crew else None)} has {at_work:,} at work "
                f"{wording.with_away(problem)}. No training mends that. Enter 0 below for tasks "
                "that need no person of their own, or do not run all the time.",
                "ready_for",
            )


def _keep_crews_whole(problem: CoverProblem) -> None:
    """Moves take at most a quarter of a crew. Where no hours of work show what a crew can spare,
    they also take none below the average size."""
    average = 0 if wording.counts_hours(problem) else len(problem.workers) // len(problem.crews)
    for crew in problem.crews:
        size = len(problem.members(crew))
        crew.min_people = max(size - size // 4, min(size, average))


def _asks_for_any(holders: dict[str, Any]) -> bool:
    parts = map(dict, holders.get("crews", [holders]))
    return any(part["min_holders"] or part["posts"] for part in parts)


def _trainee(
    team: Matrix, row: StoredWorker, worker: Worker, renewal: float | None, part: float
) -> Trainee:
    own = {} if renewal is None else prices.own_prices(team, row, renewal)
    costs = {task: cost for task, cost in own.items() if task not in worker.skills}
    cells, goal = team.cells[row.id], team.trained_level
    reached = (
        task.name for task in team.tasks if task.id in cells and cells[task.id].level >= goal
    )
    # Someone already over their cap learns no more; that is no reason to refuse the whole plan.
    cap = None if worker.max_skills is None else max(worker.max_skills, len(worker.skills))
    return Trainee(
        **vars(worker) | {"max_skills": cap, "hours": row.hours * part},
        training_costs=costs,
        lapsed=[task for task in reached if task in costs] if costs else [],
        crew=team.crew_names.get(row.name),
    )
