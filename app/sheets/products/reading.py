"""Products: the time that a unit takes on each task, and the peak share of the work."""

from collections.abc import Collection

from app.sheets.cells import words
from app.sheets.cells.grid import bad_cell
from app.sheets.cells.numbers import is_nothing
from app.sheets.layout import NoTable, Unreadable, quoted, some
from app.sheets.products.columns import (
    ShareCell,
    is_share,
    is_time,
)
from app.sheets.products.long import read_long
from app.sheets.products.single import is_for_one_product, names_product
from app.sheets.products.wide import read_wide
from app.sheets.records import Products
from app.sheets.tables.body import (
    drop_furniture,
    repeats,
)
from app.sheets.tables.durations import (
    unit_word,
)
from app.sheets.tables.shares import read_shares
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.values import is_text
from app.sheets.tables.wide import corner_says, first_text_column


def read_products(table: Table, known_tasks: Collection[str]) -> Products:
    drop_furniture(table)
    table.assign(
        "max_share",
        lambda column: is_share(column.heading) and "max" in words.key(column.heading),
        lambda column: is_share(column.heading),
    )
    table.assign("unit", lambda c: table.share(c, lambda cell: unit_word(str(cell))) > 0.5)
    product = table.assign(
        "product",
        lambda column: headed("product", "name")(column) and table.share(column, is_time) < 0.5,
        is_any_of("name"),
        lambda column: (
            corner_says(column.heading, ["product"])
            and (table.share(column, is_text) > 0.5 or column.index == 0)
        ),
        lambda c: _is_compound(table, c, "product") and not words.mentions(c.heading, "task"),
    )
    task = table.assign(
        "task",
        lambda c: corner_says(c.heading, ["task", "tasks"]) and table.share(c, is_text) > 0.5,
        lambda c: not table.rows and corner_says(c.heading, ["task"]),
        lambda c: _is_compound(table, c, "task"),
    )
    numbered = headed("task", "id")
    times = [c for c in table.free if table.share(c, is_time) > 0.5 and not numbered(c)]
    if product and not task and len(times) == 1 and repeats(table, product):
        task = table.assign("task", lambda column: table.share(column, is_text) > 0.5, numbered)
    texts = first_text_column(table)
    if task and not product and texts and repeats(table, task) and not names_product(table):
        product = table.assign("product", lambda column: column is texts)
    if task and (product or is_for_one_product(table)):
        found, shares = read_long(table, product, task)
    elif side := product or task or table.assign("product", lambda c: c is texts, headed("id")):
        found, shares = read_wide(table, side, known_tasks)
    else:
        raise NoTable(
            "No column of products was found. Head it “Product”, or choose it.", option="columns"
        )
    _set_shares(table, shares)
    if idle := [quoted(product.name) for product in found.products if not product.hours]:
        raise Unreadable(f"There is no time on any task for {some(idle)}. Add one, or skip it.")
    return found


def _is_compound(table: Table, column: Column, group: str) -> bool:
    """`routing_operation`, `Finished product`. A product's family or a task's machine is not."""
    about = words.has_word(column.heading, "about_product", "series")
    text = table.share(column, lambda cell: not is_time(cell)) > 0.8
    return words.mentions(column.heading, group) and text and not about


def _set_shares(table: Table, places: list[ShareCell]) -> None:
    cells = [(product, table.grid.cell(row, at), row, at) for product, row, at in places]
    cells = [entry for entry in cells if not is_nothing(entry[1])]
    shares = read_shares(table, [(cell, row, at) for _, cell, row, at in cells])
    for product, cell, row, at in cells:
        if not shares[cell]:
            raise bad_cell(
                row, at, "the peak share must be above 0. Skip a product that is not made."
            )
        if product.max_share not in (None, shares[cell]):
            raise bad_cell(row, at, f"{quoted(product.name)} has another share in an earlier row.")
        product.max_share = shares[cell]
