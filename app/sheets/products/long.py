"""Products with a row for each step."""

from app import limits
from app.sheets.cells import words
from app.sheets.cells.grid import bad_cell
from app.sheets.cells.names import Names
from app.sheets.cells.numbers import any_number
from app.sheets.layout import Unreadable, question, quoted
from app.sheets.products.columns import (
    UNITS,
    ShareCell,
    is_no_task,
    is_time,
    row_unit,
    stated_unit,
)
from app.sheets.products.single import product_of_rows
from app.sheets.records import Product, Products
from app.sheets.tables.body import (
    carried_down,
    drop_totals,
    is_lone,
    is_remark,
)
from app.sheets.tables.durations import (
    Durations,
    ask_unit,
    other_measure,
)
from app.sheets.tables.evidence import SURE, choose
from app.sheets.tables.table import Column, Table, is_any_of
from app.sheets.tables.wide import (
    refuse_unheaded,
)


def read_long(table: Table, names: Column | None, task: Column) -> tuple[Products, list[ShareCell]]:
    """Without a column of `names`, the sheet names its product above the steps."""
    drop_totals(table, *table.columns[: max((names or task).index, task.index) + 1])
    if names:
        table.skip_if(lambda row: _is_subtotal(table, row, names, task), "as a total or remark")
        owners = {row: table.name_at(source, names) for row, source in carried_down(table, names)}
    else:
        owners = product_of_rows(table)
        table.skip_if(lambda row: _is_no_step(table, row, task), "as a total or remark")
    column = _duration_column(table)
    refuse_unheaded(table, names or task)
    _refuse_lots(table)
    stated = stated_unit(table, column.heading, column.group)
    durations = Durations(table, table.values(column))
    products, tasks = Names("products", limits.PRODUCTS), Names("tasks", limits.TASKS)
    found: dict[str, Product] = {}
    shares: list[ShareCell] = []
    seen: dict[tuple[str, str], int] = {}
    for row in table.rows:
        name = products.add(owners[row])
        product = found.setdefault(name, Product(name))
        shares += [(product, row, share.index) for share in table.having("max_share")]
        if table.grid.cell(row, task.index) == table.grid.cell(row, column.index) == "":
            continue
        step = tasks.add(table.name_at(row, task))
        if seen.setdefault((name, step), row) != row and not table.choices.repeats:
            raise question(
                f"{quoted(name)} has {quoted(step)} in rows {seen[name, step] + 1} and {row + 1}. "
                "Remove one, or choose to add up repeats.",
                "repeats",
                {"add": "Add the times up"},
            )
        unit = row_unit(table, row) or stated
        if unit is None and any_number(table.grid.cell(row, column.index)):
            raise ask_unit(f"Is {column.label} in hours, minutes or seconds?")
        if hours := durations.hours(row, column.index, unit):
            product.hours[step] = product.hours.get(step, 0) + hours
    return Products(tasks.all, list(found.values())), shares


def _refuse_lots(table: Table) -> None:
    """A column such as `Base quantity` says for how many units each time is."""
    for column in filter(is_any_of("basis"), table.free):
        for cell, row, index in table.cells(column):
            if (count := any_number(cell)) not in (None, 1):
                cause = f"the time is for {count:g} units. Give the time for one."
                raise bad_cell(row, index, cause)


def _is_subtotal(table: Table, row: int, names: Column, task: Column) -> bool:
    label = table.grid.text(row, names.index)
    if table.grid.cell(row, task.index) != "":
        return False
    return words.has_word(label, "total") or (
        is_lone(table, row) and (not label or is_remark(label))
    )


def _is_no_step(table: Table, row: int, task: Column) -> bool:
    label = table.grid.text(row, task.index)
    is_foot = not label and row == table.rows[-1]
    return (
        is_foot
        or is_lone(table, row)
        or (words.starts_with(label, "total") and " " in label and len(label.split()) < 3)
    )


def _duration_column(table: Table) -> Column:
    numeric = [c for c in table.free if table.share(c, is_time) > 0.5 or not table.rows]
    numeric = [c for c in numeric if c.heading and not is_no_task(c.heading)]
    timed = [c for c in numeric if words.mentions(c.heading, "duration", "rate", *UNITS)] or numeric
    timed = [c for c in timed if not other_measure(c.heading)] or timed
    column = choose(table, "duration", dict.fromkeys(timed, SURE), "the time per unit")
    if column is None:
        raise Unreadable(
            "No column holds the time per unit. Head it “Hours” or “Minutes”, or choose it.",
            option="columns",
        )
    return column
