"""Numbers as they are typed around the world: 1,210.5, 1.210,5, 1 210,5, 1'210.5."""

import re
from collections.abc import Iterable

from app.sheets.cells.grid import Cell
from app.sheets.cells.words import is_word
from app.sheets.choices import Choices, DecimalMark
from app.sheets.layout import Layout, question, quoted

_NUMBER = r"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:{0})+)(?:{1}\d*)?|{1}\d+)(?:[eE][+-]?\d\d?)?"
_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(_NUMBER.format(r"[, ']\d{3}|,\d\d(?=,\d\d)", r"\.")),
    "comma": re.compile(_NUMBER.format(r"[. ']\d{3}", ",")),
}
_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹₽₩₺]|USD|EUR|GBP|CHF|SEK|NOK|DKK|PLN|kr\.?|zł|Kč)"
_MONEY = re.compile(rf"{_CURRENCY} ?(-?\d[\d.,' ]*)|(-?\d[\d.,' ]*?) ?{_CURRENCY}")
_TYPOGRAPHIC = str.maketrans("’−．，", "'-.,")
_PLAIN = {
    "point": str.maketrans("", "", ", '"),
    "comma": str.maketrans(",", ".", ". '"),
}


def _parsed(text: str, mark: DecimalMark) -> float | None:
    text = text.translate(_TYPOGRAPHIC).removeprefix("'")
    if len(text) > 40 or not _SPELLINGS[mark].fullmatch(text):
        return None
    return float(text.translate(_PLAIN[mark]))


def any_number(cell: Cell) -> float | None:
    """The cell's value under either decimal mark: good for telling numbers from text."""
    if isinstance(cell, float):
        return cell
    point = _parsed(cell, "point")
    return _parsed(cell, "comma") if point is None else point


def without_currency(cell: Cell) -> Cell:
    """`$1,210` and `1.210 €` as their numbers."""
    found = isinstance(cell, str) and _MONEY.fullmatch(cell)
    return found[1] or found[2] if found else cell


def is_nothing(cell: Cell) -> bool:
    """Empty, a dash, or a word such as n/a."""
    return isinstance(cell, str) and (
        not cell.strip("-–—.") or (not cell.startswith("#") and is_word(cell, "nothing"))
    )


class Numbers:
    """Reads the numbers of one table. 1.210 is read as the table's other numbers show."""

    def __init__(self, cells: Iterable[Cell], choices: Choices, layout: Layout) -> None:
        self._chosen, self._layout = choices.decimal, layout
        self._has_hundreds = False
        shown: set[DecimalMark] = set()
        for text in {cell for cell in cells if isinstance(cell, str)}:
            if text.isdecimal():
                self._has_hundreds |= len(text) == 3
            elif (point := _parsed(text, "point") is None) != (_parsed(text, "comma") is None):
                shown.add("comma" if point else "point")
        self._mixed = len(shown) > 1
        self._mark = self._chosen or (shown.pop() if len(shown) == 1 else None)
        layout.decimal = self._mark or layout.decimal

    def read(self, cell: Cell, where: str) -> float | None:
        """`None` for what is no number."""
        if isinstance(cell, float):
            return cell
        if self._mark:
            return _parsed(cell, self._mark)
        point, comma = _parsed(cell, "point"), _parsed(cell, "comma")
        if point is None or comma is None or point == comma:
            return comma if point is None else point
        # Commas between cells go with a decimal point, unless the sizes speak against it.
        thousands = "," in cell
        if (
            self._layout.separator == "comma"
            and not self._mixed
            and thousands == self._has_hundreds
        ):
            self._layout.decimal = "point"
            self._layout.note("A point was read as the decimal mark, and a comma as thousands.")
            return point
        raise question(
            f"Cell {where}: is the number {quoted(cell)} {point:g} or {comma:g}? Choose the "
            "decimal mark.",
            "decimal",
            {"point": f"{point:g} (decimal point)", "comma": f"{comma:g} (decimal comma)"},
        )
