"""Finding a table's header among titles and legends, and joining a header of two rows."""

from dataclasses import dataclass
from itertools import islice

from app.problems.matrix_layout import MATRIX_CORNER
from app.sheets.cells import words
from app.sheets.cells.dates import written
from app.sheets.cells.grid import Cell, Grid, Row, text_of
from app.sheets.cells.marks import is_mark, numbered_level
from app.sheets.cells.numbers import any_number
from app.sheets.choices import Kind
from app.sheets.layout import NoTable, Unreadable

SEARCHED_ROWS = 60
_PERSON = ("name", "person", "people", "first_name", "last_name")
_ANCHORS: dict[Kind, tuple[str, ...]] = {
    "matrix": (*_PERSON, "task", "tasks", "level"),
    "people": (*_PERSON, "hours"),
    "products": ("product", "name", "task", "tasks", "duration", "minutes", "hours", "seconds"),
    "demand": ("date", "task", "amount", "year", "time"),
    "leave": (*_PERSON, "first_day", "last_day", "date"),
    "roster": (*_PERSON, "date", "shift"),
}
"""Words that mark a row as the header."""


@dataclass(frozen=True)
class Header:
    first: int
    last: int
    headings: list[str]
    groups: list[str]
    """What stands above each heading, carried to the right as a merged cell would be."""
    exact: bool = False
    """The sheet is one of our own exports, so nothing in it is guessed."""
    days: int | None = None
    """The row that has a day over each column."""


def find_header(grid: Grid, kind: Kind, chosen_row: int | None) -> Header:
    filled = list(islice((i for i, row in enumerate(grid.rows) if row), SEARCHED_ROWS))
    if not filled:
        raise NoTable("The sheet is empty.")
    if chosen_row is not None:
        if chosen_row > len(grid.rows) or not grid.rows[chosen_row - 1]:
            raise Unreadable(f"Row {chosen_row} is empty, so it is no header.", option="header_row")
        filled = [chosen_row - 1]
    for index in filled:
        if grid.rows[index][0] == MATRIX_CORNER:
            headings = list(map(text_of, grid.rows[index]))
            return Header(index, index, headings, [""] * len(headings), exact=True)
    index = filled[0] if chosen_row else _likeliest(grid, kind, filled)
    if _continues(grid, index, kind):
        return _joined(grid, index, index + 1 + _has_third_row(grid, index))
    above = grid.rows[index - 1] if index else ()
    return _joined(grid, index - 1 if _heads_groups(above, grid.rows[index]) else index, index)


def _likeliest(grid: Grid, kind: Kind, filled: list[int]) -> int:
    best = max(filled, key=lambda index: _score(grid.rows[index], kind))
    row = grid.rows[best]
    anchors = [(at, cell) for at, cell in enumerate(row[:50]) if _is_anchor(cell, kind)]
    if anchors:
        # Of several tables below each other, the first is read and the others are reported.
        at, anchor = anchors[0]
        alike = (i for i in filled if grid.cell(i, at) == anchor and len(grid.rows[i]) > at + 1)
        return next((index for index in alike if index < best - 1), best)
    cells = [cell for cell in row if cell != ""]
    # `Trainer` is a mark, and also a heading above names.
    values = [
        cell
        for at, cell in enumerate(row)
        if cell != "" and not _is_label(cell) and not _heads_labels(grid, best, at)
    ]
    if not _is_dated(cells, kind) and 2 * len(values) >= len(cells):
        raise NoTable(
            f"No header was found: row {best + 1} holds values. Put a row of headings above the "
            "table, or choose the header row.",
            option="header_row",
        )
    return best


def _heads_labels(grid: Grid, row: int, column: int) -> bool:
    below = [grid.cell(at, column) for at in range(row + 1, min(row + 6, len(grid.rows)))]
    is_word = grid.text(row, column).isalpha() and len(grid.text(row, column)) > 3
    return is_word and any(below) and all(_is_label(cell) for cell in below if cell != "")


def _score(row: Row, kind: Kind) -> float:
    cells = list(dict.fromkeys(cell for cell in row[:500] if cell != ""))
    if not cells or words.is_word(cells[0], "legend"):
        return 0
    if _is_dated(cells, kind):
        return len(cells) + 2
    labels = [str(cell) for cell in cells if _is_label(cell)]
    # "Team:" introduces a value beside it, unless every heading is written that way.
    if not all(label.endswith(":") for label in labels[:3]) or len(labels) < len(cells):
        labels = [label for label in labels if not label.endswith(":")]
    anchors = min(2, sum(_is_anchor(label, kind) for label in labels))
    if len(cells) == 1:
        return 0.5 * len(labels) + anchors
    corner = 0.75 * (row[0] == "" and len(labels) == len(cells))
    return len(labels) - sum(map(bool, map(numbered_level, labels))) / 2 + 2 * anchors + corner


def _is_dated(cells: list[Cell], kind: Kind) -> bool:
    """Whether the row has a date over each column."""
    fewest = {"demand": 2, "leave": 4}.get(kind)
    dates = sum(written(cell) is not None for cell in cells[:50]) if fewest else 0
    return fewest is not None and dates >= fewest and 2 * dates > len(cells[:50])


def _is_label(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and any_number(cell.rstrip("% ")) is None
        and not is_mark(cell)
        and written(cell) is None
    )


def _is_anchor(cell: Cell, kind: Kind) -> bool:
    return any(words.made_of(cell, group, *_ANCHORS[kind], "id") for group in _ANCHORS[kind])


def _continues(grid: Grid, index: int, kind: Kind) -> bool:
    """Whether the next row is the header's second: it holds headings, and none over the names."""
    below = grid.rows[index + 1] if index + 1 < len(grid.rows) else ()
    upper = grid.rows[index]
    first = next(at for at, cell in enumerate(upper) if cell != "")
    start = next((at for at, cell in enumerate(upper[:50]) if _is_anchor(cell, kind)), first)
    cells = [cell for cell in below if cell != ""]
    if not cells:
        return False
    if grid.cell(index + 1, start) != "" or grid.cell(index + 1, first) != "":
        # `Skill` may head the row of tasks, with `Name` below it heading the people.
        is_corner = words.is_word(upper[first], "task", "tasks") and len(below) < len(upper)
        return (
            is_corner and words.is_word(cells[0], "name", "person") and all(map(_is_label, cells))
        )
    return all(_is_label(cell) or words.is_word(cell, "minutes", "hours") for cell in cells)


def _has_third_row(grid: Grid, index: int) -> bool:
    """Whether the header's second row only holds groups, with more headings below them."""
    if index + 2 >= len(grid.rows):
        return False
    groups, cells = ([c for c in grid.rows[index + n] if c != ""] for n in (1, 2))
    start = grid.rows[index + 1].index(groups[0])
    return (
        len(cells) > len(groups)
        and set(grid.rows[index + 2][:start]) == {""}
        and all(map(_is_label, cells))
    )


def _heads_groups(above: Row, row: Row) -> bool:
    """A title stands at the left; group headings stand over later columns."""
    first = next(at for at, cell in enumerate(row) if cell != "")
    later = [cell for cell in above[first + 1 :] if cell != ""]
    return bool(later) and all(_is_label(c) and not str(c).endswith(":") for c in above if c != "")


def _joined(grid: Grid, first: int, last: int) -> Header:
    width = max(map(len, grid.rows[first : last + 1]))
    headings, groups, group = [], [], ""
    for column in range(width):
        upper, lower = grid.text(max(first, last - 1), column), grid.text(last, column)
        group = "" if first == last or not lower else upper or group
        headings.append(lower or upper or grid.text(first, column))
        groups.append(group)
    return Header(first, last, headings, groups)
