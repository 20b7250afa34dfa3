"""The column that names the task of each row of demand."""

import re
from collections.abc import Collection

from app import limits
from app.sheets.cells import words
from app.sheets.cells.dates import named_zone, time_of_day, written
from app.sheets.cells.grid import Cell, text_of
from app.sheets.cells.names import same_name
from app.sheets.demand.figures import heading_weight, is_amount, is_calendar, is_code, is_figure
from app.sheets.demand.moments import has_odd_times, moment_columns
from app.sheets.demand.timings import is_outcome
from app.sheets.tables.durations import is_duration
from app.sheets.tables.evidence import DOUBT, SURE, choose, strongest
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.values import holds_counts, is_percent, is_prose, repeated_rows
from app.sheets.tables.wide import task_likeness

_KINDS = ("maybe_task", "series", "product")
_HEADED = 3.0


def assign_task(table: Table, known_tasks: Collection[str], *, placed: bool) -> None:
    """`placed`: the amounts have a column for each date or hour."""
    known = set(map(same_name, known_tasks))
    moments = moment_columns(table)
    repeats = repeated_rows(table, moments)
    numeric = [c for c in table.free if table.share(c, is_amount) > 0.5]
    amounts = [c for c in numeric if heading_weight(c.heading)] + table.having("amount")
    has_amount = placed or bool(amounts)

    def of_text(column: Column) -> float:
        names = [text_of(cell) for cell in table.counts(column)]
        if table.share(column, lambda cell: same_name(text_of(cell)) in known) > 0.5:
            return 2 * _HEADED + _heading_weight(column.heading)
        if len(names) > limits.TASKS and not headed("task")(column):
            return DOUBT * bool(_heading_weight(column.heading))
        if all(re.fullmatch(r"#\d{3,}", name) for name in names):
            return 0
        if said := _heading_weight(column.heading):
            return said + (len(names) > 1) / 2
        if _is_aside(table, column):
            return 0
        if repeats > repeated_rows(table, [*moments, column]) or (placed and not moments):
            if task_likeness(names, ()) < -0.6:
                return DOUBT
            return SURE + len(names) / len(table.rows) / 2 if len(names) <= limits.TASKS else 0
        if is_any_of("about_day")(column):
            return 0
        if numeric and 1 < len(names) <= len(table.rows) / 2 and has_odd_times(table):
            return DOUBT
        if numeric and not has_amount:  # one queue's figures, or one site's tasks
            return DOUBT * (
                len(names) == 1 < len(numeric) and words.key(column.heading) not in words.KNOWN
            )
        return SURE if len(names) == 1 or not numeric else DOUBT

    def of_numbers(column: Column) -> float:
        """Wards and queues may go by numbers. Those come back day after day."""
        if column in amounts or len(numeric) < 2 - placed or not holds_counts(table, column):
            return 0
        if has_amount and headed("task", "id")(column):
            return _HEADED - 0.5
        is_key = repeats and not repeated_rows(table, [*moments, column])
        few = 1 < len(table.counts(column)) <= len(table.sample(column)) / 2
        if not (repeats and few) or is_figure(column.heading):
            return 0
        if any(headed(group, "id")(column) for group in (*_KINDS, "about_day")):
            return SURE
        return DOUBT * bool(is_key) * (not _is_aside(table, column))

    weights = {
        column: of_text(column) if table.share(column, _is_name) > 0.5 else of_numbers(column)
        for column in table.free
        if not is_calendar(table, column)
    }
    if max(weights.values(), default=0) >= _HEADED:
        weights = strongest(weights)
    choose(table, "task", weights, "the tasks", otherwise="No column holds tasks")


def section_tasks(table: Table) -> dict[int, str]:
    """By row, where a report has a block for each task, below a line such as `Queue: Billing`."""
    found = {}
    for row in table.skipped:
        label, _, name = " ".join(map(text_of, table.grid.rows[row][:3])).partition(":")
        if name.strip() and any(words.made_of(label, g, "name") for g in ("task", *_KINDS)):
            found[row] = table.as_name(name.strip(), row, table.columns[0])
    is_blocks = len(found) > 1 and table.rows and min(found) < table.rows[0] < max(found)
    return found if is_blocks else {}


def _is_name(cell: Cell) -> bool:
    if is_amount(cell) or is_percent(cell) or written(cell) or named_zone(text_of(cell)):
        return False
    return not (is_duration(cell) or time_of_day(cell))


def _heading_weight(heading: str) -> float:
    coded = words.has_word(heading, "id") / 4
    if words.made_of(heading, "task", "name", "id"):
        return _HEADED + 3 - coded
    if any(words.made_of(heading, group, "name", "id", *_KINDS) for group in _KINDS):
        return _HEADED + 1 - coded
    if words.has_word(heading, "person", "leader", "status") or is_figure(heading):
        return 0
    if words.mentions(heading, "task"):
        return _HEADED + 2 - coded
    return _HEADED * (words.mentions(heading, *_KINDS) or words.is_word(heading, "name"))


def _is_aside(table: Table, column: Column) -> bool:
    """It says who did the work or how it went, or is a call's own number."""
    cells = table.sample(column)
    return (
        words.has_word(column.heading, "person", "leader")
        or is_any_of("section", "status")(column)
        or 2 * len(cells) <= min(len(table.rows), 1_500)
        or table.share(column, is_outcome) > 0.5
        or table.share(column, is_prose) > 0.5
        or is_code(table, column)
    )
