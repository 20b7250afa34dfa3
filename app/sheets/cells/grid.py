"""A sheet's cells, whatever file they came from."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from app.sheets.layout import Unreadable

MOST_CELLS = 12_000_000
MOST_COLUMNS = 16_384
MOST_ROWS = 2_100_000

Cell = str | float
"""Trimmed text, or a number that a workbook stores as one. Its dates and times are ISO text."""

Row = tuple[Cell, ...]

_UNSEEN = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u2060\ufe0e\ufe0f\ufeff]")
_ODD_SPACE = re.compile(r"[^\S \n]")
_FORMULA_TEXT = re.compile(r'="([^"]*)"')
"""How exports keep the zeros of 007."""


@dataclass
class Grid:
    rows: list[Row]
    """Without their trailing empty cells, so an empty row is `()`."""
    name: str = ""
    merged: dict[tuple[int, int], tuple[int, int]] = field(default_factory=dict)
    """The last row and column of each merged range, by its first."""

    @cached_property
    def origins(self) -> dict[tuple[int, int], tuple[int, int]]:
        """The first cell of each merged line of cells, by each of the others."""
        return {
            (row, column): first
            for first, last in self.merged.items()
            if min(last[0] - first[0], last[1] - first[1]) == 0
            for row in range(first[0], min(last[0] + 1, first[0] + 400))
            for column in range(first[1], min(last[1] + 1, first[1] + 400))
        }

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def text(self, row: int, column: int) -> str:
        return text_of(self.cell(row, column))


class _Tidied(dict[Cell, Cell]):
    """Each distinct value is cleaned once and stored once."""

    def __missing__(self, raw: Cell) -> Cell:
        cell = self[raw] = _tidy(raw) if isinstance(raw, str) else raw
        return cell


def tidy_rows(raw_rows: Iterable[Iterable[Cell]]) -> list[Row]:
    tidy = _Tidied().__getitem__
    rows: list[Row] = []
    widest = filled = 0
    for raw in raw_rows:
        row = tuple(map(tidy, raw))
        width = len(row)
        while width and row[width - 1] == "":
            width -= 1
        rows.append(row[:width])
        filled += width > 0
        widest = max(widest, width)
        if widest > MOST_COLUMNS or len(rows) > MOST_ROWS or widest * filled > MOST_CELLS:
            raise Unreadable(
                f"The sheet is too large from row {len(rows):,} on. The limits are {MOST_ROWS:,} "
                f"rows, {MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells."
            )
    return rows


def _tidy(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = _UNSEEN.sub("", text.replace("\r", "\n"))
        text = unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", text))
    if text.startswith('="') and (kept := _FORMULA_TEXT.fullmatch(text)):
        text = kept[1]
    return text.strip()


def text_of(cell: Cell) -> str:
    """The cell on one line."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return " ".join(filter(None, map(str.strip, cell.split("\n")))) if "\n" in cell else cell


def letter(column: int) -> str:
    """A for 0, AA for 26."""
    before, last = divmod(column, 26)
    return (letter(before - 1) if before else "") + chr(ord("A") + last)


def place(row: int, column: int) -> str:
    return f"{letter(column)}{row + 1}"


def bad_cell(row: int, column: int, cause: str) -> Unreadable:
    return Unreadable(f"Cell {place(row, column)}: {cause}")
