"""Handling times, waits and abandoned calls beside the demand, added up per task and day.

They are extras: one that cannot be read with certainty is left out with a note, unless the user
chose its column.
"""

import datetime as dt
import re
from collections.abc import Callable
from functools import cache
from math import log
from statistics import median, pstdev

from app.sheets.cells import words
from app.sheets.cells.grid import Cell, place, text_of
from app.sheets.cells.numbers import Numbers, any_number
from app.sheets.choices import Role, Unit
from app.sheets.layout import Layout, Unreadable
from app.sheets.records import Timing
from app.sheets.tables.durations import PER_HOUR, ask_unit, is_duration, seconds_in, unit_in
from app.sheets.tables.table import Column, Table
from app.sheets.tables.values import holds_counts, holds_shares, keys, numbers_in

_TIMES: tuple[Role, ...] = ("handling", "total_handling", "wait", "total_wait", "abandon_wait")
_ROLES: tuple[Role, ...] = ("handled", "abandoned", *_TIMES)
_UNITS = {"milliseconds": 0.001, "seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400}
_MILLISECONDS = re.compile(r"\b(ms|msec|millis\w*)\b")
_LONGEST_MEAN = 3600
"""Seconds. Above it, 04:10:00 is what a spreadsheet made of a typed 04:10."""


def is_outcome(cell: Cell) -> bool:
    return words.is_word(cell, "yes", "no") or words.has_word(cell, "abandoned", "handled")


def assign_timings(table: Table) -> None:
    parts: list[Column] = []
    for column in table.free:
        heading = column.heading
        if words.has_word(heading, "extreme", "target", "measure") or "%" in heading:
            continue
        if table.share(column, is_outcome) > 0.5:
            _assign_outcome(table, column)
        elif table.share(column, lambda c: any_number(c) is not None or is_duration(c)) <= 0.5:
            continue
        elif role := _count_role(table, column):
            column.role = column.role if _is_taken(table, role, column) else role
        elif words.mentions(heading, "talk", "after_talk"):
            parts.append(column)
        elif words.has_word(heading, "abandoned"):
            column.role = "abandon_wait" if words.has_word(heading, "mean") else None
        elif words.mentions(heading, "wait"):
            _assign_time(table, column, "wait", "total_wait")
        elif words.mentions(heading, "handling", "handled", "length"):
            _assign_time(table, column, "handling", "total_handling")
    # Hold and wrap-up add to the talk time, and say nothing without it.
    whole = table.having("handling") + table.having("total_handling")
    if not whole and any(words.mentions(column.heading, "talk") for column in parts):
        for column in parts:
            column.role = _mean_or_total(table, column, "handling", "total_handling")


def _assign_outcome(table: Table, column: Column) -> None:
    if words.has_word(column.heading, "handled"):
        table.assign("handled", lambda other: other is column)
    elif any(words.has_word(c, "abandoned") for c in [column.heading, *table.counts(column)]):
        table.assign("abandoned", lambda other: other is column)


def _count_role(table: Table, column: Column) -> Role | None:
    timed = words.mentions(column.heading, "duration", "mean", "wait", *PER_HOUR)
    if timed or not holds_counts(table, column) or re.search(r"\d", column.heading):
        return None
    roles: tuple[Role, ...] = ("abandoned", "handled")
    return next((role for role in roles if words.has_word(column.heading, role)), None)


def _assign_time(table: Table, column: Column, mean: Role, total: Role) -> None:
    if not (_is_taken(table, mean, column) or _is_taken(table, total, column)):
        column.role = _mean_or_total(table, column, mean, total)


def _is_taken(table: Table, role: Role, column: Column) -> bool:
    return any(_owner(table, other) is _owner(table, column) for other in table.having(role))


def _owner(table: Table, column: Column) -> Column | None:
    """The column of amounts that a figure is about: `Billing AHT` goes with `Billing`."""
    series = table.having("amount") or table.having("values")
    if len(series) < 2:
        return next(iter(series), None)
    own = set(words.key(column.heading).split())
    named = [c for c in series if own & set(words.key(c.heading).split()) - words.KNOWN]
    named = named or [other for other in series if column.group and other.group == column.group]
    return named[0] if len(named) == 1 else None


def _mean_or_total(table: Table, column: Column, mean: Role, total: Role) -> Role | None:
    """A total grows with the number of calls, and a mean does not."""
    amounts = _owner(table, column)
    if words.has_word(column.heading, "total") and not words.has_word(column.heading, "mean"):
        return total
    if amounts is None or words.has_word(column.heading, "mean"):
        return mean
    rows = [(_rough(cell), any_number(n)) for cell, n in keys(table, [column, amounts])]
    pairs = [(time, count) for time, count in rows if time and count and time > 0 < count]
    if len(pairs) > 2:
        whole = pstdev([log(time) for time, _ in pairs])
        each = pstdev([log(time / count) for time, count in pairs])
        if whole == each or not 0.7 < (whole + 1e-9) / (each + 1e-9) < 1.4:
            return total if each < whole else mean
    if pairs and max(time for time, _ in pairs) < min(10 * min(n for _, n in pairs), 1_000):
        return mean
    table.layout.note(f"{column.label} could be an average or a total. Choose which, to use it.")
    return None


def _rough(cell: Cell) -> float | None:
    return any_number(cell) or seconds_in(text_of(cell))


class Timings:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._sums: dict[tuple[dt.date, str], list[float]] = {}
        self._readers: dict[Column | None, list[tuple[Role, int, Callable[[Cell], float | None]]]]
        self._readers = {}
        self._bare_unit: str | None = None
        for role in _ROLES:
            for column in table.having(role):
                owner = _owner(table, column)
                is_whose = owner or not table.having("values")
                if is_whose and (read := self._reader(column, role)):
                    self._readers.setdefault(owner, []).append((role, column.index, cache(read)))
                else:
                    column.role = "ignore"
        # Counts alone teach nothing.
        if not any(map(table.having, _TIMES)):
            self._readers.clear()
            for column in table.having("handled") + table.having("abandoned"):
                column.role = column.role if column.chosen else "ignore"

    def __bool__(self) -> bool:
        return bool(self._readers)

    def _reader(self, column: Column, role: Role) -> Callable[[Cell], float | None] | None:
        table = self._table
        numbers = Numbers(
            table.counts(column), table.choices, Layout(separator=table.layout.separator)
        )

        def number(cell: Cell) -> float | None:
            try:
                found = numbers.read(cell, place(table.header.last, column.index))
            except Unreadable:
                return None
            return None if found is None or found < 0 else found

        if role not in _TIMES:
            return lambda cell: _flag(cell, role) if any_number(cell) is None else number(cell)
        if table.share(column, is_duration) > 0.5:
            return self._clock_reader(column, role)
        if (unit := self._unit(column, role)) is None:
            return None
        table.layout.note(f"{column.label} was read in {unit}.")
        return lambda cell: (found := number(cell)) and found * _UNITS[unit]

    def _clock_reader(self, column: Column, role: Role) -> Callable[[Cell], float | None]:
        times = [seconds_in(text_of(cell)) or 0 for cell in self._table.counts(column)]
        unit = self._table.choices.unit or unit_in(column.heading)
        shifted = not any(time % 60 for time in times) and median(times) >= _LONGEST_MEAN
        if shifted and unit != "hours" and role not in ("total_handling", "total_wait"):
            self._table.layout.note(f"{column.label} was read as minutes and seconds.")
            return lambda cell: (found := seconds_in(text_of(cell))) and found / 60
        return lambda cell: seconds_in(text_of(cell), in_hours=unit == "hours")

    def _unit(self, column: Column, role: Role) -> str | None:
        table = self._table
        if _MILLISECONDS.search(words.key(column.heading)):
            return "milliseconds"
        said: Unit | None = unit_in(column.heading) or table.choices.unit
        if unit := said or self._bare_unit or _unit_by_size(table, column, role):
            self._bare_unit = self._bare_unit if said else unit
            return unit
        if column.chosen:
            raise ask_unit(f"Is {column.label} in hours, minutes or seconds?")
        table.layout.note(f"{column.label} names no unit. Choose the unit, to use it.")
        return None

    def add(self, date: dt.date, task: str, row: int, owner: Column | None, amount: float) -> None:
        said: dict[Role, float] = {}
        for role, index, read in self._readers.get(owner, ()):
            if (value := read(self._table.grid.cell(row, index))) is not None:
                said[role] = said.get(role, 0) + value
        offered, handled, lost = amount, said.get("handled"), said.get("abandoned")
        if owner and words.has_word(owner.heading, "handled"):
            offered, handled = amount + (lost or 0), amount
        if lost is None and owner is None and handled is not None:
            lost = max(1 - handled, 0)
        handled = max(offered - (lost or 0), 0) if handled is None else handled
        sums = self._sums.setdefault((date, task), [0.0] * 5)
        if work := said.get("handling", 0) * handled + said.get("total_handling", 0):
            sums[0] += handled
            sums[1] += work
        if lost is not None and said.keys() & {"wait", "total_wait"}:
            wait = said.get("wait", 0)
            until_lost = said.get("abandon_wait", wait) if "wait" in said else 0
            sums[2] += offered
            sums[3] += lost
            sums[4] += said.get("total_wait", 0) + wait * max(offered - lost, 0) + until_lost * lost

    def totals(self) -> list[Timing]:
        # A call that is offered before midnight may be abandoned after it.
        return [
            Timing(date, task, handled, work, offered, min(lost, offered), waited)
            for (date, task), (handled, work, offered, lost, waited) in self._sums.items()
            if handled or offered
        ]


def _flag(cell: Cell, role: Role) -> float | None:
    """Yes or no, or how a single call ended. A dash is none."""
    if cell == "":
        return None
    return float(words.is_word(cell, "yes") or words.has_word(cell, role))


def _unit_by_size(table: Table, column: Column, role: Role) -> str | None:
    """Nobody handles a call in 4 seconds or in 300 minutes; 40 could be either."""
    amounts = _owner(table, column)
    sizes = [size for size in numbers_in(table, column) if size > 0]
    if amounts and role in ("total_handling", "total_wait"):
        rows = [(any_number(cell), any_number(n)) for cell, n in keys(table, [column, amounts])]
        sizes = [time / count for time, count in rows if time and count]
    size = median(sizes or [60])
    if size < 0.05 and holds_shares(table, column):
        return "days"
    if size >= 20_000:
        return "milliseconds"
    if role in ("handling", "total_handling"):
        return "seconds" if size >= 60 else "minutes" if 1 <= size < 20 else None
    return "seconds" if size >= 10 else None
