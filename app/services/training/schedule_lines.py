"""A solved schedule in dates and words, and adopting it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from zoneinfo import ZoneInfo

from sqlalchemy import select
from sqlalchemy.orm import object_session

from app import words
from app.db.models.matrix import Skill, Task, Worker
from app.errors import Conflict
from app.problems.schedule.document import ScheduleProblem
from app.problems.schedule.result import Obstacle, ScheduleResult
from app.reports.training_schedule import ScheduleLine
from app.services import runs
from app.services.access import Access
from app.services.question import Solved
from app.services.training import records, wording
from app.services.training.records import NewTraining

Schedule = Solved[ScheduleProblem, ScheduleResult]

_BESIDE_THE_PLAN = {
    "renewal": "Added, as it would expire.",
    "prerequisite": "Added, as it is needed first.",
    "arranged": "Arranged beside the plan.",
}


@dataclass(frozen=True)
class Omission:
    """Trainings of one task that are left out for one reason."""

    why: Obstacle
    task: str
    workers: list[str]
    cause: str
    who_could: str
    """Where there is no teacher, those whom other settings would allow."""


def _expired_on(schedule: Schedule) -> dict[records.Pair, date]:
    """A schedule's document has no past dates. The matrix has them, until a renewal is done."""
    team, db = schedule.team, object_session(schedule.team)
    if db is None or not any(worker.lapsed for worker in schedule.problem.workers):
        return {}
    made = schedule.run.created_at.astimezone(ZoneInfo(team.timezone)).date()
    query = (
        select(Worker.name, Task.name, Skill.expires_on)
        .join_from(Skill, Worker, Skill.worker_id == Worker.id)
        .join(Task, Skill.task_id == Task.id)
        .where(Skill.team_id == team.id, Skill.expires_on < made)
    )
    return {(worker, task): day for worker, task, day in db.execute(query) if day}


def lines(schedule: Schedule) -> list[ScheduleLine]:
    """In the order in which they begin."""
    problem = schedule.problem
    people = {worker.name: worker for worker in problem.workers}
    bookings = {(booking.worker, booking.task): booking for booking in problem.trainings}
    costs = {task.name: task.training_cost for task in problem.tasks}
    listed, expired_on = [], _expired_on(schedule)
    for lesson in schedule.result.lessons:
        learner, booking = people[lesson.worker], bookings[lesson.worker, lesson.task]
        course = None if lesson.teacher else problem.course_for(booking)
        lapse, valid = learner.lapses.get(lesson.task), problem.valid_weeks.get(lesson.task)
        remarks = [_BESIDE_THE_PLAN.get(booking.reason)]
        if lesson.task in learner.lapsed:
            day = expired_on.get((lesson.worker, lesson.task))
            expired = f"expired on {words.day(day)}." if day else "has expired."
            is_added = booking.reason == "renewal"
            remarks = [f"Added, as it {expired}"] if is_added else [*remarks, f"It {expired}"]
        if booking.stand_in:
            remarks.append("The teacher is below level 4.")
        if lesson.late and lapse is not None:
            remarks.append(
                f"Too late: it lapses in the week of {words.day(problem.first_day(lapse))}."
            )
        if booking.begun:
            remarks.append("Under way, but has to wait." if lesson.paused else "Under way.")
        if valid and (again := lesson.weeks[-1] + valid + 1) < problem.weeks:
            remarks.append(f"Lapses again by {words.day(problem.first_day(again))}.")
        listed.append(
            ScheduleLine(
                worker=lesson.worker,
                crew=learner.crew,
                task=lesson.task,
                is_renewal=lapse is not None or lesson.task in learner.lapsed,
                teacher=lesson.teacher,
                teachers_crew=people[lesson.teacher].crew if lesson.teacher else None,
                first=problem.first_day(lesson.weeks[0]),
                last=problem.last_day(lesson.weeks[-1]),
                hours=dict(zip(lesson.weeks, lesson.hours, strict=True)),
                cost=learner.training_costs.get(lesson.task, costs[lesson.task]),
                fee=course.fee if course else 0,
                remark=" ".join(filter(None, remarks)),
            )
        )
    return listed


def omissions(schedule: Schedule) -> list[Omission]:
    problem = schedule.problem
    people = {worker.name: worker for worker in problem.workers}
    found, weeks = defaultdict(list), words.counted(problem.weeks, "week")
    for one in schedule.result.left_out:
        learner, lacks_teacher = people[one.worker], one.why == "no teacher"
        crew = learner.crew if lacks_teacher and problem.teachers == "crew" else None
        renews = lacks_teacher and one.task in (*learner.lapses, *learner.lapsed)
        found[one.why, one.task, crew, renews].append(one.worker)

    def cause(why: Obstacle, task: str, crew: str | None, renews: bool, names: list[str]) -> str:
        who, first = words.listed(names, 3), words.listed(problem.prerequisites.get(task, []))
        what = f"renew {task} for {who}" if renews else f"teach {task} to {who}"
        lapses = [people[name].lapses.get(task) for name in names]
        if renews and len(names) == 1 and lapses[0] is not None:
            what += f", which expires in the week of {words.day(problem.first_day(lapses[0]))}"
        return {
            "no teacher": f"Nobody{wording.in_crew(crew)} can {what}.",
            "prerequisite": f"{who} cannot start {task} without {first}.",
            "no hours": f"There are no hours to spare for teaching {task} to {who}.",
            "no room": f"{task} for {who} does not fit into {weeks}.",
        }[why]

    return [
        Omission(
            why,
            task,
            names,
            cause(why, task, crew, renews, names),
            _who_could(problem, task, crew, names) if why == "no teacher" else "",
        )
        for (why, task, crew, renews), names in sorted(
            found.items(), key=lambda entry: entry[0][0] != "no teacher"
        )
    ]


def _who_could(problem: ScheduleProblem, task: str, crew: str | None, learners: list[str]) -> str:
    able = [w for w in problem.workers if task in w.skills and w.name not in learners]
    near = [w.name for w in able if crew in (None, w.crew) and task not in w.teaches]
    far = [w.name for w in able if crew not in (None, w.crew) and task in w.teaches]
    said = [f"{words.listed(near, 3)} can do it, below a teacher's level."] * bool(near)
    said += [f"{words.listed(far, 3)} can teach it, in another crew."] * bool(far)
    return " ".join(said)


def next_best_teachers(schedule: Schedule) -> str:
    """Says how many trainings are not taught by a teacher of the learner's own crew."""
    low = {(one.worker, one.task) for one in schedule.problem.trainings if one.stand_in}
    listed = lines(schedule)
    counts = {
        "below level 4": sum((line.worker, line.task) in low for line in listed),
        "from another crew": sum(bool(line.borrowed) for line in listed),
    }
    said = [
        f"{words.counted(count, 'training has', 'trainings have')} a teacher {what}"
        for what, count in counts.items()
        if count
    ]
    return f"{', and '.join(said)}." if said else ""


def still_expired(schedule: Schedule) -> list[str]:
    """Forklift for Ana: skills that have expired, and that the schedule could have renewed."""
    problem = schedule.problem
    settled = {(one.worker, one.task) for one in (*problem.trainings, *problem.ruled_out)}
    return [
        f"{task} for {worker.name}"
        for worker in problem.workers
        for task in worker.lapsed
        if (worker.name, task) not in settled and task not in worker.cannot_learn
    ]


def terms_unknown(schedule: Schedule) -> str:
    """Says which renewals are taken to last for good, and which of those have no course."""
    problem = schedule.problem
    renewed = (line.task for line in lines(schedule) if line.is_renewal)
    tasks = [task for task in dict.fromkeys(renewed) if task not in problem.valid_weeks]
    if not tasks:
        return ""
    said = (
        f"You have not said how long a certificate lasts for {words.listed(tasks)}, "
        "so this schedule treats a renewal as lasting for good."
    )
    if in_house := [task for task in tasks if task not in problem.courses]:
        said += f" No outside course is set for {words.listed(in_house)}, so a colleague renews it."
    return said


def adopt(access: Access, schedule: Schedule) -> int:
    """Put its trainings on record as planned, with their teachers and dates. Says how many."""
    access.begin_change()
    if runs.is_outdated(access.db, schedule.run):
        raise Conflict("The team has changed since this schedule was made. Make it again first.")
    trainings = (
        NewTraining(
            worker=line.worker,
            task=line.task,
            teacher=line.teacher,
            outside_course=line.teacher is None,
            planned_start=line.first,
            planned_end=line.last,
        )
        for line in lines(schedule)
    )
    return records.replace_scheduled(access, trainings)
