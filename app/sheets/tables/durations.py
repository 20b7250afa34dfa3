"""Times per unit, as 1.5, 90 min, 1:30 or 1h30, turned into hours."""

import re
from collections.abc import Iterable

from app import limits
from app.sheets.cells import words
from app.sheets.cells.grid import Cell, bad_cell, place, text_of
from app.sheets.cells.numbers import Numbers, any_number, is_nothing
from app.sheets.choices import Unit
from app.sheets.layout import Unreadable, question, quoted
from app.sheets.tables.table import Table

PER_HOUR: dict[Unit, int] = {"hours": 1, "minutes": 60, "seconds": 3600}
_SHORT: dict[str, Unit] = {"m": "minutes", "s": "seconds"}
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?")
_BARE_SECONDS = re.compile(r"^(?=:\d\d$)")
"""Some phone systems write 21 seconds as `:21`."""
_PART = re.compile(r"(\d[\d.,]{0,20}|[.,]\d{1,20}) ?([^\W\d_]{1,10})\.? ?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,5}) ?h ?([0-5]\d)", re.I)
_PER_PIECE = re.compile(r"(?:/| per | pro | je )(?:unit|piece|pcs?|ea|item|stück|stk)\.?$", re.I)
_PER_MANY = re.compile(r"(?:[^\W\d] ?/ ?|\b(?:per|pro|je|par|por) )1[,. ]?0+\b(?![./-]\d)", re.I)
_BRACKETED = re.compile(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]")


def unit_word(text: str) -> Unit | None:
    """The unit, if the text is nothing but one."""
    named = (unit for unit in PER_HOUR if words.is_word(text, unit))
    return _SHORT.get(words.key(text)) or next(named, None)


def unit_in(text: str) -> Unit | None:
    """The one unit that a heading or title mentions."""
    if words.has_word(text, "rate"):
        return None
    named = {unit for unit in PER_HOUR if words.has_word(text, unit)}
    if len(named) > 1:  # `std` is short for standard as well as for Stunden
        named = {u for u in named if words.has_word(words.key(text).replace("std", ""), u)}
    if short := re.search(r"[(\[_]([ms])(?:[)\]/]|$)", text):
        named.add(_SHORT[short[1]])
    return named.pop() if len(named) == 1 else None


def unit_in_title(text: str) -> Unit | None:
    """`Times in min` gives a unit; `40 hours a week` and `min. batch` do not."""
    text = re.sub(r"\d ?[^\W\d]+", "", text)
    spelt_out = any(len(word) > 4 and unit_word(word) for word in words.key(text).split())
    placed = words.has_word(text, "duration", "unit") or re.search(r"(?i)\bin |\bper |[(\[/]", text)
    return unit_in(text) if spelt_out or placed or unit_word(text) else None


def without_unit(heading: str) -> tuple[str, Unit | None]:
    """`Cutting (min)` as Cutting and minutes."""
    found = _BRACKETED.fullmatch(heading)
    if found and (unit := unit_word(found[2]) or unit_in(found[2])):
        return found[1], unit
    found = re.fullmatch(r"(.+?)(?:,? in|,| /|/| -)?[ _](\w{3,}|h)\.?", _PER_PIECE.sub("", heading))
    if found and (unit := unit_word(found[2])) and words.key(found[2]) != "ore":
        return found[1], unit
    return heading, unit_in_title(heading)


def other_measure(text: str) -> str | None:
    """What a heading or title says that its numbers are, if that is no time per unit."""
    if words.has_word(text, "rate"):
        return "units per hour"
    timed = words.has_word(text, "duration", *PER_HOUR)
    if timed and (words.has_word(text, "per_lot") or _PER_MANY.search(text)):
        return "the time for several units"
    found = _BRACKETED.fullmatch(text)
    return "days, weeks or shifts" if found and words.is_word(found[2], "long_unit") else None


def is_duration(cell: Cell) -> bool:
    text = text_of(cell)
    clock = _CLOCK.fullmatch(_BARE_SECONDS.sub("0", text)) or _HOURS_AND_MINUTES.fullmatch(text)
    return bool(clock) or _parts(text) is not None


def _parts(text: str) -> list[tuple[str, Unit]] | None:
    text = text.removeprefix("PT")  # ISO 8601
    found = _PART.findall(text[:60])
    parts = [(number, unit) for number, word in found if (unit := unit_word(word))]
    return parts if parts and len(parts) == len(found) and not _PART.sub("", text[:61]) else None


def seconds_in(text: str, *, in_hours: bool = False) -> float | None:
    """Of 4:10, 0:04:10 or 4m 10s. Two parts are minutes and seconds unless `in_hours`."""
    if clock := _CLOCK.fullmatch(_BARE_SECONDS.sub("0", text)):
        seconds = 3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3] or 0)
        return seconds if clock[3] or in_hours else seconds / 60
    parts = [
        (any_number(number) or 0) * 3600 / PER_HOUR[unit] for number, unit in _parts(text) or ()
    ]
    return sum(parts) if parts else None


def ask_unit(message: str) -> Unreadable:
    return question(f"{message} Choose the unit.", "unit", {u: u.capitalize() for u in PER_HOUR})


class Durations:
    def __init__(self, table: Table, cells: Iterable[Cell]) -> None:
        distinct = set(cells)
        numbers = [number for cell in distinct for number, _ in _parts(text_of(cell)) or ()]
        self._numbers = Numbers([*distinct, *numbers], table.choices, table.layout)
        self._table = table
        self._own_units = {unit for cell in distinct for _, unit in _parts(text_of(cell)) or ()}

    def hours(self, row: int, column: int, unit: Unit | None) -> float:
        """`unit` holds for a bare number. Without one, a bare number is hours."""
        cell = self._table.grid.cell(row, column)
        hours = 0 if is_nothing(cell) else self._hours(cell, unit, place(row, column))
        if hours is None or not 0 <= hours <= limits.NUMBER:
            raise bad_cell(row, column, f"{quoted(text_of(cell))} is not a time of 0 or more.")
        return hours

    def _hours(self, cell: Cell, unit: Unit | None, where: str) -> float | None:
        if (number := self._numbers.read(cell, where)) is not None:
            if unit is None and number and self._own_units - {"hours"}:
                raise ask_unit(f"Cell {where} has no unit, while other times have one.")
            if unit is None and number:
                self._table.layout.note("The file names no unit, so times were read as hours.")
            self._table.layout.unit = unit or "hours"
            return number / PER_HOUR[unit or "hours"]
        text = text_of(cell)
        if found := _HOURS_AND_MINUTES.fullmatch(text):
            return int(found[1]) + int(found[2]) / 60
        if clock := _CLOCK.fullmatch(text):
            if unit is None and clock[3] is None:
                raise ask_unit(
                    f"Cell {where}: is {text} hours and minutes, or minutes and seconds?"
                )
            if unit == "minutes" and int(clock[1]) and clock[3] == "00":
                # A spreadsheet takes a typed 15:30 for hours and minutes, whatever the heading.
                raise Unreadable(
                    f"Cell {where}: {text} is an hour or more, but the times are in minutes. "
                    "Write it as a number of minutes."
                )
            value = int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
            return value if clock[3] or unit == "hours" else value / 60
        parts = [(self._numbers.read(n, where), own) for n, own in _parts(text) or ()]
        if not parts or any(number is None for number, _ in parts):
            return None
        return sum((number or 0) / PER_HOUR[own] for number, own in parts)
