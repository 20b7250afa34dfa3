"""That each lesson has a teacher, its weeks and its hours, and that nobody is overbooked."""

from collections import defaultdict

from app.checks.schedule.skills import Held, held_by_week
from app.checks.verdict import Verdict, require, require_close
from app.problems.schedule.document import Booking, Colleague, ScheduleProblem
from app.problems.schedule.result import Lesson, Obstacle, ScheduleResult

_ROUNDING = 1e-6


def check_lessons(
    problem: ScheduleProblem, result: ScheduleResult, thorough: bool = False
) -> Verdict:
    bookings = {(training.worker, training.task): training for training in problem.trainings}
    listed = [(one.worker, one.task) for one in result.lessons]
    listed += [(one.worker, one.task) for one in result.left_out]
    require(sorted(listed) == sorted(bookings), "Each training is to be listed once.")
    require(all(lesson.weeks for lesson in result.lessons), "A lesson has no weeks.")
    people = {worker.name: worker for worker in problem.workers}
    held = held_by_week(problem, result)
    for lesson in result.lessons:
        booking, learner = bookings[lesson.worker, lesson.task], people[lesson.worker]
        teacher = None if lesson.teacher is None else people[lesson.teacher]
        _check_who(problem, booking, lesson, learner, teacher, held)
        _check_when(problem, booking, lesson, learner, teacher)
    _check_hours(problem, result, people)
    for one in result.left_out:
        why = _obstacle(problem, bookings[one.worker, one.task], people, frozenset().union(*held))
        require(one.why == why, f"{one.task} for {one.worker} is left out for another reason.")
    on_courses = (bookings[one.worker, one.task] for one in result.lessons if one.teacher is None)
    fees = sum(course.fee for course in map(problem.course_for, on_courses) if course)
    require_close(result.course_fees, fees, "The course fees")
    return Verdict(["Each lesson's teacher, prerequisites, weeks and hours."])


def _may_teach(problem: ScheduleProblem, booking: Booking, one: Colleague, to: Colleague) -> bool:
    if booking.teachers is not None:
        return one is not to and one.name in booking.teachers
    in_reach = problem.teachers == "team" or one.crew == to.crew
    return one is not to and in_reach and booking.task in one.teaches


def _needed_first(problem: ScheduleProblem, booking: Booking, learner: Colleague) -> list[str]:
    is_new = booking.task not in [*learner.skills, *learner.lapsed] and not booking.begun
    return problem.prerequisites.get(booking.task, []) if is_new else []


def _spare(problem: ScheduleProblem, person: Colleague) -> float:
    return problem.spare_hours if person.spare_hours is None else person.spare_hours


def _check_who(
    problem: ScheduleProblem,
    booking: Booking,
    lesson: Lesson,
    learner: Colleague,
    teacher: Colleague | None,
    held: list[Held],
) -> None:
    what = f"{lesson.task} to {lesson.worker}"
    if teacher is None:
        require(bool(problem.course_for(booking)), f"No course teaches {what}.")
    else:
        may = _may_teach(problem, booking, teacher, learner)
        holds = all((teacher.name, lesson.task) in held[week] for week in lesson.weeks)
        require(may and holds, f"{teacher.name} cannot teach {what} in those weeks.")
    for task in _needed_first(problem, booking, learner):
        has_it = (learner.name, task) in held[lesson.weeks[0]]
        require(has_it, f"{learner.name} needs {task} before {lesson.task}.")


def _check_when(
    problem: ScheduleProblem,
    booking: Booking,
    lesson: Lesson,
    learner: Colleague,
    teacher: Colleague | None,
) -> None:
    what, first, last = f"{lesson.task} for {lesson.worker}", lesson.weeks[0], lesson.weeks[-1]
    away = learner.away + (teacher.away if teacher else [])
    if teacher is None and not booking.begun and (course := problem.course_for(booking)):
        away += range(min(course.first_week, problem.weeks))
    open_weeks = [week for week in range(problem.weeks) if week not in away]
    require(
        lesson.weeks == [week for week in open_weeks if first <= week <= last],
        f"{what} is not in just the weeks in which it can take place, from its first to its last.",
    )
    require(len(lesson.hours) == len(lesson.weeks), f"{what} lacks the hours of a week.")
    require(min(lesson.hours) > 0, f"{what} has a week without hours.")
    require_close(sum(lesson.hours), booking.hours, f"The hours of {what}")

    lapse = learner.lapses.get(lesson.task)
    if lapse is not None and not booking.begun:
        require(lapse - last <= problem.renewal_weeks, f"{what} is renewed too soon.")
    require(lesson.late == (lapse is not None and lapse <= last), f"{what}: `late` is wrong.")
    waits = booking.begun and first != open_weeks[0]
    require(lesson.paused == waits, f"{what}: `paused` is wrong.")


def _check_hours(
    problem: ScheduleProblem, result: ScheduleResult, people: dict[str, Colleague]
) -> None:
    own: dict[tuple[str, int], float] = defaultdict(float)
    crews: dict[tuple[str | None, int], float] = defaultdict(float)
    for lesson in result.lessons:
        for week, hours in zip(lesson.weeks, lesson.hours, strict=True):
            for name in filter(None, (lesson.worker, lesson.teacher)):
                own[name, week] += hours
                crews[people[name].crew, week] += hours
    for (name, week), hours in own.items():
        is_within = hours <= _spare(problem, people[name]) + _ROUNDING
        require(is_within, f"{name} cannot spare {hours:g} hours in week {week}.")
    for (crew, week), hours in crews.items():
        is_within = hours <= (problem.crew_spare_hours or hours) + _ROUNDING
        require(is_within, f"{crew or 'The team'} cannot spare {hours:g} hours in week {week}.")


def _obstacle(
    problem: ScheduleProblem, booking: Booking, people: dict[str, Colleague], ever: Held
) -> Obstacle:
    learner, has_course = people[booking.worker], bool(problem.course_for(booking))
    teachers = [
        one
        for one in problem.workers
        if _may_teach(problem, booking, one, learner) and (one.name, booking.task) in ever
    ]
    if not teachers and not has_course:
        return "no teacher"
    if any((learner.name, task) not in ever for task in _needed_first(problem, booking, learner)):
        return "prerequisite"
    if not _spare(problem, learner) or not (
        has_course or any(_spare(problem, t) for t in teachers)
    ):
        return "no hours"
    return "no room"
