"""What the columns of a demand history hold."""

import re

from app.sheets.cells import words
from app.sheets.cells.dates import MONTHS, WEEKDAYS, time_of_day, written
from app.sheets.cells.grid import Cell, letter, text_of
from app.sheets.cells.names import is_error
from app.sheets.cells.numbers import any_number, is_nothing
from app.sheets.choices import Role
from app.sheets.layout import Answer, NoTable, Unreadable, some
from app.sheets.tables.body import is_total, repeats
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.wide import ignore_sums, is_running_number

DATE_PARTS: tuple[Role, ...] = ("year", "month", "day")
_CALENDAR = ("calendar", "year", "month", "day", "date", "time", "id", "note")


def is_amount(cell: Cell) -> bool:
    return any_number(cell) is not None or is_nothing(cell) or is_error(cell)


def is_weekday(cell: Cell) -> bool:
    return words.key(cell) in WEEKDAYS


def is_measure(label: Cell) -> bool:
    """A figure that reports keep beside the demand: `Abandoned`, `SL %`, `Avg wait`."""
    text = text_of(label)
    return words.has_word(text, "measure") or bool(re.search(r"[%$€£]| rate$", text, re.I))


def is_all(label: Cell) -> bool:
    """`All`, `All queues`."""
    return words.made_of(label, "all", "tasks", "amount")


def assign_moment(table: Table) -> None:
    """Find the date: in a column, in three, or over each column. Then the time of day."""

    def holds_dates(column: Column) -> bool:
        return table.share(column, written) > 0.5

    def is_dated(column: Column) -> bool:
        if not words.has_word(column.heading, "date"):
            return False
        return not table.rows or table.share(column, lambda c: written(c, serial=True)) > 0.5

    def tells_days(column: Column) -> bool:
        """Unlike the day of an export, or the week that a row belongs to."""
        is_other = words.has_word(column.heading, "export", "week_start", "week_end")
        return is_dated(column) and not is_other

    across = [column for column in table.free if written(column.heading)]
    if across and not table.having("date"):
        table.layout.orientation = "columns"
        for column in across:
            column.role = "values"
    elif not table.having("year") and not table.assign("date", tells_days, is_dated, holds_dates):
        for part in DATE_PARTS:
            table.assign(part, is_any_of(part))
    if not across and not table.having("date") and not all(map(table.having, DATE_PARTS)):
        for column in table.columns:
            column.role = column.role if column.chosen else None
        if not table.assign("date", headed("date")):
            raise NoTable(
                "No column of dates was found. Head it “Date”, with dates such as 2026-03-31, or "
                "choose it.",
                option="columns",
            )

    def is_clock(cell: Cell) -> bool:
        return ":" in text_of(cell) and time_of_day(cell) is not None

    table.assign(
        "time",
        lambda c: is_any_of("time")(c) and (not table.rows or table.share(c, time_of_day) > 0.5),
        lambda c: (
            table.share(c, is_clock) > 0.5
            and not words.has_word(c.heading, "not_amount", "duration", "total")
        ),
    )


def assign_series(table: Table) -> None:
    """Find the tasks and amounts: in two columns, or in a column for each task or time of day."""
    if table.layout.orientation != "columns":
        for column in _hour_columns(table) or weekday_columns(table.free):
            column.role = "values"
    _assign_task(table)
    if table.having("values") or table.having("amount"):
        return
    numeric = [
        column
        for column in table.free
        if column.heading
        and (table.share(column, is_amount) > 0.2 or is_any_of("amount")(column) or not table.rows)
        and not _is_calendar(table, column)
        and not _describes_day(table, column)
        and not words.is_word(column.heading, "not_amount")
    ]
    numeric = [c for c in numeric if not is_measure(c.heading)] or numeric
    if table.having("task"):
        _assign_amount(table, numeric)
        return
    for column in [c for c in numeric if not is_all(c.heading)] or numeric:
        column.role = "values"
    if len(numeric) > 1:
        ignore_sums(table)
    if not table.having("values") and not table.choices.repeats:
        raise NoTable(
            "No column holds amounts. Choose the header row or the columns.", option="columns"
        )


def _assign_task(table: Table) -> None:
    def is_name(cell: Cell) -> bool:
        return not (is_amount(cell) or is_weekday(cell) or written(cell))

    labels = [c for c in table.free if table.share(c, is_name) > 0.5 and not _is_calendar(table, c)]
    for groups in (["task"], ["maybe_task", "series", "product", "name"]):
        titled = [c for c in labels if any(headed(g, "name", "id")(c) for g in groups)]
        table.assign("task", titled.__contains__)
    # Under an unknown heading, text names the tasks only if the numbers cannot.
    has_amount = any(map(headed("amount"), table.free))
    one_series = sum(table.share(column, is_amount) > 0.5 for column in table.free) <= 1
    dates_repeat = not table.having("time") and any(repeats(table, c) for c in table.having("date"))
    if has_amount and dates_repeat:
        numbered = [c for c in table.free if c not in labels and _has_few_values(table, c)]
        table.assign("task", lambda c: c in numbered and is_any_of("maybe_task", "series")(c))
    if has_amount or table.having("values") or (one_series and dates_repeat):
        filled = [c for c in labels if 2 * table.values(c).count("") < len(table.rows)]
        asides = ("section", "status") if dates_repeat else ("section", "status", "about_day")
        table.assign("task", lambda c: c in filled and not is_any_of(*asides)(c))
    if has_amount:
        table.assign("task", headed("task", "id"))


def _has_few_values(table: Table, column: Column) -> bool:
    """As the numbers of wards have, and amounts have not."""
    cells = table.sample(column)
    return 1 < len(set(cells)) <= len(cells) / 2


def _describes_day(table: Table, column: Column) -> bool:
    """`Store` may be a task, but not if it is one number throughout, or only 0 and 1."""
    if not is_any_of("about_day")(column):
        return False
    numbers = set(map(any_number, table.sample(column)))
    return len(numbers) == 1 or numbers <= {0, 1}


def _is_calendar(table: Table, column: Column) -> bool:
    first = column.index == 0 and is_running_number(table, column)
    return (
        first
        or any(words.made_of(column.heading, group, "name", "id") for group in _CALENDAR)
        or table.share(column, lambda cell: words.key(cell) in MONTHS or is_weekday(cell)) > 0.9
    )


def weekday_columns(columns: list[Column]) -> list[Column]:
    """Columns headed Mon, Tue, Wed, in a table with a row per week."""
    named = [column for column in columns if is_weekday(column.heading)]
    return named if len(named) > 2 else []


def _hour_columns(table: Table) -> list[Column]:
    """Columns headed 08:00, 08:30, or by a run of hours."""
    timed = [column for column in table.free if time_of_day(column.heading) is not None]
    if all(":" in column.heading or column.heading[-1].isalpha() for column in timed):
        return timed
    hours = [any_number(column.heading) or 0 for column in timed]
    in_a_run = hours == [hours[0] + step for step in range(len(hours))]
    return timed if in_a_run and len(hours) >= 6 and hours[0] != 1 else []


def _assign_amount(table: Table, numeric: list[Column]) -> None:
    named = [c for c in numeric if words.made_of(c.heading, "amount", "total", "id")]
    named = named or [
        c for c in numeric if words.has_word(c.heading, "amount") or is_total(c.heading)
    ]
    candidates = named or numeric
    if len(candidates) > 1:
        raise Unreadable(
            f"Which of {some(c.label for c in candidates)} is the amount? Choose the columns.",
            answers=[
                Answer("columns", f"{letter(c.index)}=amount", c.heading) for c in candidates[:8]
            ],
        )
    if (
        not table.assign("amount", lambda column: column in candidates)
        and not table.choices.repeats
    ):
        raise NoTable(
            "No column holds amounts. If each row is one call or order, choose to add up repeats.",
            answers=[Answer("repeats", "add", "Count the rows")],
        )
