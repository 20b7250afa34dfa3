"""Next training: which training adds most to sales, to the work done or to service?"""

from collections.abc import Sequence
from math import floor
from typing import NamedTuple

from app import words
from app.problems.base import Training
from app.problems.sales.next_training import (
    NextTrainingProblem,
    NextTrainingResult,
    QueueService,
    TrainingSet,
)
from app.reports.model import Cell, Column, Report, Table
from app.services.question import Question, Solved, Summary
from app.services.sales import documents, wording
from app.services.sales.options import NextTrainingOptions
from app.services.training import dates

Answer = Solved[NextTrainingProblem, NextTrainingResult]

_ADDS_TO = {"sales": "sales", "served": "the work done", "service": "those answered in time"}
_NOUN = _ADDS_TO | {"service": "the calls answered in time"}
_FEW = 5


class Step(NamedTuple):
    training: Training
    gain: float
    """On top of the steps before it, as is `cost`."""
    cost: float
    together: TrainingSet


def best_few(solved: Answer) -> list[Step]:
    """Without a budget: the chosen training, and the sets that grow from it one at a time."""
    result, steps = solved.result, list[Step]()
    if solved.problem.budget is not None:
        return []
    done, gain, cost = list[Training](), 0.0, 0.0
    for point in sorted(result.curve, key=lambda point: (len(point.train), -point.gain.value)):
        new = [training for training in point.train if training not in done]
        follows = len(new) == 1 and len(point.train) == len(done) + 1
        if follows and (point.gain.value > gain if done else new == result.train):
            steps.append(Step(new[0], point.gain.value - gain, point.cost - cost, point))
            done, gain, cost = point.train, point.gain.value, point.cost
    return steps[:_FEW]


def is_the_roster(result: NextTrainingResult) -> bool:
    """Whether the shifts, and not the skills, are why a target is missed."""
    return bool(result.all_trained and result.all_trained.days_short and not reaching(result))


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

    is_short = bool(result.service and result.service.calls_missing)
    then = _named([step.training for step in best_few(solved)[1:3]])
    if then and not (is_short and reaching(result)):
        sentence += f" After that, train {words.listed(then)}."

    figures, lost = {"Gain a week": gain, "Cost": cost}, result.lost_sales
    if problem.goal == "sales":
        payback = wording.payback(problem, result.chosen)
        figures["Payback time"] = payback.capitalize() if items else "–"
        figures["Sales lost a week now"] = words.money(lost, currency)
    elif problem.goal == "served":
        figures["Left undone a week now"] = words.hours(lost)
    else:
        figures["Calls not in time a week now"] = words.number(lost, 0)
    if not is_short:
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
    if is_the_roster(result):
        assert result.all_trained and problem.interval
        names = (problem.period_names or [])[:: 1440 // problem.interval]
        days = [names[day].rpartition(" ")[0] for day in result.all_trained.days_short]
        return (
            f"Training alone will not reach {target}: too few people are at work when the calls "
            f"come on {words.listed(days, 7)}. Even if everyone took every queue, "
            f"{_worst(problem, result.all_trained)}. The target needs other shifts or more hours. "
            f"{chosen.replace('Train', 'Meanwhile, train', 1)}"
        )
    most = result.curve[-1] if result.curve else None
    service = most.service if most else result.service
    assert service
    after = f"after {words.counted(len(most.train), 'training')}, " if most else ""
    return (
        f"No trainings were found that reach {target} on these shifts: {after}"
        f"{_worst(problem, service)}. It may take more trainings, other shifts or more people. "
        f"{first}"
    )


def _worst(problem: NextTrainingProblem, service: QueueService) -> str:
    targets = {task.name: task.queue.target for task in problem.tasks if task.queue}
    task = min(targets, key=lambda task: service.worst_day[task] - targets[task])
    share = words.percent(floor(100 * service.worst_day[task]) / 100)
    return f"{task} would have {share} in time on its worst day"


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
    tables = [table]
    if (steps := best_few(solved))[1:]:
        rows = [[s.training.worker, s.training.task, s.gain, s.cost] for s in steps]
        note = "Each gain is on top of the trainings above it."
        heads = [*columns[:3], Column("Cost", 0)]
        tables.append(Table("The best few, in order", heads, rows, row_headers=2, notes=[note]))
    lead = _summarise(solved).sentence
    return Report("Next training", solved.team.name, dates.day_of(solved), lead, tables)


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
