"""A skill matrix as a grid of marks, with the people in rows or in columns."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import takewhile

from app import limits
from app.problems.matrix_layout import CREW_HEADING
from app.sheets.cells import words
from app.sheets.cells.grid import Cell, place, text_of
from app.sheets.cells.marks import (
    ANY_DATE,
    is_mark,
    is_tick,
    legend_in,
    mark_of,
    numbered_level,
    read_marks,
)
from app.sheets.cells.names import Names, is_error, same_name, unguarded
from app.sheets.cells.numbers import any_number
from app.sheets.layout import Answer, NoTable, quoted, some
from app.sheets.matrix.extras import drop_extras
from app.sheets.matrix.skill_details import DetailCell, fill_skill_details
from app.sheets.people.crews import crews_by_column
from app.sheets.people.details import PERSON_WORDS, Details, assign_details
from app.sheets.people.naming import person_name
from app.sheets.records import Matrix, Person
from app.sheets.tables.body import is_tally
from app.sheets.tables.named_rows import keep_named_rows
from app.sheets.tables.table import Column, Table
from app.sheets.tables.values import is_running_number, is_text
from app.sheets.tables.wide import (
    ignore_sums,
    orientation_of,
    refuse_unheaded,
    task_likeness,
    value_names,
)

_SUFFIXED = re.compile(r"(.+) \(([^()]+)\)|(.+?)[ :_-]+(\w+|(?:expiry|valid|gültig) \w+)", re.I)


def read_wide(table: Table, side: Column, known_tasks: Collection[str]) -> Matrix:
    keep_named_rows(table, side)
    details = _assign_exported(table) if table.exact else _assign_guessed(table, side)
    if not table.having("values") and not table.exact:
        raise NoTable(
            "No tasks were found: no column holds levels, ticks or a list of skills. Choose the "
            "header row or the columns.",
            option="columns",
        )
    people_words = ("person", "people", "first_name", "last_name")
    groups = people_words if side.role == "task" else (*people_words, "name", "id")
    way = table.layout.orientation = orientation_of(table, side, "person", groups, known_tasks)
    side.role = "person" if way == "rows" else "task"
    crews = crews_by_column(table, side) if way == "columns" else {}
    if not table.exact:
        drop_extras(table, side, known_tasks)
        refuse_unheaded(table, side)

    people = Names("people", limits.WORKERS, exact=table.exact)
    tasks = Names("tasks", limits.TASKS, exact=table.exact)
    down, across = (people, tasks) if way == "rows" else (tasks, people)
    columns = {
        column: across.add_once(name, table.heading_place(column))
        for column, name in value_names(table, "level").items()
    }
    rows = {
        row: down.add_once(person_name(table, row, side), place(row, side.index))
        for row in table.rows
    }
    levels = _levels(table, list(columns))
    if way == "columns":
        _doubt_grades(table, list(columns), levels)
    persons = {name: Person(name) for name in people.all}
    for column in crews.keys() & columns.keys():
        persons[columns[column]].crew = crews[column]
    for row, row_name in rows.items():
        for column, column_name in columns.items():
            name, task = (row_name, column_name) if way == "rows" else (column_name, row_name)
            if level := levels[table.grid.cell(row, column.index)]:
                persons[name].levels[task] = level
            else:
                persons[name].unskilled.append(task)
    if way == "rows":
        reader = Details(table)
        for row, name in rows.items():
            reader.fill(persons[name], row)
        fill_skill_details(
            table,
            (
                DetailCell(persons[name], columns[owner], row, column)
                for column, owner in details.items()
                if owner in columns and column.role in ("productivity", "expires")
                for row, name in rows.items()
            ),
        )
    return Matrix(tasks.all, list(persons.values()))


def _doubt_grades(table: Table, columns: list[Column], levels: dict[Cell, int]) -> None:
    """A rubric asks more of `Junior`, `Mid` and `Senior` in turn, in every skill."""
    lines = [[levels[table.grid.cell(row, c.index)] for c in columns] for row in table.rows]
    rising = all(line == sorted(line) and len(set(line)) > 1 for line in lines)
    settled = table.choices.orientation or any(column.chosen for column in columns)
    if rising and not settled and len(columns) > 2 and len(lines) * len(columns) > 7:
        headings = [column.heading for column in columns]
        if task_likeness(headings, ()) > -0.3:
            raise NoTable(
                f"Are {some(map(quoted, headings))} the names of people? Every level rises from "
                "left to right, as in a table of what each grade should know.",
                answers=[Answer("orientation", "columns", "They are people")],
            )


def _levels(table: Table, columns: list[Column]) -> dict[Cell, int]:
    places: dict[Cell, str] = {}
    for row in table.rows:
        for column in columns:
            if (cell := table.grid.cell(row, column.index)) not in places:
                places[cell] = place(row, column.index)
    beside = (table.grid.rows[row][columns[-1].index + 1 :] for row in table.rows[:20] if columns)
    legend = legend_in([*table.skipped_rows, *beside])
    return read_marks(places, table.choices, table.layout, legend=legend, exact=table.exact)


def _assign_exported(table: Table) -> dict[Column, Column]:
    table.assign("crew", lambda column: column.index == 1 and column.heading == CREW_HEADING)
    for column in takewhile(lambda column: column.heading, table.columns):
        column.role = column.role or "values"
    assign_details(table)
    return _assign_skill_details(table, table.having("values"))


def _assign_guessed(table: Table, side: Column) -> dict[Column, Column]:
    """Give each column its role. Returns the task's column for each column of details."""
    assign_details(table)
    details = _assign_skill_details(table, table.free)
    candidates = [
        column
        for column in takewhile(lambda c: not words.is_word(c.heading, "legend"), table.free)
        if column.heading and not _is_no_task(table, column, side)
    ]
    for column in _holding_marks(table, candidates):
        column.role = "values"
    ignore_sums(table)
    return details


def _assign_skill_details(table: Table, tasks: list[Column]) -> dict[Column, Column]:
    """Columns such as `Cutting (expires)`, or `Expires` below `Cutting`."""
    owners = {same_name(unguarded(column.heading)): column for column in tasks}
    owners |= {same_name(c.group): c for c in tasks if words.is_word(c.heading, "level")}
    details = {}
    for column in table.columns:
        found = _SUFFIXED.fullmatch(unguarded(column.heading)[:300])
        task, facet = filter(None, found.groups()) if found else ("", "")
        if column.group and words.is_word(column.heading, "productivity", "expires", "target"):
            task, facet = column.group, column.heading
        owner = owners.get(same_name(task)) if task else None
        if owner and column.role in (None, "productivity", "expires"):
            if words.is_word(facet, "productivity"):
                column.role = column.role or "productivity"
            elif words.is_word(facet, "expires"):
                column.role = column.role or "expires"
            elif words.is_word(facet, "target"):
                column.role = column.role or "ignore"
            details[column] = owner
    return details


def _is_no_task(table: Table, column: Column, side: Column) -> bool:
    heading = column.heading
    if column.group and words.is_word(heading, "level"):
        return False
    if column.index < side.index and is_running_number(table, column):
        return True
    if table.share(column, is_tick) == 1:
        return words.is_word(heading, "flag")
    return (
        words.is_word(heading, "about_person", "note", "target", "max_skills", "productivity")
        or words.made_of(heading, "about_person", "describing", "hours", "id", *PERSON_WORDS)
        or words.made_of(heading, "id", "describing", *PERSON_WORDS)
        or words.made_of(heading, "level", "task")
        or words.is_word(heading, "name", "tasks")
        or "%" in (heading[0], heading.rstrip(")")[-1:])
        or is_tally(heading)
    )


def _holding_marks(table: Table, candidates: list[Column]) -> Iterator[Column]:
    """The columns of marks. One in doubt is taken, so that its marks are asked about, not lost."""
    marks = {column: set(map(mark_of, set(table.sample(column)))) for column in candidates}
    spread = Counter(mark for found in marks.values() for mark in found)
    sure = [column.index for column in candidates if table.share(column, is_mark) >= 0.5]

    def is_like_marks(cell: Cell) -> bool:
        mark = mark_of(cell)
        if mark == ANY_DATE:
            return not sure
        number = any_number(cell)
        small = len(mark) <= 3 if number is None else number <= 10 or not sure
        return (
            small
            or bool(numbered_level(cell))
            or mark.startswith("#")
            or (spread[mark] > 1 and len(mark) <= 30)
        )

    def describes(column: Column) -> bool:
        """Filled with words of its own, as `FT` and `PT` are."""
        cells = table.sample(column)
        told = words.has_word(column.heading, "about_person", "describing", "remark")
        return (
            (told or column.index < sure[0])
            and (task_likeness([column.heading], ()) <= 0 or words.is_word(column.heading, "task"))
            and 2 * len(cells) > len(table.rows) > 1
            and len("".join(marks[column])) > 1
            and not any(map(numbered_level, cells))
            and all(is_text(c) and not is_error(c) and spread[mark_of(c)] == 1 for c in cells)
        )

    for column in candidates:
        between = bool(sure) and sure[0] < column.index < sure[-1]
        if not marks[column]:
            if between or not words.is_word(column.heading, "contact"):
                yield column
        elif sure and not between and describes(column):
            continue
        elif (
            table.share(column, is_mark) >= 0.25
            or table.share(column, is_like_marks) >= 0.5
            or (
                not sure
                and column is candidates[-1]
                and 2 * len(marks[column]) <= len(table.sample(column))
            )
            or (between and table.share(column, lambda cell: len(text_of(cell)) <= 20) > 0.5)
        ):
            yield column
