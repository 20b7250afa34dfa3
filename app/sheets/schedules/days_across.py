"""Sheets with a column for each day: one header, or one for each week or month below another."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise, takewhile

from app.sheets.cells import words
from app.sheets.cells.dates import written
from app.sheets.cells.grid import Grid, text_of
from app.sheets.schedules.codes import is_code
from app.sheets.schedules.dating import Slot, dates_of, period_in, with_months
from app.sheets.schedules.day_labels import (
    Label,
    initials_in,
    is_run,
    label_of,
    labels_in,
    weekday_line,
)
from app.sheets.tables.header import SEARCHED_ROWS, Header
from app.sheets.tables.table import Table

Days = dict[int, dt.date]
"""By column."""


@dataclass
class _Block:
    row: int
    labels: dict[int, Label]
    first: int
    last: int
    """`first` and `last` take in the rows of months, weekdays and other headings."""


def header_across(grid: Grid, chosen_row: int | None) -> Header | None:
    filled = islice((at for at, row in enumerate(grid.rows) if row), SEARCHED_ROWS)
    rows = filled if chosen_row is None else range(len(grid.rows))[chosen_row - 1 : chosen_row]
    for block in filter(None, (_block_at(grid, row) for row in rows)):
        lines = range(block.last, block.first - 1, -1)
        headings = [
            grid.text(block.row, at) or next(filter(None, (grid.text(r, at) for r in lines)), "")
            for at in range(max(len(grid.rows[row]) for row in lines))
        ]
        return Header(block.first, block.last, headings, [""] * len(headings), days=block.row)
    return None


def _run_at(grid: Grid, row: int) -> dict[int, Label]:
    cells = grid.rows[row] if 0 <= row < len(grid.rows) else ()
    labels = labels_in(cells) or initials_in(cells)
    return labels if is_run(cells, labels) else {}


def _block_at(grid: Grid, row: int) -> _Block | None:
    if not (labels := _run_at(grid, row)):
        return None
    above = [at for at in range(row - 1, max(row - 7, -1), -1) if grid.rows[at]]
    below = [at for at in range(row + 1, min(row + 7, len(grid.rows))) if grid.rows[at]]
    if next(iter(labels.values())).shape == "weekday":
        for near in below[:1] + above[:1]:
            if any(label.shape != "weekday" for label in _run_at(grid, near).values()):
                return _block_at(grid, near)
    columns = list(labels)
    over = list(takewhile(lambda at: _heads_days(grid, at, columns, above=True), above[:3]))
    under = list(takewhile(lambda at: _heads_days(grid, at, columns), below[:2]))
    # A row of a list may have a first and a last day, below headings and among more dates.
    before, after = above[len(over) :][:1], below[len(under) :][:1]
    beside = [grid.cell(near, at) for near in before + after for at in columns]
    is_headed = before == [row - 1] and all(grid.cell(row - 1, at) != "" for at in columns)
    if (is_headed and len(labels) < 4) or 2 * sum(map(bool, map(written, beside))) >= len(columns):
        return None
    return _Block(row, labels, min(over, default=row), max(under, default=row))


def _heads_days(grid: Grid, row: int, columns: list[int], *, above: bool = False) -> bool:
    cells = [grid.cell(row, at) for at in columns]
    texts = [text_of(cell) for cell in cells if cell != ""]
    left = [cell for cell in grid.rows[row][: columns[0]] if cell != ""]
    is_unnamed = all(
        words.key(cell) in words.KNOWN and not words.is_word(cell, "given_name") for cell in left
    )
    if not texts:
        return not above and bool(left) and all(words.is_word(c, "name", "person") for c in left)
    if weekday_line(cells):
        return above or is_unnamed or all(len(text) > 2 for text in texts)
    if above:
        are_months = all(period_in([text]) != period_in([]) for text in texts)
        return are_months and not all(map(written, cells))
    under = [text_of(cell) for cell in grid.rows[row][columns[0] :]]
    if is_unnamed and _heads_parts(under, columns):
        return True
    # Unlike the codes of someone whose name is missing, these do not come back further down.
    below = {
        c for r in grid.rows[row + 1 : row + 30] if r != grid.rows[row] for c in r[columns[0] :]
    }
    are_codes = any(map(is_code, texts)) or not below.isdisjoint(texts)
    return is_unnamed and not are_codes and (not left or _is_heading(left[0]))


def _heads_parts(texts: list[str], columns: list[int]) -> bool:
    """Each day has the same few headings below it, as `AM, PM` or `E, L, N`."""
    width = columns[1] - columns[0]
    parts = texts[:width]
    distinct = width > 1 and len(set(parts) - {""}) == width
    return distinct and texts[: width * len(columns)] == parts * len(columns)


def _is_heading(cell: str | float) -> bool:
    return words.made_of(cell, "name", "person", "id") or words.is_word(
        cell, "person", "calendar", "id"
    )


def _blocks(table: Table) -> Iterator[_Block]:
    assert table.header.days is not None
    top = block = _block_at(table.grid, table.header.days)
    assert top is not None and block is not None
    yield top
    shape, start = next(iter(top.labels.values())).shape, min(top.labels)
    for row in table.rows:
        cells = table.grid.rows[row]
        first_days = cells[start : start + 14]
        if row <= block.last or not (
            any(map(label_of, first_days)) or (shape == "weekday" and initials_in(first_days))
        ):
            continue
        if (found := _block_at(table.grid, row)) and found.row > block.last:
            labels = list(found.labels.values())
            # Someone's shifts may be numbered 1, 2, 3.
            is_person = (
                shape == "number"
                and max(label.numbers for label in labels) < (5,)
                and any(cell not in ("", *table.header.headings) for cell in cells[:start])
            )
            if labels[0].shape == shape and not is_person:
                found.first = max(found.first, block.last + 1)
                yield (block := found)


def days_of_rows(table: Table) -> dict[int, Days]:
    """For each row of data. The days' columns get their role, and later headers are skipped."""
    grid, blocks = table.grid, list(_blocks(table))
    found: dict[int, Days] = {}
    after, since = None, 0
    for block, end in zip(blocks, [*(b.first for b in blocks[1:]), len(grid.rows)], strict=True):
        body = [row for row in table.rows if block.last < row < end]
        slots = [
            Slot(
                label,
                grid.cell(block.row, at),
                block.row,
                at,
                all(grid.cell(r, at) == "" for r in body),
            )
            for at, label in block.labels.items()
            if table.columns[at].role in (None, "values")
        ]
        if slots:
            titles = _titles(table, block, slots, since)
            dates = dates_of(table, slots, titles, after)
            days = _with_further_columns(
                table, block, dict(zip((s.column for s in slots), dates, strict=False))
            )
            found |= dict.fromkeys(body, days)
            after = dates[-1]
        since = block.last + 1
    for column in {
        at for days in map(dict, {id(d): d for d in found.values()}.values()) for at in days
    }:
        table.columns[column].role = "values"
    table.skip(
        (r for block in blocks[1:] for r in range(block.first, block.last + 1)), "as headers"
    )
    return found


def _titles(table: Table, block: _Block, slots: list[Slot], since: int) -> list[str]:
    """The texts that may date the block. Its rows of weekdays and months go into the slots."""
    grid = table.grid
    titles = [] if since else [grid.name]
    for row in range(since, block.last + 1):
        cells = [grid.cell(row, slot.column) for slot in slots]
        if row < block.first:
            texts = [text_of(cell) for cell in grid.rows[row] if cell != ""]
            is_title = not since or (
                len(texts) < 3 and row >= block.first - 3 and not any(cells[1:])
            )
            titles += [" ".join(texts)] if is_title and len(texts) > 1 else texts * is_title
            continue
        titles += [text_of(cell) for cell in grid.rows[row][: slots[0].column]]
        if row != block.row and (weekdays := weekday_line(cells)):
            for slot, days in zip(slots, weekdays, strict=True):
                slot.label = slot.label._replace(weekdays=days)
        elif row != block.row:
            titles += with_months(slots, list(map(text_of, cells)))
    return titles


def _with_further_columns(table: Table, block: _Block, days: Days) -> Days:
    """A day may have a column for the start and one for the end, below one merged cell."""
    widths = {later - at for at, later in pairwise(block.labels)}
    width = widths.pop() if len(widths) == 1 else 1
    return {
        column: date
        for at, date in days.items()
        for column in range(at, min(at + width, len(table.columns)))
        if column == at
        or (table.grid.cell(block.row, column) == "" and table.columns[column].role != "ignore")
    }
