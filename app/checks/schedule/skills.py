"""Who holds what in each week of a schedule."""

from app.problems.schedule.document import ScheduleProblem
from app.problems.schedule.result import ScheduleResult

Held = frozenset[tuple[str, str]]
"""People with their tasks."""


def held_by_week(problem: ScheduleProblem, result: ScheduleResult) -> list[Held]:
    def held(week: int) -> Held:
        kept = [
            (worker.name, task)
            for worker in problem.workers
            for task in worker.skills
            if week < worker.lapses.get(task, problem.weeks)
        ]
        learned = [
            (lesson.worker, lesson.task)
            for lesson in result.lessons
            if 0 < week - lesson.weeks[-1] <= problem.valid_weeks.get(lesson.task, problem.weeks)
        ]
        return frozenset(kept + learned)

    return [held(week) for week in range(problem.weeks)]
