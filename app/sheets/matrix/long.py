"""A skill matrix with a row per person and task, or with the skills listed in one cell."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping

from app import limits
from app.sheets.cells import words
from app.sheets.cells.dates import written
from app.sheets.cells.grid import Cell, bad_cell, place, text_of
from app.sheets.cells.marks import ABLE, is_mark, legend_in, numbered_level, read_marks
from app.sheets.cells.names import Names, listed, same_name
from app.sheets.cells.numbers import any_number, is_nothing
from app.sheets.layout import Unreadable, quoted
from app.sheets.matrix.listed_levels import levels_in
from app.sheets.matrix.skill_details import DetailCell, fill_skill_details
from app.sheets.people.details import Details, assign_details
from app.sheets.people.naming import holds_names, person_name, refuse_namesakes
from app.sheets.records import Matrix, Person
from app.sheets.tables.body import carried_down, drop_totals, is_lone, is_remark, repeats
from app.sheets.tables.evidence import DOUBT, SURE, choose
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.values import is_prose, repeated_rows
from app.sheets.tables.wide import refuse_unheaded

_AND = re.compile(r" (?:and|und|et|[&+]) ")


def read_long(table: Table, people: Column, known_tasks: Collection[str]) -> Matrix:
    grid, task_columns = table.grid, table.having("task")
    drop_totals(table, people, *task_columns)
    table.skip_if(
        lambda row: is_lone(table, row) and is_remark(text_of(grid.rows[row][-1])), "as a remark"
    )
    has_lists = _has_lists(table, people)
    refuse_namesakes(table, people)
    paired = _paired_levels(table)
    level_column = None if paired else _level_column(table, people, has_lists)
    if has_lists and not level_column:
        _assign_lists_by_level(table)
    for status in filter(headed("status", "task"), table.free):
        lapsed = table.rows_where(status, lambda cell: words.is_word(cell, "not_held"))
        table.skip(lapsed, "as skills not held")
    table.assign("productivity", is_any_of("productivity"))
    table.assign("expires", headed("expires", "date"))
    assign_details(table)
    for column in table.having("primary"):
        if not column.chosen and table.share(column, is_mark) > 0.5:
            column.role = "ignore"
    refuse_unheaded(table, people)

    names, tasks = Names("people", limits.WORKERS), Names("tasks", limits.TASKS)
    persons: dict[str, Person] = {}
    details, skill_details = Details(table), []
    entries: list[tuple[Person, str, Cell | None, str]] = []
    split = _list_reader(table) if has_lists else lambda cell: [text_of(cell)]
    cells = (
        () if level_column else {c for column in table.having("task") for c in table.values(column)}
    )
    own_levels = levels_in(table, map(split, cells), known_tasks)
    levels = paired or dict.fromkeys(table.having("task"), level_column)
    for row, name in _people(table, people):
        name = names.add(name)
        person = persons.setdefault(name, Person(name))
        details.fill(person, row)
        for task, mark, where in _skills(table, row, levels, split, own_levels):
            entries.append((person, tasks.add(task), mark, where))
            for column in table.having("productivity") + table.having("expires"):
                skill_details.append(DetailCell(person, tasks.add(task), row, column))
        if person.primary and not (level_column or paired):
            entries.append((person, tasks.add(person.primary), None, ""))

    _set_levels(table, entries)
    fill_skill_details(table, skill_details)
    return Matrix(tasks.all, list(persons.values()))


def _has_lists(table: Table, people: Column) -> bool:
    """A comma parts skills, unless the table has a row per skill: then it is part of a name."""
    plural = any(words.has_word(column.heading, "tasks") for column in table.having("task"))
    has_level = table.having("level") or any(map(headed("level", "task"), table.free))
    return plural or not (repeats(table, people) or has_level)


def _assign_lists_by_level(table: Table) -> None:
    """Columns such as `Learning` and `Can teach`, which list some of the same tasks."""

    def entries(column: Column) -> set[str]:
        return {same_name(entry) for cell in table.sample(column) for entry in listed(cell)}

    tasks = entries(table.having("task")[0])
    for column in table.free:
        if is_mark(column.heading) and not tasks.isdisjoint(entries(column)):
            tasks |= entries(column)
            column.role = "task"


def _list_reader(table: Table) -> Callable[[Cell], list[str]]:
    """`Cut/Sew` is two skills if one of them also stands alone, `Cut & Sew` if both do."""
    cells = {cell for column in table.having("task") for cell in table.values(column)}
    alone = {same_name(entry) for cell in cells for entry in listed(cell)}

    def parts(entry: str) -> list[str]:
        if alone.issuperset(map(same_name, joined := _AND.split(entry))) and len(joined) > 1:
            return joined
        pieces = [piece.strip() for piece in entry.split("/")]
        return pieces if all(pieces) and not alone.isdisjoint(map(same_name, pieces)) else [entry]

    return lambda cell: [part for entry in listed(cell) for part in parts(entry)]


def _paired_levels(table: Table) -> dict[Column, Column | None]:
    """`Skill 1, Level 1, Skill 2, Level 2`: each column of tasks with the marks next to it."""
    tasks = table.having("task")
    beside = [c for task in tasks for c in table.columns[task.index + 1 : task.index + 2]]
    rated = [
        c
        for c in beside
        if c.role in (None, "level")
        and (words.has_word(c.heading, "level") or table.share(c, is_mark) > 0.5)
    ]
    if not 1 < len(tasks) == len(rated):
        return {}
    for column in rated:
        column.role = "level"
    return dict(zip(tasks, rated, strict=True))


def _level_column(table: Table, people: Column, has_lists: bool) -> Column | None:
    def is_rating(column: Column) -> bool:
        return table.share(column, lambda cell: is_mark(cell) or any_number(cell) is not None) > 0.5

    def varies_by_task(column: Column) -> bool:
        """Unlike a `Status` or `Grade` that describes the person."""
        sources = [source for _, source in carried_down(table, people)]
        pairs = zip(table.values(people, sources), table.values(column), strict=True)
        said = {(name, cell) for name, cell in pairs if cell != ""}
        return len(said) > len(dict(said))

    level = table.assign("level", headed("level", "task"), headed("level", "maybe_level", "task"))
    lists = any(len(listed(c)) > 1 for column in table.having("task") for c in table.sample(column))
    if level or len(table.having("task")) > 1 or (has_lists and lists):
        return level
    maybe = list(filter(is_any_of("maybe_level"), table.free))
    level = table.assign(
        "level", lambda c: c in maybe and is_rating(c), lambda c: c in maybe and varies_by_task(c)
    )
    described = is_any_of("about_person", "id", "hours", "productivity", "primary")

    def weight(column: Column) -> float:
        if described(column) or words.has_word(column.heading, "target"):
            return 0
        said = words.mentions(column.heading, "level")
        if table.share(column, is_mark) > 0.5 or table.share(column, numbered_level) > 0.5:
            is_other = words.has_word(column.heading, "about_task") and not said
            return DOUBT if is_other else SURE + varies_by_task(column) + said
        return DOUBT * (_is_verdict(table, column) and varies_by_task(column))

    weights = {} if level else {column: weight(column) for column in table.free}
    otherwise = None if max(weights.values(), default=0) >= SURE else "No column holds a level"
    if not level and (level := choose(table, "level", weights, "the level", otherwise=otherwise)):
        table.layout.note(f"{level.label} was read as the level.")
    return level


def _is_verdict(table: Table, column: Column) -> bool:
    """A few words, as `Passed` and `Failed`, that differ between people with the same task."""
    cells, task = table.counts(column), table.having("task")[0]
    return (
        1 < len(cells) <= min(6, cells.total() / 2)
        and not any(written(c) or is_prose(c) or any_number(c) is not None for c in cells)
        and not (words.has_word(column.heading, "leader", "note") or holds_names(table, column))
        and repeated_rows(table, [task]) > repeated_rows(table, [task, column])
    )


def _people(table: Table, people: Column) -> Iterator[tuple[int, str]]:
    """The people of each row. A row per task may list them: `Cutting | Ann, Ben`."""
    task = table.having("task")[0]
    lists = words.has_word(people.heading, "people") and not repeats(table, task)
    for row, source in carried_down(table, people):
        if lists and task.index < people.index:
            for name in listed(table.grid.cell(row, people.index)):
                yield row, table.as_name(name, row, people)
        else:
            yield row, person_name(table, source, people)


def _skills(
    table: Table,
    row: int,
    level_columns: Mapping[Column, Column | None],
    split: Callable[[Cell], list[str]],
    own_levels: Mapping[str, tuple[str, str]],
) -> Iterator[tuple[str, Cell | None, str]]:
    """Each task of the row with its mark, if it has one, and the place of that mark."""
    for column, levels in level_columns.items():
        mark = told = table.grid.cell(row, levels.index) if levels else None
        # Beside other lists `Training` is a level. Alone, it heads the courses that were taken.
        is_alone = len(level_columns) == 1 and words.is_word(column.heading, "maybe_task")
        if not (levels or is_alone) and is_mark(column.heading):
            told = column.heading
        cell = table.grid.cell(row, column.index)
        if is_nothing(cell):
            if mark and not is_nothing(mark) and mark != "0" and len(table.having("task")) == 1:
                raise bad_cell(row, column.index, "there is a level but no task.")
            continue
        where = place(row, (levels or column).index)
        for entry in split(cell):
            if words.made_of(entry, "all", "tasks"):
                raise bad_cell(row, column.index, f"{quoted(entry)} is no task. Name each task.")
            task, own = own_levels.get(entry, (entry, told))
            yield table.as_name(task, row, column), own, where


def _set_levels(table: Table, entries: list[tuple[Person, str, Cell | None, str]]) -> None:
    places: dict[Cell, str] = {}
    for _, _, mark, where in entries:
        if mark is not None:
            places.setdefault(mark, where)
    levels = read_marks(places, table.choices, table.layout, legend=legend_in(table.skipped_rows))
    if any(mark is None for _, _, mark, _ in entries):
        table.layout.note(f"A skill listed without a level was read as level {ABLE}.")
    if "" in places:
        table.layout.note(f"An empty level, as in cell {places['']}, was read as 0.")
    seen: dict[tuple[str, str], tuple[int, str]] = {}
    for person, task, mark, where in entries:
        level = ABLE if mark is None else levels[mark]
        earlier, there = seen.setdefault((person.name, same_name(task)), (level, where))
        if earlier != level and where:
            raise Unreadable(
                f"{quoted(person.name)} has two levels for {quoted(task)}: {earlier} in cell "
                f"{there} and {level} in cell {where}. Remove one."
            )
        if mark is None and task not in person.levels:
            person.unrated.append(task)
        if earlier:
            person.levels[task] = earlier
        else:
            person.unskilled.append(task)
