"""Demand history: an amount per date and task, and perhaps per time of day."""

import datetime as dt
from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise, repeat

from app import limits
from app.sheets.cells import words
from app.sheets.cells.dates import MONTHS, WEEKDAYS, read_dates, time_of_day, written
from app.sheets.cells.grid import Cell, bad_cell, place, text_of
from app.sheets.cells.names import Names
from app.sheets.cells.numbers import Numbers, any_number, is_nothing
from app.sheets.demand.columns import (
    DATE_PARTS,
    assign_moment,
    assign_series,
    is_all,
    is_measure,
    is_weekday,
    weekday_columns,
)
from app.sheets.layout import Unreadable, question, quoted
from app.sheets.records import Demand
from app.sheets.tables.body import carried_down, drop_furniture, drop_totals, is_lone, is_tally
from app.sheets.tables.table import Column, Table
from app.sheets.tables.wide import refuse_unheaded, value_names

Moment = tuple[dt.date, dt.time | None]
Entry = tuple[dt.date, dt.time | None, str, int, Column | None]
"""A date, time and task, with the row and column of their amount."""


def read_demand(table: Table) -> Demand:
    drop_furniture(table)
    assign_moment(table)
    _drop_other_rows(table)
    assign_series(table)
    for tasks in table.having("task"):
        _drop_other_series(table, tasks)
    refuse_unheaded(table, table.columns[0])
    amount_at = _amounts(table)
    demand = Demand()
    positions: dict[tuple[str, dt.time | None], dict[dt.date, int]] = {}
    blanks = 0
    for date, time, task, row, column in _entries(table):
        amount = amount_at(row, column.index) if column else 1.0
        if amount is None:
            blanks += 1
            continue
        size = len(demand.dates)
        position = positions.setdefault((task, time), {}).setdefault(date, size)
        if position < size:
            if not table.choices.repeats:
                raise _repeated(row, date, time, task)
            demand.amounts[position] += amount
            continue
        if size == limits.DEMAND_ROWS:
            raise Unreadable(f"The file has more than {size:,} amounts, the limit. Split it.")
        demand.dates.append(date)
        demand.times.append(time)
        demand.tasks.append(task)
        demand.amounts.append(amount)
    if blanks:
        table.layout.note(f"Cells without an amount were left out, not read as 0: {blanks:,}.")
    days = sorted(set(demand.dates))
    if len(days) > 3 and all((later - day).days >= 7 for day, later in pairwise(days)):
        table.layout.note("The dates are a week or more apart. Each amount counts for its one day.")
    return demand


def _repeated(row: int, date: dt.date, time: dt.time | None, task: str) -> Unreadable:
    when = f"{date} {time:%H:%M}" if time else date
    return question(
        f"Row {row + 1} gives {quoted(task)} on {when} a second time. Remove it, or choose to add "
        "up repeats.",
        "repeats",
        {"add": "Add the amounts up"},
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


def _drop_other_series(table: Table, tasks: Column) -> None:
    drop_totals(table, tasks)
    if len(totals := table.rows_where(tasks, is_all)) < len(table.rows):
        table.skip(totals, "as totals")
    if table.layout.orientation == "columns":
        others = table.rows_where(tasks, lambda c: is_measure(c) or words.is_word(c, "not_amount"))
        table.skip(others if len(others) < len(table.rows) else (), "as no demand")


def _is_week(cell: Cell) -> bool:
    return isinstance(cell, str) and words.is_word(cell.rstrip("0123456789 "), "calendar")


def _is_undated(cell: Cell) -> bool:
    return written(cell, serial=True) is None and not text_of(cell).isdecimal()


def _mentions_total(cell: Cell) -> bool:
    return is_tally(cell) or words.key(cell) == "max" or words.has_word(cell, "total")


def _amounts(table: Table) -> Callable[[int, int], float | None]:
    columns = table.having("values") + table.having("amount")
    cells = (cell for column in columns for cell in table.values(column))
    numbers = Numbers(cells, table.choices, table.layout)
    known: dict[Cell, float | None] = {}

    def amount_at(row: int, column: int) -> float | None:
        cell = table.grid.cell(row, column)
        if cell not in known:
            number = known[cell] = numbers.read(cell, place(row, column))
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
        days = _without_midnight(read_dates(headings, table.choices, table.layout))
        for row, task, time in zip(table.rows, _tasks(table, tasks), _times(table), strict=True):
            for column in values:
                date, own_time = days[column.heading]
                yield date, time or own_time, task, row, column
        return
    rows = zip(table.rows, _moments(table), _times(table), strict=True)
    if values and weekday_columns(values) == values:
        for (row, (date, _), time), task in zip(rows, _tasks(table, tasks), strict=True):
            for column, day in zip(values, _days_of_week(table, row, date), strict=True):
                yield day, time, task, row, column
        return
    hours = {column: time_of_day(column.heading) for column in values}
    if values and not (all(hours.values()) and _are_hours(table, values)):
        names = {
            column: tasks.add_once(name, table.heading_place(column))
            for column, name in value_names(table, "amount", "level").items()
        }
        if len(names) == 1 and table.choices.task:
            names = dict.fromkeys(names, table.choices.task)
        if table.having("task"):
            raise Unreadable(
                "Tasks are named either in a column or over the columns, not both.",
                option="columns",
            )
        for row, (date, own_time), time in rows:
            for column, task in names.items():
                yield date, time or own_time, task, row, column
        return
    amounts: list[Column | None] = [*values, *table.having("amount")] or [None]
    for (row, (date, own_time), time), task in zip(rows, _tasks(table, tasks), strict=True):
        for amount in amounts:
            yield date, (amount and hours.get(amount)) or time or own_time, task, row, amount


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
    name = table.choices.task or next((column.heading for column in table.having("amount")), "")
    if not name:
        raise Unreadable("The file does not say which task this is. Name the task.", option="task")
    yield from repeat(name, len(table.rows))


def _times(table: Table) -> Iterator[dt.time | None]:
    for column in table.having("time"):
        read = cache(time_of_day)
        for cell, row, index in table.cells(column):
            if cell != "" and read(cell) is None:
                cause = "is not a time of day from 00:00 to 23:59."
                raise bad_cell(row, index, f"{quoted(text_of(cell))} {cause}")
            yield read(cell)
        return
    yield from repeat(None, len(table.rows))


def _moments(table: Table) -> Iterator[Moment]:
    if not table.having("date"):
        yield from ((_date_of_parts(table, row), None) for row in table.rows)
        return
    column = table.having("date")[0]
    # Only a table with several rows a day leaves the date out below its first.
    if table.having("task") or table.having("time"):
        sources = [source for _, source in carried_down(table, column)]
    else:
        sources = table.rows
    named = next((c for c in table.free if table.share(c, is_weekday) > 0.9), None)
    written_days = table.values(column, sources)
    weekdays = dict(zip(written_days, table.values(named, sources), strict=True)) if named else {}
    cells = zip(written_days, sources, repeat(column.index))
    days = read_dates(cells, table.choices, table.layout, heading=column.heading, weekdays=weekdays)
    yield from map(_without_midnight(days).__getitem__, written_days)


def _without_midnight(days: dict[Cell, Moment]) -> dict[Cell, Moment]:
    """00:00 on every date is no time of day; a bare date among times is their midnight."""
    timed = any(time not in (None, dt.time()) for _, time in days.values())
    return {
        cell: (date, (time or dt.time()) if timed else None) for cell, (date, time) in days.items()
    }


def _date_of_parts(table: Table, row: int) -> dt.date:
    parts = [table.having(role)[0].index for role in DATE_PARTS]
    year, month, day = (table.grid.text(row, column) for column in parts)
    found = written(f"{year}-{MONTHS.get(words.key(month), month)}-{day}")
    if found is None or "ymd" not in found.days:
        raise bad_cell(row, parts[2], f"{quoted(f'{year}-{month}-{day}')} is not a date.")
    return found.days["ymd"]
