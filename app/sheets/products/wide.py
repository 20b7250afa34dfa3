"""Products as a grid of times, with the products in rows or in columns."""

import re
from collections.abc import Collection
from itertools import takewhile
from math import inf

from app import limits
from app.sheets.cells import words
from app.sheets.cells.grid import Cell, place, text_of
from app.sheets.cells.names import Names
from app.sheets.cells.numbers import any_number, is_nothing
from app.sheets.layout import NoTable, Unreadable
from app.sheets.products.columns import (
    UNITS,
    ShareCell,
    is_no_task,
    is_share,
    is_time,
    row_unit,
    stated_unit,
)
from app.sheets.records import Product, Products
from app.sheets.tables.body import is_lone
from app.sheets.tables.durations import (
    Durations,
    ask_unit,
    other_measure,
    unit_in,
    unit_word,
    without_unit,
)
from app.sheets.tables.evidence import answer, shown
from app.sheets.tables.named_rows import keep_named_rows
from app.sheets.tables.table import Column, Table
from app.sheets.tables.values import (
    holds_counts,
    is_money,
    is_percent,
    is_running_number,
    numbers_in,
)
from app.sheets.tables.wide import ignore_sums, orientation_of, refuse_unheaded, value_names


def read_wide(
    table: Table, side: Column, known_tasks: Collection[str]
) -> tuple[Products, list[ShareCell]]:
    grid = table.grid
    units_row = next((row for row in table.rows[:1] if _holds_units(table, row, side)), None)
    table.skip_if(lambda row: row == units_row, "as units")
    keep_named_rows(table, side, tallies=False)
    _assign_times(table, side)
    ignore_sums(table)
    _doubt_large_columns(table)
    if not table.having("values"):
        raise NoTable(
            "No column holds times. Choose the header row or the columns.", option="columns"
        )
    groups = ["product"] if side.role == "task" else ["product", "name", "id"]
    way = table.layout.orientation = orientation_of(table, side, "product", groups, known_tasks)
    side.role = "product" if way == "rows" else "task"
    refuse_unheaded(table, side)
    share_rows = [r for r in table.rows if way == "columns" and is_share(grid.text(r, side.index))]
    table.rows = [row for row in table.rows if row not in share_rows]
    if way == "columns":
        table.skip_if(lambda row: is_no_task(grid.text(row, side.index)), "as no task")
    else:
        table.skip_if(lambda row: is_lone(table, row), "for having no time")
        foot = takewhile(lambda row: _describes_times(grid.cell(row, side.index)), table.rows[::-1])
        table.skip(foot, "as no product")

    products, tasks = Names("products", limits.PRODUCTS), Names("tasks", limits.TASKS)
    down, across = (products, tasks) if way == "rows" else (tasks, products)
    columns, rows = {}, {}
    for column, heading in value_names(table, *UNITS, "duration", "run").items():
        name, unit = without_unit(heading)
        below = "" if units_row is None else grid.text(units_row, column.index)
        unit = unit or unit_word(below) or unit_word(column.heading) or unit_in(column.group)
        columns[column] = across.add_once(name, table.heading_place(column)), unit
    for row in table.rows:
        name = table.name_at(row, side)
        name, unit = without_unit(name) if way == "columns" else (name, None)
        rows[row] = down.add_once(name, place(row, side.index)), unit or row_unit(table, row)

    totals = [column.heading for column in table.having("ignore") if not column.chosen]
    labels = [text for column in columns for text in (column.heading, column.group)]
    labels += [grid.text(row, side.index) for row in rows if way == "columns"]
    stated = stated_unit(table, side.heading, *totals, *filter(other_measure, labels))
    named = {unit for _, unit in (*columns.values(), *rows.values()) if unit}
    durations = Durations(table, (grid.cell(row, c.index) for row in rows for c in columns))
    found = {name: Product(name) for name in products.all}
    for row, (row_name, own_unit) in rows.items():
        for column, (column_name, column_unit) in columns.items():
            unit = own_unit or column_unit or stated
            if unit is None and named - {"hours"} and any_number(grid.cell(row, column.index)):
                raise ask_unit(f"Cell {place(row, column.index)} has no unit, while others have.")
            if hours := durations.hours(row, column.index, unit):
                name, task = (row_name, column_name) if way == "rows" else (column_name, row_name)
                found[name].hours[task] = hours
    shares = [(found[columns[c][0]], row, c.index) for row in share_rows for c in columns]
    if way == "rows":
        shares = [(found[rows[r][0]], r, c.index) for c in table.having("max_share") for r in rows]
    return Products(tasks.all, list(found.values())), shares


def _assign_times(table: Table, side: Column) -> None:
    """A column of text between columns of times is a task too, so that its cells are reported."""
    candidates = [
        column
        for column in table.free
        if column.heading
        and not is_no_task(column.heading)
        and table.share(column, lambda cell: is_money(cell) or is_percent(cell)) <= 0.5
        and not (column.index < side.index and is_running_number(table, column))
    ]
    # `Setup` below each task is a time per batch; standing once, it is a task of its own.
    setups = [c for c in candidates if c.group and words.is_word(c.heading, "setup")]
    candidates = [column for column in candidates if len(setups) < 2 or column not in setups]
    timed = [column.index for column in candidates if table.share(column, is_time) > 0.2]
    for column in candidates:
        is_empty = all(map(is_nothing, table.sample(column)))
        if is_empty or (timed and timed[0] <= column.index <= timed[-1]):
            column.role = "values"


def _doubt_large_columns(table: Table) -> None:
    """Numbers far above all the times, at either end, may be part numbers, volumes or prices."""
    columns = table.having("values")
    for column in (columns[0], columns[-1]) if len(columns) > 2 else ():
        others = [n for other in columns if other is not column for n in numbers_in(table, other)]
        if column.chosen or without_unit(column.heading)[1]:
            continue
        priced = table.share(column, lambda cell: re.search(r"[.,]\d\d$", text_of(cell))) > 0.6
        factor = 20 if holds_counts(table, column) else 3 if priced else inf
        if min(numbers_in(table, column), default=0) > factor * max(others, default=0) > 0:
            raise Unreadable(
                f"Is {shown(table, column)} a time, or some other figure? Choose the columns.",
                answers=[
                    answer([column], "ignore", "Leave it out"),
                    answer([column], "values", "It is a time"),
                ],
            )


def _describes_times(label: Cell) -> bool:
    return words.is_word(label, "about_times")


def _holds_units(table: Table, row: int, side: Column) -> bool:
    cells = [str(cell) for cell in table.grid.rows[row][side.index + 1 :] if not is_nothing(cell)]
    units = [cell for cell in cells if cell.strip("()[]") != "%"]
    return bool(units) and all(map(unit_word, units))
