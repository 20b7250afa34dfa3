"""Enough people who are qualified for a task are on duty. One may count for several tasks."""

from app.problems.roster.requirements import Cover
from app.problems.roster.setting import Setting


def minimum_qualified(setting: Setting) -> list[Cover]:
    problem = setting.problem
    least: dict[tuple[str, int], int] = {}
    for minimum in problem.minimums:
        for period in range(problem.periods) if minimum.periods is None else minimum.periods:
            least[minimum.task, period] = max(minimum.people, least.get((minimum.task, period), 0))
    qualified = {
        task: tuple(
            index
            for index, worker in enumerate(problem.workers)
            if task in (worker.skills if worker.qualified is None else worker.qualified)
        )
        for task in {task for task, _ in least}
    }
    return [
        Cover(
            task,
            f"{task} needs {count} qualified {'person' if count == 1 else 'people'} for "
            f"{setting.label(period)} (the team has {len(qualified[task])})",
            period,
            qualified[task],
            count,
        )
        for (task, period), count in least.items()
        if count
    ]
