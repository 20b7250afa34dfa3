"""The skill-matrix report: the grid for the wall, then what a manager should act on."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from app.problems.matrix_layout import (
    CREW_HEADING,
    EXPIRY_HEADING,
    MATRIX_CORNER,
    PRIMARY_HEADING,
    PRODUCTIVITY_HEADING,
)
from app.reports.model import Cell, Level, Report, Row, Table, Value, shown
from app.reports.training_record import OpenTraining, SignOff, open_table, sign_off_table

_EXPIRED, _EXPIRING, _PLANNED, _SIGNED = "×", "!", "+", "*"
_MOST_TEACHERS = 12  # named per task, so that a row fits a page; the grid shows them all


@dataclass(frozen=True)
class PersonSkills:
    """Each mapping is by task name, and holds only what is set."""

    name: str
    levels: Mapping[str, int]
    primary: str | None = None
    productivities: Mapping[str, float] = field(default_factory=dict)
    expiry_dates: Mapping[str, dt.date] = field(default_factory=dict)
    crew: str | None = None


@dataclass(frozen=True)
class TaskHolders:
    name: str
    needed: int | None
    """None while the team has not said how busy its tasks can get."""
    holders: Sequence[str]
    teachers: Sequence[str]
    crew: str | None = None
    """In a team with crews, the one within which all this is counted."""
    stands_alone: bool = True
    """False for the people who have no crew yet, of whom nothing is asked."""

    @property
    def is_single(self) -> bool:
        return self.stands_alone and len(self.holders) == 1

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
    trainings: Sequence[OpenTraining]
    verdict: str
    printed_on: dt.date
    evidence: Sequence[SignOff] | None = None
    gaps: Sequence[str] = ()
    """Sentences on what a past matrix lacks."""

    @property
    def is_past(self) -> bool:
        return self.date < self.printed_on

    @cached_property
    def crews(self) -> list[str]:
        return list(dict.fromkeys(task.crew for task in self.tasks if task.crew))

    def crew_column(self, text: str | None) -> list[str]:
        """Its heading or one of its cells. A team without crews has no such column."""
        return [text or ""] if self.crews else []


def matrix_report(matrix: SkillMatrix) -> Report:
    singles = [
        [*matrix.crew_column(task.crew), task.name, task.holders[0]]
        for task in matrix.tasks
        if task.is_single
    ]
    expiries = [
        (entry.person, entry.task, entry.date, "Expired" if entry.has_passed else "Expires soon")
        for entry in sorted(matrix.expiries, key=lambda entry: entry.date)
    ]
    tables = [
        _grid(matrix),
        _cover(matrix),
        Table(
            "Single points of failure",
            [*matrix.crew_column("Crew"), "Task", "Only holder"],
            singles,
            if_empty="No task rests on one person alone.",
        ),
        Table(
            "Expiring skills",
            ["Person", "Task", "Expiry date", "State"],
            expiries,
            if_empty="No skill has expired or is about to.",
        ),
    ]
    if not matrix.is_past:
        tables.append(open_table(matrix.trainings))
    if matrix.evidence is not None:
        note = "“No sign-off”: the level was typed or imported into the matrix."
        tables.append(sign_off_table("Sign-offs", matrix.evidence, [note]))
    return Report("Skill matrix", matrix.team, matrix.date, _lead(matrix), tables, whole_csv=True)


def _lead(matrix: SkillMatrix) -> str:
    day, each = shown(matrix.date), ", crew by crew" * (len(matrix.crews) > 1)
    singles = f"Single points of failure: {sum(task.is_single for task in matrix.tasks)}."
    if matrix.is_past:
        when = f"As it was recorded at the end of {day}; printed on {shown(matrix.printed_on)}."
        return " ".join([when, singles, *matrix.gaps])
    short = {task.name for task in matrix.tasks if task.missing}
    need = f"Tasks with too few holders: {len(short)} of {len({t.name for t in matrix.tasks})}."
    if all(task.needed is None for task in matrix.tasks):
        need = "To see how many holders each task needs, say on the Cover page how busy it can get."
    return f"As of {day}{each}. {singles} {need} {matrix.verdict}"


def _grid(matrix: SkillMatrix) -> Table:
    marks: dict[tuple[str, str], str] = defaultdict(str)
    for signed in matrix.evidence or ():
        marks[signed.person, signed.task] += _SIGNED * bool(signed.signed_on)
    for training in matrix.trainings:
        marks[training.person, training.task] += _PLANNED
    for entry in matrix.expiries:
        marks[entry.person, entry.task] += _EXPIRED if entry.has_passed else _EXPIRING
    only_holders = {(task.holders[0], task.name) for task in matrix.tasks if task.is_single}

    def cell(person: PersonSkills, task: str) -> Cell:
        place = person.name, task
        level = Level(person.levels.get(task, 0))
        return Cell(level, marks.get(place, ""), shaded=place in only_holders)

    names = list(dict.fromkeys(task.name for task in matrix.tasks))
    heads, details = [MATRIX_CORNER, *matrix.crew_column(CREW_HEADING)], _details(matrix, names)
    within = " in the crew" * bool(matrix.crews)
    return Table(
        "Skill matrix",
        [*heads, *names, *details],
        [
            [
                person.name,
                *matrix.crew_column(person.crew),
                *(cell(person, t) for t in names),
                *detail,
            ]
            for person, *detail in zip(matrix.people, *details.values(), strict=True)
        ],
        row_headers=len(heads),
        printed_columns=len(heads) + len(names),
        totals=list(_totals(matrix)),
        grid=True,
        legend=[
            *((Level(level), name) for level, name in enumerate(matrix.level_names)),
            (Cell("Grey", shaded=True), f"the only holder{within}, or too few holders"),
            *[(Cell(_SIGNED, strong=True), "signed off")] * (matrix.evidence is not None),
            *[(Cell(_PLANNED, strong=True), "training planned")] * (not matrix.is_past),
            (Cell(_EXPIRING, strong=True), "expires soon"),
            (Cell(_EXPIRED, strong=True), "expired"),
        ],
        notes=[f"A holder has level {matrix.cover_level} or above, and the skill has not expired."],
        if_empty="This team has no people yet.",
    )


def _totals(matrix: SkillMatrix) -> Iterator[Row]:
    for crew, group in groupby(matrix.tasks, key=lambda task: task.crew):
        tasks = list(group)
        holders = (Cell(len(task.holders), shaded=bool(task.missing)) for task in tasks)
        yield ["Holders", *matrix.crew_column(crew), *holders]
        if not matrix.is_past:
            yield ["Needed", *matrix.crew_column(crew), *(task.needed for task in tasks)]


def _details(matrix: SkillMatrix, tasks: list[str]) -> dict[str, list[Value]]:
    """The columns that carry the rest of the matrix to an import, after an empty one."""
    people = matrix.people
    columns: dict[str, list[Value]] = {PRIMARY_HEADING: [person.primary for person in people]}
    for task in tasks:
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
    taught = {task.name for task in matrix.tasks if task.teachers}

    def nobody(task: TaskHolders) -> str:
        return "Nobody at level 4" + " in this crew; another crew has one" * (task.name in taught)

    def row(task: TaskHolders) -> Row:
        missing = Cell(task.missing, strong=bool(task.missing), shaded=bool(task.missing))
        teachers = "; ".join(task.teachers[:_MOST_TEACHERS]) or nobody(task)
        if len(task.teachers) > _MOST_TEACHERS:
            teachers += f"; and {len(task.teachers) - _MOST_TEACHERS} more"
        need = [] if matrix.is_past else [task.needed, missing]
        return [*matrix.crew_column(task.crew), task.name, len(task.holders), *need, teachers]

    heads, need = (
        [*matrix.crew_column("Crew"), "Task"],
        [] if matrix.is_past else ["Needed", "Missing"],
    )
    return Table(
        "Holders per task",
        [*heads, "Holders", *need, "Who can teach"],
        [row(task) for task in matrix.tasks],
        row_headers=len(heads),
        if_empty="This team has no tasks yet.",
    )
