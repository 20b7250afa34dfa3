"""A report as CSV. The first table starts in the first row, where programs look for it."""

import csv
import datetime as dt
import io
from collections.abc import Iterator

from app.reports.model import Cell, Report, Row, Table, Value, as_cell

# A spreadsheet would compute such text. The import takes one apostrophe off again.
_NEEDS_APOSTROPHE = ("=", "+", "-", "@", "\t", "\r", "'")


def render(report: Report) -> bytes:
    first = report.tables[0]
    rows = list(_whole(report) if report.whole_csv else _body(first))
    width = max(map(len, rows))
    text = io.StringIO()
    csv.writer(text).writerows([*map(_field, row), *[""] * (width - len(row))] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")  # without the mark, Excel assumes ANSI


def _whole(report: Report) -> Iterator[Row]:
    first, *others = report.tables
    yield from _body(first)
    yield from _below(first)
    yield from [[], ["Report", report.title], ["Team", report.team]]
    yield ["Date", report.date]
    yield from ([line] for line in (report.lead, *report.notes))
    for table in others:
        yield from [[], [table.title]]
        yield from _body(table) if table.rows else [[table.if_empty]]
        yield from _below(table)


def _body(table: Table) -> Iterator[Row]:
    yield [column.title for column in table.heads]
    yield from table.rows


def _below(table: Table) -> Iterator[Row]:
    if table.totals:
        yield from [[], *table.totals]
    if legend := [entry for entry in table.legend if not isinstance(entry[0], Cell)]:
        yield from [[], ["Legend"], *legend]
    yield from ([note] for note in table.notes)


def _field(entry: Value | Cell) -> str:
    value = as_cell(entry).value
    if value is None or isinstance(value, str):
        text = value or ""
        return f"'{text}" if text.startswith(_NEEDS_APOSTROPHE) else text
    if isinstance(value, dt.date):
        return value.isoformat()
    return repr(float(f"{value:z.16g}")).removesuffix(".0")  # the digits that a workbook keeps
