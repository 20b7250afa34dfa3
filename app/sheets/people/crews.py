"""The crew of each person: in a column, in a row, or as a heading over their rows."""

from app.sheets.cells import words
from app.sheets.cells.grid import Cell, letter
from app.sheets.cells.marks import is_tick
from app.sheets.cells.numbers import is_nothing
from app.sheets.layout import Answer
from app.sheets.tables.body import carried_down, is_lone
from app.sheets.tables.table import Column, Table


def names_crew(label: Cell) -> bool:
    return words.made_of(label, "crew", "name", "id", "section", "describing")


def assign_crew(table: Table) -> None:
    """Crews change every answer, so a column that only may hold them is offered and not taken."""

    def holds_labels(column: Column) -> bool:
        return table.share(column, is_tick) < 1 or not table.rows

    if table.assign("crew", lambda c: names_crew(c.heading) and holds_labels(c)):
        return
    for column in table.free:
        cells = table.sample(column)
        if words.is_word(column.heading, "maybe_crew") and 1 < len(set(cells)) < len(cells):
            label = f"Read {column.label} as crews that cannot stand in for each other"
            table.layout.offers.append(Answer("columns", f"{letter(column.index)}=crew", label))


def crews_by_row(table: Table) -> dict[int, str]:
    for column in table.having("crew"):
        cells = table.sample(column)
        # A crew that is written once stands beside the first of its people, as a merged cell does.
        once = (
            not table.exact and len(set(cells)) == len(cells) > 1 and table.values(column)[0] != ""
        )
        rows = carried_down(table, column) if once else zip(table.rows, table.rows, strict=True)
        return {
            row: table.name_at(source, column)
            for row, source in rows
            if (cell := table.grid.cell(source, column.index)) != ""
            and (table.exact or not is_nothing(cell))
        }
    return {} if table.exact else _under_headings(table)


def _under_headings(table: Table) -> dict[int, str]:
    found, crew, kept = {}, "", set(table.rows)
    for row in range(table.header.last + 1, max(kept, default=0) + 1):
        if row in kept and crew:
            found[row] = crew
        elif row not in kept and is_lone(table, row):
            column = table.columns[min(len(table.grid.rows[row]), len(table.columns)) - 1]
            text = table.grid.text(row, column.index).rstrip(":")
            is_crew = words.has_word(text, "crew") and len(text.split()) <= 4
            crew = table.as_name(text, row, column) if is_crew else ""
    return found


def crews_by_column(table: Table, side: Column) -> dict[Column, str]:
    """Where each person has a column. The row of crews is then no task."""
    for row in table.rows_where(side, names_crew):
        cells = {c: table.grid.cell(row, c.index) for c in table.having("values")}
        filled = {column: cell for column, cell in cells.items() if not is_nothing(cell)}
        if row not in table.kept and not all(map(is_tick, filled.values())):
            table.skip([row], "as the crews")
            return {column: table.name_at(row, column) for column in filled}
    return {}
