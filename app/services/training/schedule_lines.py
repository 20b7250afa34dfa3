"""A solved schedule in dates and words, and adopting it."""

from collections import defaultdict
from dataclasses import dataclass

from app import words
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
    "renewal": "Added, as it lapses.",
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


def lines(schedule: Schedule) -> list[ScheduleLine]:
    """In the order in which they begin."""
    problem = schedule.problem
    people = {worker.name: worker for worker in problem.workers}
    bookings = {(booking.worker, booking.task): booking for booking in problem.trainings}
    costs = {task.name: task.training_cost for task in problem.tasks}
    listed = []
    for lesson in schedule.result.lessons:
        learner, booking = people[lesson.worker], bookings[lesson.worker, lesson.task]
        course = None if lesson.teacher else problem.course_for(booking)
        lapse, valid = learner.lapses.get(lesson.task), problem.valid_weeks.get(lesson.task)
        remarks = [_BESIDE_THE_PLAN.get(booking.reason)]
        if lesson.late and lapse is not None:
            remarks.append(
                f"Too late: it lapses in the week of {words.day(problem.first_day(lapse))}."
            )
        if booking.begun:
            remarks.append("Under way, but has to wait." if lesson.paused else "Under way.")
        if valid and (again := lesson.weeks[-1] + valid + 1) < problem.weeks:
            remarks.append(f"Lapses again by {words.day(problem.first_day(again))}.")
        if lapse is not None and not valid:
            remarks.append("Taken to last from then on, as the task states no term.")
        listed.append(
            ScheduleLine(
                worker=lesson.worker,
                crew=learner.crew,
                task=lesson.task,
                is_renewal=lapse is not None or lesson.task in learner.lapsed,
                teacher=lesson.teacher,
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
    crews = {worker.name: worker.crew for worker in problem.workers}
    found, weeks = defaultdict(list), words.counted(problem.weeks, "week")
    for one in schedule.result.left_out:
        crew = crews[one.worker] if one.why == "no teacher" and problem.teachers == "crew" else None
        found[one.why, one.task, crew].append(one.worker)

    def cause(why: Obstacle, task: str, crew: str | None, names: list[str]) -> str:
        who, first = words.listed(names, 3), words.listed(problem.prerequisites.get(task, []))
        return {
            "no teacher": f"Nobody{wording.in_crew(crew)} can teach {task} to {who}.",
            "prerequisite": f"{who} cannot start {task} without {first}.",
            "no hours": f"There are no hours to spare for teaching {task} to {who}.",
            "no room": f"{task} for {who} does not fit into {weeks}.",
        }[why]

    return [
        Omission(why, task, names, cause(why, task, crew, names))
        for (why, task, crew), names in sorted(found.items(), key=lambda e: e[0][0] != "no teacher")
    ]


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
