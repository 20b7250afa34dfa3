"""How a team stands, and what to do next."""

from dataclasses import dataclass, field
from datetime import date, timedelta

from app import words
from app.services import answers, matrix, runs
from app.services.access import Access
from app.services.demand import intervals, planning
from app.services.matrix import Matrix
from app.services.roster import published, rulebook
from app.services.roster.published import RosteredWeek, week_ahead
from app.services.training import plans


@dataclass(frozen=True)
class ToDo:
    text: str
    page: str
    """Its path below the team's."""
    done: bool = False


@dataclass(frozen=True)
class Verdict:
    run_id: int
    sentence: str
    holds: bool
    outdated: bool


@dataclass(frozen=True)
class ThinTask:
    task: str
    only_holder: str | None


@dataclass(frozen=True)
class Expiry:
    worker: str
    task: str
    expires_on: date
    expired: bool


@dataclass(frozen=True)
class Learning:
    worker: str
    task: str
    level: int


@dataclass(frozen=True)
class PlanProgress:
    run_id: int
    done: int
    trainings: int


@dataclass(frozen=True)
class QueueWeek:
    """A queue in the rostered ones of the next seven days, as judged on publishing."""

    task: str
    target: str
    in_time: float
    days_missed: int


@dataclass(frozen=True)
class Standing:
    people: int
    tasks: int
    cover: Verdict | None
    single_points_of_failure: list[ThinTask]
    expiring: list[Expiry]
    learning: list[Learning]
    plan: PlanProgress | None
    week: RosteredWeek | None
    checklist: list[ToDo]
    next_step: ToDo
    queues: list[QueueWeek] = field(default_factory=list)


def of(access: Access) -> Standing:
    team = matrix.load(access)
    cover, plan, week = _cover(access), _plan(access), week_ahead(access)
    expiring = _expiring(team)
    checklist = _checklist(access, team, cover, plan, week)
    return Standing(
        people=len(team.workers),
        tasks=len(team.tasks),
        cover=cover,
        single_points_of_failure=_thin_tasks(team),
        expiring=expiring,
        learning=[
            Learning(worker.name, task.name, cell.level)
            for worker, task, cell in team.filled()
            if cell.level < access.team.cover_level
        ],
        plan=plan,
        week=week,
        checklist=checklist,
        next_step=_next_step(checklist, cover, plan, expiring),
        queues=_queues(access, team),
    )


def _queues(access: Access, team: Matrix) -> list[QueueWeek]:
    queues = {task.name: queue for task in team.tasks if (queue := intervals.queue_of(task))}
    rosters = published.in_force(access, team.on, team.on + timedelta(6)) if queues else {}
    found = []
    for task, queue in queues.items():
        days = []
        for day, roster in rosters.items():
            outlook, number = roster.outlook or {}, (day - roster.first).days
            service = outlook.get("service", {}).get(task)
            if service and roster.interval and service["in_time_by_day"][number] is not None:
                per_day = 1440 // roster.interval
                load = sum(outlook["demand"][task][number * per_day : (number + 1) * per_day])
                days.append((service["in_time_by_day"][number], load * roster.interval))
        if work := sum(load for _, load in days):
            in_time = sum(share * load for share, load in days) / work
            missed = sum(share < queue.target for share, _ in days)
            found.append(QueueWeek(task, queue.wording, in_time, missed))
    return found


def _cover(access: Access) -> Verdict | None:
    found = answers.solved(access.team, runs.latest(access, "stress-test", answered=True))
    if found is None:
        return None
    said = answers.summary(found)
    return Verdict(found.run.id, said.sentence, said.good, runs.is_outdated(access.db, found.run))


def _plan(access: Access) -> PlanProgress | None:
    found = answers.solved(access.team, runs.latest(access, "training", answered=True))
    if found is None:
        return None
    progress = plans.progress(access, found)
    total = len(progress.lines)
    return PlanProgress(found.run.id, total - len(progress.left), total)


def _thin_tasks(team: Matrix) -> list[ThinTask]:
    holder = {task.id: worker.name for worker, task, cell in team.filled() if team.covers(cell)}
    thin = (task for task in team.tasks if matrix.weakness(team.holders[task.id], 0))
    return [ThinTask(task.name, holder.get(task.id)) for task in thin]


def _expiring(team: Matrix) -> list[Expiry]:
    found = (
        Expiry(worker.name, task.name, cell.expires_on, cell.has_expired(team.on))
        for worker, task, cell in team.filled()
        if cell.expires_on and (cell.has_expired(team.on) or cell.expires_soon(team.on))
    )
    return sorted(found, key=lambda expiry: expiry.expires_on)


def _checklist(
    access: Access,
    team: Matrix,
    cover: Verdict | None,
    plan: PlanProgress | None,
    week: RosteredWeek | None,
) -> list[ToDo]:
    trained = bool(plan or (cover and cover.holds))
    knows_work = planning.is_given(access) or any(
        r.fields.is_duty for r in rulebook.listing(access)
    )
    return [
        ToDo("Import your skill matrix", "import/matrix", any(team.cells.values())),
        ToDo("Check whether cover holds", "cover", bool(cover or plan)),
        ToDo("Get a training plan", "training", trained),
        ToDo("Say how much work comes in", "demand", knows_work),
        ToDo("Publish a roster for the days ahead", "roster", week is not None),
    ]


def _next_step(
    checklist: list[ToDo], cover: Verdict | None, plan: PlanProgress | None, expiring: list[Expiry]
) -> ToDo:
    left = plan.trainings - plan.done if plan else 0
    if cover and cover.outdated and not left:
        return ToDo("Check cover again: the team has changed", "cover")
    if cover and not cover.holds and not left:
        return ToDo("Find the trainings that mend cover", "training")
    if step := next((step for step in checklist if not step.done), None):
        return step
    if left:
        return ToDo(f"Work through the plan: {words.counted(left, 'training')} to go", "training")
    if expiring:
        return ToDo("Renew the skills that are expiring", "skills?only=expiring")
    return ToDo("See who goes where today", "today")
