"""How a team stands, and what to do next."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Annotated

from pydantic import Field

from app import words
from app.errors import Invalid
from app.services import answers, checklist, crew_shifts, matrix, runs, workplaces
from app.services.access import Access
from app.services.checklist import ToDo
from app.services.demand import intervals
from app.services.matrix import Matrix
from app.services.roster import published, rulebook, sheet
from app.services.roster.findings import ShortShift
from app.services.roster.published import RosteredWeek, week_ahead
from app.services.training import dates, plans, wording


@dataclass(frozen=True)
class Verdict:
    run_id: int
    sentence: str
    holds: bool
    outdated: bool
    on: date | None = None
    """The day that it is for."""
    good: bool = True
    """False as well where it holds with a warning."""


@dataclass(frozen=True)
class ThinTask:
    task: str
    only_holder: str | None
    crew: Annotated[str | None, Field(exclude_if=lambda crew: crew is None)] = None

    @property
    def where(self) -> str:
        return wording.in_crew(self.crew)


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
    on: date | None = None
    """The day that the matrix's figures are for."""
    crews: crew_shifts.Notes = field(default_factory=lambda: crew_shifts.Notes([], []))
    gaps: Annotated[list[ShortShift] | None, Field(exclude_if=lambda gaps: gaps is None)] = None
    """What the week's shifts lack of their headcounts and posts, if the team has such rules."""


def of(access: Access) -> Standing:
    team = matrix.load(access)
    cover, plan, week = cover_verdict(access), _plan(access), week_ahead(access)
    expiring = _expiring(team)
    trained = bool(plan or (cover and cover.holds))
    steps = checklist.of(
        access, team, checked=bool(cover or plan), trained=trained, rostered=week is not None
    )
    has_crews = workplaces.shows(access, "crews")
    crews = crew_shifts.notes(access, team) if has_crews else crew_shifts.Notes([], [])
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
        checklist=steps,
        next_step=_crews_first(crews) or _next_step(team.on, steps, cover, plan, expiring),
        queues=_queues(access, team),
        on=team.on,
        crews=crews,
        gaps=_gaps(access, week) if week else None,
    )


def _gaps(access: Access, week: RosteredWeek) -> list[ShortShift] | None:
    if not rulebook.duties(access):
        return None
    rosters = published.in_force(access, week.first, week.last)
    with suppress(Invalid):  # the team no longer has people or tasks
        return [
            short
            for roster in dict.fromkeys(rosters[day] for day in sorted(rosters))
            for short in sheet.of_roster(access, roster).short_shifts
            if short.against != "demand" and rosters.get(short.date) is roster
        ]
    return None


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


def cover_verdict(access: Access) -> Verdict | None:
    """Of the latest check."""
    found = answers.solved(access.team, runs.latest(access, "stress-test", answered=True))
    if found is None:
        return None
    said, on = answers.summary(found), dates.day_of(found)
    outdated = runs.is_outdated(access.db, found.run) or dates.has_lapsed_since(access, on)
    beyond = sum(mix.beyond_hours for mix in found.result.mixes)
    holds = bool(found.result.holds) and not wording.all_beyond(found.problem, beyond)
    return Verdict(found.run.id, said.sentence, holds, outdated, on, said.good)


def _plan(access: Access) -> PlanProgress | None:
    found = answers.solved(access.team, runs.latest(access, "training", answered=True))
    if found is None:
        return None
    progress = plans.progress(access, found)
    total = len(progress.lines)
    return PlanProgress(found.run.id, total - len(progress.left), total)


def _thin_tasks(team: Matrix) -> list[ThinTask]:
    """With crews, in each; those that nobody in a crew covers come first."""
    found = []
    for crew, part in team.by_crew():
        if team.crews and not (crew and part.workers):
            continue
        holder = {task.id: worker.name for worker, task, cell in part.filled() if part.covers(cell)}
        thin = (task for task in team.tasks if matrix.weakness(part.holders[task.id], 0))
        found += [ThinTask(t.name, holder.get(t.id), crew.name if crew else None) for t in thin]
    return sorted(found, key=lambda thin: bool(thin.crew and thin.only_holder))


def _expiring(team: Matrix) -> list[Expiry]:
    found = (
        Expiry(worker.name, task.name, cell.expires_on, cell.has_expired(team.on))
        for worker, task, cell in team.filled()
        if cell.expires_on and (cell.has_expired(team.on) or cell.expires_soon(team.on))
    )
    return sorted(found, key=lambda expiry: expiry.expires_on)


def _crews_first(crews: crew_shifts.Notes) -> ToDo | None:
    if crews.faults:
        return ToDo("Complete the crews", "crews")
    return ToDo("Make crews of those who share a shift", "crews") if crews.offered else None


def _next_step(
    today: date,
    steps: list[ToDo],
    cover: Verdict | None,
    plan: PlanProgress | None,
    expiring: list[Expiry],
) -> ToDo:
    left = plan.trainings - plan.done if plan else 0
    if cover and cover.outdated and not left:
        return ToDo("Check cover again: the team has changed", "cover")
    if cover and not cover.holds and not left:
        if cover.on and cover.on > today:
            text = f"Find the trainings that mend cover for {words.day(cover.on)}"
            return ToDo(text, f"training?on={cover.on}")
        return ToDo("Find the trainings that mend cover", "training")
    if step := checklist.first_open(steps):
        return step
    if left:
        return ToDo(f"Work through the plan: {words.counted(left, 'training')} to go", "training")
    if expiring:
        return ToDo("Renew the skills that are expiring", "skills?only=expiring")
    return ToDo("See who goes where today", "today")
