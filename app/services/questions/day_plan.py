"""Today, for a team that counts in intervals: who does what, when?"""

from collections.abc import Iterator

from app import words
from app.problems.allocation.day import DayPlanProblem, DayPlanResult
from app.reports import allocation, day_plan
from app.reports.model import Report
from app.services.question import Question, Solved, Summary
from app.services.today import day_document
from app.services.today.options import DayPlanOptions

_Solved = Solved[DayPlanProblem, DayPlanResult]


def _below_target(solved: _Solved) -> list[str]:
    return [
        task.name
        for task in solved.problem.tasks
        if task.queue and solved.result.service[task.name].in_time < task.queue.target
    ]


def _hours_short(solved: _Solved) -> dict[str, float]:
    """Of the tasks that are not queues, largest first."""
    result = solved.result
    hours = sorted(result.hours_short_by_task.items(), key=lambda item: -item[1])
    return {task: lack for task, lack in hours if lack and task not in result.calls_short}


def _sentences(solved: _Solved) -> Iterator[str]:
    problem, result = solved.problem, solved.result
    if not any(day_plan.need(problem)[problem.first_open :]):
        yield "No demand is given, so everyone stays in their usual task."
        return
    if missed := _below_target(solved):
        yield f"Expect to miss the target for {words.listed(missed, 4)}."
    elif result.service:
        yield "Expect every queue to meet its target."
    calls = round(sum(result.calls_short.values())) if missed else 0
    if calls:
        yield f"The work exceeds the people by about {words.counted(calls, 'call')}."
    if hours := _hours_short(solved):
        lack = allocation.hours_short(sum(hours.values()))
        yield f"You are {lack} short, on {words.listed(hours, 3)}."
    elif not result.service:
        yield "All the work is covered."
    if hours or calls:
        short = [lack or 0 for lack in day_plan.short(problem, result)]
        when = day_plan.time_at(problem, short.index(max(short)))
        yield f"The gap is widest at {when}: {allocation.people_short(max(short))}."


def _sentence(solved: _Solved) -> str:
    told = " ".join(_sentences(solved))
    if first := solved.problem.first_open:
        return f"From {day_plan.time_at(solved.problem, first)} on, {told[0].lower()}{told[1:]}"
    return told


def _summarise(solved: _Solved) -> Summary:
    problem, result = solved.problem, solved.result
    options = DayPlanOptions.model_validate(solved.run.options)
    needed = problem.hours * sum(day_plan.need(problem)[problem.first_open :])
    span = day_plan.times(problem, problem.first_open, problem.intervals)
    figures = {
        "For": f"{words.short_day(options.date or solved.team.today)}, {span}",
        "At work": words.people(sum(bool(problem.open_intervals(w)) for w in problem.workers)),
    }
    if result.service:
        figures["Short in the queues"] = words.counted(
            round(sum(result.calls_short.values())), "call"
        )
    if len(result.service) < len(problem.tasks):
        figures["Short"] = words.hours(sum(_hours_short(solved).values()))
        figures["Work covered"] = words.percent(1 - result.hours_short / (needed or 1), 1)
    items = [
        f"{name}, {day_plan.times(problem, part.first, part.end)}: {part.doing}"
        for name, segments in day_plan.timelines(problem, result).items()
        for part in segments
        if part.doing
    ]
    good = not (_below_target(solved) or _hours_short(solved))
    return Summary(_sentence(solved), figures, items, good)


def _report(solved: _Solved) -> Report:
    day = DayPlanOptions.model_validate(solved.run.options).date or solved.team.today
    return day_plan.report(
        solved.problem, solved.result, team=solved.team.name, day=day, lead=_sentence(solved)
    )


QUESTION = Question(
    kind="day-plan",
    title="Today's plan",
    page="today",
    options=DayPlanOptions,
    problem=day_document.problem,
    topics=("matrix", "demand", "rules"),
    summarise=_summarise,
    report=_report,
)
