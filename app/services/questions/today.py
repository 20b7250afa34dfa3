"""Today: who goes where, now that absences and demand are known?"""

from app import words
from app.problems.allocation.document import AllocationProblem, AllocationResult
from app.reports import allocation
from app.reports.model import Report
from app.services.question import Question, Solved, Summary
from app.services.today import document
from app.services.today.options import TodayOptions

_Solved = Solved[AllocationProblem, AllocationResult]


def _too_few(solved: _Solved) -> str:
    fewest = TodayOptions.model_validate(solved.run.options).fewest_people
    if (there := len(solved.result.assignments)) >= fewest:
        return ""
    return f"The work rules ask for {words.people(fewest)}, and the shift has {there}. "


def _sentence(solved: _Solved) -> str:
    return _too_few(solved) + _on_tasks(solved)


def _on_tasks(solved: _Solved) -> str:
    result = solved.result
    if not any(row.demand for row in result.cover):
        return "No demand is given for this shift, so everyone stays in their usual task."
    sentence = "The tasks are covered." if _too_few(solved) else "All the work is covered."
    if short := sorted((row for row in result.cover if row.short), key=lambda row: -row.short):
        tasks = words.listed((row.task for row in short), most=3)
        hours = TodayOptions.model_validate(solved.run.options).shift_hours
        work = hours and f"{allocation.hours_short(hours * result.short)} of work"
        if work and round(result.short, 2) < 1:
            sentence = f"You are {work} short, on {tasks}."
        else:
            sentence = f"You are {allocation.people_short(result.short)} short, on {tasks}."
            sentence += f" That is {work}." if work else ""
        known = {task for worker in solved.problem.workers for task in worker.skills}
        if unknown := [row.task for row in short if row.task not in known]:
            sentence += f" Nobody at work can do {words.listed(unknown, most=3)}."
    if result.moved:
        verb = "moves" if len(result.moved) == 1 else "move"
        sentence += f" {words.people(len(result.moved))} {verb} from their primary task"
        is_divided = any(len(result.shares.get(name, ())) > 1 for name in result.moved)
        sentence += ", for all or part of the shift." if is_divided else "."
    elif any(worker.primary for worker in solved.problem.workers):
        sentence += " Nobody leaves their primary task."
    return sentence


def _summarise(solved: _Solved) -> Summary:
    options, result = TodayOptions.model_validate(solved.run.options), solved.result
    needed = sum(row.demand for row in result.cover)
    figures = {
        "For": f"{words.short_day(options.date or solved.team.today)}, {options.shift}",
        "At work": words.people(len(result.assignments)),
        "Work covered": words.percent(1 - result.short / needed if needed else 1, 1),
    }
    if solved.problem.goal == "revenue":
        figures["Revenue"] = words.money(result.objective or 0, solved.team.currency)
    items = [
        f"{name}: {allocation.divided(result.shares.get(name) or {task or 'no task': 1})}"
        for name, task in result.assignments.items()
    ]
    return Summary(_sentence(solved), figures, items, good=not (result.short or _too_few(solved)))


def _report(solved: _Solved) -> Report:
    options = TodayOptions.model_validate(solved.run.options)
    return allocation.report(
        solved.problem,
        solved.result,
        team=solved.team.name,
        day=options.date or solved.team.today,
        lead=f"{options.shift}: {_sentence(solved)}",
    )


QUESTION = Question(
    kind="allocation",
    title="Today",
    page="today",
    options=TodayOptions,
    problem=document.problem,
    topics=("matrix", "demand", "rules"),
    summarise=_summarise,
    report=_report,
)
