"""Demand history: an amount per date and task, and perhaps per time of day."""

import datetime as dt
from bisect import bisect
from collections.abc import Callable, Collection, Iterator
from itertools import pairwise, repeat

from app import limits
from app.sheets.cells import words
from app.sheets.cells.dates import WEEKDAYS, time_of_day, written
from app.sheets.cells.grid import Cell, bad_cell, place, text_of
from app.sheets.cells.names import Names
from app.sheets.cells.numbers import Numbers, any_number, is_nothing, without_currency
from app.sheets.demand.figures import event_numbers, heading_weight, is_all, is_figure
from app.sheets.demand.moments import assign_date, assign_time, moments, times, without_midnight
from app.sheets.demand.series import assign_series, weekday_columns
from app.sheets.demand.sums import drop_sums
from app.sheets.demand.task_column import section_tasks
from app.sheets.demand.timings import Timings, assign_timings
from app.sheets.layout import Unreadable, question, quoted
from app.sheets.records import Demand
from app.sheets.tables.body import carried_down, drop_furniture, drop_totals, is_lone, is_tally
from app.sheets.tables.date_columns import read_dates
from app.sheets.tables.table import Column, Table, headed
from app.sheets.tables.wide import refuse_unheaded, value_names

Entry = tuple[dt.date, dt.time | None, str, int, Column | None]
"""A date, time and task, with the row and column of their amount."""


def read_demand(table: Table, known_tasks: Collection[str]) -> Demand:
    drop_furniture(table)
    assign_date(table)
    _drop_other_rows(table)
    assign_time(table)
    adds_up = assign_series(table, known_tasks) or table.choices.repeats
    for tasks in table.having("task"):
        _drop_other_series(table, tasks, known_tasks)
        _drop_other_measures(table)
    assign_timings(table)
    refuse_unheaded(table, table.columns[0])
    amount_at, timings = _amounts(table), Timings(table)
    is_timed = bool(timings)
    demand = Demand()
    positions: dict[tuple[str, dt.time | None], dict[dt.date, int]] = {}
    blanks = added = 0
    for date, time, task, row, column in _entries(table):
        amount = amount_at(row, column.index) if column else 1.0
        if amount is None:
            blanks += 1
            continue
        if is_timed:
            timings.add(date, task, row, column, amount)
        size = len(demand.dates)
        position = positions.setdefault((task, time), {}).setdefault(date, size)
        if position < size:
            if not (adds_up or any(at and at.fold for at in (time, demand.times[position]))):
                raise _repeated(row, date, time, task)
            demand.amounts[position] += amount
            added += 1
            continue
        if size == limits.DEMAND_ROWS:
            raise Unreadable(f"The file has more than {size:,} volumes, the limit. Split it.")
        demand.dates.append(date)
        demand.times.append(time)
        demand.tasks.append(task)
        demand.amounts.append(amount)
    demand.timings = timings.totals()
    demand.in_hours = any(words.is_word(c.heading, "hours") for c in table.having("amount"))
    chosen = [column.heading for column in table.having("values") if column.chosen]
    drop_sums(demand, positions, table.layout, [*known_tasks, *chosen])
    if added:
        table.layout.note(f"Rows that were added to another of the same task and time: {added:,}.")
    if blanks:
        table.layout.note(f"Cells without a volume were left out, not read as 0: {blanks:,}.")
    for column in table.having("amount") + table.having("values"):
        if words.has_word(column.heading, "handled"):
            table.layout.note(f"{column.label} is the demand, so what was not handled is missing.")
    days = sorted(set(demand.dates))
    if len(days) > 3 and all((later - day).days >= 7 for day, later in pairwise(days)):
        table.layout.note("The dates are a week or more apart. Each volume counts for its one day.")
    return demand


def _repeated(row: int, date: dt.date, time: dt.time | None, task: str) -> Unreadable:
    when = f"{date} {time:%H:%M}" if time else date
    return question(
        f"Row {row + 1} gives {quoted(task)} on {when} a second time. Remove it, or choose to add "
        "up repeats.",
        "repeats",
        {"add": "Add the volumes up"},
    )


def _drop_other_rows(table: Table) -> None:
    for column in table.having("date") + table.having("year"):
        undated = table.rows_where(column, _is_undated)
        sums = {row for row in undated if any(map(_mentions_total, table.grid.rows[row][:4]))}
        if len(undated) < len(table.rows):
            sums.update(table.rows_where(column, _is_week))
        table.skip(sums, "as totals")
        lone = {row for row in undated if is_lone(table, row)}
        remarks = {row for row in lone if any_number(table.grid.rows[row][-1]) is None}
        table.skip(remarks, "as a heading or remark")


def _drop_other_series(table: Table, tasks: Column, known_tasks: Collection[str]) -> None:
    drop_totals(table, tasks)
    if len(totals := table.rows_where(tasks, is_all)) < len(table.rows):
        table.skip(totals, "as totals")
    if table.layout.orientation == "columns" or not headed("task", "name")(tasks):
        others = table.rows_where(tasks, lambda c: c not in known_tasks and _is_no_demand(c))
        table.skip(others if len(others) < len(table.rows) else (), "as no demand")


def _drop_other_measures(table: Table) -> None:
    """A column may say what each row's number is: `Offered`, `AHT`, `Abandoned`."""
    for column in table.free if table.having("amount") or table.having("values") else ():
        labels = [text_of(cell) for cell in list(table.counts(column))[:30]]
        weights = {label: heading_weight(label) for label in labels if not is_figure(label)}
        best = max(weights, key=weights.__getitem__, default="")
        if any(map(is_figure, labels)) and weights.get(best, 0) >= 4:
            table.skip(table.rows_where(column, best.__ne__), "as no demand")


def _is_no_demand(label: Cell) -> bool:
    return (
        is_figure(label)
        or words.made_of(label, "handled", "amount")
        or (words.is_word(label, "staffing", "money", "people"))
    )


def _is_week(cell: Cell) -> bool:
    return isinstance(cell, str) and words.is_word(cell.rstrip("0123456789 "), "calendar")


def _is_undated(cell: Cell) -> bool:
    return written(cell, serial=True) is None and not text_of(cell).isdecimal()


def _mentions_total(cell: Cell) -> bool:
    return is_tally(cell) or words.key(cell) == "max" or words.has_word(cell, "total")


def _amounts(table: Table) -> Callable[[int, int], float | None]:
    columns = table.having("values") + table.having("amount")
    cells = {cell for column in columns for cell in table.values(column)}
    numbers = Numbers(map(without_currency, cells), table.choices, table.layout)
    known: dict[Cell, float | None] = {}

    def amount_at(row: int, column: int) -> float | None:
        cell = table.grid.cell(row, column)
        if cell not in known:
            number = known[cell] = numbers.read(without_currency(cell), place(row, column))
            if not (is_nothing(cell) if number is None else 0 <= number <= limits.NUMBER):
                cause = f"is not a number from 0 to {limits.NUMBER:,.0f}."
                raise bad_cell(row, column, f"{quoted(text_of(cell))} {cause}")
        return known[cell]

    return amount_at


def _entries(table: Table) -> Iterator[Entry]:
    tasks = Names("tasks", limits.TASKS)
    values = table.having("values")
    if table.layout.orientation == "columns":
        headings = [(column.heading, table.header.last, column.index) for column in values]
        days = without_midnight(read_dates(headings, table.choices, table.layout))
        for row, task, time in zip(table.rows, _tasks(table, tasks), times(table), strict=True):
            for column in values:
                date, own_time = days[column.heading]
                yield date, time or own_time, task, row, column
        return
    rows = zip(table.rows, moments(table), strict=True)
    if values and weekday_columns(values) == values:
        for (row, (date, time)), task in zip(rows, _tasks(table, tasks), strict=True):
            for column, day in zip(values, _days_of_week(table, row, date), strict=True):
                yield day, time, task, row, column
        return
    hours = {column: time_of_day(column.heading) for column in values}
    if values and not (all(hours.values()) and _are_hours(table, values)):
        names = {
            column: tasks.add_once(name, table.heading_place(column))
            for column, name in value_names(table, "amount", "level", "offered").items()
        }
        if len(names) == 1 and table.choices.task:
            names = dict.fromkeys(names, table.choices.task)
        if table.having("task"):
            raise Unreadable(
                "Tasks are named either in a column or over the columns, not both.",
                option="columns",
            )
        for row, (date, time) in rows:
            for column, task in names.items():
                yield date, time, task, row, column
        return
    amounts: list[Column | None] = [*values, *table.having("amount")] or [None]
    for (row, (date, time)), task in zip(rows, _tasks(table, tasks), strict=True):
        for amount in amounts:
            yield date, (amount and hours.get(amount)) or time, task, row, amount


def _days_of_week(table: Table, row: int, date: dt.date) -> list[dt.date]:
    """The day of each weekday's column, in the week that starts or ends on the row's date."""
    weekdays = [WEEKDAYS[words.key(column.heading)] for column in table.having("values")]
    column = (table.having("date") or table.having("day"))[0]
    if words.has_word(column.heading, "week_end"):
        return [date - dt.timedelta((date.weekday() - weekday) % 7) for weekday in weekdays]
    if date.weekday() != weekdays[0] and not words.has_word(column.heading, "week_start"):
        cause = "does the week start or end on this day? Head it “Week starting” or “Week ending”."
        raise bad_cell(row, column.index, cause)
    return [date + dt.timedelta((weekday - date.weekday()) % 7) for weekday in weekdays]


def _are_hours(table: Table, values: list[Column]) -> bool:
    """Bare numbers over the columns can also be the numbers of queues."""
    clocks = not any(column.heading.isdecimal() for column in values)
    return clocks or bool(table.having("task")) or (len(values) >= 6 and values[0].heading != "1")


def _tasks(table: Table, tasks: Names) -> Iterator[str]:
    """The task of each row."""
    for column in table.having("task")[:1]:
        known: dict[Cell, str] = {}
        sources = [source for _, source in carried_down(table, column)]
        for cell, source in zip(table.values(column, sources), sources, strict=True):
            if cell not in known:
                known[cell] = tasks.add(table.name_at(source, column))
            yield known[cell]
        return
    if not table.choices.task and (sections := section_tasks(table)):
        starts = list(sections)
        yield from (tasks.add(sections[starts[bisect(starts, row) - 1]]) for row in table.rows)
        return
    amounts = [c.heading[: limits.NAME_LENGTH] for c in table.having("amount") if c.heading]
    name = table.choices.task or next(iter(amounts), "") or _counted_thing(table)
    if not name:
        raise Unreadable("The file does not say which task this is. Name the task.", option="task")
    yield from repeat(name, len(table.rows))


def _counted_thing(table: Table) -> str:
    """`Call`, in a log with a column `Call ID`."""
    for column in () if table.having("values") else event_numbers(table):
        parts = [
            part for part in words.key(column.heading).split() if not words.is_word(part, "id")
        ]
        if parts:
            return table.as_name(" ".join(parts).capitalize(), table.header.last, column)
    return ""
