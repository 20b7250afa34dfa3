"""Next training: which training adds most to sales, to the work done or to service?"""

from collections.abc import Sequence

from app import words
from app.problems.base import Training
from app.problems.sales.next_training import NextTrainingProblem, NextTrainingResult, TrainingSet
from app.reports.model import Cell, Column, Report, Table
from app.services.question import Question, Solved, Summary
from app.services.sales import documents, wording
from app.services.sales.options import NextTrainingOptions
from app.services.training import dates

Answer = Solved[NextTrainingProblem, NextTrainingResult]

_ADDS_TO = {"sales": "sales", "served": "the work done", "service": "those answered in time"}
_NOUN = _ADDS_TO | {"service": "the calls answered in time"}


def _summarise(solved: Answer) -> Summary:
    problem, result, currency = solved.problem, solved.result, solved.team.currency
    assert result.chosen is not None and result.sales is not None
    gain = wording.gain(problem, result.chosen.gain.value, currency)
    cost, items = words.money(result.chosen.cost, currency), _named(result.train)
    adds = f"{'about ' * result.sampled}{gain} a week to {_ADDS_TO[problem.goal]}"
    if len(items) == 1:
        sentence = f"Train {items[0]}: it adds {adds}, for a cost of {cost}."
        if _named(result.ranking[:1]) != items and problem.budget is not None:
            sentence += " It is the best that was found for this budget."
    elif items:
        sentence = f"{len(items):,} trainings, costing {cost} together, add {adds}."
    elif result.curve or any(row.gain.value for row in result.ranking[:1]):
        sentence = f"No training that adds to {_NOUN[problem.goal]} fits this budget."
    else:
        whose = "this team's sales" if problem.goal == "sales" else _NOUN[problem.goal]
        sentence = f"No training is expected to add to {whose}."

    figures, lost = {"Gain a week": gain, "Cost": cost}, result.lost_sales
    if problem.goal == "sales":
        payback = wording.payback(problem, result.chosen)
        figures["Payback time"] = payback.capitalize() if items else "–"
        figures["Sales lost a week now"] = words.money(lost, currency)
    elif problem.goal == "served":
        figures["Left undone a week now"] = words.hours(lost)
    else:
        figures["Calls not in time a week now"] = words.number(lost, 0)
    if not (result.service and result.service.calls_missing):
        met = "Every queue meets its target on each day already. " if result.service else ""
        return Summary(met + sentence, figures, items)
    return Summary(_to_the_targets(solved, sentence), figures, items, bool(reaching(result)))


def reaching(result: NextTrainingResult) -> TrainingSet | None:
    """The cheapest set that was found to meet every target."""
    return next((p for p in result.curve if p.service and not p.service.calls_missing), None)


def _to_the_targets(solved: Answer, chosen: str) -> str:
    problem, result = solved.problem, solved.result
    queues = {task.name: task.queue for task in problem.tasks if task.queue}
    terms = {queue.wording for queue in queues.values()}
    target = terms.pop() if len(terms) == 1 else "every queue's target"
    first = chosen.replace("Train", "Start with", 1)
    if enough := reaching(result):
        told = f"To reach {target} on each day, train {words.listed(_named(enough.train), 8)}"
        if enough.train == result.train:
            return f"{told}. {chosen.replace(f'Train {_named(enough.train)[0]}: it', 'That', 1)}"
        told += f", for {words.money(enough.cost, solved.team.currency)}."
        return f"{told} {first if problem.budget is None else f'Within the budget: {chosen}'}"
    most = result.curve[-1] if result.curve else None
    service = most.service if most else result.service
    assert service
    task = min(queues, key=lambda task: service.worst_day[task] - queues[task].target)
    after = f"after {words.counted(len(most.train), 'training')}, " if most else ""
    return (
        f"No trainings were found that reach {target} on these shifts: {after}{task} has "
        f"{words.percent(service.worst_day[task])} in time on its worst day. It may take more "
        f"trainings, other shifts or more people. {first}"
    )


def _named(trainings: Sequence[Training]) -> list[str]:
    return [f"{training.worker} in {training.task}" for training in trainings]


def _report(solved: Answer) -> Report:
    problem, result = solved.problem, solved.result
    chosen, sells = {(one.worker, one.task) for one in result.train}, problem.goal == "sales"
    gained = {"sales": "Gain", "served": "Hours gained", "service": "More calls in time"}
    titles = f"{gained[problem.goal]} a week", "At least", "At most"
    columns: list[Column | str] = [
        "Person",
        "Task",
        *(Column(title, int(not sells)) for title in titles),
        Column("Cost", 0),
        *[Column("Payback in weeks", 1)] * sells,
        "Chosen",
    ]
    rows = [
        [
            *(row.worker, row.task, row.gain.value, row.gain.low, row.gain.high, row.cost),
            *[wording.payback_weeks(problem, row)] * sells,
            Cell("yes", strong=True) if (row.worker, row.task) in chosen else None,
        ]
        for row in result.ranking
    ]
    note = "Each gain is of that training alone, with its 95% interval. They do not add up."
    table = Table("Trainings", columns, rows, row_headers=2, notes=[note])
    lead = _summarise(solved).sentence
    return Report("Next training", solved.team.name, dates.day_of(solved), lead, [table])


QUESTION = Question(
    kind="next-training",
    title="Next training",
    page="training/next",
    options=NextTrainingOptions,
    problem=documents.next_training,
    topics=("matrix", "demand", "rules"),
    summarise=_summarise,
    report=_report,
)
