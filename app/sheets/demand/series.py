"""The tasks and amounts of a demand history: in two columns, or in a column for each task."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise, permutations
from statistics import median

from app.sheets.cells import words
from app.sheets.cells.dates import is_weekday, time_of_day
from app.sheets.cells.grid import Cell, text_of
from app.sheets.cells.names import same_name
from app.sheets.cells.numbers import any_number, without_currency
from app.sheets.demand.figures import (
    event_numbers,
    heading_weight,
    is_all,
    is_code,
    is_figure,
    is_other_unit,
    numeric_columns,
)
from app.sheets.demand.moments import has_odd_times, moment_columns
from app.sheets.demand.task_column import assign_task, section_tasks
from app.sheets.layout import Answer, NoTable, Unreadable, some
from app.sheets.tables import values
from app.sheets.tables.evidence import DOUBT, SURE, answer, choose, shown
from app.sheets.tables.table import Column, Table, is_any_of
from app.sheets.tables.wide import ignore_sums

_COUNT = Answer("repeats", "add", "Each row is one call or sale: count them")


def assign_series(table: Table, known_tasks: Collection[str]) -> bool:
    """Whether rows for the same task and time add up, as those of single sales or agents do."""
    placed = table.layout.orientation == "columns"
    for column in () if placed else _hour_columns(table) or weekday_columns(table.columns):
        column.role, placed = column.role or "values", True
    if placed or not table.having("values"):
        assign_task(table, known_tasks, placed=placed)
    key = moment_columns(table) + table.having("task")
    repeats = values.repeated_rows(table, key)
    parts = [c for c in table.free if _tells_whose(table, c)] if repeats else []
    parts = [column for column in parts if values.repeated_rows(table, [*key, column]) < repeats]
    is_log = has_odd_times(table) or any(_numbers_events(table, column) for column in parts)
    if placed or table.having("amount"):
        pass
    elif table.having("task") or ((is_log or section_tasks(table)) and not table.having("values")):
        crowded = 4 * values.repeated_rows(table, key + parts) if repeats else 0
        _assign_amount(table, is_log, may_be_log=crowded >= len(table.rows) > 0)
    else:
        _assign_wide(table, known_tasks)
    if not (placed or table.having("amount") or table.having("values")):
        _require_events(table, is_log or bool(repeats))
        return True
    for column in table.having("amount") if is_log else ():
        table.skip(table.rows_where(column, _is_negative), "as refunds")
    return is_log or (bool(parts) and not values.repeated_rows(table, key + parts))


def _is_negative(cell: Cell) -> bool:
    return (any_number(without_currency(cell)) or 0) < 0


def weekday_columns(columns: list[Column]) -> list[Column]:
    """Columns headed Mon, Tue, Wed, in a table with a row per week."""
    named = [column for column in columns if is_weekday(column.heading)]
    return named if len(named) > 2 else []


def _hour_columns(table: Table) -> list[Column]:
    """Columns headed 08:00, 08:30, or by a run of hours."""
    timed = [column for column in table.columns if time_of_day(column.heading) is not None]
    if all(":" in column.heading or column.heading[-1].isalpha() for column in timed):
        return timed
    hours = [any_number(column.heading) or 0 for column in timed]
    in_a_run = hours == [hours[0] + step for step in range(len(hours))]
    return timed if in_a_run and len(hours) >= 6 and hours[0] != 1 else []


def _tells_whose(table: Table, column: Column) -> bool:
    return is_code(table, column) or words.made_of(column.heading, "person", "name", "id")


def _numbers_events(table: Table, column: Column) -> bool:
    """A receipt's number stands on one day only, and an agent's on many."""
    dated = values.repeated_rows(table, [*moment_columns(table)[:1], column])
    is_person = words.has_word(column.heading, "person")
    return not is_person and dated == values.repeated_rows(table, [column])


def _assign_amount(table: Table, is_log: bool, *, may_be_log: bool) -> None:
    """`may_be_log`: many rows have the same task and time as another."""
    numeric = [c for c in numeric_columns(table) if not is_figure(c.heading)]
    coded = any(is_code(table, column) for column in table.free)
    numeric = [column for column in numeric if not is_code(table, column)]
    best = [column for column in numeric if not is_other_unit(table, column)]

    def weight(column: Column) -> float:
        said = heading_weight(column.heading)
        if is_log and values.holds_money(table, column):
            return said * words.has_word(column.heading, "quantity")
        smallest = min(values.numbers_in(table, column), default=0)
        if said and is_log and coded and smallest > 2 and _may_be_money(column):
            return DOUBT
        if said == SURE and any(_keeps_below(table, column, other) for other in best):
            return SURE
        if said:
            return said + values.holds_counts(table, column)
        if is_log:  # beside a receipt's number, only small numbers can be quantities
            return DOUBT * (not coded or smallest <= 2)
        if column in rising:
            return DOUBT
        is_rate = values.holds_shares(table, column) or values.holds_scores(table, column)
        return DOUBT / 2 if is_rate else DOUBT if doubtful else SURE

    doubtful = may_be_log and not table.choices.repeats and bool(table.having("task"))

    rising = [column for column in best if _rises_across_tasks(table, column)]
    weights = {column: weight(column) for column in (best if is_log else best or numeric)}
    may_be_wide = len(best) > 1 and not (
        is_log or values.repeated_rows(table, moment_columns(table))
    )
    each = [answer(best, "values", "Each column is a task")] if may_be_wide else []
    otherwise = _COUNT.label if is_log or doubtful or rising else None
    choose(table, "amount", weights, "the volume of work", otherwise=otherwise, more=each)


def _keeps_below(table: Table, column: Column, other: Column) -> bool:
    """As `Calls within 20 s` does below all the calls."""
    rows = [tuple(map(any_number, cells)) for cells in values.keys(table, [column, other])[:200]]
    return other is not column and all(a and b and b / 2 <= a <= b for a, b in rows)


def _rises_across_tasks(table: Table, column: Column) -> bool:
    """The numbers of orders do so from row to row, whatever was ordered."""
    rows = values.keys(table, [column, *table.having("task")])[:200]
    numbers = [any_number(row[0]) or 0 for row in rows]
    changes = sum(row[1:] != later[1:] for row, later in pairwise(rows))
    return changes > 2 and numbers == sorted(numbers) and 100 <= numbers[0] < numbers[-1]


def _may_be_money(column: Column) -> bool:
    return not words.has_word(column.heading, "quantity", "offered", "handled")


def _require_events(table: Table, evident: bool) -> None:
    if evident or table.choices.repeats or event_numbers(table):
        table.layout.note("No column holds volumes, so each row was counted as one.")
        return
    others = [answer([c], "amount", f"{c.label} is the volume") for c in numeric_columns(table)]
    raise NoTable(
        "No column holds volumes of work. Choose the header row or the columns; or, if each row "
        "is one call or order, choose to add up repeats.",
        answers=[_COUNT, *others[:8]],
    )


def _assign_wide(table: Table, known_tasks: Collection[str]) -> None:
    known = set(map(same_name, known_tasks))
    numeric = numeric_columns(table)
    sure = [column for column in numeric if same_name(column.heading) in known]
    rest = [
        column
        for column in numeric
        if column not in sure
        and not (is_figure(column.heading) or is_code(table, column))
        and not _describes_day(table, column)
    ]
    for lesser in (
        [column for column in rest if is_other_unit(table, column)],
        [column for column in rest if words.has_word(column.heading, "handled")],
        [column for column in rest if is_all(column.heading)],
    ):
        better = [column for column in rest if column not in lesser]
        rest = better if better or sure or table.having("values") else rest
    for column in sure + rest:
        column.role = "values"
    if len(sure + rest) > 1:
        ignore_sums(table)
        _doubt_series(table, [c for c in rest if c.role == "values"], numeric)


def _describes_day(table: Table, column: Column) -> bool:
    """`Store` may be a task, but not if it is one number throughout, or only 0 and 1."""
    numbers = set(values.numbers_in(table, column))
    told = is_any_of("about_day")(column) or words.key(column.heading).startswith("is ")
    return told and (len(numbers) == 1 or numbers <= {0, 1})


def _doubt_series(table: Table, guessed: list[Column], numeric: list[Column]) -> None:
    """A column for each task looks just like a column for each figure of one task."""
    series = table.having("values")
    unnamed = [column for column in guessed if not heading_weight(column.heading)]
    sizes = {column: median(values.numbers_in(table, column) or [0]) for column in series}
    large = [c for c in series if values.holds_counts(table, c) and sizes[c] >= 10]
    rates = [column for column in unnamed if large and values.holds_shares(table, column)]
    for column in rates:
        column.role = "ignore"
    unnamed = [column for column in unnamed if column not in rates]
    if len(series) - len(rates) < 2:
        return
    named = [column for column in series if heading_weight(column.heading)]
    has_figures = bool(rates) or any(is_figure(column.heading) for column in numeric)
    has_stages = any(words.has_word(c.heading, "offered", "handled") for c in numeric)
    is_report = (has_figures or (len(named) == 1 and has_stages)) if named else bool(rates)
    if is_report or _are_stages(table, large, has_figures=has_figures):
        doubted = unnamed
    elif takings := [c for c in unnamed if large and sizes[c] >= 100 and _has_cents(table, c)]:
        doubted = takings if named else unnamed
    else:
        doubted = [
            column
            for column in unnamed
            if len(large) >= len(series) - 2 > -len(large)
            and (values.holds_scores(table, column) or _is_flag(table, column))
        ]
    if doubted:
        raise _ask_series(table, doubted, named)


def _has_cents(table: Table, column: Column) -> bool:
    """A workbook drops a last 0, and hours of work come in halves and quarters."""
    in_cents = table.share(
        column, lambda cell: re.search(r"[.,](?![05]0?$|[27]5$)\d\d?$", text_of(cell))
    )
    return in_cents > 0.2 and values.holds_money(table, column)


def _are_stages(table: Table, counts: list[Column], *, has_figures: bool) -> bool:
    """Whether one column keeps just below another, as calls answered do below calls offered.

    In a few rows two tasks may do so by chance. Then a figure must stand beside them, or a column
    that does not follow their ups and downs.
    """
    rows = [list(map(any_number, cells)) for cells in values.keys(table, counts[:8])[:200]]
    lines = list(zip(*(filter(None, row) for row in rows if all(row)), strict=True))
    for upper, lower in permutations(lines, 2):
        shares = [b / a for a, b in zip(upper, lower, strict=True)]
        if min(shares) < 0.6 or max(shares) > 1 or median(shares) < 0.88:
            continue
        if len({a - b for a, b in zip(upper, lower, strict=True)}) < 3:
            continue
        steady = any(4 * _swing(line) < _swing(upper) for line in lines)
        if has_figures or steady or len(shares) >= 14:
            return True
    return False


def _swing(line: Sequence[float]) -> float:
    return max(line) / min(line) - 1


def _is_flag(table: Table, column: Column) -> bool:
    return len(table.rows) > 7 and values.holds_flags(table, column)


def _ask_series(table: Table, doubted: list[Column], named: list[Column]) -> Unreadable:
    several = len(doubted) > 1
    answers = [answer(doubted, "values", "Each is a task" if several else "It is a task")]
    if len(doubted) < len(table.having("values")):
        answers.append(answer(doubted, "ignore", "Leave them out" if several else "Leave it out"))
    else:
        answers += [answer([c], "amount", f"Only {c.label} is demand") for c in doubted[:8]]
    beside = f" beside {some(column.label for column in named)}" if named else ""
    return Unreadable(
        f"{'Are' if several else 'Is'} {some(shown(table, column) for column in doubted)} demand "
        f"for a task, or some other figure{beside}? Choose the columns.",
        answers=answers,
    )
