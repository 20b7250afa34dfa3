"""What a column holds, judged by its values alone: they read the same in every language."""

import re
from collections.abc import Sequence
from itertools import pairwise

from app.sheets.cells.grid import Cell, text_of
from app.sheets.cells.marks import is_mark
from app.sheets.cells.numbers import any_number, is_nothing, without_currency
from app.sheets.tables.table import Column, Table

_FIRST_ROWS = 3_000
_NAME = re.compile(r"[^\W\d_][\w'’.-]*,?( [^\W\d_][\w'’.-]*){1,3}")
_CENTS = re.compile(r".*[.,]\d\d?")


def is_text(cell: Cell) -> bool:
    return any_number(cell) is None and not is_mark(cell)


def is_full_name(cell: Cell) -> bool:
    """Two to four words, the first and the last capitalised: `Ann de Roy`, `LEE, Ann`."""
    text = text_of(cell)
    return bool(_NAME.fullmatch(text)) and text[0].isupper() and text.split()[-1][0].isupper()


def is_prose(cell: Cell) -> bool:
    parts = text_of(cell).split()
    return len(parts) > 3 and sum(part.islower() for part in parts) > 1


def is_money(cell: Cell) -> bool:
    return without_currency(cell) != cell


def is_percent(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.endswith("%")


def numbers_in(table: Table, column: Column) -> list[float]:
    """The distinct ones, whichever the decimal mark."""
    found = (any_number(without_currency(cell)) for cell in table.counts(column))
    return [number for number in found if number is not None]


def holds_counts(table: Table, column: Column) -> bool:
    numbers = numbers_in(table, column)
    whole = all(number >= 0 and number.is_integer() for number in numbers)
    return bool(numbers) and whole and not table.share(column, is_money)


def holds_money(table: Table, column: Column) -> bool:
    """By a currency sign, or as prices do: with cents, and never a third decimal."""
    if table.share(column, is_money) > 0.5:
        return True
    numbers = numbers_in(table, column)
    in_cents = all(round(number, 2) == number for number in numbers)
    return in_cents and table.share(column, lambda cell: _CENTS.fullmatch(text_of(cell))) > 0.3


def holds_shares(table: Table, column: Column) -> bool:
    numbers = numbers_in(table, column)
    fractions = any(0 < n < 1 for n in numbers) and all(0 <= n <= 1 for n in numbers)
    return fractions or table.share(column, is_percent) > 0.5


def holds_scores(table: Table, column: Column) -> bool:
    """Averages on a scale up to 5 or 10: near its top, and close together."""
    numbers = numbers_in(table, column)
    if len(numbers) < 2 or all(number.is_integer() for number in numbers):
        return False
    return any(0.4 * top <= min(numbers) and max(numbers) <= top for top in (5, 10))


def holds_serials(table: Table, column: Column) -> bool:
    """Numbers that name things, as those of receipts and staff do. Amounts vary far more."""
    if not holds_counts(table, column):
        return False
    if table.share(column, lambda cell: re.fullmatch(r"0\d{2,}", text_of(cell))) > 0.5:
        return True
    cells = table.values(column, table.rows[:_FIRST_ROWS])
    numbers = [number for number in map(any_number, cells) if number is not None]
    if len(set(numbers)) < 3:
        return len(set(numbers)) == 2 and min(numbers) >= 10**6
    steps = [later - number for number, later in pairwise(numbers)]
    counts_up = set(steps) <= {0, 1} and (min(numbers) >= 100 or steps.count(1) > 7)
    return counts_up or (min(numbers) >= 1_000 and max(numbers) < 1.015 * min(numbers))


def holds_flags(table: Table, column: Column) -> bool:
    return set(numbers_in(table, column)) == {0, 1}


def is_running_number(table: Table, column: Column) -> bool:
    numbers = [any_number(cell) for cell in table.sample(column)]
    return len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))


def is_empty(table: Table, column: Column) -> bool:
    return all(map(is_nothing, table.counts(column)))


def keys(table: Table, columns: Sequence[Column]) -> list[tuple[Cell, ...]]:
    """These columns' cells in rows from the top and the foot. An empty one repeats the last."""
    rows = table.rows[:_FIRST_ROWS] + table.rows[_FIRST_ROWS:][-_FIRST_ROWS:]
    lines = []
    for column in columns:
        last: Cell = ""
        lines.append([last := last if cell == "" else cell for cell in table.values(column, rows)])
    return list(zip(*lines, strict=True)) if lines else [()] * len(rows)


def repeated_rows(table: Table, columns: Sequence[Column]) -> int:
    """How many rows these columns do not tell from an earlier one."""
    found = keys(table, columns)
    return len(found) - len(set(found))


def is_coarser(table: Table, group: Column, member: Column) -> bool:
    """Whether each value of `member` has one of `group`, which several share: a team's leader."""
    both = repeated_rows(table, [group, member])
    return repeated_rows(table, [group]) > repeated_rows(table, [member]) == both
