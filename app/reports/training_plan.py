"""The training plan: in order, per person, and drawn on the matrix."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from app.problems.training.documents import CoverProblem, Trainee
from app.reports.model import Cell, Column, Report, Table

_MOST_GRID_CELLS = 20_000


@dataclass(frozen=True)
class PlanLine:
    number: int
    """Its place in the order of training, from 1."""
    worker: str
    task: str
    sort: str
    """New, Finish or Renewal."""
    cost: float
    pinned: bool
    reason: str
    shortfall_after: float
    proven: bool


def by_person(
    problem: CoverProblem, lines: Sequence[PlanLine]
) -> list[tuple[Trainee, list[PlanLine]]]:
    """Those who train, in the team's order."""
    theirs = defaultdict(list)
    for line in lines:
        theirs[line.worker].append(line)
    return [(worker, theirs[worker.name]) for worker in problem.workers if worker.name in theirs]


def training_report(
    team: str,
    day: date,
    lead: str,
    problem: CoverProblem,
    lines: Sequence[PlanLine],
    notes: Sequence[str],
) -> Report:
    people = by_person(problem, lines)
    tables = [_in_order(problem, lines)]
    if lines:
        tables.append(_per_person(people))
    if 0 < len(people) * len(problem.tasks) <= _MOST_GRID_CELLS:
        tables.append(_on_the_matrix(problem, people))
    if shares := [(product.name, product.max_share) for product in problem.products]:
        columns = [Column("Work"), Column("Peak share of the work", percent=True)]
        tables.append(Table("Ready for", columns, shares))
    return Report("Training plan", team, day, lead, tables, notes)


def _in_order(problem: CoverProblem, lines: Sequence[PlanLine]) -> Table:
    crews = {worker.name: worker.crew for worker in problem.workers}
    has_crews, has_hours = bool(problem.crews), problem.planned_hours > 0 or not problem.mixes
    after = [Column("Hours short after", decimals=1)] * has_hours
    unproven = not all(line.proven for line in lines)
    return Table(
        "In order of training",
        ["Order", "Person", *["Crew"] * has_crews, "Task", "Kind", "Cost", *after, "Why"],
        [
            [
                line.number,
                line.worker,
                *[crews[line.worker]] * has_crews,
                line.task,
                line.sort,
                line.cost,
                *[Cell(line.shortfall_after, mark="" if line.proven else "+")] * has_hours,
                line.reason,
            ]
            for line in lines
        ],
        row_headers=2,
        legend=[("+", "at least: not every case was tried for this step")] if unproven else [],
        notes=["Each reason takes all the other trainings as done."] if lines else [],
        if_empty="There is nothing to train.",
    )


def _per_person(people: list[tuple[Trainee, list[PlanLine]]]) -> Table:
    every = [line for _, lines in people for line in lines]
    return Table(
        "Per person",
        ["Person", "Learns", "Trainings", "Cost"],
        [
            [worker.name, "\n".join(line.task for line in lines), len(lines), _cost(lines)]
            for worker, lines in people
        ],
        totals=[["Total", None, len(every), _cost(every)]],
    )


def _cost(lines: Sequence[PlanLine]) -> float:
    return sum(line.cost for line in lines)


def _on_the_matrix(problem: CoverProblem, people: list[tuple[Trainee, list[PlanLine]]]) -> Table:
    def planned(number: int) -> Cell:
        return Cell(number, strong=True, shaded=True)

    rows = []
    for worker, lines in people:
        marks = dict.fromkeys(worker.skills, Cell("•"))
        marks |= {line.task: planned(line.number) for line in lines}
        rows.append([Cell(worker.name), *(marks.get(t, Cell(None)) for t in problem.task_names)])
    legend = [(Cell("•"), "covers it today"), (planned(1), "to train, with its place in the order")]
    return Table("On the matrix", ["Person", *problem.task_names], rows, grid=True, legend=legend)
