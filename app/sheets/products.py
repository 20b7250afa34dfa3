"""Products: the time that a unit takes on each task, and the largest share of the team's time."""

from collections.abc import Collection

from app import limits
from app.sheets import words
from app.sheets.body import (
    carried_down,
    drop_furniture,
    drop_totals,
    is_lone,
    is_remark,
    keep_named_rows,
    repeats,
)
from app.sheets.choices import Unit
from app.sheets.durations import (
    Durations,
    ask_unit,
    is_duration,
    unit_in,
    unit_in_title,
    unit_word,
    without_unit,
)
from app.sheets.grid import Cell, bad_cell, place
from app.sheets.layout import NoTable, Unreadable, question, quoted, some
from app.sheets.names import Names, is_error
from app.sheets.numbers import any_number, is_nothing
from app.sheets.records import Product, Products
from app.sheets.shares import read_shares
from app.sheets.table import Column, Table, headed, is_any_of
from app.sheets.wide import (
    corner_says,
    first_text_column,
    ignore_sums,
    is_running_number,
    is_text,
    orientation_of,
    refuse_unheaded,
    value_names,
)

ShareCell = tuple[Product, int, int]
_UNITS = ("hours", "minutes", "seconds")


def read_products(table: Table, known_tasks: Collection[str]) -> Products:
    drop_furniture(table)
    table.assign(
        "max_share",
        lambda column: _is_share(column.heading) and "max" in words.key(column.heading),
        lambda column: _is_share(column.heading),
    )
    table.assign("unit", lambda c: table.share(c, lambda cell: unit_word(str(cell))) > 0.5)
    product = table.assign(
        "product",
        lambda column: headed("product", "name")(column) and table.share(column, _is_time) < 0.5,
        is_any_of("name"),
        lambda column: (
            corner_says(column.heading, ["product"])
            and (table.share(column, is_text) > 0.5 or column.index == 0)
        ),
    )
    task = table.assign(
        "task",
        lambda c: corner_says(c.heading, ["task", "tasks"]) and table.share(c, is_text) > 0.5,
        lambda c: not table.rows and corner_says(c.heading, ["task"]),
    )
    numbered = headed("task", "id")
    times = [c for c in table.free if table.share(c, _is_time) > 0.5 and not numbered(c)]
    if product and not task and len(times) == 1 and repeats(table, product):
        task = table.assign("task", lambda column: table.share(column, is_text) > 0.5, numbered)
    texts = first_text_column(table)
    if task and not product and texts and repeats(table, task):
        product = table.assign("product", lambda column: column is texts)
    if product and task:
        found, shares = _read_long(table, product, task)
    elif side := product or task or table.assign("product", lambda c: c is texts, headed("id")):
        found, shares = _read_wide(table, side, known_tasks)
    else:
        raise NoTable(
            "No column of products was found. Head it “Product”, or choose it.", option="columns"
        )
    _set_shares(table, shares)
    if idle := [quoted(product.name) for product in found.products if not product.hours]:
        raise Unreadable(f"There is no time on any task for {some(idle)}. Add one, or skip it.")
    return found


def _is_share(heading: str) -> bool:
    bare = words.key(heading) in ("max", "maximum", "mix", "max percent", "max pct")
    return (
        (bare or words.has_word(heading, "share"))
        and not words.has_word(heading, "minutes")
        and "minim" not in words.key(heading)
    )


def _is_time(cell: Cell) -> bool:
    return any_number(cell) is not None or is_duration(cell) or is_error(cell)


def _is_no_task(heading: str) -> bool:
    return (
        words.is_word(heading, "about_product", "note", "name", "unit", "task")
        or words.made_of(heading, "about_product", "contract", "id", "total")
        or words.has_word(heading, "share")
        or words.made_of(heading, "id", "product", "task")
        or any(sign in heading for sign in "€$£%")
    )


def _stated_unit(table: Table, *headings: str) -> Unit | None:
    """The unit that the user chose, or that the nearest text names."""
    texts = (*headings, *table.titles, table.grid.name)
    if table.choices.unit is None and (rates := [t for t in texts if words.has_word(t, "rate")]):
        raise Unreadable(
            f"{quoted(rates[0])} speaks of units per hour, but the time per unit is needed. "
            "Convert the numbers, or choose the unit if they are times.",
            option="unit",
        )
    named = (*map(unit_in, headings), *map(unit_in_title, texts[len(headings) :]))
    return table.choices.unit or next(filter(None, named), None)


def _row_unit(table: Table, row: int) -> Unit | None:
    for column in table.having("unit"):
        if text := table.grid.text(row, column.index):
            if unit := unit_word(text) or unit_in(text):
                return table.choices.unit or unit
            raise bad_cell(row, column.index, f"{quoted(text)} is not hours, minutes or seconds.")
    return None


def _read_wide(
    table: Table, side: Column, known_tasks: Collection[str]
) -> tuple[Products, list[ShareCell]]:
    grid = table.grid
    units_row = next((row for row in table.rows[:1] if _holds_units(table, row, side)), None)
    table.skip_if(lambda row: row == units_row, "as units")
    keep_named_rows(table, side, tallies=False)
    _assign_times(table, side)
    ignore_sums(table)
    if not table.having("values"):
        raise NoTable(
            "No column holds times. Choose the header row or the columns.", option="columns"
        )
    groups = ["product"] if side.role == "task" else ["product", "name", "id"]
    way = table.layout.orientation = orientation_of(table, side, "product", groups, known_tasks)
    side.role = "product" if way == "rows" else "task"
    refuse_unheaded(table, side)
    share_rows = [r for r in table.rows if way == "columns" and _is_share(grid.text(r, side.index))]
    table.rows = [row for row in table.rows if row not in share_rows]
    if way == "columns":
        table.skip_if(lambda row: _is_no_task(grid.text(row, side.index)), "as no task")

    products, tasks = Names("products", limits.PRODUCTS), Names("tasks", limits.TASKS)
    down, across = (products, tasks) if way == "rows" else (tasks, products)
    columns, rows = {}, {}
    for column, heading in value_names(table, *_UNITS, "duration").items():
        name, unit = without_unit(heading)
        below = "" if units_row is None else grid.text(units_row, column.index)
        unit = unit or unit_word(below) or unit_word(column.heading) or unit_in(column.group)
        columns[column] = across.add_once(name, table.heading_place(column)), unit
    for row in table.rows:
        name = table.name_at(row, side)
        name, unit = without_unit(name) if way == "columns" else (name, None)
        rows[row] = down.add_once(name, place(row, side.index)), unit or _row_unit(table, row)

    totals = [column.heading for column in table.having("ignore") if not column.chosen]
    rates = [column.heading for column in columns if words.has_word(column.heading, "rate")]
    stated = _stated_unit(table, side.heading, *totals, *rates)
    named = {unit for _, unit in (*columns.values(), *rows.values()) if unit}
    durations = Durations(table, (grid.cell(row, c.index) for row in rows for c in columns))
    found = {name: Product(name) for name in products.all}
    for row, (row_name, row_unit) in rows.items():
        for column, (column_name, column_unit) in columns.items():
            unit = row_unit or column_unit or stated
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
        and not _is_no_task(column.heading)
        and not (column.index < side.index and is_running_number(table, column))
    ]
    timed = [column.index for column in candidates if table.share(column, _is_time) > 0.2]
    for column in candidates:
        is_empty = all(map(is_nothing, table.sample(column)))
        if is_empty or (timed and timed[0] <= column.index <= timed[-1]):
            column.role = "values"


def _holds_units(table: Table, row: int, side: Column) -> bool:
    cells = [str(cell) for cell in table.grid.rows[row][side.index + 1 :] if not is_nothing(cell)]
    units = [cell for cell in cells if cell.strip("()[]") != "%"]
    return bool(units) and all(map(unit_word, units))


def _read_long(table: Table, names: Column, task: Column) -> tuple[Products, list[ShareCell]]:
    drop_totals(table, *table.columns[: max(names.index, task.index) + 1])
    table.skip_if(lambda row: _is_subtotal(table, row, names, task), "as a total or remark")
    column = _duration_column(table)
    refuse_unheaded(table, names)
    stated = _stated_unit(table, column.heading, column.group)
    durations = Durations(table, table.values(column))
    products, tasks = Names("products", limits.PRODUCTS), Names("tasks", limits.TASKS)
    found: dict[str, Product] = {}
    shares: list[ShareCell] = []
    seen: dict[tuple[str, str], int] = {}
    for row, source in carried_down(table, names):
        name = products.add(table.name_at(source, names))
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
        unit = _row_unit(table, row) or stated
        if unit is None and any_number(table.grid.cell(row, column.index)):
            raise ask_unit(f"Is {column.label} in hours, minutes or seconds?")
        if hours := durations.hours(row, column.index, unit):
            product.hours[step] = product.hours.get(step, 0) + hours
    return Products(tasks.all, list(found.values())), shares


def _is_subtotal(table: Table, row: int, names: Column, task: Column) -> bool:
    label = table.grid.text(row, names.index)
    if table.grid.cell(row, task.index) != "":
        return False
    return words.has_word(label, "total") or (
        is_lone(table, row) and (not label or is_remark(label))
    )


def _duration_column(table: Table) -> Column:
    numeric = [c for c in table.free if table.share(c, _is_time) > 0.5 or not table.rows]
    numeric = [c for c in numeric if c.heading and not _is_no_task(c.heading)]
    timed = [
        c for c in numeric if words.has_word(c.heading, "duration", "rate", *_UNITS)
    ] or numeric
    column = table.assign("duration", lambda column: [column] == timed)
    if column is None:
        raise Unreadable(
            f"Which of {some(c.label for c in timed)} is the time per unit? Choose the columns."
            if timed
            else "No column holds the time per unit. Head it “Hours” or “Minutes”, or choose it.",
            option="columns",
        )
    return column


def _set_shares(table: Table, places: list[ShareCell]) -> None:
    cells = [(product, table.grid.cell(row, at), row, at) for product, row, at in places]
    cells = [entry for entry in cells if not is_nothing(entry[1])]
    shares = read_shares(table, [(cell, row, at) for _, cell, row, at in cells])
    for product, cell, row, at in cells:
        if not shares[cell]:
            raise bad_cell(
                row, at, "the largest share must be above 0. Skip a product that is not made."
            )
        if product.max_share not in (None, shares[cell]):
            raise bad_cell(row, at, f"{quoted(product.name)} has another share in an earlier row.")
        product.max_share = shares[cell]
