"""Leave: a row per absence, or a calendar with a column per day."""

import datetime as dt
from collections.abc import Iterator

from app import limits
from app.sheets.cells import words
from app.sheets.cells.dates import read_dates, written
from app.sheets.cells.grid import Cell, bad_cell, place, text_of
from app.sheets.cells.marks import MOST_MARKS, mark_of, usual_level
from app.sheets.cells.names import Names
from app.sheets.layout import NoTable, Unreadable, quoted, some
from app.sheets.people.columns import no_names, person_column, person_name
from app.sheets.records import Absence, Leave
from app.sheets.tables.body import carried_down, drop_furniture, drop_totals, is_lone
from app.sheets.tables.named_rows import keep_named_rows
from app.sheets.tables.table import Column, Table, headed, is_any_of
from app.sheets.tables.wide import first_text_column

MOST_ABSENCES = 50_000
_ONE_DAY = dt.timedelta(days=1)


def read_leave(table: Table) -> Leave:
    drop_furniture(table)
    people = person_column(table)
    days = [column for column in table.free if written(column.heading)]
    if days and not people:
        texts = first_text_column(table)
        people = table.assign("person", lambda column: column is texts)
    if people is None:
        raise no_names()
    for column in days:
        column.role = "values"
    absences: dict[Absence, None] = {}
    for absence in _calendar(table, people) if table.having("values") else _listed(table, people):
        absences[absence] = None
        if len(absences) > MOST_ABSENCES:
            raise Unreadable(f"The file has more than {MOST_ABSENCES:,} absences, the limit.")
    return Leave(list(absences))


def _listed(table: Table, people: Column) -> Iterator[Absence]:
    grid = table.grid
    drop_totals(table, people)
    table.skip_if(lambda row: is_lone(table, row), "for having no dates")
    for status in filter(is_any_of("status"), table.free):
        withdrawn = table.rows_where(status, lambda cell: words.is_word(cell, "withdrawn"))
        table.skip(withdrawn, "as not granted")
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
        yield Absence(names.add(person_name(table, source, people)), start, end, reason)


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


def _calendar(table: Table, people: Column) -> Iterator[Absence]:
    keep_named_rows(table, people)
    columns = table.having("values")
    headings = [(column.heading, table.header.last, column.index) for column in columns]
    dates = read_dates(headings, table.choices, table.layout)
    columns.sort(key=lambda column: dates[column.heading][0])
    away = _away_marks(table, columns)
    names = Names("people", limits.WORKERS)
    for row in table.rows:
        name = names.add_once(person_name(table, row, people), place(row, people.index))
        runs: list[tuple[dt.date, dt.date]] = []
        for column in columns:
            if table.grid.cell(row, column.index) in away:
                day = dates[column.heading][0]
                start = runs.pop()[0] if runs and runs[-1][1] + _ONE_DAY == day else day
                runs.append((start, day))
        yield from (Absence(name, start, end) for start, end in runs)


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
