"""The skill-matrix report: the grid for the wall, then what a manager should act on."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from app.problems.matrix_layout import (
    EXPIRY_HEADING,
    MATRIX_CORNER,
    PRIMARY_HEADING,
    PRODUCTIVITY_HEADING,
)
from app.reports.model import Cell, Level, Report, Row, Table, Value

_EXPIRED, _EXPIRING, _PLANNED = "×", "!", "+"
_MOST_TEACHERS = 12  # named per task, so that a row fits a page; the grid shows them all


@dataclass(frozen=True)
class PersonSkills:
    """Each mapping is by task name, and holds only what is set."""

    name: str
    levels: Mapping[str, int]
    primary: str | None = None
    productivities: Mapping[str, float] = field(default_factory=dict)
    expiry_dates: Mapping[str, dt.date] = field(default_factory=dict)


@dataclass(frozen=True)
class TaskHolders:
    name: str
    needed: int | None
    """None while the team has not said how busy its tasks can get."""
    holders: Sequence[str]
    teachers: Sequence[str]

    @property
    def missing(self) -> int | None:
        return None if self.needed is None else max(self.needed - len(self.holders), 0)


@dataclass(frozen=True)
class Expiry:
    person: str
    task: str
    date: dt.date
    has_passed: bool


@dataclass(frozen=True)
class SkillMatrix:
    team: str
    date: dt.date
    people: Sequence[PersonSkills]
    level_names: Sequence[str]
    cover_level: int
    tasks: Sequence[TaskHolders]
    expiries: Sequence[Expiry]
    """Those that have passed or are near."""
    trainings: Sequence[tuple[str, str]]
    """Planned, as person and task."""
    verdict: str


def matrix_report(matrix: SkillMatrix) -> Report:
    singles = [(task.name, task.holders[0]) for task in matrix.tasks if len(task.holders) == 1]
    expiries = [
        (entry.person, entry.task, entry.date, "Expired" if entry.has_passed else "Expires soon")
        for entry in sorted(matrix.expiries, key=lambda entry: entry.date)
    ]
    tables = [
        _grid(matrix),
        _cover(matrix),
        Table(
            "Single points of failure",
            ["Task", "Only holder"],
            singles,
            if_empty="No task rests on one person alone.",
        ),
        Table(
            "Expiring skills",
            ["Person", "Task", "Expiry date", "State"],
            expiries,
            if_empty="No skill has expired or is about to.",
        ),
        Table(
            "Planned trainings",
            ["Person", "Task"],
            matrix.trainings,
            if_empty="No training is planned.",
        ),
    ]
    return Report("Skill matrix", matrix.team, matrix.date, _lead(matrix), tables, whole_csv=True)


def _lead(matrix: SkillMatrix) -> str:
    short = sum(bool(task.missing) for task in matrix.tasks)
    single = sum(len(task.holders) == 1 for task in matrix.tasks)
    need = f"Tasks with too few holders: {short} of {len(matrix.tasks)}."
    if all(task.needed is None for task in matrix.tasks):
        need = "To see how many holders each task needs, say on the Cover page how busy it can get."
    return f"{matrix.verdict} Single points of failure: {single}. {need}"


def _grid(matrix: SkillMatrix) -> Table:
    marks = dict.fromkeys(matrix.trainings, _PLANNED)
    for entry in matrix.expiries:
        place = entry.person, entry.task
        marks[place] = marks.get(place, "") + (_EXPIRED if entry.has_passed else _EXPIRING)
    only_holders = {(task.holders[0], task.name) for task in matrix.tasks if len(task.holders) == 1}

    def cell(person: PersonSkills, task: str) -> Cell:
        place = person.name, task
        level = Level(person.levels.get(task, 0))
        return Cell(level, marks.get(place, ""), shaded=place in only_holders)

    names = [task.name for task in matrix.tasks]
    details = _details(matrix)
    holders = [Cell(len(task.holders), shaded=bool(task.missing)) for task in matrix.tasks]
    return Table(
        "Skill matrix",
        [MATRIX_CORNER, *names, *details],
        [
            [person.name, *(cell(person, task) for task in names), *detail]
            for person, *detail in zip(matrix.people, *details.values(), strict=True)
        ],
        printed_columns=1 + len(names),
        totals=[["Holders", *holders], ["Needed", *(task.needed for task in matrix.tasks)]],
        grid=True,
        legend=[
            *((Level(level), name) for level, name in enumerate(matrix.level_names)),
            (Cell("Grey", shaded=True), "the only holder, or too few holders"),
            (Cell(_PLANNED, strong=True), "training planned"),
            (Cell(_EXPIRING, strong=True), "expires soon"),
            (Cell(_EXPIRED, strong=True), "expired"),
        ],
        notes=[f"A holder has level {matrix.cover_level} or above, and the skill has not expired."],
        if_empty="This team has no people yet.",
    )


def _details(matrix: SkillMatrix) -> dict[str, list[Value]]:
    """The columns that carry the rest of the matrix to an import, after an empty one."""
    people = matrix.people
    columns: dict[str, list[Value]] = {PRIMARY_HEADING: [person.primary for person in people]}
    for task in (task.name for task in matrix.tasks):
        columns[PRODUCTIVITY_HEADING.format(task=task)] = [
            person.productivities.get(task) for person in people
        ]
        columns[EXPIRY_HEADING.format(task=task)] = [
            person.expiry_dates.get(task) for person in people
        ]
    return {
        "": [None] * len(people),
        **{
            title: values
            for title, values in columns.items()
            if title == PRIMARY_HEADING or any(value is not None for value in values)
        },
    }


def _cover(matrix: SkillMatrix) -> Table:
    def row(task: TaskHolders) -> Row:
        missing = Cell(task.missing, strong=bool(task.missing), shaded=bool(task.missing))
        teachers = "; ".join(task.teachers[:_MOST_TEACHERS]) or "Nobody"
        if len(task.teachers) > _MOST_TEACHERS:
            teachers += f"; and {len(task.teachers) - _MOST_TEACHERS} more"
        return [task.name, len(task.holders), task.needed, missing, teachers]

    return Table(
        "Holders per task",
        ["Task", "Holders", "Needed", "Missing", "Who can teach"],
        [row(task) for task in matrix.tasks],
        if_empty="This team has no tasks yet.",
    )
