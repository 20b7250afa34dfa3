"""Each week's cover with the skills of that week, and the dates between which it holds."""

from app.checks.schedule.skills import Held, held_by_week
from app.checks.training.cases import check_case
from app.checks.training.cover import check_cover, check_crew
from app.checks.training.crews import by_crew, posts_as_work
from app.checks.training.limits import missing_holders
from app.checks.training.mixes import asked_for
from app.checks.verdict import Verdict, require, require_between, require_close
from app.problems.schedule.document import ScheduleProblem
from app.problems.schedule.result import ScheduleResult, WeekCover

_FEW_TASKS = 14
"""With more, a solve does not wait to have its short weeks searched for a still worse case."""


def check_weeks(
    problem: ScheduleProblem, result: ScheduleResult, thorough: bool = False
) -> Verdict:
    require(len(result.cover) == problem.weeks, "Each week is to have its cover stated.")
    asked, verdict = asked_for(problem, result.beyond_hours, thorough)
    verdict += Verdict(["Each week's worst case and missing holders, with the lapses by then."])
    seen: dict[Held, WeekCover] = {}
    sufficient: list[Held] = []
    for week, held in enumerate(held_by_week(problem, result)):
        stated = result.cover[week]
        if seen.get(held) == stated:
            continue
        seen[held], then = stated, _with_skills(asked, held)
        _check_gaps(then, stated, week)
        if not stated.proven or any(fewer <= held for fewer in sufficient):
            continue
        if stated.holds:
            sufficient.append(held)
        elif not thorough and len(problem.tasks) > _FEW_TASKS:
            verdict.unchecked = ["That the weeks which are short are no shorter."]
            continue
        verdict += _check_no_worse(then, stated, thorough and stated.holds)

    holders = sum(week.places_short for week in result.cover)
    objective = sum(week.shortfall for week in result.cover) + holders * problem.hours_per_holder
    require_close(result.objective, objective, "The objective")
    require_between(result.bound or 0, 0, objective, "The bound")
    _check_dates(problem, result)
    return verdict


def _check_gaps(then: ScheduleProblem, stated: WeekCover, week: int) -> None:
    hours = check_case(then, [], stated.worst_case) if stated.shortfall else 0
    require_close(stated.shortfall, hours, f"The shortfall in week {week}")
    require(not (stated.worst_case and stated.worst_case.posts), "A worst case is one of posts.")
    is_right = stated.missing_holders == missing_holders(then, [])
    require(is_right, f"Other holders are missing in week {week}.")
    for case in stated.open_posts:
        require(case.posts, "An open post is a case of hours.")
        check_case(then, [], case)


def _check_no_worse(then: ScheduleProblem, stated: WeekCover, thorough: bool) -> Verdict:
    verdict = check_cover(then, [], stated.shortfall, thorough)
    left_open = {case.crew: case.shortfall for case in stated.open_posts}
    for name, crew in by_crew(then).items():
        if crew.posts:
            places = left_open.get(name, 0)
            verdict += check_crew(name, posts_as_work(crew), [], places, thorough, "on its posts")
    return verdict


def _with_skills(problem: ScheduleProblem, held: Held) -> ScheduleProblem:
    def skills(name: str, had: dict[str, float]) -> dict[str, float]:
        tasks = (task for task in problem.task_names if (name, task) in held)
        return {task: had.get(task, problem.trained_productivity) for task in tasks}

    workers = [w.model_copy(update={"skills": skills(w.name, w.skills)}) for w in problem.workers]
    return problem.model_copy(update={"workers": workers})


def _check_dates(problem: ScheduleProblem, result: ScheduleResult) -> None:
    first = last = None
    for week, cover in enumerate(result.cover):
        if cover.holds:
            if not (week and result.cover[week - 1].holds):
                first = problem.first_day(week)
            last = problem.last_day(week)
    is_right = (result.holds_from, result.holds_until) == (first, last)
    require(
        is_right, f"Cover last holds from {first} until {last}." if first else "It never holds."
    )
