"""Rosters with the days down the side: a row for each day, or for each shift that someone works."""

import datetime as dt
from itertools import islice

from app.sheets.cells import words
from app.sheets.cells.dates import written
from app.sheets.cells.grid import Grid, bad_cell, text_of
from app.sheets.cells.numbers import any_number
from app.sheets.layout import NoTable, quoted
from app.sheets.schedules.dating import Slot, dates_of, period_in, with_months
from app.sheets.schedules.day_labels import is_run, label_of, labels_in, weekday_line
from app.sheets.tables.body import is_lone, is_tally
from app.sheets.tables.evidence import SURE, choose, strongest
from app.sheets.tables.header import SEARCHED_ROWS, Header
from app.sheets.tables.table import Column, Table
from app.sheets.tables.values import is_full_name

_FIRST_COLUMNS = 20


def header_down(grid: Grid) -> Header | None:
    """The row with the most names or headings, of the three above the first day."""
    filled = list(islice((at for at, row in enumerate(grid.rows) if row), SEARCHED_ROWS))
    for position, row in enumerate(filled):
        above = [at for at in filled[:position][-3:] if len(grid.rows[at]) > 1]
        for column, cell in enumerate(grid.rows[row][:_FIRST_COLUMNS] if above else ()):
            below = [c for at in filled[position:] if (c := grid.cell(at, column)) != ""][:5]
            says_so = words.is_word(grid.cell(above[-1], column), "date")
            dated = all(written(day, serial=says_so) for day in below[:2])
            if cell != "" and (dated or (label_of(cell) and is_run(below, labels_in(below)))):
                best = max(reversed(above), key=lambda at: _headings_in(grid, at))
                headings = list(map(text_of, grid.rows[best]))
                return Header(best, best, headings, [""] * len(headings))
    return None


def _headings_in(grid: Grid, row: int) -> float:
    texts = {cell for cell in grid.rows[row] if cell != "" and any_number(cell) is None}
    named = sum(is_full_name(cell) or words.is_word(cell, "given_name") for cell in texts)
    return len(texts) + named / 2


def assign_day(table: Table) -> Column:
    def weight(column: Column) -> float:
        if words.has_word(column.heading, "export", "week_start", "week_end"):
            return 0
        says_so = words.mentions(column.heading, "date")
        if table.share(column, lambda cell: written(cell, serial=says_so)) > 0.5:
            ends = words.has_word(column.heading, "last_day")
            return (
                SURE
                + 2
                + (len(table.counts(column)) > 1)
                + words.is_word(column.heading, "date")
                - ends
            )
        cells = table.sample(column)
        labels = labels_in(cells)
        if 2 * len(labels) <= len(cells) or words.is_word(column.heading, "id"):
            return SURE * (says_so and not table.rows)
        shape = next(iter(labels.values())).shape
        firsts = list(dict.fromkeys(cells))
        in_order = is_run(cells, labels) or is_run(firsts, labels_in(firsts))
        return (SURE + (shape != "weekday")) * in_order

    weights = strongest({column: weight(column) for column in table.free[:_FIRST_COLUMNS]})
    if column := choose(table, "date", weights, "the date"):
        return column
    raise NoTable(
        "No days were found. Put dates or day numbers across the top or down the side, or choose "
        "the header row.",
        option="header_row",
    )


def drop_undated(table: Table, column: Column) -> None:
    def is_undated(row: int) -> bool:
        cell = table.grid.cell(row, column.index)
        return not (label_of(cell) or written(cell))

    undated = list(filter(is_undated, table.rows))
    last = max(set(table.rows) - set(undated), default=0)
    first = min(set(table.rows) - set(undated), default=0)
    totals = (row for row in undated if any(map(is_tally, table.grid.rows[row][:3])))
    table.skip(totals, "as totals")
    gap = next((row for row in range(last, len(table.grid.rows)) if not table.grid.rows[row]), None)
    table.skip(
        (r for r in undated if is_lone(table, r) or r < first or (gap is not None and r > gap)),
        "as a heading or remark",
    )


def days_of_column(table: Table, column: Column, sources: list[int]) -> list[dt.date | None]:
    """For each row, whose day stands in its row of `sources`."""
    grid, rows = table.grid, list(dict.fromkeys(sources))
    cells = table.values(column, rows)
    labels = labels_in(cells)
    for at, row in enumerate(rows):
        if at not in labels:
            raise bad_cell(
                row, column.index, f"{quoted(text_of(cells[at]))} is no day like the others."
            )
    slots = [
        Slot(labels[at], cells[at], row, column.index, is_lone(table, row))
        for at, row in enumerate(rows)
    ]
    titles = [grid.name, column.heading]
    titles += [" ".join(map(text_of, row)).strip() for row in grid.rows[: table.header.first]]
    for other in (c for c in table.free if abs(c.index - column.index) <= 2):
        beside = table.values(other, rows)
        texts = list(map(text_of, beside))
        is_margin = (
            other.index < column.index
            or not other.heading
            or words.key(other.heading) in words.KNOWN
        )
        if is_margin and (weekdays := weekday_line(beside)):
            other.role = "ignore"
            for slot, days in zip(slots, weekdays, strict=True):
                slot.label = slot.label._replace(weekdays=days)
        elif (
            is_margin
            and any(texts)
            and all(period_in([text]).months for text in set(texts) if text)
        ):
            other.role = "ignore"
            titles += with_months(slots, texts)
    kept = set(table.rows)
    over = [row - 1 for row in rows]
    titles += with_months(
        slots, [_lone_text(table, row) if row not in kept else "" for row in over]
    )
    found: dict[int, dt.date] = {}
    # A list that is sorted by person goes through the days once for each.
    if (
        slots
        and len(set(cells)) < len(cells)
        and slots[0].label.shape != "date"
        and table.having("person")
    ):
        firsts = list({slot.cell: slot for slot in reversed(slots)}.values())[::-1]
        firsts.sort(key=lambda slot: slot.row)
        by_cell = dict(zip((s.cell for s in firsts), dates_of(table, firsts, titles), strict=False))
        found = {slot.row: by_cell[slot.cell] for slot in slots if slot.cell in by_cell}
    elif slots:
        found = dict(zip(rows, dates_of(table, slots, titles), strict=False))
    return [found.get(source) for source in sources]


def _lone_text(table: Table, row: int) -> str:
    return text_of(table.grid.rows[row][-1]) if is_lone(table, row) else ""
