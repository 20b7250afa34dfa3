"""A skill matrix: which of its layouts a table has."""

from collections.abc import Collection

from app.sheets.cells import words
from app.sheets.cells.dates import written
from app.sheets.cells.grid import Cell, text_of
from app.sheets.cells.marks import is_mark
from app.sheets.cells.names import listed
from app.sheets.cells.numbers import any_number
from app.sheets.layout import NoTable, quoted, some
from app.sheets.matrix.long import read_long
from app.sheets.matrix.wide import read_wide
from app.sheets.people.naming import holds_names, no_names, person_column, unheaded_names
from app.sheets.records import Matrix, Person
from app.sheets.tables.body import drop_furniture, repeats
from app.sheets.tables.evidence import SURE, choose
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.values import is_prose, is_text, repeated_rows
from app.sheets.tables.wide import corner_says, first_text_column, task_likeness

_ABOUT_TASKS = (
    "level",
    "maybe_level",
    "series",
    "section",
    "primary",
    "describing",
    "date",
    "target",
)


def read_matrix(table: Table, known_tasks: Collection[str]) -> Matrix:
    drop_furniture(table)
    person = person_column(table)
    if person and table.exact:
        return read_wide(table, person, known_tasks)
    if not person:
        _refuse_rubric(table)
    task = _task_column(table, person)
    if task and not person and not _has_mark_columns(table):
        person = unheaded_names(table, beside=task) or table.assign("person", headed("id"))
    if not (task and person):
        person, task = _unheaded_pairs(table, known_tasks) or (person, task)
    if person and task:
        _refuse_other_tables(person)
        matrix = read_long(table, person, known_tasks)
    else:
        side = person or task or _side_column(table)
        if side is None:
            raise no_names()
        matrix = read_wide(table, side, known_tasks)
    if not table.exact and 2 * sum(map(_is_level, matrix.workers)) > len(matrix.workers) > 1:
        raise _rubric()
    unskilled = [quoted(person.name) for person in matrix.workers if not person.levels]
    if unskilled and len(unskilled) == len(matrix.workers):
        table.layout.note("Nobody has a skill. Colours and pictures in cells are not read.")
    elif unskilled:
        table.layout.note(f"Read as people without a skill: {some(unskilled)}.")
    _note_needs(table)
    return matrix


def _note_needs(table: Table) -> None:
    """A row such as `Min per shift` is no person, but its figures have a place."""
    for row in table.skipped_rows:
        labels = [cell for cell in row[:5] if words.has_word(cell, "people_needed")]
        if labels and sum(any_number(cell) is not None for cell in row) > 1:
            table.layout.note(
                f"The figures of {quoted(text_of(labels[0]))} are not imported. Enter people per "
                "shift on Cover, under “Someone on each task at the same time”, or a number of "
                "trained people as the holders that a task needs."
            )
            return


def _refuse_rubric(table: Table) -> None:
    """A rubric has skills and levels as a matrix has, and sentences where the marks would be."""
    prose = [column for column in table.free if table.share(column, is_prose) > 0.5]
    marked = [column for column in table.free if table.share(column, is_mark) > 0.5]
    if prose and len(marked) < 2 and not any(column.chosen for column in table.columns):
        named = task_likeness([column.heading for column in marked], ()) < 0
        if not (named or any(holds_names(table, column) for column in table.free)):
            raise _rubric()


def _is_level(person: Person) -> bool:
    return len(person.name) > 3 and is_mark(person.name)


def _rubric() -> NoTable:
    return NoTable(
        "The sheet describes skills, but has no names of people. Add a column “Name” or a column "
        "for each person, or choose the columns.",
        option="columns",
    )


def _refuse_other_tables(people: Column) -> None:
    """Demand history and product routings have the same shape as a list of skills."""
    for group in ("date", "product"):
        if not people.chosen and is_any_of(group)(people):
            raise NoTable(
                f"{people.label} seems to hold {group}s, not people. If this is a skill matrix, "
                "choose the columns.",
                option="columns",
            )


def _side_column(table: Table) -> Column | None:
    if sum(holds_names(table, column) for column in table.free[:30]) > 1:
        return unheaded_names(table)
    texts = first_text_column(table)
    return table.assign("person", lambda column: column is texts, headed("id"))


def _has_mark_columns(table: Table) -> bool:
    """Whether tasks stand across the top: several columns of marks, under headings of their own."""
    described = ("level", "maybe_level", "target", "about_person", "id", "productivity")
    marked = [
        column
        for column in table.free
        if table.share(column, is_mark) > 0.5
        and not any(words.made_of(column.heading, group, "level", "task") for group in described)
    ]
    return len(marked) > 1 or bool(table.having("values"))


def _task_column(table: Table, person: Column | None) -> Column | None:
    """The column whose cells name tasks. Beside columns of marks it only says where someone is."""
    if table.having("task"):
        return table.having("task")[0]
    headed_so = [column for column in table.free if _names_tasks(table, column, person)]
    if person and len(headed_so) > 1 and all(map(_is_further_skill, headed_so[1:])):
        for column in headed_so:
            column.role = "task"
        return headed_so[0]
    # A name serves better than a code.
    sure = sorted(
        headed_so, key=lambda c: words.has_word(c.heading, "id") - table.share(c, is_text)
    )
    maybe = [c for c in table.free if is_any_of("maybe_task")(c) and table.share(c, is_text) > 0.5]
    if person is None:
        candidates = sure[:1] + [column for column in maybe if column.index == 0]
    else:
        is_long, is_wide = repeats(table, person), _has_mark_columns(table)
        candidates = [c for c in sure[:1] if is_long or not is_wide or _has_lists(table, c)]
        # `Department` more often describes a person than `Qualification` does.
        likely = [column for column in maybe if not is_any_of("about_person")(column)]
        if is_long and not is_wide:
            candidates += likely + [column for column in maybe if repeats(table, column)]
        elif not any(table.share(column, is_mark) > 0.5 for column in table.free):
            candidates += likely
        if not candidates and 3 * repeated_rows(table, [person]) >= len(table.rows) > 1:
            return _column_of_rows(table, person)
    return table.assign("task", candidates[:1].__contains__)


def _column_of_rows(table: Table, person: Column) -> Column | None:
    """Where people have several rows each, the tasks are what tells those rows apart."""
    weights = {
        column: SURE + 2 * words.mentions(column.heading, "task", "tasks", "maybe_task")
        for column in table.free
        if table.share(column, lambda cell: is_text(cell) and not written(cell)) > 0.6
        and not is_any_of("note", "about_person")(column)
        and not holds_names(table, column)
        and not repeated_rows(table, [person, column])
    }
    return choose(table, "task", weights, "the tasks")


def _names_tasks(table: Table, column: Column, person: Column | None) -> bool:
    if _is_further_skill(column):
        # `Task 1` may as well be a task, above marks of an unknown scale.
        return table.share(column, _is_wordy) > 0.5
    if not corner_says(column.heading, ("task", "tasks")):
        compound = words.mentions(column.heading, "task", "tasks") and not words.has_word(
            column.heading, *_ABOUT_TASKS
        )
        alone = not any(corner_says(c.heading, ("task", "tasks")) for c in table.columns)
        return compound and alone and table.share(column, _is_wordy) > 0.8
    may_be_numbers = person is None or repeats(table, person)
    return table.share(column, lambda c: not is_mark(c) if may_be_numbers else is_text(c)) > 0.5


def _is_wordy(cell: Cell) -> bool:
    return is_text(cell) and not written(cell) and len(text_of(cell).strip("0123456789% ")) > 2


def _is_further_skill(column: Column) -> bool:
    """Headed `Skill 2` or `Other skills`."""
    bare = column.heading.rstrip("0123456789 #")
    further = bare != column.heading or words.has_word(bare, "other_skills")
    return further and any(words.made_of(bare, g, "other_skills") for g in ("task", "tasks"))


def _has_lists(table: Table, column: Column) -> bool:
    return any(len(listed(cell)) > 1 for cell in table.sample(column))


def _unheaded_pairs(table: Table, known_tasks: Collection[str]) -> tuple[Column, Column] | None:
    """Under unknown headings: two text columns that both repeat, and at most one of levels."""
    filled = [c for c in table.columns if c.role != "ignore" and table.sample(c)]
    texts = [c for c in filled if table.share(c, is_text) > 0.9 and c.role != "first_name"]
    others = [c for c in filled if table.share(c, lambda v: is_mark(v) or any_number(v)) > 0.5]
    if len(texts) != 2 or len(others) > 1 or not all(repeats(table, column) for column in texts):
        return None
    first, second = texts
    if first.role == "task" or second.role == "person":
        first, second = second, first
    elif not (first.role or second.role):
        a, b = (task_likeness(set(map(text_of, table.sample(c))), known_tasks) for c in texts)
        if abs(a - b) < 0.4:
            raise NoTable(
                f"Which of {first.label} and {second.label} holds the people, and which the tasks? "
                "Choose the columns.",
                option="columns",
            )
        first, second = texts if a < b else reversed(texts)
    first.role, second.role = "person", "task"
    return first, second
