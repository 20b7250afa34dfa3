"""Leave: a row per absence, or a calendar with a column per day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator

from app import limits
from app.sheets.cells import words
from app.sheets.cells.dates import time_of_day, written
from app.sheets.cells.grid import Cell, bad_cell, place, text_of
from app.sheets.cells.marks import MOST_MARKS, mark_of, usual_level
from app.sheets.cells.names import Names
from app.sheets.choices import Role
from app.sheets.layout import NoTable, Unreadable, quoted, some
from app.sheets.people.naming import no_names, person_column, person_name, unheaded_names
from app.sheets.records import Absence, Hours, Leave
from app.sheets.schedules.days_across import Days, days_of_rows
from app.sheets.tables.body import carried_down, drop_furniture, drop_totals, is_lone
from app.sheets.tables.date_columns import read_dates
from app.sheets.tables.named_rows import keep_named_rows
from app.sheets.tables.table import Column, Table, headed, is_any_of

MOST_ABSENCES = 50_000
_TIMES: dict[Role, str] = {"start": "first_day", "end": "last_day"}
_DAY_ENDS = (dt.time(), dt.time(23, 59))
_ONE_DAY = dt.timedelta(days=1)


def read_leave(table: Table) -> Leave:
    days = _days(table)
    drop_furniture(table)
    people = person_column(table) or unheaded_names(table)
    if people is None:
        raise no_names()
    absences: dict[Absence, None] = {}
    for absence in (
        _calendar(table, people, days) if table.having("values") else _listed(table, people)
    ):
        absences[absence] = None
        if len(absences) > MOST_ABSENCES:
            raise Unreadable(f"The file has more than {MOST_ABSENCES:,} absences, the limit.")
    return Leave(list(absences))


def _days(table: Table) -> dict[int, Days]:
    """Of each row of a calendar. Full dates need not follow each other."""
    if table.header.days is not None:
        return days_of_rows(table)
    columns = table.having("values") + [column for column in table.free if written(column.heading)]
    headings = [(column.heading, table.header.last, column.index) for column in columns]
    dates = read_dates(headings, table.choices, table.layout)
    for column in columns:
        column.role = "values"
    days = {column.index: dates[column.heading][0] for column in columns}
    return dict.fromkeys(table.rows, days)


def _listed(table: Table, people: Column) -> Iterator[Absence]:
    grid = table.grid
    drop_totals(table, people)
    table.skip_if(lambda row: is_lone(table, row), "for having no dates")
    for status in filter(is_any_of("status"), table.free):
        withdrawn = table.rows_where(status, lambda cell: words.is_word(cell, "withdrawn"))
        table.skip(withdrawn, "as not granted")
    for role, group in _TIMES.items():
        timed = [
            c for c in table.free if table.share(c, time_of_day) > 0.5 >= table.share(c, written)
        ]
        table.assign(role, [c for c in timed if words.has_word(c.heading, group)].__contains__)
    first, last = _date_columns(table)
    note = table.assign("note", is_any_of("note"), headed("series", "away"), is_any_of("away"))
    cells = [*table.cells(first), *(c for c in (table.cells(last) if last else ()) if c[0] != "")]
    dates = read_dates(cells, table.choices, table.layout, heading=first.heading)
    names = Names("people", limits.WORKERS)
    for row, source in carried_down(table, people):
        start = dates[grid.cell(row, first.index)][0]
        until = grid.cell(row, last.index) if last else ""
        end = start if until == "" else dates[until][0]
        if last and until == "":
            table.layout.note("Leave without a last day was read as one day.")
        if last and end < start:
            raise bad_cell(row, last.index, f"the last day, {end}, is before the first, {start}.")
        reason = grid.text(row, note.index)[: limits.NAME_LENGTH] if note else ""
        since, till = dates[grid.cell(row, first.index)][1], dates.get(until, (None, None))[1]
        stamped = (since, till) if since and till and since != till else None
        hours = _part_of_day(table, row, stamped) if start == end else ()
        yield Absence(names.add(person_name(table, source, people)), start, end, reason, *hours)


def _part_of_day(table: Table, row: int, stamped: Hours | None) -> Hours | tuple[()]:
    """Of leave on a single day, from its two stamps or from columns of times."""
    columns = table.having("start") + table.having("end")
    cells = [table.grid.cell(row, column.index) for column in columns]
    start, end = map(time_of_day, cells) if len(cells) == 2 else stamped or (None, None)
    if start is None or end is None or (start == dt.time() and end.replace(second=0) in _DAY_ENDS):
        return ()
    if end <= start and end != dt.time():
        cause = f"the leave ends at {end:%H:%M}, which is not after its start."
        raise bad_cell(row, (columns or table.having("last_day"))[-1].index, cause)
    return start.replace(second=0), end.replace(second=0)


def _date_columns(table: Table) -> tuple[Column, Column | None]:
    first = table.assign("first_day", headed("first_day", "date", "away"))
    last = table.assign("last_day", headed("last_day", "date", "away"))
    dated = [column for column in table.free if table.share(column, written) > 0.5]
    if first is None and len(dated) <= 1:
        first = table.assign("first_day", lambda column: column in dated, headed("date", "away"))
    unexplained = [column for column in dated if column.role is None]
    if unexplained and not (first and last):
        raise Unreadable(
            f"What is the date in {some(column.label for column in unexplained)}? Choose the "
            "columns of the first and the last day away.",
            option="columns",
        )
    if first is None:
        raise NoTable("No column of dates was found. Head it “First day”.", option="columns")
    lengths = [c for c in table.free if words.key(c.heading) in ("days", "tage", "jours", "dias")]
    if last is None and lengths and table.share(lengths[0], lambda cell: text_of(cell) != "1"):
        raise Unreadable(
            f"{lengths[0].label} may or may not count weekends. Add a column “Last day”.",
            option="columns",
        )
    return first, last


def _calendar(table: Table, people: Column, days: dict[int, Days]) -> Iterator[Absence]:
    table.skip_if(lambda row: row not in days, "for having no days")
    keep_named_rows(table, people)
    away = _away_marks(table, table.having("values"))
    names, dates = Names("people", limits.WORKERS), defaultdict[str, set[dt.date]](set)
    in_one_block = len({id(own) for own in days.values()}) == 1
    for row in table.rows:
        add = names.add_once if in_one_block else names.add
        name = add(person_name(table, row, people), place(row, people.index))
        dates[name].update(day for at, day in days[row].items() if table.grid.cell(row, at) in away)
    for name, own in dates.items():
        yield from spells(name, own)


def spells(name: str, days: Iterable[dt.date]) -> list[Absence]:
    """One for each run of days."""
    runs: list[Absence] = []
    for day in sorted(days):
        start = runs.pop().first_day if runs and runs[-1].last_day + _ONE_DAY == day else day
        runs.append(Absence(name, start, day))
    return runs


def _away_marks(table: Table, columns: list[Column]) -> set[Cell]:
    """A calendar may also hold shifts, so a mark that is no plain tick or word is asked about."""
    chosen = {mark_of(mark): level for mark, level in table.choices.marks.items()}
    cells = {cell for column in columns for cell in table.values(column) if cell != ""}
    marks: dict[str, int | None] = {}
    for mark in sorted(set(map(mark_of, cells))):
        usual = usual_level(mark)
        is_tick = mark == "1" or (usual == 3 and mark not in ("u", "3"))
        meaning = (
            1
            if is_tick or words.is_word(mark, "away")
            else 0
            if usual == 0 and mark != "n"
            else None
        )
        marks[mark] = chosen.get(mark, meaning)
    table.layout.marks = dict(list(marks.items())[:MOST_MARKS])
    if unknown := [quoted(mark) for mark, meaning in marks.items() if meaning is None]:
        raise Unreadable(
            f"Which of the marks {some(unknown)} mean away? Give 1 for away and 0 for at work.",
            option="marks",
        )
    return {cell for cell in cells if marks[mark_of(cell)]}
