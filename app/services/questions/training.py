"""Training: who should learn what, at least cost?"""

from typing import Any
from zoneinfo import ZoneInfo

from app import words
from app.problems.training.documents import TrainingProblem
from app.reports.model import Report
from app.reports.training_plan import training_report
from app.services import runs
from app.services.access import Access
from app.services.question import Question, Summary
from app.services.training import dates, documents, evidence, plans, wording
from app.services.training.options import TrainingOptions
from app.services.training.plans import Plan

_AS_IN_THE_PAPER: dict[str, Any] = {"count_productivity": False, "posts": []}


def _problem(access: Access, options: TrainingOptions) -> TrainingProblem:
    chosen = {"budget": options.budget, "method": options.method, "codemi": options.codemi}
    if options.method == "codemi":
        chosen |= _AS_IN_THE_PAPER
    return documents.problem(access, options, TrainingProblem, explain=True, **chosen)


def _sentence(plan: Plan) -> str:
    beyond = wording.beyond_hours(plan.problem, len(plan.result.beyond_hours))
    return dates.dated(plan, f"{_outcome(plan)} {beyond}".strip())


def _outcome(plan: Plan) -> str:
    problem, result, currency = plan.problem, plan.result, plan.team.currency
    trainings, proven = words.counted(len(result.train), "training"), result.status == "optimal"
    one = len(result.train) == 1
    if result.minimised == "shortfall":
        left = wording.short_hours(result.objective or 0)
        done = f"{trainings} bring{'s' * one} the worst shortfall down to {left}."
        if not result.train:
            done = f"the worst shortfall stays at {left}."
        best = "No plan within it does better." if proven else "A better plan may exist."
        return f"Within the budget, {done} {best}"
    if wording.all_beyond(problem, len(result.beyond_hours)) and not result.train:
        return "No plan helps, for want of hours."
    ready = wording.ready(problem, len(result.beyond_hours))
    if not result.train:
        return f"No training is needed: the team is {ready}."
    best = "No cheaper plan exists."
    if not proven:
        least = wording.cost(problem, result.bound or 0, currency)
        best = f"A cheaper plan may exist, but none below {least}."
    return f"{trainings} make{'s' * one} the team {ready}. {best}"


def _before(plan: Plan) -> str:
    hours = wording.short_hours(plan.result.shortfall_before or 0)
    return hours if plan.result.shortfall_before_proven else f"at least {hours}"


def _summarise(plan: Plan) -> Summary:
    result = plan.result
    figures = {
        "Trainings": f"{len(result.train):,}",
        "Cost": wording.cost(plan.problem, result.cost or 0, plan.team.currency),
        "People who train": f"{len({training.worker for training in result.train}):,}",
    }
    is_vain = wording.all_beyond(plan.problem, len(result.beyond_hours))
    if wording.counts_hours(plan.problem) and not is_vain:
        figures["Worst shortfall before"] = _before(plan)
        figures["Worst shortfall after"] = wording.short_hours(result.shortfall or 0)
    items = [f"{training.worker} learns {training.task}" for training in result.train]
    figures |= wording.asked(plan.problem) | {"As of": words.day(dates.day_of(plan))}
    good = not (result.shortfall or result.beyond_hours or result.minimised == "shortfall")
    return Summary(_sentence(plan), figures, items, good)


def _report(plan: Plan) -> Report:
    problem, options, asked = plan.problem, runs.options_of(plan.run), ""
    if problem.products:
        undone = f", of which {_before(plan)} can go undone without it"
        undone *= bool(plan.result.shortfall_before)
        asked = f"It is for {words.hours(problem.planned_hours)} of work{undone}."
    elif tried := evidence.of(problem, plan.result):
        asked = tried.sentence
    notes = list(filter(None, [wording.basis(problem, options)]))
    notes += wording.cost_unit(problem, plan.team.currency)
    if on := options.on:
        notes.append(f"Skills that expire before {words.day(on)} count as lapsed.")
    return training_report(
        plan.team.name,
        plan.run.created_at.astimezone(ZoneInfo(plan.team.timezone)).date(),
        f"{_sentence(plan)} {asked}".strip(),
        plan.problem,
        plans.lines(plan),
        notes + plan.result.notes,
    )


QUESTION = Question(
    kind="training",
    title="Training",
    page="training",
    options=TrainingOptions,
    problem=_problem,
    topics=("matrix", "products"),
    summarise=_summarise,
    report=_report,
)
