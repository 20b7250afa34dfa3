"""Shares, written as 60%, 0.6 or 60."""

from collections.abc import Sequence

from app.sheets.cells.grid import Cell, bad_cell, text_of
from app.sheets.cells.numbers import any_number
from app.sheets.layout import quoted
from app.sheets.tables.table import Table


def read_shares(table: Table, cells: Sequence[tuple[Cell, int, int]]) -> dict[Cell, float]:
    """Each distinct cell, given with its row and column, as a fraction from 0 to 1."""
    bare = {cell: cell.strip("% ") if isinstance(cell, str) else cell for cell, _, _ in cells}
    values: dict[Cell, tuple[float, int, int]] = {}
    for cell, row, column in cells:
        # A share is never in the thousands, so either mark is a decimal one.
        text = bare[cell]
        number = any_number(text.replace(",", ".") if isinstance(text, str) else text)
        if number is None or not 0 <= number <= 100:
            raise bad_cell(row, column, f"{quoted(text_of(cell))} is not a share from 0 to 100%.")
        values.setdefault(cell, (number, row, column))
    unsigned = {cell: value for cell, value in values.items() if cell == bare[cell]}
    percents = any(number > 1 for number, _, _ in unsigned.values())
    for number, row, column in unsigned.values():
        if percents and 0 < number < 1 and "%" not in table.columns[column].heading:
            cause = f"is {number:g} meant as {number:g}% or {number:.0%}? Add the % sign."
            raise bad_cell(row, column, cause)
    if percents:
        table.layout.note("Shares without a % sign were read as percentages.")
    return {
        cell: round(number / 100, 12) if percents or cell not in unsigned else number
        for cell, (number, _, _) in values.items()
    }
