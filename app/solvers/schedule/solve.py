"""Who teaches whom in which weeks, so that the worst shortfall falls as early as it can."""

from app import words
from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.schedule.document import ScheduleProblem
from app.problems.schedule.result import LeftOut, Lesson, Obstacle, ScheduleResult, WeekCover
from app.solvers.schedule.search import Search
from app.solvers.schedule.slots import Schedule, Slots
from app.solvers.stop import Stop


def solve(problem: ScheduleProblem, stop: Stop, on_progress: OnProgress) -> ScheduleResult:
    def report(search: Search) -> None:
        last = max((slot.weeks[-1] + 1 for slot in search.best.values()), default=0)
        fitted = f"{words.counted(len(search.best), 'training')} in {words.counted(last, 'week')}"
        message = f"{fitted} so far. Looking for an order that brings cover sooner."
        on_progress(Progress(message=message, objective=search.cost, bound=search.bound))

    on_progress(Progress(message="Finding teachers and weeks."))
    slots = Slots(problem)
    search = Search(slots, stop, report)
    search.draft()
    # Where a quick look does not settle a week's cover, the full search needs time of its own.
    is_quick = all(week.proven for week in search.short.measure(slots.held(search.best), stop))
    improving = stop.within(stop.remaining * (0.95 if is_quick else 0.5))
    search.lower_the_penalty(improving.within(improving.remaining / 2))
    search.lower_the_cost(improving)
    return _result(search, search.short.measure(slots.held(search.best), stop, thorough=True))


def _result(search: Search, cover: list[WeekCover]) -> ScheduleResult:
    slots, best, problem = search.slots, search.best, search.slots.problem
    objective = sum(w.shortfall + problem.hours_per_holder * w.places_short for w in cover)
    bound = min(search.bound, objective)
    is_settled = all(week.proven for week in cover) and slots.penalty(best) == search.least_penalty
    result = ScheduleResult(
        status="optimal" if is_settled and is_proven(objective, bound) else "feasible",
        objective=objective,
        bound=bound,
        cover=cover,
        beyond_hours=search.short.beyond_hours,
        course_fees=sum(slot.fee for slot in best.values()),
    )
    for slot in sorted(best.values(), key=lambda slot: (slot.weeks, slot.training)):
        training = problem.trainings[slot.training]
        result.lessons.append(
            Lesson(
                worker=training.worker,
                task=training.task,
                teacher=slot.teacher,
                weeks=slot.weeks,
                hours=[minutes / 60 for minutes in slot.minutes],
                late=slot.late,
                paused=slot.paused,
            )
        )
    result.left_out = [
        LeftOut(worker=training.worker, task=training.task, why=_obstacle(slots, best, index))
        for index, training in enumerate(problem.trainings)
        if index not in best
    ]
    if holding := [number for number, week in enumerate(cover) if week.holds]:
        first = last = holding[-1]
        while first - 1 in holding:
            first -= 1
        result.holds_from, result.holds_until = problem.first_day(first), problem.last_day(last)
    return result


def _obstacle(slots: Slots, best: Schedule, index: int) -> Obstacle:
    training, ever = slots.problem.trainings[index], slots.held(best)

    def ever_holds(name: str, task: str) -> bool:
        cell = slots.cells.get((name, task))
        return task in slots.people[name].skills if cell is None else bool(ever[cell].any())

    teachers = [t for t in slots.teachers[index] if not t or ever_holds(t.name, training.task)]
    if not teachers:
        return "no teacher"
    if not all(ever_holds(training.worker, task) for task in slots.prerequisites(index)):
        return "prerequisite"
    can_spare = any(not t or slots.spare(("person", t.name)) for t in teachers)
    return "no room" if can_spare and slots.spare(("person", training.worker)) else "no hours"
