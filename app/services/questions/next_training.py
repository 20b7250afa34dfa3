"""Next training: which training adds most to expected sales?"""

from app import words
from app.problems.sales.next_training import NextTrainingProblem, NextTrainingResult
from app.reports.model import Cell, Column, Report, Table
from app.services.question import Question, Solved, Summary
from app.services.sales import documents, wording
from app.services.sales.options import NextTrainingOptions

Answer = Solved[NextTrainingProblem, NextTrainingResult]


def _summarise(solved: Answer) -> Summary:
    problem, result, currency = solved.problem, solved.result, solved.team.currency
    assert result.chosen is not None
    gain = words.money(result.chosen.gain.value, currency)
    cost, payback = (
        words.money(result.chosen.cost, currency),
        wording.payback(problem, result.chosen),
    )
    adds = f"{'about ' * result.sampled}{gain} a week to sales"
    items = [f"{training.worker} in {training.task}" for training in result.train]
    if len(items) == 1:
        sentence = f"Train {items[0]}: it adds {adds}, for a cost of {cost}."
    elif items:
        sentence = f"{len(items):,} trainings, costing {cost} together, add {adds}."
    elif result.curve or any(row.gain.value for row in result.ranking[:1]):
        sentence = "No training that adds to sales fits this budget."
    else:
        sentence = "No training is expected to add to this team's sales."
    figures = {
        "Gain a week": gain,
        "Cost": cost,
        "Payback time": payback.capitalize() if items else "–",
        "Sales lost a week now": words.money(result.lost_sales, currency),
    }
    return Summary(sentence, figures, items)


def _report(solved: Answer) -> Report:
    chosen = {(training.worker, training.task) for training in solved.result.train}
    money = [Column(title, 0) for title in ("Gain a week", "At least", "At most", "Cost")]
    rows = [
        [
            *(row.worker, row.task, row.gain.value, row.gain.low, row.gain.high, row.cost),
            wording.payback_weeks(solved.problem, row),
            Cell("yes", strong=True) if (row.worker, row.task) in chosen else None,
        ]
        for row in solved.result.ranking
    ]
    columns: list[Column | str] = [
        "Person",
        "Task",
        *money,
        Column("Payback in weeks", 1),
        "Chosen",
    ]
    note = "Each gain is of that training alone, with its 95% interval. They do not add up."
    table = Table("Trainings", columns, rows, row_headers=2, notes=[note])
    lead = _summarise(solved).sentence
    return Report("Next training", solved.team.name, solved.team.today, lead, [table])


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
