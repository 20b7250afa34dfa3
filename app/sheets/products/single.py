"""A sheet that lists the steps of one product, and names that product above them."""

import re

from app import limits
from app.sheets.cells import words
from app.sheets.cells.grid import Row, text_of
from app.sheets.layout import Answer, Unreadable, quoted
from app.sheets.products.columns import UNITS, is_no_task, is_time
from app.sheets.tables.durations import unit_in_title
from app.sheets.tables.table import Table

_UNNAMED_SHEET = re.compile(
    r"(?i)(sheet|tabelle|feuil|hoja|foglio|blad|planilha|arkusz|лист)\w? ?\d*"
)
_ABOUT_TIMES = ("duration", "length", "setup", "run", "mean", "total", "rate", *UNITS)


def is_for_one_product(table: Table) -> bool:
    """Beside a column of tasks, the headings name times and not products."""
    if table.choices.product or table.having("duration"):
        return True
    if table.choices.orientation or table.having("values"):
        return False
    numeric = [c for c in table.free if c.heading and table.share(c, is_time) > 0.5]
    headings = [column.heading for column in numeric if not is_no_task(column.heading)]
    timed = [heading for heading in headings if words.mentions(heading, *_ABOUT_TIMES)]
    # `Shirt (min)` names a product as well as a unit.
    unnamed = [h for h in timed if words.mentions(re.split(r"[(\[]", h)[0], *_ABOUT_TIMES)]
    return (names_product(table) and bool(headings)) or (
        bool(unnamed) and (len(headings) == 1 or any(_is_bare(heading) for heading in unnamed))
    )


def names_product(table: Table) -> bool:
    return any(map(_labelled, table.grid.rows[: table.header.first]))


def _is_bare(heading: str) -> bool:
    return any(words.made_of(heading, group, *_ABOUT_TIMES, "unit") for group in _ABOUT_TIMES)


def product_of_rows(table: Table) -> dict[int, str]:
    """Below a line such as `Product: Tote bag`, the rows are that product's."""
    rows = table.grid.rows
    named = {index: name for index, row in enumerate(rows) if (name := _labelled(row))}
    named = {row: name for row, name in named.items() if row != table.header.last}
    table.skip(named, "as naming the product")
    above = [name for row, name in named.items() if row < table.header.first]
    product = table.choices.product or next(iter(above), "") or _from_title(table)
    found, kept = {}, set(table.rows)
    for row in range(table.header.last + 1, len(rows)):
        product = named.get(row, product)
        if row in kept:
            found[row] = product[: limits.NAME_LENGTH]
    return found


def _labelled(row: Row) -> str:
    """The name after `Product:` or `Style`, in the same cell or the next."""
    texts = [text_of(cell) for cell in row[:20] if cell != ""]
    found = {}
    for text, following in zip(texts, [*texts[1:], ""], strict=False):
        label, colon, name = text.partition(":")
        is_label = words.made_of(label, "product", "name", "id", "note")
        if is_label and (colon or len(texts) == 2) and (name.strip() or following):
            found[words.has_word(label, "id")] = name.strip() or following
    return found.get(False) or found.get(True, "")


def _from_title(table: Table) -> str:
    titles = [text_of(c) for row in table.grid.rows[: table.header.first] for c in row if c != ""]
    names = [title for title in titles if not unit_in_title(title) and len(title) <= 60]
    if table.grid.name and not _UNNAMED_SHEET.fullmatch(table.grid.name):
        names = (
            [table.grid.name] if table.grid.name in "".join(names) else [*names, table.grid.name]
        )
    if len(names) == 1:
        name = re.split(r": | [-–] | for ", names[0])[-1]
        table.layout.note(f"The sheet was read as the steps of one product, {quoted(name)}.")
        return name
    raise Unreadable(
        "The sheet lists the steps of one product, and does not say which. Name the product.",
        option="product",
        answers=[Answer("product", name, name) for name in names[:6]],
    )
